/* NIST's, RFC 6979's and RFC 7027's vectors, through EVP. */
#include "test/provider/fixture.h"
#include "test/support/files.h"

#include <openssl/err.h>
#include <openssl/param_build.h>
#include <stdio.h>
#include <string.h>

PROVIDER_SUITE(published);

/* "NAME = VALUE" lines under "[CURVE]" or "[CURVE,HASH]". A value holds until it is replaced. */
struct record {
    char curve[32], hash[32];
    size_t count;
    struct {
        const char *name, *value;
    } fields[24];
};

static const char *field(const struct record *record, const char *name)
{
    for (size_t i = 0; i < record->count; i++)
        if (strcmp(record->fields[i].name, name) == 0)
            return record->fields[i].value;
    cr_assert_fail("no field %s", name);
    return "";
}

static void set_field(struct record *record, const char *name, const char *value)
{
    size_t i = 0;
    while (i < record->count && strcmp(record->fields[i].name, name) != 0)
        i++;
    cr_assert_lt(i, COUNT(record->fields));
    record->count += i == record->count;
    record->fields[i].name = name;
    record->fields[i].value = value;
}

/* Calls `check` at each field named `last`, and counts the records that it took. */
static size_t each_record(const char *path, const char *last, bool (*check)(const struct record *))
{
    require_corpus();
    const struct file file = read_file(CORPUS "/nist/%s", path);
    struct record record = {.hash = "SHA-1"};
    size_t taken = 0;
    char *rest = NULL;
    for (char *line = strtok_r((char *)file.data, "\r\n", &rest); line != NULL;
         line = strtok_r(NULL, "\r\n", &rest)) {
        char *equals = strstr(line, " =");
        if (line[0] == '[' && strncmp(line, "[B.4", 4) != 0) {
            sscanf(line, "[%31[^], ],%31[^]]", record.curve, record.hash);
        } else if (line[0] != '#' && equals != NULL) {
            *equals = '\0';
            set_field(&record, line, equals + 2 + (equals[2] == ' '));
            taken += strcmp(line, last) == 0 && check(&record);
        }
    }
    free(file.data);
    return taken;
}

static BIGNUM *number(const char *hex)
{
    BIGNUM *value = NULL;
    cr_assert(BN_hex2bn(&value, strncmp(hex, "0x", 2) == 0 ? hex + 2 : hex));
    return value;
}

static struct octets octets_of(const char *hex)
{
    struct octets octets = {0};
    cr_assert(hex[0] == '\0' ||
              OPENSSL_hexstr2buf_ex(octets.data, sizeof octets.data, &octets.length, hex, 0));
    return octets;
}

/* False if the number is too wide. */
static bool append(struct octets *out, const char *hex, size_t width)
{
    BIGNUM *value = number(hex);
    const bool fits = BN_bn2binpad(value, out->data + out->length, (int)width) > 0;
    BN_free(value);
    out->length += width;
    return fits;
}

/* Either part may be NULL. */
static EVP_PKEY *import(const char *curve, const struct octets *point, const char *secret)
{
    OSSL_PARAM_BLD *builder = OSSL_PARAM_BLD_new();
    BIGNUM *scalar = secret != NULL ? number(secret) : NULL;
    cr_assert(OSSL_PARAM_BLD_push_utf8_string(builder, "group", curve, 0));
    cr_assert(!point ||
              OSSL_PARAM_BLD_push_octet_string(builder, "pub", point->data, point->length));
    cr_assert(!scalar || OSSL_PARAM_BLD_push_BN(builder, "priv", scalar));
    OSSL_PARAM *params = OSSL_PARAM_BLD_to_param(builder);
    EVP_PKEY *key = evp_import(ours, "EC", EVP_PKEY_KEYPAIR, params);
    OSSL_PARAM_free(params);
    OSSL_PARAM_BLD_free(builder);
    BN_free(scalar);
    return key;
}

