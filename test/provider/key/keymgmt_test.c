/* Keys, with the default provider's answers as the expected ones. */
#define OPENSSL_SUPPRESS_DEPRECATED /* EC_KEY must keep working on our keys */

#include "test/provider/fixture.h"
#include "test/support/files.h"

#include <dirent.h>
#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/provider.h>
#include <stdio.h>
#include <string.h>

PROVIDER_SUITE(keymgmt);

#ifdef OPENSSL_NO_EC_EXPLICIT_CURVES /* as 4.0 is built unless asked otherwise */
#define STOCK_TAKES_UNNAMED_CURVES false
#else
#define STOCK_TAKES_UNNAMED_CURVES true
#endif

static const char *const few_curves[] = {"P-256", "secp160r1", "K-233", "B-283", "c2pnb176v1"};

/* Every value that the default provider gives for its key, but for the larger max-size. */
static void assert_same_answers(const EVP_PKEY *our_key, const EVP_PKEY *stock_key,
                                const char *what)
{
    cr_assert(our_key != NULL && stock_key != NULL, "%s", what);
    cr_assert_eq(EVP_PKEY_get0_provider(our_key), library.ours);
    cr_assert_eq(EVP_PKEY_get0_provider(stock_key), library.stock);
    for (const OSSL_PARAM *known = EVP_PKEY_gettable_params(stock_key); known->key; known++) {
        struct octets values[2] = {0};
        const size_t size = known->data_type == OSSL_PARAM_INTEGER ? sizeof(int) : 200;
        OSSL_PARAM theirs[] = {OSSL_PARAM_DEFN(known->key, known->data_type, values[0].data, size),
                               OSSL_PARAM_END};
        OSSL_PARAM mine[] = {theirs[0], OSSL_PARAM_END};
        mine->data = values[1].data;
        cr_assert_not_null(OSSL_PARAM_locate_const(EVP_PKEY_gettable_params(our_key), known->key));
        cr_assert_eq(EVP_PKEY_get_params(our_key, mine), EVP_PKEY_get_params(stock_key, theirs),
                     "%s: %s", what, known->key);
        /* The default provider is silent on include-public unless it is 0. */
        if (strcmp(known->key, "max-size") == 0 ||
            (strcmp(known->key, "include-public") == 0 && !OSSL_PARAM_modified(theirs)))
            continue;
        cr_assert_eq(OSSL_PARAM_modified(mine), OSSL_PARAM_modified(theirs), "%s: %s", what,
                     known->key);
        cr_assert_arr_eq(values[0].data, values[1].data, size, "%s: %s", what, known->key);
    }
    cr_assert_geq(EVP_PKEY_get_size(our_key), EVP_PKEY_get_size(stock_key));
    ERR_clear_error();
}

/* Takes the default provider's key, and sends it to us and back. */
static void assert_travels(EVP_PKEY *original, int selection, const char *what)
{
    EVP_PKEY *expected = evp_transfer(stock, "EC", original, selection);
    EVP_PKEY *there = evp_transfer(ours, "EC", original, selection);
    assert_same_answers(there, expected, what);
    EVP_PKEY *back = evp_transfer(stock, "EC", there, selection);
    EVP_PKEY *copy = EVP_PKEY_dup(there);
    assert_same_answers(copy, back, what);
    cr_assert_eq(EVP_PKEY_parameters_eq(there, original), 1, "%s", what);
    cr_assert_eq(EVP_PKEY_eq(there, original), selection != EVP_PKEY_KEY_PARAMETERS, "%s", what);
    EVP_PKEY_free(copy);
    EVP_PKEY_free(back);
    EVP_PKEY_free(there);
    EVP_PKEY_free(expected);
}

Test(keymgmt, every_named_curve_travels_with_every_selection)
{
    EC_builtin_curve curves[100];
    const size_t count = EC_get_builtin_curves(curves, COUNT(curves));
    cr_assert_eq(count, 82);
    for (size_t i = 0; i < count; i++) {
        const char *name = OSSL_EC_curve_nid2name(curves[i].nid);
        if (curves[i].nid == NID_sm2) /* another key type */
            continue;
        EVP_PKEY *key = evp_generate_on(stock, name);
        assert_travels(key, EVP_PKEY_KEYPAIR, name);
        assert_travels(key, EVP_PKEY_PUBLIC_KEY, name);
        assert_travels(key, EVP_PKEY_KEY_PARAMETERS, name);
        EVP_PKEY_free(key);
    }
}

