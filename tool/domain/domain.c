/* eccwire domain */
#include "codecs/asn1/armour.h"
#include "provider/ecdsa/entropy.h"
#include "tool/cli/arguments.h"
#include "tool/cli/shared_flags.h"
#include "tool/domain/spelling.h"
#include "tool/io/message.h"
#include "tool/io/output.h"
#include "tool/notes.h"

#include <string.h>

enum {
    LEAST_DNS_ORDER_BITS = 160 /* DNS draft section 2: Q > 2^159 */
};

static const struct flag flag_p = {
    .name = "p",
    .argument = "P",
    .summary = "the field's characteristic: 2, or an odd prime",
    .required = true,
};

static const struct flag flag_polynomial = {
    .name = "polynomial",
    .argument = "F",
    .summary = "of an extension field, such as 'X^233 + X^74 + 1'; or its degree alone, for the "
               "DNS draft's implicit polynomial",
};

static const struct flag flag_alternate = {
    .name = "alternate",
    .summary = "the alternate equation for P = 2 or 3",
};

static const struct flag flag_a = {
    .name = "a",
    .argument = "A",
    .summary = "the equation's A",
    .required = true,
};

static const struct flag flag_b = {
    .name = "b",
    .argument = "B",
    .summary = "the equation's B",
    .required = true,
};

static const struct flag flag_c = {
    .name = "c",
    .argument = "C",
    .summary = "the C of the alternate equation for P = 2",
};

static const struct flag flag_order = {
    .name = "order",
    .argument = "Q",
    .summary = "a prime that divides the number of points",
    .required = true,
};

static const struct flag flag_cofactor = {
    .name = "cofactor",
    .argument = "H",
    .summary = "the number of points divided by Q",
    .required = true,
};

struct request {
    const struct invocation *invocation;
    enum plain_digits plain;
    struct ec_parameters parameters;
    bool implicit; /* the polynomial is the first of its degree */
    size_t degree;
};

static bool read_number(const struct request *request, struct nat *number, const struct flag *flag,
                        struct fault *fault)
{
    return spelled_number(number, argument_value(request->invocation, flag), request->plain,
                          fault) ||
           fault_locate(fault, "--%s", flag->name);
}

/* Leaves the value alone if the flag was not given. */
static bool read_element(const struct request *request, struct nat *value, const struct flag *flag,
                         struct fault *fault)
{
    const char *text = argument_value(request->invocation, flag);
    return text == NULL ||
           spelled_polynomial(value, text, &request->parameters.p, request->plain, fault) ||
           fault_locate(fault, "--%s", flag->name);
}

/* As a radix-P integer, so small a number would be a field of a few elements. */
static bool read_polynomial(struct request *request, struct fault *fault)
{
    const char *text = argument_value(request->invocation, &flag_polynomial);
    struct nat degree;
    request->implicit = text != NULL && nat_from_decimal_vartime(&degree, text, strlen(text)) &&
                        nat_bits_vartime(&degree) <= 16;
    request->degree = request->implicit ? (size_t)degree.limb[0] : 0;
    if (text == NULL && nat_equals_vartime(&request->parameters.p, 2))
        return fault_set(fault, FAULT_SETTING, "--polynomial F is missing, which P = 2 needs");
    if (request->implicit)
        return true;
    return read_element(request, &request->parameters.polynomial, &flag_polynomial, fault) &&
           (text == NULL ||
            nat_compare_vartime(&request->parameters.polynomial, &request->parameters.p) >= 0 ||
            fault_set(fault, FAULT_DEGREE_ZERO, "--polynomial: it has degree 0"));
}

static bool choose_equation(struct request *request, struct fault *fault)
{
    struct ec_parameters *parameters = &request->parameters;
    const bool alternate = argument_value(request->invocation, &flag_alternate) != NULL;
    const bool has_c = argument_value(request->invocation, &flag_c) != NULL;
    if (nat_equals_vartime(&parameters->p, 2))
        parameters->equation = alternate ? EC_BINARY_ALTERNATE : EC_BINARY;
    else if (!alternate || nat_equals_vartime(&parameters->p, 3))
        parameters->equation = alternate ? EC_TERNARY : EC_WEIERSTRASS;
    else
        return fault_set(fault, FAULT_SETTING, "--alternate: only P = 2 and P = 3 have one");
    return has_c == (parameters->equation == EC_BINARY_ALTERNATE) ||
           fault_set(fault, FAULT_SETTING,
                     has_c ? "--c goes only with --p 2 and --alternate"
                           : "--c C is missing, which the alternate equation for P = 2 needs");
}

static bool read_request(struct request *request, const struct invocation *invocation,
                         struct fault *fault)
{
    /* An order is long enough to show whether the values come from the JSON of `show`. */
    *request =
        (struct request){.invocation = invocation,
                         .plain = plain_digits_like(argument_value(invocation, &flag_order))};
    struct ec_parameters *parameters = &request->parameters;
    if (!read_number(request, &parameters->p, &flag_p, fault))
        return false;
    if (nat_bits_vartime(&parameters->p) < 2)
        return fault_set(fault, FAULT_P_COMPOSITE, "--p: P is not prime");
    return choose_equation(request, fault) && read_polynomial(request, fault) &&
           read_element(request, &parameters->a, &flag_a, fault) &&
           read_element(request, &parameters->b, &flag_b, fault) &&
           read_element(request, &parameters->c, &flag_c, fault) &&
           read_number(request, &parameters->order, &flag_order, fault) &&
           read_number(request, &parameters->cofactor, &flag_cofactor, fault) &&
           (!nat_equals_vartime(&parameters->cofactor, 0) ||
            fault_set(fault, FAULT_COFACTOR, "--cofactor: it is at least 1"));
}