/* On a curve whose name holds the field's size, such as K-233 or brainpoolP256r1. */
static EVP_PKEY *import_xy(const char *curve, const char *x, const char *y, const char *secret)
{
    const size_t width = (strtoul(curve + strcspn(curve, "123456789"), NULL, 10) + 7) / 8;
    struct octets point = {1, {4}};
    if (!append(&point, x, width) || !append(&point, y, width))
        return NULL;
    return import(curve, &point, secret);
}

static bool is_a_pair(EVP_PKEY *key)
{
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(library.context, key, OURS);
    const bool pair = EVP_PKEY_check(context) == 1;
    EVP_PKEY_CTX_free(context);
    return pair;
}

static bool passes(const struct record *record)
{
    return field(record, "Result")[0] == 'P';
}

static bool verifies(const struct record *record)
{
    EVP_PKEY *key = import_xy(record->curve, field(record, "Qx"), field(record, "Qy"), NULL);
    const struct octets data = octets_of(field(record, "Msg"));
    const size_t width = key != NULL ? ((size_t)EVP_PKEY_get_bits(key) + 7) / 8 : 0;
    struct octets signature = {0};
    const bool valid =
        key != NULL && append(&signature, field(record, "R"), width) &&
        append(&signature, field(record, "S"), width) &&
        evp_verify(ours, &signature, key, record->hash, PARAMS(TEXT("format", "raw")), &data) == 1;
    EVP_PKEY_free(key);
    return valid;
}

static bool check_verdict(const struct record *record)
{
    cr_assert_eq(verifies(record), passes(record), "%s R = %s", record->curve, field(record, "R"));
    return true;
}

Test(published, signature_verification)
{
    cr_assert_eq(each_record("FIPS_186-3/SigVer.rsp", "Result", check_verdict), 1125);
    cr_assert_eq(each_record("FIPS_186-2/SigVer.rsp", "Result", check_verdict), 225);
}

Test(published, generated_signatures_verify)
{
    cr_assert_eq(each_record("FIPS_186-3/SigGen.txt", "S", verifies), 1125);
}

static bool check_public_key(const struct record *record)
{
    EVP_PKEY *key = import_xy(record->curve, field(record, "Qx"), field(record, "Qy"), NULL);
    cr_assert_eq(key != NULL, passes(record), "%s Qx = %s", record->curve, field(record, "Qx"));
    EVP_PKEY_free(key);
    return true;
}

Test(published, public_key_validation)
{
    cr_assert_eq(each_record("FIPS_186-3/PKV.rsp", "Result", check_public_key), 180);
}

static bool holds_a_pair(const struct record *record)
{
    EVP_PKEY *key =
        import_xy(record->curve, field(record, "Qx"), field(record, "Qy"), field(record, "d"));
    const bool pair = key != NULL && is_a_pair(key);
    EVP_PKEY_free(key);
    return pair;
}

Test(published, key_pairs)
{
    cr_assert_eq(each_record("FIPS_186-3/KeyPair.rsp", "Qy", holds_a_pair), 150);
}

/* Frees both keys. Either may be NULL. */
static bool agree_on(const char *hex, EVP_PKEY *own, EVP_PKEY *peer)
{
    const struct octets expected = octets_of(hex);
    struct octets secret;
    const bool agreed = own != NULL && peer != NULL && evp_derive(ours, &secret, own, peer, NULL) &&
                        octets_equal(&secret, &expected);
    EVP_PKEY_free(own);
    EVP_PKEY_free(peer);
    return agreed;
}

