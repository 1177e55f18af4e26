#include "codecs/dns/ecc.h"

#include "arith/ecdsa.h"
#include "arith/point.h"
#include "codecs/dns/field_write.h"

#include <openssl/crypto.h>

bool dns_ecc_negates(const struct key *key)
{
    return ec_point_is_positive_vartime(key->domain, &key->point) !=
           ec_domain_facts(key->domain)->generator_positive;
}

static bool can_hold(const struct ec_domain *domain, struct fault *fault)
{
    const size_t bits = ec_domain_facts(domain)->order_bits;
    if (!ecdsa_possible(domain))
        return fault_set(fault, FAULT_CANNOT_HOLD,
                         "a DNS key needs a prime Q, and this curve's order is not prime");
    return bits >= DNS_LEAST_ORDER_BITS ||
           fault_set(fault, FAULT_CANNOT_HOLD,
                     "a DNS key needs Q above 2^159, and this curve's order has %zu bits", bits);
}

/* `flags` receives S and the lowest set that is bound to the domain, or stays 0. */
static bool find_set(uint8_t *flags, const struct ec_domain *domain,
                     const struct codec_options *options, struct fault *fault)
{
    for (size_t set = 0; set < DNS_PREDEFINED_SETS && *flags == 0; set++) {
        if (options->predefined[set] == NULL)
            continue;
        struct ec_domain *bound =
            ec_domain_named(options->context, options->predefined[set], fault);
        if (bound == NULL)
            return false;
        if (ec_domain_equal_vartime(bound, domain))
            *flags = (uint8_t)(DNS_FLAG_S | set);
        ec_domain_release(bound);
    }
    return true;
}

/* ALTA takes two octets, as do LA and an A of one octet. */
static bool write_binary_curve(struct buffer *out, uint8_t *flags, struct dns_writer *writer,
                               struct fault *fault)
{
    const struct ec_parameters *parameters = ec_domain_parameters(writer->domain);
    uint16_t exponent;
    if (nat_octets_vartime(&parameters->a) > 1 &&
        binary_find_exponent(&exponent, &parameters->a, &parameters->polynomial,
                             &writer->scratch)) {
        *flags |= DNS_FLAG_A;
        dns_write_two_octets(out, exponent);
    } else if (!dns_write_element(out, NULL, &parameters->a, writer, fault)) {
        return false;
    }
    if (!dns_write_element(out, NULL, &parameters->b, writer, fault))
        return false;
    if (parameters->equation == EC_BINARY)
        return true;
    *flags |= DNS_FLAG_B;
    return dns_write_element(out, NULL, &parameters->c, writer, fault);
}

/* With P = 3 the flags do not negate. */
static bool write_odd_curve(struct buffer *out, uint8_t *flags, struct dns_writer *writer,
                            struct fault *fault)
{
    const struct ec_parameters *parameters = ec_domain_parameters(writer->domain);
    const bool may_negate = !nat_equals_vartime(&parameters->p, 3);
    bool a = false, b = parameters->equation == EC_TERNARY;
    if (!dns_write_element(out, may_negate ? &a : NULL, &parameters->a, writer, fault) ||
        !dns_write_element(out, may_negate ? &b : NULL, &parameters->b, writer, fault))
        return false;
    *flags |= (uint8_t)(DNS_FLAG_M | (a ? DNS_FLAG_A : 0) | (b ? DNS_FLAG_B : 0));
    return true;
}

/* From LP to G. */
static bool write_domain(struct buffer *out, uint8_t *flags, size_t order_width,
                         struct dns_writer *writer, struct fault *fault)
{
    const struct ec_domain *domain = writer->domain;
    const struct ec_parameters *parameters = ec_domain_parameters(domain);
    enum dns_fmt fmt;
    if (!dns_write_field(out, &fmt, writer, fault))
        return false;
    *flags = (uint8_t)(fmt << DNS_FMT_SHIFT);
    dns_write_number(out, &parameters->order, order_width);
    return (ec_domain_facts(domain)->field_kind == EC_FIELD_BINARY
                ? write_binary_curve(out, flags, writer, fault)
                : write_odd_curve(out, flags, writer, fault)) &&
           dns_write_element(out, NULL, &parameters->generator.x, writer, fault);
}

bool dns_ecc_write(struct buffer *out, const struct key *key, const struct codec_options *options,
                   struct fault *fault)
{
    const struct ec_domain *domain = key->domain;
    const size_t least = dns_width(ec_domain_facts(domain)->order_octets);
    const size_t kept = dns_width(key->style.dns_order_octets);
    const size_t order_width = kept > least && kept <= DNS_MAX_WIDTH ? kept : least;
    uint8_t flags = 0;
    if (!can_hold(domain, fault) ||
        (order_width == least && !find_set(&flags, domain, options, fault)))
        return false;

    struct dns_writer *writer = OPENSSL_malloc(sizeof *writer);
    if (writer == NULL)
        return fault_out_of_memory(fault);
    writer->domain = domain;
    writer->context = options->context;
    const size_t start = out->length;
    buffer_append_octet(out, 0);
    const bool written = (flags != 0 || write_domain(out, &flags, order_width, writer, fault)) &&
                         dns_write_element(out, NULL, &key->point.x, writer, fault) &&
                         buffer_check(out, fault);
    OPENSSL_free(writer);
    if (written)
        out->data[start] = flags;
    return written;
}