Test(keymgmt, settings_give_the_same_answers)
{
    OSSL_PARAM *const settings[] = {
        PARAMS(TEXT("point-format", "compressed")),     PARAMS(TEXT("point-format", "HYBRID")),
        PARAMS(TEXT("encoding", "explicit")),           PARAMS(OCTETS("seed", "a seed", 6)),
        PARAMS(NUMBER("use-cofactor-flag", 1)),         PARAMS(NUMBER("include-public", 0)),
        PARAMS(TEXT("group-check", "named-nist")),      PARAMS(TEXT("encoding", "named_curve")),
        PARAMS(TEXT("point-format", "folded")),         PARAMS(TEXT("encoding", "none")),
        PARAMS(NUMBER("use-cofactor-flag", 2)),         PARAMS(NUMBER("group-check", 1)),
        PARAMS(OCTETS("encoded-pub-key", "\4\1\2", 3)),
    };
    for (size_t i = 0; i < COUNT(few_curves); i++) {
        EVP_PKEY *theirs = evp_generate_on(stock, few_curves[i]);
        EVP_PKEY *mine = evp_transfer(ours, "EC", theirs, EVP_PKEY_KEYPAIR);
        for (size_t j = 0; j < COUNT(settings); j++) {
            cr_assert_eq(EVP_PKEY_set_params(mine, settings[j]),
                         EVP_PKEY_set_params(theirs, settings[j]), "%s", settings[j]->key);
            assert_same_answers(mine, theirs, settings[j]->key);
            assert_travels(theirs, EVP_PKEY_KEYPAIR, settings[j]->key);
        }
        EVP_PKEY_free(mine);
        EVP_PKEY_free(theirs);
    }
}

/* Options come one at a time, as from `openssl genpkey`. */
static void assert_generates_alike(const OSSL_PARAM options[], const char *what)
{
    EVP_PKEY *keys[2] = {NULL, NULL};
    for (size_t i = 0; i < 2; i++) {
        EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(library.context, "EC", i ? STOCK : OURS);
        cr_assert_gt(EVP_PKEY_paramgen_init(context), 0);
        for (const OSSL_PARAM *option = options; option->key != NULL; option++)
            cr_assert_gt(EVP_PKEY_CTX_set_params(context, PARAMS(*option)), 0, "%s", option->key);
        cr_assert_gt(EVP_PKEY_paramgen(context, &keys[i]), 0, "%s", what);
        EVP_PKEY_CTX_free(context);
    }
    assert_same_answers(keys[0], keys[1], what);
    EVP_PKEY_free(keys[0]);
    EVP_PKEY_free(keys[1]);
}

Test(keymgmt, generation_options)
{
    for (size_t i = 0; i < COUNT(few_curves); i++) {
        const OSSL_PARAM group = TEXT("group", few_curves[i]);
        assert_generates_alike(PARAMS(group, TEXT("encoding", "explicit")), "encoding");
        assert_generates_alike(PARAMS(TEXT("point-format", "compressed"), group), "form");
        assert_generates_alike(PARAMS(group, NUMBER("use-cofactor-flag", 1)), "cofactor");
    }
    cr_assert_null(evp_generate(ours, "EC", NULL));
    cr_assert(raised("setting"));
    cr_assert_null(evp_generate_on(ours, "P-257"));
    cr_assert(raised("unknown-curve"));
}

/* A named curve's explicit parameters, with a new key's point as the generator if `rebase`. */
static OSSL_PARAM *explicit_parameters(const char *curve, bool rebase)
{
    static uint8_t values[5][100];
    static char type[40];
    static uint8_t generator[200];
    static OSSL_PARAM params[8];
    const char *const numbers[] = {"p", "a", "b", "order", "cofactor"};
    EVP_PKEY *key = evp_generate_on(stock, curve);
    size_t length;
    for (size_t i = 0; i < COUNT(numbers); i++)
        params[i] = OSSL_PARAM_construct_BN(numbers[i], values[i], sizeof values[i]);
    params[5] = OSSL_PARAM_construct_end();
    cr_assert(EVP_PKEY_get_params(key, params));
    cr_assert(EVP_PKEY_get_utf8_string_param(key, "field-type", type, sizeof type, NULL));
    cr_assert(EVP_PKEY_get_octet_string_param(key, rebase ? "pub" : "generator", generator,
                                              sizeof generator, &length));
    params[5] = TEXT("field-type", type);
    params[6] = OCTETS("generator", generator, length);
    EVP_PKEY_free(key);
    return params;
}

Test(keymgmt, explicit_parameters)
{
    for (size_t i = 0; i < 2 * COUNT(few_curves); i++) {
        if (i % 2 == 1 && !STOCK_TAKES_UNNAMED_CURVES)
            continue;
        OSSL_PARAM *params = explicit_parameters(few_curves[i / 2], i % 2);
        assert_generates_alike(params, few_curves[i / 2]);
        EVP_PKEY *key = evp_generate(stock, "EC", params);
        assert_travels(key, EVP_PKEY_KEYPAIR, few_curves[i / 2]);
        EVP_PKEY_free(key);

        params[3].key = "no order";
        cr_assert_null(evp_import(ours, "EC", EVP_PKEY_KEY_PARAMETERS, params));
        cr_assert(raised("setting"));
    }
}

