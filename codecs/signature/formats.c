/* The table of signature formats, their sizes, and writing. */
#include "codecs/signature/formats.h"

#include "codecs/dns/layout.h"
#include "codecs/signature/der.h"
#include "codecs/text/base64.h"

#include <string.h>
#include <strings.h>

enum {
    DNS_LEAST_ORDER_BITS = 160,
    TEXT_SLACK = 256, /* characters of line ends and indentation around base64 */
    UTF16_UNIT = 2
};

/* The TLS draft has all three, and RFC 6605 the first two. */
static const struct signature_pairing pairings[] = {
    {"P-256", "SHA256"},
    {"P-384", "SHA384"},
    {"P-521", "SHA512"},
};

static const struct signature_format formats[] = {
    {.name = "der", .summary = "Ecdsa-Sig-Value in DER", .layout = SIGNATURE_DER},
    {.name = "raw",
     .summary = "R, then S, each as wide as the order",
     .layout = SIGNATURE_ORDER_WIDTH},
    {.name = "xml",
     .summary = "base64 of raw: the text of SignatureValue",
     .layout = SIGNATURE_ORDER_WIDTH,
     .text = true},
    {.name = "dns-ecc",
     .summary = "DNS algorithm 4: SHA-1, widths from LQ, S below Q/2",
     .layout = SIGNATURE_LQ_WIDTH,
     .positive = true},
    {.name = "dnssec",
     .summary = "raw, for DNS algorithms 13 and 14",
     .layout = SIGNATURE_ORDER_WIDTH,
     .pairings = pairings,
     .pairing_count = 2},
    {.name = "tls-compact",
     .summary = "raw, for the compact TLS schemes",
     .layout = SIGNATURE_ORDER_WIDTH,
     .pairings = pairings,
     .pairing_count = 3},
};

const struct signature_format *signature_format_at(size_t index)
{
    return index < sizeof formats / sizeof formats[0] ? &formats[index] : NULL;
}

const struct signature_format *signature_format_find(const char *name)
{
    for (size_t i = 0; signature_format_at(i) != NULL; i++)
        if (strcasecmp(name, formats[i].name) == 0)
            return &formats[i];
    return NULL;
}

static bool find_pairing(const struct signature_format *format, const struct named_curve *curve,
                         const char **digest, struct fault *fault)
{
    for (size_t i = 0; i < format->pairing_count && curve != NULL && curve->nist != NULL; i++) {
        if (strcmp(curve->nist, format->pairings[i].curve) == 0) {
            *digest = format->pairings[i].digest;
            return true;
        }
    }
    return fault_set(fault, FAULT_CANNOT_HOLD, "%s signatures are for %s only, not for %s",
                     format->name,
                     format->pairing_count == 2 ? "P-256 and P-384" : "P-256, P-384 and P-521",
                     curve != NULL ? curve->name : "a curve without a name");
}

bool signature_format_suits(const struct signature_format *format, const struct key *key,
                            const char **digest, struct fault *fault)
{
    const struct ec_facts *facts = ec_domain_facts(key->domain);
    *digest = NULL;
    if (format->pairing_count > 0)
        return find_pairing(format, facts->named, digest, fault);
    if (format->layout != SIGNATURE_LQ_WIDTH)
        return true;
    *digest = "SHA1";
    return facts->order_bits >= DNS_LEAST_ORDER_BITS ||
           fault_set(fault, FAULT_CANNOT_HOLD, "%s signatures need Q > 2^159, but Q has %zu bits",
                     format->name, facts->order_bits);
}

size_t signature_width(const struct signature_format *format, const struct key *key)
{
    const size_t width = ec_domain_facts(key->domain)->order_octets;
    if (format->layout != SIGNATURE_LQ_WIDTH)
        return width;
    return key->style.dns_order_octets != 0 ? key->style.dns_order_octets : dns_width(width);
}

size_t signature_size(const struct signature_format *format, const struct key *key)
{
    if (format->layout == SIGNATURE_DER)
        return signature_der_size(ec_domain_facts(key->domain)->order_bits);
    const size_t size = 2 * signature_width(format, key);
    return format->text ? base64_length(size) : size;
}

size_t signature_max_size(const struct key *key)
{
    const size_t raw = 2 * ec_domain_facts(key->domain)->order_octets;
    const size_t text = UTF16_UNIT * (base64_length(raw) + TEXT_SLACK);
    const size_t beyond_any_lq = 2 * DNS_MAX_WIDTH + 1;
    return text > beyond_any_lq ? text : beyond_any_lq;
}

bool signature_write(const struct signature_format *format, struct buffer *out,
                     const struct key *key, const struct ecdsa_signature *signature,
                     struct fault *fault)
{
    const char *digest;
    if (!signature_format_suits(format, key, &digest, fault))
        return false;
    if (format->layout == SIGNATURE_DER) {
        signature_der_write(out, &signature->r, &signature->s);
        return buffer_check(out, fault);
    }

    struct nat negated;
    const bool negate = format->positive && signature_is_high(&negated, key, signature);
    const size_t width = signature_width(format, key);
    uint8_t halves[2 * NAT_OCTETS];
    if (width > NAT_OCTETS || !nat_to_octets_vartime(halves, width, &signature->r) ||
        !nat_to_octets_vartime(halves + width, width, negate ? &negated : &signature->s))
        return fault_set(fault, FAULT_SIGNATURE, "R or S does not fit in %zu octets", width);
    if (format->text)
        base64_encode(out, halves, 2 * width);
    else
        buffer_append(out, halves, 2 * width);
    return buffer_check(out, fault);
}

bool signature_is_high(struct nat *negated, const struct key *key,
                       const struct ecdsa_signature *signature)
{
    return nat_subtract(negated, &ec_domain_parameters(key->domain)->order, &signature->s) &&
           nat_compare_vartime(negated, &signature->s) < 0;
}
