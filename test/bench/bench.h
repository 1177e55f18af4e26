/* The benchmark. Every section prints a Markdown table of figures from this one run. */
#ifndef TEST_BENCH_BENCH_H
#define TEST_BENCH_BENCH_H

#include <openssl/evp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/resource.h>

/* Each job cycles through this many keys, so that no per-key cache flatters it. */
enum {
    KEY_COUNT = 64,
    DIGEST_SIZE = 32,
    SIGNATURE_SIZE = 2048
};

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* What each key signs. */
extern uint8_t digests[KEY_COUNT][DIGEST_SIZE];

/* The default provider alone, and provider.cnf. */
extern OSSL_LIB_CTX *stock, *ours;
OSSL_LIB_CTX *library_with_us(void);

/* Ends the benchmark, with libcrypto's errors, if a step failed. */
_Noreturn void give_up(const char *what);

static inline void require(bool done, const char *what)
{
    if (!done)
        give_up(what);
}

/* Zero stands for no value yet. */
static inline void keep_least(double *least, double value)
{
    if (*least == 0 || value < *least)
        *least = value;
}

struct job {
    void (*run)(void *state, size_t key);
    void *state;
    double microseconds; /* the result */
};

double cpu_microseconds(void);
double usage_microseconds(const struct rusage *usage);
/* Gives the jobs alternating rounds, and each the CPU time of one run in its best round. */
void race(struct job *jobs, size_t count);

/* Keys on one domain with their contexts ready, as a long-lived caller has them. */
struct workload {
    OSSL_LIB_CTX *libctx;
    EVP_PKEY *keys[KEY_COUNT];
    EVP_PKEY_CTX *signers[KEY_COUNT], *verifiers[KEY_COUNT], *derivers[KEY_COUNT], *generator;
    uint8_t signatures[KEY_COUNT][SIGNATURE_SIZE];
    size_t signature_lengths[KEY_COUNT];
};

struct workload *workload_on_curve(OSSL_LIB_CTX *libctx, const char *curve);
struct workload *workload_like(OSSL_LIB_CTX *libctx, EVP_PKEY *model);
void workload_free(struct workload *workload);

void run_sign(void *workload, size_t key);
/* Meets each key once: race calls renew_verifiers before each pass, outside the time. */
void run_verify(void *workload, size_t key);
void renew_verifiers(struct workload *workload);
void run_verify_again(void *workload, size_t key);
void run_derive(void *workload, size_t key);
void run_generate(void *workload, size_t key);

/* A public key through OSSL_DECODER, or NULL if it is refused. */
EVP_PKEY *decode(OSSL_LIB_CTX *libctx, const char *format, const uint8_t *octets, size_t length);
EVP_PKEY *decode_file(const char *path);

void bench_targets(void);
void bench_other_curves(void);
void bench_explicit(void);
void bench_secp256k1(void);
void bench_extensions(void);
void bench_compact(void);
void bench_decoding(void);
void bench_threads(void);
void bench_first_calls(void);
void bench_handshake(void);
void bench_commands(void);
void bench_zones(void);
void bench_worst(void);

#endif
