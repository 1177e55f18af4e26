#include "test/bench/bench.h"

#include <openssl/decoder.h>
#include <string.h>

uint8_t digests[KEY_COUNT][DIGEST_SIZE];

static struct workload *workload_new(OSSL_LIB_CTX *libctx, EVP_PKEY_CTX *generator)
{
    struct workload *load = calloc(1, sizeof *load);
    require(load != NULL, "allocate");
    load->libctx = libctx;
    load->generator = generator;
    for (size_t i = 0; i < KEY_COUNT; i++)
        require(EVP_PKEY_keygen(generator, &load->keys[i]) == 1, "make a key");
    for (size_t i = 0; i < KEY_COUNT; i++) {
        load->signers[i] = EVP_PKEY_CTX_new_from_pkey(libctx, load->keys[i], NULL);
        load->verifiers[i] = EVP_PKEY_CTX_new_from_pkey(libctx, load->keys[i], NULL);
        load->derivers[i] = EVP_PKEY_CTX_new_from_pkey(libctx, load->keys[i], NULL);
        require(EVP_PKEY_sign_init(load->signers[i]) == 1 &&
                    EVP_PKEY_verify_init(load->verifiers[i]) == 1 &&
                    EVP_PKEY_derive_init(load->derivers[i]) == 1 &&
                    EVP_PKEY_derive_set_peer(load->derivers[i], load->keys[(i + 1) % KEY_COUNT]) ==
                        1,
                "prepare the contexts");
        run_sign(load, i);
    }
    return load;
}

struct workload *workload_on_curve(OSSL_LIB_CTX *libctx, const char *curve)
{
    EVP_PKEY_CTX *generator = EVP_PKEY_CTX_new_from_name(libctx, "EC", NULL);
    require(EVP_PKEY_keygen_init(generator) == 1 &&
                EVP_PKEY_CTX_set_group_name(generator, curve) == 1,
            "choose the curve");
    return workload_new(libctx, generator);
}

struct workload *workload_like(OSSL_LIB_CTX *libctx, EVP_PKEY *model)
{
    EVP_PKEY_CTX *generator = EVP_PKEY_CTX_new_from_pkey(libctx, model, NULL);
    require(EVP_PKEY_keygen_init(generator) == 1, "take a key's domain");
    return workload_new(libctx, generator);
}

void workload_free(struct workload *workload)
{
    for (size_t i = 0; i < KEY_COUNT; i++) {
        EVP_PKEY_CTX_free(workload->signers[i]);
        EVP_PKEY_CTX_free(workload->verifiers[i]);
        EVP_PKEY_CTX_free(workload->derivers[i]);
        EVP_PKEY_free(workload->keys[i]);
    }
    EVP_PKEY_CTX_free(workload->generator);
    free(workload);
}

void run_sign(void *workload, size_t key)
{
    struct workload *load = workload;
    load->signature_lengths[key] = SIGNATURE_SIZE;
    require(EVP_PKEY_sign(load->signers[key], load->signatures[key], &load->signature_lengths[key],
                          digests[key], DIGEST_SIZE) == 1,
            "sign");
}

void run_verify(void *workload, size_t key)
{
    struct workload *load = workload;
    require(EVP_PKEY_verify(load->verifiers[key], load->signatures[key],
                            load->signature_lengths[key], digests[key], DIGEST_SIZE) == 1,
            "verify");
}

void renew_verifiers(struct workload *workload)
{
    for (size_t i = 0; i < KEY_COUNT; i++) {
        EVP_PKEY *copy = EVP_PKEY_dup(workload->keys[i]);
        EVP_PKEY_CTX_free(workload->verifiers[i]);
        workload->verifiers[i] = EVP_PKEY_CTX_new_from_pkey(workload->libctx, copy, NULL);
        require(EVP_PKEY_verify_init(workload->verifiers[i]) == 1, "copy a key");
        EVP_PKEY_free(copy);
    }
}

void run_verify_again(void *workload, size_t key)
{
    run_verify(workload, key % 8);
}

void run_derive(void *workload, size_t key)
{
    uint8_t shared[128];
    size_t length = sizeof shared;
    require(EVP_PKEY_derive(((struct workload *)workload)->derivers[key], shared, &length) == 1,
            "derive");
}

void run_generate(void *workload, size_t key)
{
    (void)key;
    EVP_PKEY *made = NULL;
    require(EVP_PKEY_keygen(((struct workload *)workload)->generator, &made) == 1, "make a key");
    EVP_PKEY_free(made);
}

EVP_PKEY *decode(OSSL_LIB_CTX *libctx, const char *format, const uint8_t *octets, size_t length)
{
    EVP_PKEY *key = NULL;
    OSSL_DECODER_CTX *decoder =
        OSSL_DECODER_CTX_new_for_pkey(&key, format, NULL, "EC", 0, libctx, NULL);
    OSSL_DECODER_from_data(decoder, &octets, &length);
    OSSL_DECODER_CTX_free(decoder);
    return key;
}

EVP_PKEY *decode_file(const char *path)
{
    uint8_t text[8192];
    FILE *file = fopen(path, "rb");
    require(file != NULL, "open a key");
    const size_t length = fread(text, 1, sizeof text, file);
    fclose(file);
    return decode(ours, "dns-ecc", text, length);
}
