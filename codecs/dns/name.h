/* Domain names, between a zone file's text (RFC 1035 section 5.1) and the wire. */
#ifndef CODECS_DNS_NAME_H
#define CODECS_DNS_NAME_H

#include "codecs/buffer.h"
#include "codecs/dns/word.h"
#include "codecs/key.h"

enum {
    DNS_NAME_SIZE = 255
};

/* An absolute name on the wire. A zeroed struct is no name at all. */
struct dns_name {
    uint8_t octets[DNS_NAME_SIZE];
    size_t length;
};

/* A name without a final dot is relative to `origin`, or to the root if that is NULL or none. */
bool dns_name_parse(struct dns_name *name, struct word text, const struct dns_name *origin,
                    struct fault *fault);

bool dns_name_is_absolute(struct word text);

/*
 * Whether the text is a name as zones and name servers write one. The DNS allows any octet, so a
 * mail's ">", a path, a link or a name in Unicode would parse too, as a name that nobody meant.
 */
bool dns_name_is_plain(struct word text);

/* From a setting's text, which is empty for no name. */
bool dns_name_from_setting(struct dns_name *name, const char *text, struct fault *fault);

/* With a final dot, and with \DDD for all that a zone file could mistake. Empty for no name. */
void dns_name_to_text(char text[DNS_NAME_TEXT_SIZE], const struct dns_name *name);

/* Appends that text. */
void dns_name_append_text(struct buffer *out, const struct dns_name *name);

bool dns_name_equal(const struct dns_name *a, const struct dns_name *b); /* octet by octet */

/* RFC 4034 section 6.2. */
void dns_name_to_lower_case(struct dns_name *name);

#endif
