/* Living in other people's processes: forks, unloading, the secure heap and bad randomness. */
#define OPENSSL_SUPPRESS_DEPRECATED /* RAND_set_rand_method is the one way to break randomness */

#include "test/provider/fixture.h"

#include <openssl/provider.h>
#include <openssl/rand.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

PROVIDER_SUITE(lifetime);

static void assert_signs(struct side side, EVP_PKEY *key)
{
    struct octets signature;
    cr_assert(evp_sign(side, &signature, key, "SHA256", NULL, &message));
    cr_assert_eq(evp_verify(side, &signature, key, "SHA256", NULL, &message), 1);
}

static void assert_works(const struct library *other)
{
    const struct side side = {other->context, OURS};
    EVP_PKEY *key = evp_generate_on(side, "P-256");
    assert_signs(side, key);
    EVP_PKEY_free(key);
}

Test(lifetime, a_hundred_loads_and_unloads)
{
    for (size_t i = 0; i < 100; i++) {
        assert_works(&library);
        cr_assert(OSSL_PROVIDER_unload(library.ours));
        cr_assert_null(evp_generate_on(ours, "P-256"));
        cr_assert(library_load(&library));
    }
}

/* A library context keeps the module in memory, so this is what really unmaps it. */
Test(lifetime, a_hundred_library_contexts)
{
    library_close(&library);
    for (size_t i = 0; i < 100; i++) {
        cr_assert(library_open(&library));
        assert_works(&library);
        library_close(&library);
    }
}

Test(lifetime, two_library_contexts_are_freed_in_either_order)
{
    library_close(&library);
    for (size_t first = 0; first < 2; first++) {
        struct library pair[2];
        cr_assert(library_open(&pair[0]) && library_open(&pair[1]));
        assert_works(&pair[0]);
        assert_works(&pair[1]);
        library_close(&pair[first]);
        assert_works(&pair[1 - first]);
        library_close(&pair[1 - first]);
    }
}

Test(lifetime, a_key_outlives_the_unload)
{
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    cr_assert(OSSL_PROVIDER_unload(library.ours));
    library.ours = NULL;
    cr_assert_eq(EVP_PKEY_get_bits(key), 256);
    assert_signs(stock, key);
    EVP_PKEY_free(key);
}

Test(lifetime, parent_and_child_never_share_a_nonce)
{
    const OSSL_PARAM *raw = PARAMS(TEXT("format", "raw"));
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    struct octets mine, childs;
    int channel[2];
    assert_signs(ours, key);
    cr_assert_eq(pipe(channel), 0);

    const pid_t child = fork();
    const bool made = evp_sign(ours, &mine, key, "SHA256", raw, &message);
    if (child == 0)
        _exit(made && write(channel[1], mine.data, 32) == 32 ? 0 : 1);
    int status = -1;
    cr_assert(made && waitpid(child, &status, 0) == child && status == 0);
    cr_assert_eq(read(channel[0], childs.data, 32), 32);
    cr_assert_arr_neq(mine.data, childs.data, 32);
    EVP_PKEY_free(key);
}

static int draws;

static int give_zeros(unsigned char *out, int length)
{
    memset(out, 0, (size_t)length);
    draws++;
    return 1;
}

static int give_nothing(unsigned char *out, int length)
{
    return !give_zeros(out, length);
}

Test(lifetime, without_randomness_only_deterministic_work_is_done)
{
    static const RAND_METHOD broken = {.bytes = give_nothing};
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    struct octets signature, secret;
    cr_assert(RAND_set_rand_method(&broken));

    cr_assert_null(evp_generate_on(ours, "P-256"));
    cr_assert(raised("libcrypto"));
    cr_assert_not(evp_sign(ours, &signature, key, "SHA256", NULL, &message));
    cr_assert(raised("libcrypto"));
    cr_assert(evp_sign(ours, &signature, key, "SHA256", PARAMS(NUMBER("nonce-type", 1)), &message));
    cr_assert_eq(evp_verify(ours, &signature, key, "SHA256", NULL, &message), 1);
    cr_assert(evp_derive(ours, &secret, key, key, NULL));
    EVP_PKEY_free(key);
}

Test(lifetime, with_stuck_randomness_nonces_still_depend_on_key_and_message)
{
    static const RAND_METHOD stuck = {.bytes = give_zeros};
    const OSSL_PARAM *raw = PARAMS(TEXT("format", "raw"));
    const struct octets other_message = {4, "test"};
    EVP_PKEY *key = evp_generate_on(ours, "P-256"), *other_key = evp_generate_on(ours, "P-256");
    struct octets signatures[3];
    cr_assert(RAND_set_rand_method(&stuck));

    struct library second;
    cr_assert(library_open(&second));
    library_close(&second);
    cr_assert_eq(draws, 0, "loading drew randomness");

    cr_assert(evp_sign(ours, &signatures[0], key, "SHA256", raw, &message));
    cr_assert(evp_sign(ours, &signatures[1], key, "SHA256", raw, &other_message));
    cr_assert(evp_sign(ours, &signatures[2], other_key, "SHA256", raw, &message));
    cr_assert_eq(draws, 3);
    cr_assert_arr_neq(signatures[0].data, signatures[1].data, 32);
    cr_assert_arr_neq(signatures[0].data, signatures[2].data, 32);
    EVP_PKEY_free(key);
    EVP_PKEY_free(other_key);
}

Test(lifetime, secrets_live_on_the_secure_heap)
{
    cr_assert_gt(CRYPTO_secure_malloc_init(1 << 16, 32), 0);
    assert_works(&library); /* the random generator takes its share once */
    const size_t before = CRYPTO_secure_used();

    EVP_PKEY *made = evp_generate_on(ours, "P-256");
    cr_assert_eq(CRYPTO_secure_used(), before + 32);
    EVP_PKEY *imported = evp_transfer(ours, "EC", made, EVP_PKEY_KEYPAIR);
    EVP_PKEY *copy = EVP_PKEY_dup(made);
    EVP_PKEY *public = evp_transfer(ours, "EC", made, EVP_PKEY_PUBLIC_KEY);
    cr_assert_eq(CRYPTO_secure_used(), before + 96);
    EVP_PKEY *const keys[] = {made, imported, copy, public};
    for (size_t i = 0; i < COUNT(keys); i++)
        EVP_PKEY_free(keys[i]);
    cr_assert_eq(CRYPTO_secure_used(), before);
}
