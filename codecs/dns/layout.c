#include "codecs/dns/layout.h"

#include "codecs/dns/ecc.h"
#include "codecs/text/unicode.h"

enum {
    LAST_LENGTH_OCTET = 110,
    DER_SEQUENCE = 0x30
};

const char *dns_parameter_name(enum dns_parameter parameter)
{
    static const char *const names[DNS_PARAMETER_COUNT] = {
        "flags", "P", "F", "DEG",  "DEGH", "DEGI", "DEGJ", "TRDV", "H",
        "K",     "Q", "A", "ALTA", "B",    "C",    "G",    "Y"};
    return names[parameter];
}

uint16_t dns_layout_number(const struct dns_layout *layout, enum dns_parameter parameter)
{
    const struct dns_item *item = &layout->item[parameter];
    return (uint16_t)(item->size == 0 ? 0 : item->value[0] << 8 | item->value[1]);
}

bool dns_layout_locate(const struct dns_layout *layout, enum dns_parameter parameter,
                       struct fault *fault)
{
    return fault_locate(fault, "%s at key octet %zu", dns_parameter_name(parameter),
                        layout->item[parameter].offset);
}

static bool is_present(uint8_t flags, enum dns_parameter parameter)
{
    const enum dns_fmt fmt = dns_fmt_of(flags);
    const bool odd = flags & DNS_FLAG_M;
    if (flags & DNS_FLAG_S)
        return parameter == DNS_FLAGS || parameter == DNS_Y;
    switch (parameter) {
    case DNS_P:
        return odd;
    case DNS_F:
        return fmt == DNS_FMT_EXPLICIT;
    case DNS_DEG:
        return fmt >= DNS_FMT_IMPLICIT;
    case DNS_DEGH:
        return fmt >= DNS_FMT_TRINOMIAL && fmt <= DNS_FMT_PENTANOMIAL;
    case DNS_DEGI:
    case DNS_DEGJ:
        return fmt == DNS_FMT_PENTANOMIAL;
    case DNS_TRDV:
        return fmt == DNS_FMT_QUOTIENT;
    case DNS_H:
        return odd && fmt == DNS_FMT_TRINOMIAL;
    case DNS_K:
        return odd && (fmt == DNS_FMT_BINOMIAL || fmt == DNS_FMT_TRINOMIAL);
    case DNS_A:
        return odd || !(flags & DNS_FLAG_A);
    case DNS_ALTA:
        return !odd && (flags & DNS_FLAG_A);
    case DNS_C:
        return !odd && (flags & DNS_FLAG_B);
    default:
        return true;
    }
}

/* 0 for a parameter with a length octet. */
static size_t fixed_size(enum dns_parameter parameter)
{
    if ((parameter >= DNS_DEG && parameter <= DNS_TRDV) || parameter == DNS_ALTA)
        return 2;
    return parameter == DNS_FLAGS;
}

static bool check_flags(uint8_t flags, struct fault *fault)
{
    const enum dns_fmt fmt = dns_fmt_of(flags);
    if (flags & DNS_FLAG_S)
        return true;
    if (fmt == DNS_FMT_UNASSIGNED)
        return fault_set(fault, FAULT_FORMAT, "FMT=7 is not assigned");
    if ((flags & DNS_FLAG_M) && fmt >= DNS_FMT_QUOTIENT)
        return fault_set(fault, FAULT_FORMAT, "FMT=%d is only for P = 2, but M=1", (int)fmt);
    if (!(flags & DNS_FLAG_M) && (fmt == DNS_FMT_PRIME || fmt == DNS_FMT_BINOMIAL))
        return fault_set(fault, FAULT_FORMAT, "FMT=%d needs an odd P, but M=0", (int)fmt);
    return true;
}

/* A lenient walk passes illegal flags and length octets, to see whether the rest fits. */
static bool read_item(struct dns_layout *layout, enum dns_parameter parameter,
                      const uint8_t *octets, size_t length, bool lenient, struct fault *fault)
{
    const char *name = dns_parameter_name(parameter);
    const size_t left = length - layout->end;
    if (left == 0)
        return fault_set(fault, FAULT_TRUNCATED, "the key ends before %s", name);

    const uint8_t *first = octets + layout->end;
    struct dns_item item = {.offset = layout->end, .value_length = fixed_size(parameter)};
    const size_t prefix = item.value_length == 0;
    if (prefix > 0) {
        item.negative = (parameter == DNS_H || parameter == DNS_K) && (*first & DNS_SIGN_BIT);
        const size_t code = item.negative ? *first - DNS_SIGN_BIT : *first;
        if (code > LAST_LENGTH_OCTET && !lenient)
            return fault_set(fault, FAULT_LENGTH, "L%s=%zu, but a length octet is at most 110",
                             name, code);
        item.value_length = code <= 64 ? code : 16 * (code - 60);
    }
    if (item.value_length > left - prefix)
        return fault_set(fault, FAULT_TRUNCATED, "the key ends after %zu of its %zu octets",
                         left - prefix, item.value_length);
    item.value = first + prefix;
    item.size = prefix + item.value_length;
    layout->item[parameter] = item;
    layout->end += item.size;
    return true;
}

