#include "codecs/describe.h"

#include <openssl/crypto.h>
#include <stdio.h>
#include <string.h>

enum {
    SPELLED_CHARACTERISTIC_BITS = 64
};

static void append_decimal(struct buffer *out, const struct nat *value)
{
    const size_t start = out->length;
    char *digits = (char *)buffer_extend(out, NAT_DECIMAL_SIZE);
    if (digits == NULL)
        return;
    nat_to_decimal_vartime(digits, value);
    out->length = start + strlen(digits);
}

void describe_field(struct buffer *out, const struct ec_domain *domain)
{
    const struct nat *p = &ec_domain_parameters(domain)->p;
    const struct ec_facts *facts = ec_domain_facts(domain);
    const size_t bits = nat_bits_vartime(p);
    if (facts->field_kind == EC_FIELD_PRIME) {
        buffer_printf(out, "GF(P), P of %zu bits", bits);
    } else if (bits > SPELLED_CHARACTERISTIC_BITS) {
        buffer_printf(out, "GF(P^%zu), P of %zu bits", facts->degree, bits);
    } else {
        buffer_append_text(out, "GF(");
        append_decimal(out, p);
        buffer_printf(out, "^%zu)", facts->degree);
    }
}

static void append_term(struct buffer *out, const struct nat *coefficient, size_t exponent)
{
    if (exponent == 0 || !nat_equals_vartime(coefficient, 1)) {
        append_decimal(out, coefficient);
        buffer_append_text(out, exponent > 0 ? "*" : "");
    }
    if (exponent == 1)
        buffer_append_text(out, "X");
    else if (exponent > 1)
        buffer_printf(out, "X^%zu", exponent);
}

void describe_polynomial(struct buffer *out, const struct ec_domain *domain)
{
    const struct ec_parameters *parameters = ec_domain_parameters(domain);
    const struct ec_facts *facts = ec_domain_facts(domain);
    struct {
        struct nat rest, weight, coefficient;
    } *work = OPENSSL_malloc(sizeof *work);
    if (work == NULL) {
        out->failed = true;
        return;
    }
    work->rest = parameters->polynomial;
    work->weight = facts->field_size;
    for (size_t exponent = facts->degree + 1; exponent-- > 0;) {
        nat_divide_vartime(&work->coefficient, &work->rest, &work->rest, &work->weight);
        nat_divide_vartime(&work->weight, NULL, &work->weight, &parameters->p);
        if (nat_equals_vartime(&work->coefficient, 0))
            continue;
        buffer_append_text(out, exponent < facts->degree ? " + " : "");
        append_term(out, &work->coefficient, exponent);
    }
    OPENSSL_free(work);
}

const char *describe_equation(const struct ec_domain *domain)
{
    static const char *const equations[] = {
        [EC_WEIERSTRASS] = "y^2 = x^3 + A*x + B",
        [EC_TERNARY] = "y^2 = x^3 + A*x^2 + B",
        [EC_BINARY] = "y^2 + x*y = x^3 + A*x^2 + B",
        [EC_BINARY_ALTERNATE] = "y^2 + C*y = x^3 + A*x + B",
    };
    return equations[ec_domain_parameters(domain)->equation];
}

static void add(struct weaknesses *weaknesses, const char *name, const char *text)
{
    weaknesses->list[weaknesses->count].name = name;
    snprintf(weaknesses->list[weaknesses->count++].text, WEAKNESS_TEXT_SIZE, "%s", text);
}

void describe_weaknesses(struct weaknesses *weaknesses, const struct ec_strength *strength)
{
    weaknesses->count = 0;
    if (strength->anomalous)
        add(weaknesses, "anomalous", "anomalous: logarithms take polynomial time");
    if (strength->supersingular)
        add(weaknesses, "supersingular", "supersingular");
    if (strength->embedding_degree > 0) {
        char text[WEAKNESS_TEXT_SIZE];
        snprintf(text, sizeof text,
                 "embedding degree %zu: the MOV attack moves logarithms into a finite field",
                 strength->embedding_degree);
        add(weaknesses, "embedding-degree", text);
    }
    if (strength->composite_degree)
        add(weaknesses, "composite-degree", "composite extension degree: Weil descent may apply");
    if (strength->small_degree)
        add(weaknesses, "small-degree",
            "small extension degree over a large prime: index calculus applies (Gaudry, Diem)");
}