static bool check(const struct invocation *invocation, struct fault *fault)
{
    struct request request;
    return read_request(&request, invocation, fault);
}

/* The field's size is the greatest power of P that is not above the polynomial, or else P. */
static bool draw_element(struct nat *element, const struct ec_parameters *parameters,
                         struct fault *fault)
{
    struct nat size = parameters->p, next;
    while (nat_multiply_vartime(&next, &size, &parameters->p) &&
           nat_compare_vartime(&next, &parameters->polynomial) <= 0)
        size = next;
    uint8_t octets[NAT_OCTETS];
    if (!random_draw(NULL, octets, sizeof octets, fault))
        return false;
    nat_from_octets_vartime(element, octets, sizeof octets);
    nat_divide_vartime(NULL, element, element, &size);
    return true;
}

static bool blame_flag(struct fault *fault)
{
    static const struct flag *const flags[PART_COUNT] = {
        [PART_P] = &flag_p,
        [PART_POLYNOMIAL] = &flag_polynomial,
        [PART_A] = &flag_a,
        [PART_B] = &flag_b,
        [PART_C] = &flag_c,
        [PART_ORDER] = &flag_order,
        [PART_COFACTOR] = &flag_cofactor,
    };
    if (fault->rule == FAULT_G_ORDER)
        return fault_set(fault, FAULT_G_ORDER,
                         "--order times --cofactor is not the number of points on this curve");
    return flags[fault->part] != NULL && fault_locate(fault, "--%s", flags[fault->part]->name);
}

static bool make_domain(struct key *key, struct request *request, struct fault *fault)
{
    struct ec_context *context = request->invocation->options.context;
    struct ec_parameters *parameters = &request->parameters;
    if (request->implicit &&
        !ec_implicit_polynomial_vartime(context, &parameters->polynomial, &parameters->p,
                                        request->degree, fault))
        return blame_flag(fault);
    if (!draw_element(&parameters->generator.x, parameters, fault))
        return false;
    key->domain = ec_domain_choose_generator_vartime(context, parameters, fault);
    return key->domain != NULL || blame_flag(fault);
}

static bool write_parameters(struct output *output, const struct key *key, struct fault *fault)
{
    struct buffer der = {0}, text = {0};
    const bool written = der_write(&der, key, (struct der_kind){.structure = DER_PARAMETERS},
                                   PARAMS_EXPLICIT, fault);
    if (written)
        armour_write(&text, DER_PARAMETERS, &der);
    buffer_free(&der);
    return written && output_take(output, &text, fault);
}

static void add_notes(const struct ec_domain *domain)
{
    const struct ec_facts *facts = ec_domain_facts(domain);
    note_weaknesses(domain);
    if (facts->order_bits < LEAST_DNS_ORDER_BITS)
        message("note: the domain has a weakness: Q has only %zu bits, and a DNS record needs %d",
                facts->order_bits, LEAST_DNS_ORDER_BITS);
}

static bool run(const struct invocation *invocation, struct fault *fault)
{
    struct request request;
    struct output output = {.path = argument_value(invocation, &flag_out)};
    struct key key = {0};
    const bool made = read_request(&request, invocation, fault) &&
                      make_domain(&key, &request, fault) && write_parameters(&output, &key, fault);
    const bool delivered = output_finish(&output, made, fault);
    if (delivered)
        add_notes(key.domain);
    key_clear(&key);
    return delivered;
}

const struct command command_domain = {
    .name = "domain",
    .synopsis = "--p P [--polynomial F] [--alternate] --a A --b B [--c C]\n"
                "                      --order Q --cofactor H [--out FILE]",
    .summary = "make the parameters of a new curve",
    .description =
        "Picks a generator on a curve whose points have been counted, as by PARI/GP,\n"
        "validates the whole, names any weakness, and writes the parameters as PEM for\n"
        "`eccwire keygen --like`. Values are decimal, or as `eccwire show` prints them.\n",
    .examples = "  eccwire domain --p 23 --a 1 --b 1 --order 7 --cofactor 4 --out toy.pem\n"
                "  eccwire domain --p 2 --polynomial 'X^163 + X^7 + X^6 + X^3 + 1' --a 1 \\\n"
                "      --b 1 --order 0x4000000000000000000020108a2e0cc0d99f8a5ef --cofactor 2\n",
    .flags = (const struct flag *const[]){&flag_p, &flag_polynomial, &flag_alternate, &flag_a,
                                          &flag_b, &flag_c, &flag_order, &flag_cofactor, &flag_out,
                                          &flag_max_field_bits, &flag_max_work, NULL},
    .settings = (const char *const[]){NULL},
    .check = check,
    .run = run,
};
