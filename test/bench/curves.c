/* Signing, verifying, deriving and making keys, beside the default provider. */
#include "arith/named.h"
#include "test/bench/bench.h"

#include <glob.h>
#include <openssl/core_names.h>
#include <openssl/params.h>
#include <openssl/rand.h>
#include <secp256k1.h>
#include <secp256k1_ecdh.h>
#include <string.h>

enum {
    OPERATION_COUNT = 5
};

static void (*const operations[OPERATION_COUNT])(void *, size_t) = {
    run_sign, run_verify, run_derive, run_verify_again, run_generate};

/* Times faster than OpenSSL 3.0 without AVX-512, or 0 for no target. */
struct target {
    const char *curve;
    double ratio[OPERATION_COUNT];
};

static const struct target targets[] = {
    {"P-224", {4, 2.4, 1.8}},
    {"P-256", {1.8, 1.5, 1.25, 3.3, 1}},
    {"P-384", {27, 5, 6, 12}},
    {"P-521", {6, 2.6, 1.7, 4.5}},
    {"secp256k1", {29, 13, 13, 22}},
    {"brainpoolP256r1", {20, 4.5, 4.8}},
    {"brainpoolP384r1", {21, 3.6, 4.3}},
    {"brainpoolP512r1", {16, 2.6, 3.3}},
    {"K-233", {19, 19, 12.5}},
    {"B-283", {25, 26, 19}},
    {"K-571", {27, 23, 16}},
};

static void print_heading(const char *other)
{
    printf("Microseconds, ours / %s, and how many times faster ours is.\n\n"
           "| curve | sign | verify | derive | again | generate |\n|---|---|---|---|---|---|\n",
           other);
}

/* Frees both workloads. */
static void print_row(const struct target *target, struct workload *own, struct workload *other)
{
    const bool applies = OPENSSL_version_major() == 3 && OPENSSL_version_minor() == 0;
    printf("| %s |", target->curve);
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        struct job jobs[] = {{operations[i], own, 0}, {operations[i], other, 0}};
        race(jobs, COUNT_OF(jobs));
        const double ratio = jobs[1].microseconds / jobs[0].microseconds;
        printf(" %.1f / %.0f = **%.*f**", jobs[0].microseconds, jobs[1].microseconds,
               ratio < 3 ? 2 : 1, ratio);
        printf(applies && ratio < target->ratio[i] ? " (short of %g) |" : " |", target->ratio[i]);
    }
    printf("\n");
    workload_free(own);
    workload_free(other);
}

static void compare_with_stock(const struct target *target)
{
    print_row(target, workload_on_curve(ours, target->curve),
              workload_on_curve(stock, target->curve));
}

void bench_targets(void)
{
    const char *only = getenv("CURVE");
    print_heading("the default provider's");
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (only == NULL || strcmp(only, targets[i].curve) == 0)
            compare_with_stock(&targets[i]);
}

/* The default provider does no ECDSA on SM2's curve. */
void bench_other_curves(void)
{
    print_heading("the default provider's");
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct named_curve *curve = named_curve_at(i);
        bool wanted = strlen(curve->modulus) >= 192 / 4 && strcmp(curve->name, "SM2") != 0;
        for (size_t j = 0; j < COUNT_OF(targets); j++)
            wanted &= named_curve_find(targets[j].curve) != curve;
        if (wanted)
            compare_with_stock(&(const struct target){curve->name, {1, 1, 1, 1, 1}});
    }
}

/* The same curve with a public key as its generator, which is a domain without a name. */
static EVP_PKEY *with_other_generator(EVP_PKEY *key)
{
    uint8_t values[7][160];
    OSSL_PARAM kept[] = {OSSL_PARAM_octet_string("pub", values[0], sizeof *values),
                         OSSL_PARAM_utf8_string("field-type", values[1], sizeof *values),
                         OSSL_PARAM_BN("p", values[2], sizeof *values),
                         OSSL_PARAM_BN("a", values[3], sizeof *values),
                         OSSL_PARAM_BN("b", values[4], sizeof *values),
                         OSSL_PARAM_BN("order", values[5], sizeof *values),
                         OSSL_PARAM_BN("cofactor", values[6], sizeof *values),
                         OSSL_PARAM_END};
    require(EVP_PKEY_get_params(key, kept) == 1, "read a key's domain");
    kept[0].key = OSSL_PKEY_PARAM_EC_GENERATOR;
    kept[0].data_size = kept[0].return_size;
    kept[1].data_size = kept[1].return_size;

    EVP_PKEY *domain = NULL;
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(ours, "EC", NULL);
    require(EVP_PKEY_fromdata_init(context) == 1 &&
                EVP_PKEY_fromdata(context, &domain, EVP_PKEY_KEY_PARAMETERS, kept) == 1,
            "import a domain");
    EVP_PKEY_CTX_free(context);
    return domain;
}

void bench_explicit(void)
{
    static const char *const curves[] = {"P-256", "brainpoolP384r1", "B-283"};
    print_heading("ours on the named curve");
    for (size_t i = 0; i < COUNT_OF(curves); i++) {
        EVP_PKEY *key = EVP_PKEY_Q_keygen(ours, NULL, "EC", curves[i]);
        EVP_PKEY *domain = with_other_generator(key);
        print_row(&(const struct target){curves[i], {0}}, workload_like(ours, domain),
                  workload_on_curve(ours, curves[i]));
        EVP_PKEY_free(domain);
        EVP_PKEY_free(key);
    }
}

