#include "test/arith/support.h"

#include "test/support/files.h"

enum backend first_backend(void)
{
    const char *count = getenv("BEST_BACKENDS");
    return count != NULL ? (enum backend)excess(backend_best() + 1U, strtoul(count, NULL, 10))
                         : BACKEND_PORTABLE;
}

static ALIGNED limb working_memory[1 << 16];
static size_t work_limbs = sizeof working_memory / sizeof(limb);

struct work test_work(void)
{
    struct work work = {.next = working_memory};
#ifdef ECCWIRE_CHECK
    work.end = working_memory + work_limbs;
#endif
    return work;
}

void limit_test_work(size_t limbs)
{
    if (limbs > sizeof working_memory / sizeof(limb))
        cr_assert_fail("the tests' working memory is too small");
    work_limbs = limbs;
}

uint64_t random_word(void)
{
    static uint64_t state = 0x6563637769726531;
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return state;
}

struct nat random_nat(size_t bits)
{
    struct nat value = {{0}};
    const uint64_t longest_run = (const uint64_t[]){2, 40, 130, 600}[random_word() % 4];
    for (size_t at = 0; at < bits;) {
        const bool ones = random_word() % 2 == 0;
        for (uint64_t run = 1 + random_word() % longest_run; run > 0 && at < bits; run--, at++)
            if (ones)
                nat_flip_bit(&value, at);
    }
    return value;
}

BIGNUM *bignum_of(const struct nat *a)
{
    uint8_t octets[NAT_OCTETS];
    nat_to_octets_vartime(octets, sizeof octets, a);
    return BN_bin2bn(octets, sizeof octets, NULL);
}

struct nat nat_of(const BIGNUM *a)
{
    uint8_t octets[NAT_OCTETS];
    struct nat value;
    if (BN_bn2binpad(a, octets, sizeof octets) < 0)
        cr_assert_fail("too large for a nat");
    nat_from_octets_vartime(&value, octets, sizeof octets);
    return value;
}

/* Criterion's assertions are slow even when they hold, and this one runs a million times. */
void expect_equal(const struct nat *actual, const struct nat *expected, const char *what)
{
    if (memcmp(actual, expected, sizeof *actual) != 0)
        cr_assert_fail("%s: %s, expected %s", what, BN_bn2hex(bignum_of(actual)),
                       BN_bn2hex(bignum_of(expected)));
}

struct reference reference_open(void)
{
    const char *build = getenv("ECCWIRE_BUILD");
    const struct file file = read_file("%s/reference.txt", build != NULL ? build : "build");
    return (struct reference){file.data, (const char *)file.data};
}

bool reference_follows(struct reference *reference, const char *word)
{
    const char *line = reference->at + (*reference->at == '\n');
    if (strncmp(line, word, strlen(word)) != 0 || line[strlen(word)] != ' ')
        return false;
    reference->at = line + strlen(word);
    return true;
}

bool reference_find(struct reference *reference, const char *word)
{
    while (!reference_follows(reference, word)) {
        if (*reference->at == '\0' || (reference->at = strchr(reference->at + 1, '\n')) == NULL) {
            free(reference->text);
            return false;
        }
    }
    return true;
}

struct nat reference_nat(struct reference *reference)
{
    struct nat value;
    const size_t length = strcspn(++reference->at, " \n");
    if (!nat_from_hex_vartime(&value, reference->at, length))
        cr_assert_fail("no number at: %.40s", reference->at);
    reference->at += length;
    return value;
}

struct ec_point reference_point(struct reference *reference)
{
    const struct nat x = reference_nat(reference);
    return (struct ec_point){x, reference_nat(reference)};
}

struct field_shape reference_shape(struct reference *reference)
{
    const struct nat p = reference_nat(reference), polynomial = reference_nat(reference);
    struct field_shape shape;
    struct fault fault;
    cr_assert(field_shape_of_vartime(&shape, &p, &polynomial, &fault));
    return shape;
}

void reference_curve(struct reference *reference, struct ec_parameters *parameters)
{
    *parameters = (struct ec_parameters){.p = reference_nat(reference)};
    parameters->polynomial = reference_nat(reference);
    parameters->equation = (enum ec_equation)reference_nat(reference).limb[0];
    parameters->a = reference_nat(reference);
    parameters->b = reference_nat(reference);
    parameters->c = reference_nat(reference);
    parameters->generator = reference_point(reference);
}

void expect_result(bool fits, const struct nat *actual, const BIGNUM *expected, const char *what)
{
    if (fits != (!BN_is_negative(expected) && BN_num_bits(expected) <= NAT_BITS))
        cr_assert_fail("%s: wrong verdict on the size", what);
    if (fits) {
        const struct nat value = nat_of(expected);
        expect_equal(actual, &value, what);
    }
}