/* The sections EA to EE stand for the five prime curves. Z is padded to whole words. */
static bool check_key_agreement(const struct record *record)
{
    static const char *const curves[] = {"P-192", "P-224", "P-256", "P-384", "P-521"};
    const char *curve = curves[record->curve[1] - 'A'];
    EVP_PKEY *own =
        import_xy(curve, field(record, "QsIUTx"), field(record, "QsIUTy"), field(record, "dsIUT"));
    EVP_PKEY *peer = import_xy(curve, field(record, "QsCAVSx"), field(record, "QsCAVSy"), NULL);
    const bool pair = own != NULL && is_a_pair(own);
    cr_assert_eq(agree_on(field(record, "Z"), own, peer) && pair, passes(record), "%s COUNT = %s",
                 curve, field(record, "COUNT"));
    return true;
}

static bool check_rfc7027(const struct record *record)
{
    const char *curve = field(record, "curve");
    return agree_on(field(record, "x_Z"), import(curve, NULL, field(record, "dA")),
                    import_xy(curve, field(record, "x_qB"), field(record, "y_qB"), NULL));
}

/* The files from Botan name Brainpool's curves without the P, and have one that OpenSSL lacks. */
static bool botan_curve(char curve[32], const char *name)
{
    const bool brainpool = strncmp(name, "brainpool", 9) == 0;
    snprintf(curve, 32, "%s%.20s", brainpool ? "brainpoolP" : "", name + (brainpool ? 9 : 0));
    return strncmp(name, "frp", 3) != 0;
}

static bool check_primitive(const struct record *record)
{
    char curve[32];
    if (!botan_curve(curve, record->curve))
        return false;
    const struct octets point = octets_of(field(record, "CounterKey"));
    cr_assert(agree_on(field(record, "K"), import(curve, NULL, field(record, "Secret")),
                       import(curve, &point, NULL)),
              "%s K = %s", curve, field(record, "K"));
    return true;
}

Test(published, ecdh)
{
#define KAS "ECDH/KASValidityTest_ECCStaticUnified_NOKC_ZZOnly_"
    cr_assert_eq(each_record(KAS "init.fax", "Result", check_key_agreement), 150);
    cr_assert_eq(each_record(KAS "resp.fax", "Result", check_key_agreement), 150);
    cr_assert_eq(each_record("ECDH/brainpool.txt", "x_Z", check_rfc7027), 3);
    cr_assert_geq(each_record("botan/ecdh.vec", "K", check_primitive), 125);
}

static void assert_deterministic(EVP_PKEY *key, const char *hash, const struct octets *data,
                                 const struct octets *expected)
{
    struct octets signature;
    cr_assert(evp_sign(ours, &signature, key, hash,
                       PARAMS(TEXT("format", "raw"), NUMBER("nonce-type", 1)), data));
    cr_assert(octets_equal(&signature, expected), "%d bits, %s", EVP_PKEY_get_bits(key), hash);
}

static bool check_rfc6979(const struct record *record)
{
    char curve[32];
    const char *hash = field(record, "Hash");
    if (!botan_curve(curve, field(record, "Group")) || strncmp(hash, "Raw", 3) == 0)
        return false;
    EVP_PKEY *key = import(curve, NULL, field(record, "X"));
    const struct octets data = octets_of(field(record, "Msg"));
    const struct octets expected = octets_of(field(record, "Signature"));
    assert_deterministic(key, hash, &data, &expected);
    EVP_PKEY_free(key);
    return true;
}

Test(published, rfc6979_on_prime_curves)
{
    cr_assert_geq(each_record("botan/ecdsa_rfc6979.vec", "Signature", check_rfc6979), 50);
}

/* RFC 6979 A.1: the first two candidates for the nonce are too great. */
Test(published, rfc6979_on_k163)
{
    EVP_PKEY *key = import("K-163", NULL, "09A4D6792295A7F730FC3F2B49CBC0F62E862272F");
    const struct octets expected = octets_of("0113A63990598A3828C407C0F4D2438D990DF99A7F"
                                             "01313A2E03F5412DDB296A22E2C455335545672D9F");
    assert_deterministic(key, "SHA256", &message, &expected);
    EVP_PKEY_free(key);
}
