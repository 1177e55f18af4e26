#include "codecs/dns/ecc.h"

#include "arith/ecdsa.h"
#include "arith/point.h"
#include "codecs/dns/field_read.h"

#include <openssl/crypto.h>

/* On the heap. */
struct reading {
    struct dns_layout layout;
    struct dns_field field;
    struct ec_parameters parameters;
    struct ec_point point;
};

static bool check_order(const struct nat *order, struct fault *fault)
{
    const size_t bits = nat_bits_vartime(order);
    return bits >= DNS_LEAST_ORDER_BITS ||
           fault_set(fault, FAULT_Q_SMALL,
                     "Q is too small: it has %zu bits, and must be above 2^159", bits);
}

/* A named curve is taken as it is, and two of them have an even order. */
static bool check_prime_order(const struct ec_domain *domain, struct fault *fault)
{
    return ecdsa_possible(domain) ||
           fault_set(fault, FAULT_Q_COMPOSITE, "the order of %s is not prime",
                     ec_domain_facts(domain)->named->name);
}

/* What the flags A and B mean depends on P. */
static void apply_flags(struct ec_parameters *parameters, struct dns_field *field)
{
    const struct dns_layout *layout = field->layout;
    const bool a = layout->flags & DNS_FLAG_A, b = layout->flags & DNS_FLAG_B;
    if (nat_equals_vartime(&parameters->p, 2)) {
        parameters->equation = b ? EC_BINARY_ALTERNATE : EC_BINARY;
        if (a)
            binary_power_of_x(&parameters->a, dns_layout_number(layout, DNS_ALTA),
                              &parameters->polynomial);
    } else if (nat_equals_vartime(&parameters->p, 3)) {
        parameters->equation = b ? EC_TERNARY : EC_WEIERSTRASS;
    } else {
        parameters->equation = EC_WEIERSTRASS;
        if (a)
            coefficients_negate(&parameters->a, &parameters->p, &field->scratch);
        if (b)
            coefficients_negate(&parameters->b, &parameters->p, &field->scratch);
    }
}

/* All that the octets alone can show comes before the search for an implicit polynomial. */
static bool read_parameters(struct reading *reading, struct ec_context *context,
                            struct fault *fault)
{
    const struct dns_layout *layout = &reading->layout;
    struct dns_field *field = &reading->field;
    struct ec_parameters *parameters = &reading->parameters;
    if (!dns_field_read(field, &parameters->p, layout, context, fault))
        return false;
    dns_read_number(&parameters->order, layout, DNS_Q);
    if (!check_order(&parameters->order, fault))
        return dns_layout_locate(layout, DNS_Q, fault);
    if (!dns_field_read_element(&parameters->a, field, DNS_A, fault) ||
        !dns_field_read_element(&parameters->b, field, DNS_B, fault) ||
        !dns_field_read_element(&parameters->c, field, DNS_C, fault) ||
        !dns_field_read_element(&parameters->generator.x, field, DNS_G, fault) ||
        !dns_field_read_element(&reading->point.x, field, DNS_Y, fault) ||
        !dns_field_read_polynomial(&parameters->polynomial, field, context, fault))
        return false;
    apply_flags(parameters, field);
    return true;
}

static bool read_explicit(struct key *key, struct reading *reading, struct ec_context *context,
                          struct fault *fault)
{
    const struct dns_layout *layout = &reading->layout;
    if (!read_parameters(reading, context, fault))
        return false;
    key->domain =
        ec_domain_explicit_vartime(context, &reading->parameters, EC_ROOT_POSITIVE, fault);
    if (key->domain == NULL)
        return dns_locate_part(layout, fault);
    key->style.dns_order_octets = layout->item[DNS_Q].value_length;
    return check_prime_order(key->domain, fault) || dns_layout_locate(layout, DNS_Q, fault);
}

static bool find_predefined(struct key *key, int set, const struct codec_options *options,
                            struct fault *fault)
{
    const struct named_curve *curve = options->predefined[set];
    if (curve == NULL)
        return fault_set(fault, FAULT_PREDEFINED,
                         "S=1 selects predefined set %d, which was never assigned; the setting "
                         "'predefined' can bind it, as in %d=P-256",
                         set, set);
    key->domain = ec_domain_named(options->context, curve, fault);
    return key->domain != NULL && check_order(&ec_domain_parameters(key->domain)->order, fault) &&
           check_prime_order(key->domain, fault);
}

static bool read_predefined(struct key *key, struct reading *reading,
                            const struct codec_options *options, struct fault *fault)
{
    const struct dns_layout *layout = &reading->layout;
    if (!find_predefined(key, layout->flags - DNS_FLAG_S, options, fault))
        return dns_layout_locate(layout, DNS_FLAGS, fault);
    const struct ec_facts *facts = ec_domain_facts(key->domain);
    reading->field.layout = layout;
    reading->field.p = &ec_domain_parameters(key->domain)->p;
    reading->field.degree = facts->degree;
    key->style.dns_order_octets = dns_width(facts->order_octets);
    return dns_field_read_element(&reading->point.x, &reading->field, DNS_Y, fault);
}

/* The record means the positive G and Y. A named curve's G may be the other one; so then is Y. */
static bool set_public(struct key *key, const struct ec_point *point,
                       const struct dns_layout *layout, struct fault *fault)
{
    if (!key_set_point(key, point, EC_ROOT_POSITIVE, fault))
        return dns_layout_locate(layout, DNS_Y, fault);
    if (!ec_domain_facts(key->domain)->generator_positive)
        ec_point_negate_vartime(key->domain, &key->point);
    return true;
}

bool dns_ecc_read(struct key *key, const uint8_t *octets, size_t length,
                  const struct codec_options *options, struct fault *fault)
{
    struct reading *reading = OPENSSL_zalloc(sizeof *reading);
    if (reading == NULL)
        return fault_out_of_memory(fault);
    const bool read = dns_layout_parse(&reading->layout, octets, length, fault) &&
                      (reading->layout.flags & DNS_FLAG_S
                           ? read_predefined(key, reading, options, fault)
                           : read_explicit(key, reading, options->context, fault)) &&
                      set_public(key, &reading->point, &reading->layout, fault) &&
                      key_set_dns_key(key, octets, length, fault);
    OPENSSL_free(reading);
    if (!read)
        key_clear(key);
    return read;
}
