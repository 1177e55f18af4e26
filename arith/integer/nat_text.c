/* Natural numbers as decimal and hexadecimal text. */
#include "arith/integer/limbs.h"
#include "arith/integer/nat.h"

/* A value of 16 or more for what is no digit. */
static limb digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return (limb)(digit - '0');
    const int lower = digit | 0x20;
    return lower >= 'a' && lower <= 'f' ? (limb)(lower - 'a') + 10 : 16;
}

static bool from_digits(struct nat *r, const char *digits, size_t length, limb base)
{
    size_t used = 0;
    nat_set(r, 0);
    for (size_t i = 0; i < length; i++) {
        limb carry = digit_value(digits[i]);
        if (carry >= base)
            return false;
        for (size_t j = 0; j < used; j++)
            r->limb[j] = multiply_add(r->limb[j], base, carry, 0, &carry);
        if (carry != 0 && used == NAT_LIMBS)
            return false;
        if (carry != 0)
            r->limb[used++] = carry;
    }
    return length > 0;
}

bool nat_from_decimal_vartime(struct nat *r, const char *digits, size_t length)
{
    return from_digits(r, digits, length, 10);
}

bool nat_from_hex_vartime(struct nat *r, const char *digits, size_t length)
{
    return from_digits(r, digits, length, 16);
}

void nat_to_decimal_vartime(char text[NAT_DECIMAL_SIZE], const struct nat *a)
{
    struct nat rest = *a;
    char *first = text + NAT_DECIMAL_SIZE - 1;
    *first = '\0';
    for (bool last = false; !last;) {
        uint32_t group = nat_divide_small_vartime(&rest, 1000000000);
        last = nat_equals_vartime(&rest, 0);
        for (size_t i = 0; i < 9 && (i == 0 || group > 0 || !last); i++, group /= 10)
            *--first = (char)('0' + group % 10);
    }
    memmove(text, first, strlen(first) + 1);
}