/* Each in a library context that has not used the curve, but has made a key on another. */
void bench_first_calls(void)
{
    static const char *const curves[] = {"P-256", "P-384", "P-521", "secp256k1"};
    printf("Microseconds to make a key: the least of five library contexts.\n\n"
           "| curve | setting up the domain | first key | thousandth |\n|---|---|---|---|\n");
    for (size_t i = 0; i < COUNT_OF(curves); i++) {
        double times[3] = {0};
        for (size_t round = 0; round < 5; round++) {
            OSSL_LIB_CTX *libctx = library_with_us();
            EVP_PKEY_free(EVP_PKEY_Q_keygen(libctx, NULL, "EC", "P-192"));
            EVP_PKEY *domain = NULL;
            EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(libctx, "EC", NULL);
            require(EVP_PKEY_paramgen_init(context) == 1 &&
                        EVP_PKEY_CTX_set_group_name(context, curves[i]) == 1,
                    "choose the curve");
            double start = cpu_microseconds();
            require(EVP_PKEY_paramgen(context, &domain) == 1, "set up the domain");
            keep_least(&times[0], cpu_microseconds() - start);
            static struct workload load;
            load.generator = EVP_PKEY_CTX_new_from_pkey(libctx, domain, NULL);
            require(EVP_PKEY_keygen_init(load.generator) == 1, "take the domain");
            for (size_t call = 1; call <= 1000; call++) {
                start = cpu_microseconds();
                run_generate(&load, 0);
                if (call == 1 || call == 1000)
                    keep_least(&times[call == 1 ? 1 : 2], cpu_microseconds() - start);
            }
            EVP_PKEY_CTX_free(load.generator);
            EVP_PKEY_CTX_free(context);
            EVP_PKEY_free(domain);
            OSSL_LIB_CTX_free(libctx);
        }
        printf("| %s | %.0f | %.0f | %.0f |\n", curves[i], times[0], times[1], times[2]);
    }
}

struct peer {
    secp256k1_context *context;
    uint8_t secrets[KEY_COUNT][32];
    secp256k1_pubkey keys[KEY_COUNT];
    secp256k1_ecdsa_signature signatures[KEY_COUNT];
};

static void peer_sign(void *state, size_t key)
{
    struct peer *peer = state;
    require(secp256k1_ecdsa_sign(peer->context, &peer->signatures[key], digests[key],
                                 peer->secrets[key], NULL, NULL),
            "sign");
}

static void peer_verify(void *state, size_t key)
{
    struct peer *peer = state;
    require(secp256k1_ecdsa_verify(peer->context, &peer->signatures[key], digests[key],
                                   &peer->keys[key]),
            "verify");
}

static void peer_derive(void *state, size_t key)
{
    struct peer *peer = state;
    uint8_t shared[32];
    require(secp256k1_ecdh(peer->context, shared, &peer->keys[(key + 1) % KEY_COUNT],
                           peer->secrets[key], NULL, NULL),
            "derive");
}

void bench_secp256k1(void)
{
    static void (*const theirs[])(void *, size_t) = {peer_sign, peer_verify, peer_derive};
    struct peer peer = {.context = secp256k1_context_create(SECP256K1_CONTEXT_NONE)};
    for (size_t i = 0; i < KEY_COUNT; i++) {
        require(RAND_bytes_ex(stock, peer.secrets[i], sizeof peer.secrets[i], 0) == 1,
                "draw a key");
        require(secp256k1_ec_pubkey_create(peer.context, &peer.keys[i], peer.secrets[i]),
                "make a key");
    }
    struct workload *own = workload_on_curve(ours, "secp256k1");
    printf("Microseconds, ours through EVP / libsecp256k1 called directly.\n\n"
           "| sign | verify | derive |\n|---|---|---|\n|");
    for (size_t i = 0; i < COUNT_OF(theirs); i++) {
        struct job jobs[] = {{operations[i], own, 0}, {theirs[i], &peer, 0}};
        race(jobs, COUNT_OF(jobs));
        printf(" %.1f / %.1f = **%.2f** |", jobs[0].microseconds, jobs[1].microseconds,
               jobs[1].microseconds / jobs[0].microseconds);
    }
    printf("\n");
    workload_free(own);
    secp256k1_context_destroy(peer.context);
}

void bench_extensions(void)
{
    glob_t found;
    require(glob("test/vectors/*/key.zone", 0, NULL, &found) == 0 &&
                glob("test/bench/extensions/*.zone", GLOB_APPEND, NULL, &found) == 0,
            "find the keys");
    struct workload *p256 = workload_on_curve(stock, "P-256");
    printf("Verifying, in microseconds and as a multiple of the default provider's P-256.\n\n"
           "| key | order bits | verify | times P-256 |\n|---|---|---|---|\n");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char type[64];
        EVP_PKEY *key = decode_file(found.gl_pathv[i]);
        require(EVP_PKEY_get_utf8_string_param(key, OSSL_PKEY_PARAM_EC_FIELD_TYPE, type,
                                               sizeof type, NULL),
                "read a key");
        if (strstr(type, "extension") != NULL || strstr(type, "three") != NULL) {
            struct job jobs[] = {{run_verify, workload_like(ours, key), 0}, {run_verify, p256, 0}};
            race(jobs, COUNT_OF(jobs));
            printf("| %s | %d | %.0f | %.1f |\n", found.gl_pathv[i], EVP_PKEY_get_bits(key),
                   jobs[0].microseconds, jobs[0].microseconds / jobs[1].microseconds);
            workload_free(jobs[0].state);
        }
        EVP_PKEY_free(key);
    }
    workload_free(p256);
    globfree(&found);
}
