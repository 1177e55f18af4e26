/* PEM's text around DER (RFC 7468), with base64 that is safe for private keys. */
#ifndef CODECS_ASN1_ARMOUR_H
#define CODECS_ASN1_ARMOUR_H

#include "codecs/asn1/der.h"

#define ARMOUR_BEGIN "-----BEGIN "

enum {
    ARMOUR_LINE_SIZE = 96 /* holds a label or a DEK-Info header */
};

/* The label that OpenSSL writes. */
const char *armour_label(enum der_structure structure);

/* `out` must be secure for a private key. */
void armour_write(struct buffer *out, enum der_structure structure, const struct buffer *der);

/* Whether text opens a block, perhaps after blanks. */
bool armour_opens(const char *text, size_t length);

/* Finds blocks in text that comes line by line. A zeroed struct is at the start of the text. */
struct armour {
    enum {
        ARMOUR_OUTSIDE,
        ARMOUR_INSIDE, /* a block with one of our labels; others count as outside */
        ARMOUR_COMPLETE
    } state;
    enum der_structure structure; /* by the label, which is wrong now and then */
    const char *label;
    char other_label[ARMOUR_LINE_SIZE]; /* of the last block that was passed over, or empty */
    char dek_info[ARMOUR_LINE_SIZE];    /* empty unless RFC 1421 encryption is used */
    struct buffer base64;
};

/* Takes a line, or with `starts` false a further piece of one. Its line end may be left out. */
bool armour_read_line(struct armour *armour, const char *text, size_t length, bool starts,
                      struct fault *fault);

/* Gives an empty buffer the DER of the complete block. */
bool armour_decode(const struct armour *armour, struct buffer *der, struct fault *fault);

/* Wipes the block, and looks for another. */
void armour_clear(struct armour *armour);

#endif
