/*
 * The keys of a document's X509Certificate elements, kept until its end and then put in order: the
 * leaves, and then their issuers. Names alone tell who issued whom; no signature is checked.
 */
#ifndef CODECS_XML_CERTIFICATES_H
#define CODECS_XML_CERTIFICATES_H

#include "codecs/format.h"
#include "codecs/xml/outline.h"

/* A zeroed struct holds none. */
struct xml_certificates {
    struct buffer entries; /* one for each certificate, whatever its algorithm */
    struct buffer keys;    /* the SubjectPublicKeyInfo of each elliptic-curve one */
    size_t passed;         /* entries, once they are in order */
    struct fault flaw;     /* of the first broken certificate */
    uint32_t flaw_position;
    bool overflowed; /* some were not kept */
};

/* Fails only out of memory. */
bool xml_certificates_add(struct xml_certificates *all, const struct xml_outline *outline,
                          struct fault *fault);

/* After the last one is added. */
void xml_certificates_order(struct xml_certificates *all);

/*
 * Moves to the next key, and fills in its line and standing. A certificate that stands twice counts
 * once. Issuers count only after a leaf, or they would pass for the signer. With `broken_too`,
 * what is no certificate counts as a leaf, and fails to load.
 */
bool xml_certificates_next(struct xml_certificates *all, bool broken_too,
                           struct key_origin *origin);

bool xml_certificates_load(const struct xml_certificates *all, struct key *key,
                           const struct codec_options *options, struct fault *fault);

/* The line of the first leaf that has no elliptic-curve key, or 0. */
size_t xml_certificates_unread(const struct xml_certificates *all, bool broken_too);

void xml_certificates_free(struct xml_certificates *all);

#endif
