/* Sixteen threads on one key from its first use. `make check-threads` runs it under TSan. */
#include "test/provider/evp.h"

#include <openssl/err.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    THREADS = 16,
    ROUNDS = 6 /* enough in all for a curve's tables to be built while it is in use */
};

static const struct octets message = {6, "sample"};
static struct side ours;
static pthread_barrier_t start;

/* A key that the provider has only imported, and what another provider made with it. */
static struct {
    const char *curve;
    EVP_PKEY *key;
    struct octets signature, secret;
} shared[] = {{.curve = "P-256"}, {.curve = "brainpoolP256r1"}, {.curve = "K-233"}};

/* Nobody has seen these domains before the threads race for them. */
static const char *const vectors[] = {"test/vectors/prime-cofactor/key.bin",
                                      "test/vectors/m31-binomial/key.bin"};
static struct octets dns_keys[COUNT(vectors)];

static bool use_shared_key(size_t i)
{
    struct octets signature, secret;
    EVP_PKEY *key = shared[i].key, *copy = EVP_PKEY_dup(key), *fresh = evp_generate_like(ours, key);
    const bool ok = copy != NULL && fresh != NULL &&
                    evp_sign(ours, &signature, key, "SHA256", NULL, &message) &&
                    evp_verify(ours, &signature, copy, "SHA256", NULL, &message) == 1 &&
                    evp_verify(ours, &shared[i].signature, key, "SHA256", NULL, &message) == 1 &&
                    evp_derive(ours, &secret, key, copy, NULL) &&
                    octets_equal(&secret, &shared[i].secret);
    EVP_PKEY_free(copy);
    EVP_PKEY_free(fresh);
    return ok;
}

static bool use_new_domain(const struct octets *dns_key)
{
    EVP_PKEY *read =
        evp_decode(ours, "dns-ecc-key", EVP_PKEY_PUBLIC_KEY, dns_key->data, dns_key->length);
    EVP_PKEY *fresh = read != NULL ? evp_generate_like(ours, read) : NULL;
    const bool ok = fresh != NULL;
    EVP_PKEY_free(read);
    EVP_PKEY_free(fresh);
    return ok;
}

/* One thread's guess must not make another's named decoder pass, nor the other way round. */
static bool guess_and_name(void)
{
    static const uint8_t x[32] = {0}; /* of a point on P-256 */
    EVP_PKEY *guessed = evp_decode(ours, NULL, EVP_PKEY_PUBLIC_KEY, x, sizeof x);
    ERR_clear_error();
    EVP_PKEY *named = evp_decode(ours, "tls-compact", EVP_PKEY_PUBLIC_KEY, x, sizeof x);
    const bool ok = guessed == NULL && named != NULL;
    EVP_PKEY_free(guessed);
    EVP_PKEY_free(named);
    return ok;
}

static void *work(void *verdict)
{
    bool ok = true;
    pthread_barrier_wait(&start);
    for (size_t i = 0; i < COUNT(vectors); i++)
        ok = ok && use_new_domain(&dns_keys[i]);
    for (size_t i = 0; i < ROUNDS * COUNT(shared); i++)
        ok = ok && use_shared_key(i % COUNT(shared)) && (i >= ROUNDS || guess_and_name());
    ERR_print_errors_fp(stderr);
    *(bool *)verdict = ok;
    return NULL;
}

static bool prepare(struct side stock)
{
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT(shared); i++) {
        EVP_PKEY *key = evp_generate_on(stock, shared[i].curve);
        ok = key != NULL && evp_sign(stock, &shared[i].signature, key, "SHA256", NULL, &message) &&
             evp_derive(stock, &shared[i].secret, key, key, NULL) &&
             (shared[i].key = evp_transfer(ours, "EC", key, EVP_PKEY_KEYPAIR)) != NULL;
        EVP_PKEY_free(key);
    }
    for (size_t i = 0; ok && i < COUNT(vectors); i++)
        ok = octets_read(&dns_keys[i], vectors[i]);
    return ok;
}

int main(void)
{
    struct library library;
    pthread_t threads[THREADS];
    bool verdicts[THREADS];
    bool ok = library_open(&library);
    ours = (struct side){library.context, OURS};
    if (!ok || !prepare((struct side){library.context, STOCK}) ||
        pthread_barrier_init(&start, NULL, THREADS) != 0) {
        ERR_print_errors_fp(stderr);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, work, &verdicts[i]) != 0)
            return EXIT_FAILURE;
    for (size_t i = 0; i < THREADS; i++)
        ok = pthread_join(threads[i], NULL) == 0 && verdicts[i] && ok;

    for (size_t i = 0; i < COUNT(shared); i++)
        EVP_PKEY_free(shared[i].key);
    library_close(&library);
    printf("%d threads: %s\n", THREADS, ok ? "all results agree" : "FAILED");
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
