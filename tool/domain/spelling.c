#include "tool/domain/spelling.h"

#include <string.h>
#include <strings.h>

#define DECIMAL_DIGITS "0123456789"
#define HEX_DIGITS DECIMAL_DIGITS "abcdefABCDEF"
#define BLANKS " \t\r\n"

struct term {
    bool negative;
    struct nat coefficient;
    size_t exponent;
};

struct cursor {
    const char *start, *at;
    struct fault *fault;
};

static bool skip(struct cursor *cursor, const char *word)
{
    cursor->at += strspn(cursor->at, BLANKS);
    const bool found = strncasecmp(cursor->at, word, strlen(word)) == 0;
    cursor->at += found ? strlen(word) : 0;
    return found;
}

static bool is_at_end(const struct cursor *cursor)
{
    return cursor->at[strspn(cursor->at, BLANKS)] == '\0';
}

static bool refuse_here(const struct cursor *cursor, const char *expected)
{
    return fault_set(cursor->fault, FAULT_SYNTAX, "%s is expected at character %zu", expected,
                     (size_t)(cursor->at - cursor->start) + 1);
}

static bool refuse_size(const struct cursor *cursor)
{
    return fault_set(cursor->fault, FAULT_LIMIT, "the value is over the limit of any field's size");
}

static bool has_hex_letter(const char *text)
{
    return strspn(text, HEX_DIGITS) > strspn(text, DECIMAL_DIGITS);
}

enum plain_digits plain_digits_like(const char *text)
{
    return has_hex_letter(text + strspn(text, BLANKS)) ? PLAIN_HEX : PLAIN_DECIMAL;
}

static bool take_number(struct cursor *cursor, struct nat *number, enum plain_digits plain)
{
    const bool hex = skip(cursor, "0x") || plain == PLAIN_HEX;
    const char *digits = cursor->at;
    const size_t length = strspn(digits, hex ? HEX_DIGITS : DECIMAL_DIGITS);
    if (length == 0)
        return refuse_here(cursor, "a number");
    cursor->at += length;
    return (hex ? nat_from_hex_vartime : nat_from_decimal_vartime)(number, digits, length) ||
           refuse_size(cursor);
}

bool spelled_number(struct nat *number, const char *text, enum plain_digits plain,
                    struct fault *fault)
{
    struct cursor cursor = {text, text, fault};
    return take_number(&cursor, number, plain == PLAIN_HEX ? plain : plain_digits_like(text)) &&
           (is_at_end(&cursor) || refuse_here(&cursor, "a digit"));
}

static bool take_exponent(struct cursor *cursor, size_t *exponent)
{
    struct nat number = {{1}};
    if (skip(cursor, "^") && !take_number(cursor, &number, PLAIN_DECIMAL))
        return false;
    *exponent = (size_t)number.limb[0];
    return nat_compare_vartime(&number, &(struct nat){{EC_MAX_FIELD_BITS}}) <= 0 ||
           refuse_size(cursor);
}

static bool take_term(struct cursor *cursor, struct term *term, bool first)
{
    *term = (struct term){.negative = skip(cursor, "-"), .coefficient = {{1}}};
    if (!term->negative && !skip(cursor, "+") && !first)
        return refuse_here(cursor, "+ or -");
    if (skip(cursor, "X"))
        return take_exponent(cursor, &term->exponent);
    if (!take_number(cursor, &term->coefficient, PLAIN_DECIMAL))
        return false;
    const bool times = skip(cursor, "*");
    if (skip(cursor, "X"))
        return take_exponent(cursor, &term->exponent);
    return !times || refuse_here(cursor, "X");
}

/* `powers` has a bit for each exponent so far. */
static bool add_term(const struct cursor *cursor, struct nat *sum, struct nat *powers,
                     struct term *term, const struct nat *p)
{
    if (nat_bit(powers, term->exponent))
        return fault_set(cursor->fault, FAULT_SYNTAX, "there are two terms of degree %zu",
                         term->exponent);
    nat_flip_bit(powers, term->exponent);
    if (nat_compare_vartime(&term->coefficient, p) >= 0)
        return fault_set(cursor->fault, FAULT_COEFFICIENT,
                         "the coefficient of degree %zu is not below P", term->exponent);
    if (term->negative && !nat_equals_vartime(&term->coefficient, 0))
        nat_subtract(&term->coefficient, p, &term->coefficient);
    struct nat weight;
    return (nat_power_vartime(&weight, p, term->exponent) &&
            nat_multiply_vartime(&weight, &weight, &term->coefficient) &&
            nat_add(sum, sum, &weight)) ||
           refuse_size(cursor);
}

static bool is_sum(const char *text)
{
    struct cursor cursor = {text, text, NULL};
    skip(&cursor, "0x");
    return strpbrk(cursor.at, "xX+-") != NULL;
}

bool spelled_polynomial(struct nat *value, const char *text, const struct nat *p,
                        enum plain_digits plain, struct fault *fault)
{
    if (!is_sum(text))
        return spelled_number(value, text, plain, fault);
    struct cursor cursor = {text, text, fault};
    struct nat powers = {{0}};
    nat_set(value, 0);
    for (bool first = true; !is_at_end(&cursor); first = false) {
        struct term term;
        if (!take_term(&cursor, &term, first) || !add_term(&cursor, value, &powers, &term, p))
            return false;
    }
    return true;
}
