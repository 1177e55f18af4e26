/*
 * The provider as a program sees it: through EVP, in a library context of its own. Nothing here
 * asserts, so that the programs under test/robustness can use it too.
 */
#ifndef TEST_PROVIDER_EVP_H
#define TEST_PROVIDER_EVP_H

#include <eccwire.h>
#include <openssl/core_names.h>
#include <openssl/evp.h>
#include <stdbool.h>
#include <stdint.h>

#define OURS ECCWIRE_REQUIRE
#define STOCK "provider=default"
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Lists of parameters, such as PARAMS(TEXT("format", "raw"), NUMBER("nonce-type", 1)). */
#define PARAMS(...) ((OSSL_PARAM[]){__VA_ARGS__, OSSL_PARAM_END})
#define TEXT(key, value) OSSL_PARAM_construct_utf8_string(key, (char *)(value), 0)
#define NUMBER(key, value) OSSL_PARAM_construct_int(key, &(int){value})
#define OCTETS(key, data, length) OSSL_PARAM_construct_octet_string(key, (void *)(data), length)

struct library {
    OSSL_LIB_CTX *context;
    OSSL_PROVIDER *stock, *ours;
};

struct octets {
    size_t length;
    uint8_t data[8192];
};

/* The module comes from $ECCWIRE_BUILD. library_open is library_open_stock, then library_load. */
bool library_open(struct library *library);
bool library_open_stock(struct library *library);
bool library_load(struct library *library);
void library_close(struct library *library);

/* One provider in one library. `query` is OURS or STOCK. */
struct side {
    OSSL_LIB_CTX *context;
    const char *query;
};

/* All of these give NULL or false on failure. Lists of parameters may be NULL. */
EVP_PKEY *evp_generate(struct side side, const char *type, const OSSL_PARAM params[]);
EVP_PKEY *evp_generate_on(struct side side, const char *curve);
EVP_PKEY *evp_generate_like(struct side side, EVP_PKEY *template);
EVP_PKEY *evp_import(struct side side, const char *type, int selection, OSSL_PARAM params[]);
EVP_PKEY *evp_transfer(struct side to, const char *type, const EVP_PKEY *key, int selection);
/* `format` may be NULL, for whichever is recognised. */
EVP_PKEY *evp_decode(struct side side, const char *format, int selection, const uint8_t *data,
                     size_t length);

bool evp_sign(struct side side, struct octets *signature, EVP_PKEY *key, const char *digest,
              const OSSL_PARAM params[], const struct octets *message);
/* EVP_DigestVerify's answer, or -2 if it was not reached. */
int evp_verify(struct side side, const struct octets *signature, EVP_PKEY *key, const char *digest,
               const OSSL_PARAM params[], const struct octets *message);
bool evp_derive(struct side side, struct octets *secret, EVP_PKEY *own, EVP_PKEY *peer,
                const OSSL_PARAM params[]);

/* False unless the whole file fits. */
bool octets_read(struct octets *octets, const char *path);
bool octets_equal(const struct octets *a, const struct octets *b);

/* Whether an error on the queue has this reason. Empties the queue. */
bool raised(const char *reason);

#endif
