/* Loading the module into a private library context touches nothing of the process's own. */
#include "test/provider/evp.h"

#include <criterion/criterion.h>
#include <openssl/objects.h>
#include <openssl/provider.h>
#include <stdlib.h>
#include <unistd.h>

Test(context, the_processes_configuration_stays_unread)
{
    static const char text[] = "openssl_conf=i\n[i]\nproviders=p\n[p]\nnull=n\n[n]\nactivate=1\n";
    char path[] = "/tmp/eccwire-context-XXXXXX";
    const int file = mkstemp(path);
    cr_assert(file >= 0 && write(file, text, sizeof text - 1) > 0 && close(file) == 0 &&
              setenv("OPENSSL_CONF", path, 1) == 0);
    struct library library;
    cr_expect(library_open(&library));
    OPENSSL_init_crypto(OPENSSL_INIT_NO_LOAD_CONFIG, NULL);
    cr_expect_not(OSSL_PROVIDER_available(NULL, "null"));
    library_close(&library);
    unlink(path);
}

Test(context, a_schemes_signature_algorithm_is_known_from_its_first_key_on)
{
    struct library library;
    cr_assert(library_open(&library));
    EVP_PKEY *key = evp_generate((struct side){library.context, OURS}, ECCWIRE_SCHEME_P256, NULL);
    const bool has_schemes = OPENSSL_version_major() > 3 || OPENSSL_version_minor() >= 2;
    cr_expect_not_null(key);
    cr_expect_eq(OBJ_find_sigid_algs(OBJ_txt2nid(ECCWIRE_SCHEME_P256_OID), NULL, NULL),
                 has_schemes);
    EVP_PKEY_free(key);
    library_close(&library);
}

Test(context, a_configuration_that_comes_after_the_load_stops_nothing)
{
    struct library library;
    struct octets zone;
    cr_assert(setenv("ECCWIRE_SYSTEM_CONF", "/dev/null", 1) == 0 && library_open(&library) &&
              OSSL_LIB_CTX_load_config(library.context, "provider.cnf") > 0 &&
              octets_read(&zone, "test/vectors/p256/key.zone"));
    EVP_PKEY *key =
        evp_decode((struct side){library.context, OURS}, NULL, 0, zone.data, zone.length);
    cr_expect_not_null(key);
    EVP_PKEY_free(key);
    library_close(&library);
}
