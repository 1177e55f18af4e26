/* The octets of an algorithm 4 key, cut into parameters (DNS draft section 2). No arithmetic. */
#ifndef CODECS_DNS_LAYOUT_H
#define CODECS_DNS_LAYOUT_H

#include "arith/fault.h"

#include <stddef.h>
#include <stdint.h>

/* The flags octet: S M FMT A B Z. */
enum {
    DNS_FLAG_S = 0x80,
    DNS_FLAG_M = 0x40,
    DNS_FMT_SHIFT = 3,
    DNS_FLAG_A = 0x04,
    DNS_FLAG_B = 0x02,
    DNS_SIGN_BIT = 0x80 /* in LH and LK */
};

enum dns_fmt {
    DNS_FMT_PRIME,
    DNS_FMT_EXPLICIT,
    DNS_FMT_IMPLICIT,
    DNS_FMT_BINOMIAL,
    DNS_FMT_TRINOMIAL,
    DNS_FMT_QUOTIENT,
    DNS_FMT_PENTANOMIAL,
    DNS_FMT_UNASSIGNED
};

static inline enum dns_fmt dns_fmt_of(uint8_t flags)
{
    return (enum dns_fmt)(flags >> DNS_FMT_SHIFT & 7);
}

/* In the order of the wire. */
enum dns_parameter {
    DNS_FLAGS,
    DNS_P,
    DNS_F,
    DNS_DEG,
    DNS_DEGH,
    DNS_DEGI,
    DNS_DEGJ,
    DNS_TRDV,
    DNS_H,
    DNS_K,
    DNS_Q,
    DNS_A,
    DNS_ALTA,
    DNS_B,
    DNS_C,
    DNS_G,
    DNS_Y,
    DNS_PARAMETER_COUNT
};

struct dns_item {
    size_t offset;        /* of its first octet, from 0 */
    size_t size;          /* with its length octet, if it has one; 0 if the item is absent */
    const uint8_t *value; /* after the length octet */
    size_t value_length;
    bool negative; /* the sign bit of H or K */
};

struct dns_layout {
    uint8_t flags;
    struct dns_item item[DNS_PARAMETER_COUNT];
    size_t end; /* of the last item */
};

/* After a fault the layout holds the items before it. The items point into `octets`. */
bool dns_layout_parse(struct dns_layout *layout, const uint8_t *octets, size_t length,
                      struct fault *fault);

/* The draft's name, such as "DEGH"; and "flags". */
const char *dns_parameter_name(enum dns_parameter parameter);

/* The value of a two-octet parameter, or 0 if it is absent. */
uint16_t dns_layout_number(const struct dns_layout *layout, enum dns_parameter parameter);

/* Puts the parameter's name and offset in front of a fault's text. Returns false. */
bool dns_layout_locate(const struct dns_layout *layout, enum dns_parameter parameter,
                       struct fault *fault);

/* How much some octets resemble a key, from least to most. */
enum dns_fit {
    DNS_FIT_NONE,
    DNS_FIT_DAMAGED, /* a believable key that is cut short, runs on or has an illegal octet */
    DNS_FIT_EXACT
};

enum dns_fit dns_layout_fit(const uint8_t *octets, size_t length);

/* Tells DER from a pentanomial key, whose flags octet is a SEQUENCE's tag. */
bool dns_layout_is_der(const uint8_t *octets, size_t length);

/* The length rule: a length octet gives up to 64 octets, or a multiple of 16 up to 800. */
enum {
    DNS_MAX_WIDTH = 800
};

/* The least width of at least `octets` that a length octet can give, if that is not above 800. */
static inline size_t dns_width(size_t octets)
{
    return octets <= 64 ? octets : (octets + 15) / 16 * 16;
}

/* For a width that dns_width gave. */
static inline uint8_t dns_length_octet(size_t width)
{
    return (uint8_t)(width <= 64 ? width : width / 16 + 60);
}

#endif
