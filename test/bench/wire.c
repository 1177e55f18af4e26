/* What arrives from others: key shares, keys in each format, and the costliest keys known. */
#include "include/eccwire.h"
#include "test/bench/bench.h"

#include <glob.h>
#include <openssl/encoder.h>
#include <openssl/err.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

struct encodings {
    OSSL_LIB_CTX *libctx;
    const char *format;
    EVP_PKEY *keys[KEY_COUNT];
    uint8_t *octets[KEY_COUNT];
    size_t lengths[KEY_COUNT];
};

static void make_keys(struct encodings *set, const char *type, const char *group)
{
    EVP_PKEY_CTX *generator = EVP_PKEY_CTX_new_from_name(set->libctx, type, NULL);
    require(EVP_PKEY_keygen_init(generator) == 1 &&
                EVP_PKEY_CTX_set_group_name(generator, group) == 1,
            "choose the group");
    for (size_t i = 0; i < KEY_COUNT; i++)
        require(EVP_PKEY_keygen(generator, &set->keys[i]) == 1, "make a key");
    EVP_PKEY_CTX_free(generator);
}

static void free_keys(struct encodings *set)
{
    for (size_t i = 0; i < KEY_COUNT; i++) {
        EVP_PKEY_free(set->keys[i]);
        OPENSSL_free(set->octets[i]);
    }
}

/* What libssl does with a peer's share. */
static void run_exchange(void *state, size_t key)
{
    const struct encodings *set = state;
    const size_t other = (key + 1) % KEY_COUNT;
    uint8_t shared[128];
    size_t length = sizeof shared;
    EVP_PKEY *peer = EVP_PKEY_new();
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(set->libctx, set->keys[key], NULL);
    require(
        EVP_PKEY_copy_parameters(peer, set->keys[key]) == 1 &&
            EVP_PKEY_set1_encoded_public_key(peer, set->octets[other], set->lengths[other]) == 1 &&
            EVP_PKEY_derive_init(context) == 1 && EVP_PKEY_derive_set_peer(context, peer) == 1 &&
            EVP_PKEY_derive(context, shared, &length) == 1,
        "exchange");
    EVP_PKEY_CTX_free(context);
    EVP_PKEY_free(peer);
}

void bench_compact(void)
{
    static const char *const groups[][2] = {{ECCWIRE_GROUP_P256, "P-256"},
                                            {ECCWIRE_GROUP_P384, "P-384"},
                                            {ECCWIRE_GROUP_P521, "P-521"}};
    printf("Microseconds to read a peer's share, check it and derive.\n\n"
           "| group | ours, compact | default provider, uncompressed |\n|---|---|---|\n");
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        struct encodings sets[] = {{.libctx = ours}, {.libctx = stock}};
        make_keys(&sets[0], groups[i][0], groups[i][0]);
        make_keys(&sets[1], "EC", groups[i][1]);
        for (size_t side = 0; side < 2; side++)
            for (size_t key = 0; key < KEY_COUNT; key++)
                sets[side].lengths[key] =
                    EVP_PKEY_get1_encoded_public_key(sets[side].keys[key], &sets[side].octets[key]);
        struct job jobs[] = {{run_exchange, &sets[0], 0}, {run_exchange, &sets[1], 0}};
        race(jobs, COUNT_OF(jobs));
        printf("| %s | %.0f | %.0f |\n", groups[i][0], jobs[0].microseconds, jobs[1].microseconds);
        free_keys(&sets[0]);
        free_keys(&sets[1]);
    }
}

static void run_decode(void *state, size_t key)
{
    const struct encodings *set = state;
    EVP_PKEY *read = decode(set->libctx, set->format, set->octets[key], set->lengths[key]);
    require(read != NULL, "decode");
    EVP_PKEY_free(read);
}

static void encode_keys(struct encodings *set)
{
    const int selection =
        strcmp(set->format, ECCWIRE_KEY_BIND) == 0 ? EVP_PKEY_KEYPAIR : EVP_PKEY_PUBLIC_KEY;
    make_keys(set, "EC", "P-256");
    for (size_t i = 0; i < KEY_COUNT; i++) {
        OSSL_ENCODER_CTX *encoder =
            OSSL_ENCODER_CTX_new_for_pkey(set->keys[i], selection, set->format, NULL, NULL);
        require(OSSL_ENCODER_to_data(encoder, &set->octets[i], &set->lengths[i]) == 1, "encode");
        OSSL_ENCODER_CTX_free(encoder);
    }
}

void bench_decoding(void)
{
    static const char *const formats[] = {ECCWIRE_KEY_PEM,         ECCWIRE_KEY_DER,
                                          ECCWIRE_KEY_DNS_ECC,     ECCWIRE_KEY_DNS_ECC_RDATA,
                                          ECCWIRE_KEY_DNS_ECC_KEY, ECCWIRE_KEY_DNSSEC,
                                          ECCWIRE_KEY_BIND,        ECCWIRE_KEY_XML,
                                          ECCWIRE_KEY_XML11,       ECCWIRE_KEY_TLS_COMPACT};
    struct encodings pem = {.libctx = stock, .format = "pem"};
    encode_keys(&pem);
    printf("Microseconds to decode a P-256 key with a new OSSL_DECODER_CTX.\n\n"
           "| format | ours | default provider, PEM |\n|---|---|---|\n");
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct encodings set = {.libctx = ours, .format = formats[i]};
        encode_keys(&set);
        struct job jobs[] = {{run_decode, &set, 0}, {run_decode, &pem, 0}};
        race(jobs, COUNT_OF(jobs));
        printf("| %s | %.0f | %.0f |\n", formats[i], jobs[0].microseconds, jobs[1].microseconds);
        free_keys(&set);
    }
    free_keys(&pem);
}

/* Each in a child, which has no memory of another and whose peak is its own. */
void bench_worst(void)
{
    glob_t found;
    require(glob("test/bench/worst/*.zone", 0, NULL, &found) == 0, "find the keys");
    printf("The CPU time and the peak memory of a process that loads one key.\n\n"
           "| key | verdict | seconds | MiB |\n|---|---|---|---|\n");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        printf("| %s |", strrchr(found.gl_pathv[i], '/') + 1);
        fflush(stdout);
        const pid_t child = fork();
        if (child == 0)
            _exit(decode_file(found.gl_pathv[i]) == NULL);
        int status;
        struct rusage usage;
        require(wait4(child, &status, 0, &usage) == child && WIFEXITED(status), "load a key");
        printf(" %s | %.2f | %.0f |\n", WEXITSTATUS(status) == 0 ? "accepted" : "refused",
               usage_microseconds(&usage) / 1e6, (double)usage.ru_maxrss / 1024);
    }
    globfree(&found);
}
