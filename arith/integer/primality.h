/* Baillie-PSW, for which no pseudoprime is known or can be constructed by any known method. */
#ifndef ARITH_INTEGER_PRIMALITY_H
#define ARITH_INTEGER_PRIMALITY_H

#include "arith/integer/nat.h"
#include "arith/integer/work.h"

/* The working memory that the test takes. */
size_t primality_work_limbs(const struct nat *a);
bool nat_is_prime_vartime(const struct nat *a, struct work work);

#endif