static void assert_checks_alike(EVP_PKEY *theirs, int selection, const char *what)
{
    int (*const checks[])(EVP_PKEY_CTX *) = {
        EVP_PKEY_check,         EVP_PKEY_param_check,        EVP_PKEY_param_check_quick,
        EVP_PKEY_public_check,  EVP_PKEY_public_check_quick, EVP_PKEY_private_check,
        EVP_PKEY_pairwise_check};
    EVP_PKEY *keys[] = {evp_transfer(ours, "EC", theirs, selection),
                        evp_transfer(stock, "EC", theirs, selection)};
    EVP_PKEY_CTX *mine = EVP_PKEY_CTX_new_from_pkey(library.context, keys[0], OURS);
    EVP_PKEY_CTX *other = EVP_PKEY_CTX_new_from_pkey(library.context, keys[1], STOCK);
    for (size_t i = 0; i < COUNT(checks); i++)
        cr_assert_eq(checks[i](mine), checks[i](other), "%s, check %zu", what, i);
    EVP_PKEY_CTX_free(mine);
    EVP_PKEY_CTX_free(other);
    EVP_PKEY_free(keys[0]);
    EVP_PKEY_free(keys[1]);
}

Test(keymgmt, validation)
{
    EVP_PKEY *key = evp_generate_on(stock, "secp160r1");
    EVP_PKEY *other = evp_generate_on(stock, "secp160r1");
    assert_checks_alike(key, EVP_PKEY_KEYPAIR, "pair");
    assert_checks_alike(key, EVP_PKEY_PUBLIC_KEY, "public");
    assert_checks_alike(key, EVP_PKEY_KEY_PARAMETERS, "parameters");

    uint8_t *point = NULL;
    const size_t length = EVP_PKEY_get1_encoded_public_key(other, &point);
    cr_assert(EVP_PKEY_set1_encoded_public_key(key, point, length));
    assert_checks_alike(key, EVP_PKEY_KEYPAIR, "another key's point");
    OPENSSL_free(point);
    EVP_PKEY_free(key);

    key = evp_generate(stock, "EC", explicit_parameters("P-256", STOCK_TAKES_UNNAMED_CURVES));
    cr_assert(EVP_PKEY_set_utf8_string_param(key, "group-check", "named"));
    assert_checks_alike(key, EVP_PKEY_KEYPAIR, "named");

    /* Here the manual page is the reference: the default provider lets any curve pass. */
    EVP_PKEY_free(key);
    key = evp_generate(ours, "EC",
                       PARAMS(TEXT("group", "secp160r1"), TEXT("group-check", "named-nist")));
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(library.context, key, OURS);
    cr_assert_eq(EVP_PKEY_param_check(context), 0);
    cr_assert(raised("unknown-curve"));
    EVP_PKEY_CTX_free(context);
    EVP_PKEY_free(key);
    EVP_PKEY_free(other);
}

Test(keymgmt, bad_halves_are_refused)
{
    const OSSL_PARAM group = TEXT("group", "K-163");
    uint8_t order_two[43] = {4, [42] = 1}; /* (0, 1) */
    cr_assert_null(evp_import(ours, "EC", EVP_PKEY_KEYPAIR,
                              PARAMS(group, OCTETS("pub", order_two, sizeof order_two))));
    cr_assert(raised("y-order"));
    cr_assert_null(evp_import(ours, "EC", EVP_PKEY_KEYPAIR, PARAMS(group, OCTETS("pub", "", 1))));
    cr_assert(raised("infinity"));
    cr_assert_null(evp_import(ours, "EC", EVP_PKEY_KEYPAIR, PARAMS(group, NUMBER("priv", 0))));
    cr_assert(raised("private-range"));
    cr_assert_null(evp_import(ours, "EC", EVP_PKEY_KEYPAIR, PARAMS(group, NUMBER("priv", -1))));
    cr_assert(raised("setting"));
}

Test(keymgmt, legacy_keys_both_ways)
{
    for (size_t i = 0; i < COUNT(few_curves); i++) {
        struct octets signature;
        EVP_PKEY *key = evp_generate_on(ours, few_curves[i]);
        EVP_PKEY *legacy = EVP_PKEY_new();
        cr_assert(EVP_PKEY_assign_EC_KEY(legacy, EVP_PKEY_get1_EC_KEY(key)));
        cr_assert_eq(EC_KEY_check_key(EVP_PKEY_get0_EC_KEY(legacy)), 1);
        cr_assert_eq(EVP_PKEY_eq(key, legacy), 1);
        cr_assert(evp_sign(ours, &signature, legacy, "SHA256", NULL, &message));
        cr_assert_eq(evp_verify(stock, &signature, key, "SHA256", NULL, &message), 1);
        EVP_PKEY_free(legacy);
        EVP_PKEY_free(key);
    }
}

