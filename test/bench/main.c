#include "arith/backend.h"
#include "test/bench/bench.h"

#include <openssl/err.h>
#include <openssl/provider.h>
#include <openssl/rand.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    ROUNDS = 9,
    ROUND_MICROSECONDS = 4000
};

OSSL_LIB_CTX *stock, *ours;

void give_up(const char *what)
{
    fprintf(stderr, "bench: cannot %s\n", what);
    ERR_print_errors_fp(stderr);
    exit(EXIT_FAILURE);
}

OSSL_LIB_CTX *library_with_us(void)
{
    OSSL_LIB_CTX *libctx = OSSL_LIB_CTX_new();
    require(OSSL_LIB_CTX_load_config(libctx, "provider.cnf") == 1 &&
                OSSL_PROVIDER_available(libctx, "eccwire") == 1,
            "load eccwire");
    return libctx;
}

double cpu_microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

double usage_microseconds(const struct rusage *usage)
{
    return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) * 1e6 +
           (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec);
}

/* Whole passes over the keys. */
static double time_round(const struct job *job)
{
    double spent = 0;
    size_t runs = 0;
    while (spent < ROUND_MICROSECONDS) {
        if (job->run == run_verify)
            renew_verifiers(job->state);
        const double start = cpu_microseconds();
        for (size_t key = 0; key < KEY_COUNT; key++, runs++)
            job->run(job->state, key);
        spent += cpu_microseconds() - start;
    }
    return spent / (double)runs;
}

void race(struct job *jobs, size_t count)
{
    for (size_t round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < count; i++) {
            const double time = time_round(&jobs[i]);
            if (round == 0 || time < jobs[i].microseconds)
                jobs[i].microseconds = time;
        }
}

static const struct {
    const char *name;
    void (*run)(void);
} sections[] = {{"targets", bench_targets},   {"others", bench_other_curves},
                {"explicit", bench_explicit}, {"secp256k1", bench_secp256k1},
                {"compact", bench_compact},   {"extensions", bench_extensions},
                {"decoding", bench_decoding}, {"threads", bench_threads},
                {"first", bench_first_calls}, {"handshake", bench_handshake},
                {"commands", bench_commands}, {"zones", bench_zones},
                {"worst", bench_worst}};

static size_t section_named(const char *name)
{
    size_t i = 0;
    while (i < COUNT_OF(sections) && strcmp(name, sections[i].name) != 0)
        i++;
    require(i < COUNT_OF(sections), "find that section; mk/bench.mk lists them");
    return i;
}

int main(int argc, char **argv)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    setenv("ECCWIRE_CURVE", "P-256", 1); /* for the formats that name none */
    stock = OSSL_LIB_CTX_new();
    ours = library_with_us();
    require(OSSL_PROVIDER_load(stock, "default") != NULL, "load the default provider");
    require(RAND_bytes_ex(stock, (uint8_t *)digests, sizeof digests, 0) == 1, "draw the digests");
    const char *forced = getenv("ECCWIRE_BACKEND");
    printf("# %s, back end %s\n", OpenSSL_version(OPENSSL_VERSION),
           forced != NULL && *forced != '\0' ? forced : backend_name(backend_best()));

    const size_t asked = (size_t)argc - 1;
    for (size_t i = 0; i < (asked > 0 ? asked : COUNT_OF(sections)); i++) {
        const size_t section = asked > 0 ? section_named(argv[1 + i]) : i;
        printf("\n## %s\n\n", sections[section].name);
        sections[section].run();
    }
    return EXIT_SUCCESS;
}