static size_t significant_octets(const struct dns_item *item)
{
    size_t zeros = 0;
    while (zeros < item->value_length && item->value[zeros] == 0)
        zeros++;
    return item->value_length - zeros;
}

static bool is_odd(const struct dns_item *item)
{
    return item->value_length > 0 && (item->value[item->value_length - 1] & 1);
}

static bool may_be_order(const struct dns_item *q)
{
    return significant_octets(q) >= DNS_LEAST_ORDER_BITS / 8 && is_odd(q);
}

/* A lenient walk gives up in the header of another format's key, short of its secrets. */
static bool may_go_on(const struct dns_layout *layout, enum dns_parameter parameter, bool lenient,
                      struct fault *fault)
{
    if (!lenient)
        return parameter != DNS_FLAGS || check_flags(layout->flags, fault);
    return (dns_layout_number(layout, DNS_DEG) <= EC_MAX_FIELD_BITS &&
            (parameter != DNS_Q || may_be_order(&layout->item[DNS_Q]))) ||
           fault_set(fault, FAULT_NO_KEY, "no key has this value");
}

static bool walk(struct dns_layout *layout, const uint8_t *octets, size_t length, bool lenient,
                 struct fault *fault)
{
    *layout = (struct dns_layout){.flags = length > 0 ? octets[0] : 0};
    for (enum dns_parameter parameter = DNS_FLAGS; parameter < DNS_PARAMETER_COUNT; parameter++) {
        layout->item[parameter].offset = layout->end;
        if (is_present(layout->flags, parameter) &&
            (!read_item(layout, parameter, octets, length, lenient, fault) ||
             !may_go_on(layout, parameter, lenient, fault)))
            return dns_layout_locate(layout, parameter, fault);
    }
    return layout->end == length ||
           fault_set(fault, FAULT_TRAILING,
                     "key octet %zu: Y ends here, but the key has %zu octets", layout->end, length);
}

bool dns_layout_parse(struct dns_layout *layout, const uint8_t *octets, size_t length,
                      struct fault *fault)
{
    return walk(layout, octets, length, false, fault);
}

/* An upper bound on the octets of a field element, from what was read; 0 if that is nonsense. */
static size_t field_octets(const struct dns_layout *layout)
{
    const struct dns_item *p = &layout->item[DNS_P];
    const size_t degree = dns_layout_number(layout, DNS_DEG);
    if (p->size > 0 && !is_odd(p))
        return 0;
    if (layout->item[DNS_DEG].size == 0)
        return significant_octets(layout->item[DNS_F].size > 0 ? &layout->item[DNS_F] : p);
    if (degree > EC_MAX_FIELD_BITS || dns_layout_number(layout, DNS_DEGH) > degree + 15)
        return 0;
    return p->size > 0 ? degree * significant_octets(p) : degree / 8 + 1;
}

/* Whether the field and Q, as far as they were read, could be a key's. */
static bool is_believable(const struct dns_layout *layout, size_t length)
{
    const size_t field = field_octets(layout);
    const struct dns_item *q = &layout->item[DNS_Q];
    if (field < DNS_LEAST_ORDER_BITS / 8)
        return false;
    if (q->size == 0) /* so the input must end in Q, or before */
        return length <= layout->end + 1 + field;
    return may_be_order(q) && significant_octets(q) <= field + 1;
}

/* Its length octets would be DEG, and those of any real structure give one far above 6400. */
bool dns_layout_is_der(const uint8_t *octets, size_t length)
{
    return length >= 2 && octets[0] == DER_SEQUENCE &&
           (octets[1] > EC_MAX_FIELD_BITS >> 8 || (size_t)octets[1] + 2 == length);
}

enum dns_fit dns_layout_fit(const uint8_t *octets, size_t length)
{
    struct dns_layout layout;
    struct fault fault;
    if (dns_layout_is_der(octets, length))
        return DNS_FIT_NONE;
    if (walk(&layout, octets, length, false, &fault))
        return DNS_FIT_EXACT;
    if ((layout.flags & DNS_FLAG_S) || encoding_is_text(octets, length))
        return DNS_FIT_NONE;
    if (fault.rule != FAULT_FORMAT && is_believable(&layout, length))
        return DNS_FIT_DAMAGED;
    return walk(&layout, octets, length, true, &fault) ? DNS_FIT_DAMAGED : DNS_FIT_NONE;
}
