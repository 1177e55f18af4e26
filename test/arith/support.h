/* Seeded numbers, libcrypto's numbers, and the lines that PARI/GP wrote. */
#ifndef TEST_ARITH_SUPPORT_H
#define TEST_ARITH_SUPPORT_H

#include "arith/domain_internal.h"
#include "arith/integer/primality.h"
#include "test/support/backends.h"

#include <criterion/criterion.h>
#include <openssl/bn.h>

/* Every back end that runs here, or as many of the best as BEST_BACKENDS in the environment says.
 */
#define EACH_BACKEND_FOR(backend, binary)                                                          \
    for (enum backend backend = first_backend();                                                   \
         (backend) <= last_runnable(backend_best(), binary); (backend)++)
#define EACH_BACKEND(backend) EACH_BACKEND_FOR (backend, true)

enum backend first_backend(void);

struct work test_work(void);
/* To just what the code says that it needs, so that the checking build tests that claim. */
void limit_test_work(size_t limbs);

uint64_t random_word(void);
/* Below 2^bits. Three in four have long runs of ones and zeros, which make long carry chains. */
struct nat random_nat(size_t bits);

BIGNUM *bignum_of(const struct nat *a);
struct nat nat_of(const BIGNUM *a);
void expect_equal(const struct nat *actual, const struct nat *expected, const char *what);
/* A result too large for a nat must be reported as such. */
void expect_result(bool fits, const struct nat *actual, const BIGNUM *expected, const char *what);

/* The output of reference.gp. */
struct reference {
    uint8_t *text;
    const char *at;
};

struct reference reference_open(void);
/* Moves to the next line that begins with the word. At the end it frees the text. */
bool reference_find(struct reference *reference, const char *word);
/* Moves to the very next line if that begins with the word. */
bool reference_follows(struct reference *reference, const char *word);
struct nat reference_nat(struct reference *reference);
struct ec_point reference_point(struct reference *reference);
/* P and the polynomial. */
struct field_shape reference_shape(struct reference *reference);
/* Those two, the equation, A, B, C and a point. */
void reference_curve(struct reference *reference, struct ec_parameters *parameters);

#endif
