/*
 * Times signatures whose nonces have full length against some with eight leading zero bits, which
 * is what lattice attacks such as Minerva need to tell apart. They come in pairs, in random order,
 * and a sign test counts which kind is the slower. Neither drift nor interruptions sway that.
 */
#include "arith/domain_internal.h"
#include "test/trust/subjects.h"
#include "test/trust/verdict.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    MOST_PAIRS = 100000,
    MOST_SECONDS = 3,
    MISSING_BITS = 8,
    Z_LIMIT = 5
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

static double time_once(const struct trial *trial, bool short_nonce)
{
    static struct secrets secrets;
    static size_t serial;
    choose_nonce(&secrets, trial->domain, serial++, short_nonce);
    const double start = now();
    trial_run(trial, &secrets);
    return now() - start;
}

static int by_size(const void *a, const void *b)
{
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* Prints and returns the lead of the long nonces, in standard deviations. */
static double compare(const struct trial *trial)
{
    static double gaps[MOST_PAIRS];
    const double end = now() + MOST_SECONDS * 1e9;
    double lead = 0;
    size_t count = 0;
    for (; count < MOST_PAIRS && now() < end; count++) {
        const size_t first = (size_t)random() % 2;
        double times[2];
        for (size_t i = 0; i < 2; i++)
            times[first ^ i] = time_once(trial, first ^ i);
        lead += by_size(&times[false], &times[true]);
        gaps[count] = fabs(times[false] - times[true]);
    }
    qsort(gaps, count, sizeof *gaps, by_size);
    /* A shift by the median gap gives about half of the pairs as a lead. */
    const double root = sqrt((double)count), visible = 2 * Z_LIMIT * gaps[count / 2] / root;
    printf("%-20s %-20s %6zu pairs, z = %6.1f, would show about %.0f ns\n", trial->subject,
           trial->name, count, lead / root, visible);
    return lead / root;
}

/* A leak shows twice running; chance hardly does. */
static bool leaks(const struct trial *trial)
{
    for (size_t run = 0; run < 2; run++)
        if (fabs(compare(trial)) < Z_LIMIT)
            return false;
    return true;
}

static operation_fn *honest_signing;

/* Far less than the doubling for each bit that a plain double-and-add would spend. */
static void planted_length_leak(const struct ec_domain *domain, const struct secrets *secrets)
{
    const struct field *field = domain->field;
    struct nat nonce;
    static ALIGNED limb room[1024];
    limb x[field->words];
    honest_signing(domain, secrets);
    nat_from_octets_vartime(&nonce, secrets->nonce, domain->facts.order_octets);
    field_copy(field, x, domain->generator);
    for (size_t bit = nat_bits_vartime(&nonce); bit > 0; bit--)
        field_square(field, x, x, (struct work){.next = room});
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
