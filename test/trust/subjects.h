/* Every domain on every back end, and all that arith/ does with a secret on one. */
#ifndef TEST_TRUST_SUBJECTS_H
#define TEST_TRUST_SUBJECTS_H

#include "arith/secret.h"

struct secrets {
    uint8_t key[EC_MAX_OCTETS];
    uint8_t nonce[EC_MAX_OCTETS];
    uint8_t random[EC_MAX_OCTETS + EC_RANDOM_EXTRA_OCTETS];
};

/* Seeded, and in range. Variant 0 is random; then come 1, Q - 1, short ones, and random again. */
void secrets_choose(struct secrets *secrets, const struct ec_domain *domain, size_t variant);

typedef void operation_fn(const struct ec_domain *domain, const struct secrets *secrets);

struct trial {
    const char *subject; /* such as "adx prime256v1" */
    const char *name;    /* such as "sign with the table" */
    const struct ec_domain *domain;
    operation_fn *operation;
    bool first; /* of its subject */
};

/* It takes the same path each time, however often the domain has been used. */
void trial_run(const struct trial *trial, const struct secrets *secrets);

struct leavings {
    const uint8_t *stack, *heap; /* PAINTED_OCTETS each */
};

/* Runs it on a painted stack and heap, so always at the same addresses, and returns both. */
struct leavings trial_run_painted(const struct trial *trial, const struct secrets *secrets);

/* A trial of one of the functions in planted.h. */
struct trial trial_of_planted(operation_fn *operation);

/* False skips the rest of the subject's trials. */
typedef bool visit_fn(const struct trial *trial);

/*
 * Reads the command line, "REFERENCE [LIST]", and visits each operation on each subject: the random
 * curves in REFERENCE, which is the output of test/arith/reference.gp, and then the named curves.
 * LIST narrows them to the subjects that it has lines for. `backend` is the last one to use.
 */
void each_trial(int argc, char **argv, enum backend backend, visit_fn *visit);

#endif
