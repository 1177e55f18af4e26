/* Numbers, field elements and polynomials as `eccwire show` and PARI/GP print them. */
#ifndef TOOL_DOMAIN_SPELLING_H
#define TOOL_DOMAIN_SPELLING_H

#include "arith/domain.h"

/* What digits without "0x" are, unless a letter among them shows them to be hexadecimal. */
enum plain_digits {
    PLAIN_DECIMAL,
    PLAIN_HEX /* as in the JSON of `show` */
};

/* PLAIN_HEX if the text is hexadecimal digits without "0x", and has a letter. */
enum plain_digits plain_digits_like(const char *text);

bool spelled_number(struct nat *number, const char *text, enum plain_digits plain,
                    struct fault *fault);

/*
 * A radix-P integer, from such a number or from a sum of terms such as "X^5 - 3*X + 2". A
 * coefficient is below P, and "-" negates it modulo P, so "-3" is P - 3. P is at least 2.
 */
bool spelled_polynomial(struct nat *value, const char *text, const struct nat *p,
                        enum plain_digits plain, struct fault *fault);

#endif
