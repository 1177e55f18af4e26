/* The table of signature formats, their sizes, and writing. */
#include "codecs/signature/formats.h"

#include "codecs/dns/layout.h"
#include "codecs/signature/der.h"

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
     .wrapping = WRAPPING_BASE64,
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
    {.name = "jose",
     .summary = "raw in base64url without padding, as in a JWS",
     .layout = SIGNATURE_ORDER_WIDTH,
     .wrapping = WRAPPING_BASE64URL,
     .text = true,
     .unpadded = true},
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

bool signature_format_wrap(struct signature_format *wrapped, const struct signature_format *format,
                           enum wrapping wrapping, struct fault *fault)
{
    if (wrapping != WRAPPING_NONE && format->text && wrapping != format->wrapping)
        return fault_set(fault, FAULT_SETTING,
                         "encoding: %s signatures are %s already; for %s, use the format raw",
                         format->name, wrapping_name(format->wrapping), wrapping_name(wrapping));
    *wrapped = *format;
    if (wrapping != WRAPPING_NONE) {
        wrapped->wrapping = wrapping;
        wrapped->text = true;
    }
    return true;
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
    const size_t size = format->layout == SIGNATURE_DER
                            ? signature_der_size(ec_domain_facts(key->domain)->order_bits)
                            : 2 * signature_width(format, key);
    return wrapping_length(format->wrapping, size);
}

size_t signature_max_size(const struct key *key)
{
    const size_t raw = 2 * ec_domain_facts(key->domain)->order_octets;
    const size_t text = UTF16_UNIT * (wrapping_length(WRAPPING_BASE64, raw) + TEXT_SLACK);
    const size_t beyond_any_lq = 2 * DNS_MAX_WIDTH + 1;
    const size_t lq_in_hex =
        wrapping_length(WRAPPING_HEX, 2 * key->style.dns_order_octets) + TEXT_SLACK;
    const size_t most = text > beyond_any_lq ? text : beyond_any_lq;
    return most > lq_in_hex ? most : lq_in_hex;
}

static bool write_octets(const struct signature_format *format, struct buffer *out,
                         const struct key *key, const struct ecdsa_signature *signature,
                         struct fault *fault)
{
    if (format->layout == SIGNATURE_DER) {
        signature_der_write(out, &signature->r, &signature->s);
        return buffer_check(out, fault);
    }
    struct nat negated;
    const struct nat *s =
        format->positive && signature_is_high(&negated, key, signature) ? &negated : &signature->s;
    const size_t width = signature_width(format, key);
    if (nat_octets_vartime(&signature->r) > width || nat_octets_vartime(s) > width)
        return fault_set(fault, FAULT_SIGNATURE, "R or S does not fit in %zu octets", width);
    buffer_append_nat(out, &signature->r, width);
    buffer_append_nat(out, s, width);
    return buffer_check(out, fault);
}

bool signature_write(const struct signature_format *format, struct buffer *out,
                     const struct key *key, const struct ecdsa_signature *signature,
                     struct fault *fault)
{
    const char *digest;
    if (!signature_format_suits(format, key, &digest, fault))
        return false;
    struct buffer octets = {0};
    const bool written = write_octets(format, format->text ? &octets : out, key, signature, fault);
    if (written && format->text)
        wrapping_put_on(out, format->wrapping, octets.data, octets.length);
    buffer_free(&octets);
    return written && buffer_check(out, fault);
}

bool signature_is_high(struct nat *negated, const struct key *key,
                       const struct ecdsa_signature *signature)
{
    return nat_subtract(negated, &ec_domain_parameters(key->domain)->order, &signature->s) &&
           nat_compare_vartime(negated, &signature->s) < 0;
}
