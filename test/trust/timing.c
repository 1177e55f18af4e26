/*
 * Times signatures whose nonces have full length against some with eight leading zero bits, which
 * is what lattice attacks such as Minerva need to tell apart. The two kinds come in random order,
 * the slowest tenth is dropped as noise, and Welch's t compares the rest.
 */
#include "arith/group.h"
#include "test/trust/subjects.h"
#include "test/trust/verdict.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    MOST_SAMPLES = 200000,
    MOST_SECONDS = 3,
    MISSING_BITS = 8,
    T_LIMIT = 5
};

static struct sample {
    double nanoseconds;
    bool short_nonce;
} samples[MOST_SAMPLES];

struct comparison {
    double mean, difference, error;
};

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

/* Both kinds are made by the same instructions, so that neither finds the CPU better prepared. */
static void choose_nonce(struct secrets *secrets, const struct ec_domain *domain, size_t index,
                         bool short_nonce)
{
    const size_t bits = domain->facts.order_bits - 1 - MISSING_BITS * (size_t)short_nonce;
    struct nat nonce, top = {{0}};
    secrets_choose(secrets, domain, 5 + 2 * index);
    limbs_from_octets(nonce.limb, NAT_LIMBS, secrets->nonce, domain->facts.order_octets);
    nat_flip_bit(&top, bits - 1);
    for (size_t i = 0; i < domain->curve->order_limbs; i++) {
        const limb beyond = mask_from_bit(i > (bits - 1) / LIMB_BITS);
        nonce.limb[i] = (nonce.limb[i] & (top.limb[i] - 1) & ~beyond) | top.limb[i];
    }
    limbs_to_octets(secrets->nonce, domain->facts.order_octets, nonce.limb, NAT_LIMBS);
}

static size_t measure(const struct trial *trial)
{
    static struct secrets secrets;
    static size_t serial;
    const double end = now() + MOST_SECONDS * 1e9;
    size_t count = 0;
    for (; count < MOST_SAMPLES && now() < end; count++) {
        const bool short_nonce = random() % 2 == 0;
        choose_nonce(&secrets, trial->domain, serial++, short_nonce);
        const double start = now();
        trial_run(trial, &secrets);
        samples[count] = (struct sample){now() - start, short_nonce};
    }
    return count;
}

static int by_time(const void *a, const void *b)
{
    const struct sample *first = a, *second = b;
    return (first->nanoseconds > second->nanoseconds) - (first->nanoseconds < second->nanoseconds);
}

static struct comparison compare(const struct trial *trial)
{
    const size_t count = measure(trial);
    qsort(samples, count, sizeof *samples, by_time);
    double n[2] = {0}, mean[2] = {0}, squares[2] = {0};
    for (const struct sample *sample = samples; sample < samples + count / 10 * 9; sample++) {
        const size_t kind = sample->short_nonce;
        const double step = sample->nanoseconds - mean[kind];
        mean[kind] += step / ++n[kind];
        squares[kind] += step * (sample->nanoseconds - mean[kind]);
    }
    REQUIRE(n[0] > 10 && n[1] > 10);
    const double variance = squares[0] / (n[0] * (n[0] - 1)) + squares[1] / (n[1] * (n[1] - 1));
    return (struct comparison){mean[0], mean[0] - mean[1], sqrt(variance)};
}

/* A leak shows twice running; chance hardly does. */
static bool leaks(const struct trial *trial)
{
    for (size_t run = 0; run < 2; run++) {
        const struct comparison found = compare(trial);
        const double t = found.difference / found.error;
        printf("%-24s %-20s %9.1f us   t = %5.1f   would show %6.0f ns\n", trial->subject,
               trial->name, found.mean / 1000, t, T_LIMIT * found.error);
        if (fabs(t) < T_LIMIT)
            return false;
    }
    return true;
}

static operation_fn *honest_signing;

/* Far less than the doubling for each bit that a plain double-and-add would spend. */
static void planted_length_leak(const struct ec_domain *domain, const struct secrets *secrets)
{
    const struct field *field = domain->field;
    struct nat nonce;
    limb x[field->words];
    honest_signing(domain, secrets);
    nat_from_octets_vartime(&nonce, secrets->nonce, domain->facts.order_octets);
    field_copy(field, x, domain->generator);
    for (size_t bit = nat_bits_vartime(&nonce); bit > 0; bit--)
        field_square(field, x, x);
}

static bool check(const struct trial *trial)
{
    if (strncmp(trial->name, "sign", strlen("sign")) != 0)
        return true;
    verdict(!leaks(trial), "%s, %s: the time depends on the nonce", trial->subject, trial->name);
    if (strstr(trial->subject, "prime256v1") != NULL && strstr(trial->name, "table") != NULL) {
        honest_signing = trial->operation;
        struct trial planted = *trial;
        planted.name = "planted leak";
        planted.operation = planted_length_leak;
        verdict(leaks(&planted), "%s: the planted leak went unseen", trial->subject);
    }
    return true;
}

int main(int argc, char **argv)
{
    each_trial(argc, argv, backend_best(), check);
    return verdict_summary("timing");
}