static struct octets vector_octets(const char *name, const char *file_name)
{
    char path[300];
    struct octets octets;
    snprintf(path, sizeof path, VECTORS "/%s/%s", name, file_name);
    cr_assert(octets_read(&octets, path), "%s", path);
    return octets;
}

static EVP_PKEY *vector_key(const char *name)
{
    const struct octets file = vector_octets(name, "key.bin");
    EVP_PKEY *key = evp_decode(ours, "dns-ecc-key", EVP_PKEY_PUBLIC_KEY, file.data, file.length);
    cr_assert_not_null(key, "%s", name);
    return key;
}

static void assert_survives(const char *name)
{
    const OSSL_PARAM *dns = PARAMS(TEXT("format", "dns-ecc"));
    const struct octets data = vector_octets(name, "msg"), good = vector_octets(name, "sig.bin");
    const struct octets wrong_sign = vector_octets(name, "sig-wrong-sign.bin");
    EVP_PKEY *read = vector_key(name);
    EVP_PKEY *imported =
        evp_transfer(ours, EVP_PKEY_get0_type_name(read), read, EVP_PKEY_PUBLIC_KEY);
    EVP_PKEY *copy = EVP_PKEY_dup(imported);
    cr_assert_eq(EVP_PKEY_eq(copy, read), 1, "%s", name);
    cr_assert_eq(evp_verify(ours, &good, copy, "SHA1", dns, &data), 1, "%s", name);
    cr_assert_eq(evp_verify(ours, &wrong_sign, copy, "SHA1", dns, &data), 0, "%s", name);

    struct octets signature, first, second;
    EVP_PKEY *fresh = evp_generate_like(ours, copy);
    EVP_PKEY *pair = evp_transfer(ours, EVP_PKEY_get0_type_name(fresh), fresh, EVP_PKEY_KEYPAIR);
    EVP_PKEY *peer = evp_generate_like(ours, pair);
    cr_assert(evp_sign(ours, &signature, pair, "SHA1", dns, &data), "%s", name);
    cr_assert_eq(evp_verify(ours, &signature, fresh, "SHA1", dns, &data), 1, "%s", name);
    cr_assert(evp_derive(ours, &first, pair, peer, NULL), "%s", name);
    cr_assert(evp_derive(ours, &second, peer, fresh, NULL) && octets_equal(&first, &second));

    /* The default provider takes the same curve or none. */
    EVP_PKEY *theirs = evp_transfer(stock, "EC", pair, EVP_PKEY_KEYPAIR);
    cr_assert(theirs == NULL ||
                  (evp_derive(stock, &second, theirs, peer, NULL) && octets_equal(&first, &second)),
              "%s", name);
    EVP_PKEY *const keys[] = {read, imported, copy, fresh, pair, peer, theirs};
    for (size_t i = 0; i < COUNT(keys); i++)
        EVP_PKEY_free(keys[i]);
}

Test(keymgmt, every_field_and_equation_survives_export_dup_and_templates)
{
    DIR *folder = opendir(VECTORS);
    size_t count = 0;
    cr_assert_not_null(folder);
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        if (strchr(entry->d_name, '.') == NULL && strcmp(entry->d_name, "invalid") != 0) {
            assert_survives(entry->d_name);
            count++;
        }
    }
    closedir(folder);
    cr_assert_eq(count, 68);
}

Test(keymgmt, a_supersingular_curve_reports_its_real_strength)
{
    EVP_PKEY *key = vector_key("bin-alt-eq");
    cr_assert_geq(EVP_PKEY_get_bits(key), 160);
    cr_assert_lt(EVP_PKEY_get_security_bits(key), 80);
    EVP_PKEY_free(key);
}

Test(keymgmt, a_dns_key_keeps_its_signature_width)
{
    const struct octets signature = vector_octets("prime-padded", "sig.bin");
    EVP_PKEY *read = vector_key("prime-padded");
    EVP_PKEY *imported = evp_transfer(ours, "EC", read, EVP_PKEY_PUBLIC_KEY);
    size_t width = 0;
    cr_assert(EVP_PKEY_get_size_t_param(imported, ECCWIRE_PARAM_DNS_ORDER_OCTETS, &width));
    cr_assert_eq(2 * width, signature.length);
    cr_assert_not(EVP_PKEY_set_int_param(imported, ECCWIRE_PARAM_DNS_ORDER_OCTETS, 1));
    EVP_PKEY_free(imported);
    EVP_PKEY_free(read);
}
