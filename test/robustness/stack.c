/*
 * Runs each kind of call into libcrypto on a painted stack, for every vector and back end, and
 * measures how much of it was used. The provider is linked in, so that the room for the AVX-512
 * kernels can be counted on a CPU that cannot run them.
 */
#include "arith/x86/kernels.h"
#include "test/provider/evp.h"
#include "test/trust/painted.h"
#include "test/trust/verdict.h"

#include <glob.h>
#include <openssl/decoder.h>
#include <openssl/encoder.h>
#include <openssl/err.h>
#include <openssl/param_build.h>
#include <openssl/pem.h>
#include <openssl/provider.h>
#include <openssl/ssl.h>
#include <openssl/store.h>
#include <unistd.h>

enum {
    LIMIT = 16 * 1024,
    USES_FOR_TABLES = 34
};

DEFINE_STACK_WIPER(touch_kernel_stack, AVX512_STACK_OCTETS)

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
bool __real_workspace_open(struct workspace *space, size_t limbs, struct fault *fault);
bool __wrap_workspace_open(struct workspace *space, size_t limbs, struct fault *fault);

/* Kernels run only below a function that has opened working memory. */
bool __wrap_workspace_open(struct workspace *space, size_t limbs, struct fault *fault)
{
    touch_kernel_stack();
    return __real_workspace_open(space, limbs, fault);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* The calls take and leave their data here, so that it does not count. */
static struct side side;
static const char *subject, *format;
static struct octets text, signature, secret, message = {5, "hello"};
static EVP_PKEY *key, *made;
static X509 *certificate;
static SSL *end;
static size_t deepest;

static void measure(const char *what, void (*call)(void))
{
    const size_t used = painted_depth(run_on_painted_stack(call));
    verdict(used <= LIMIT, "%s, %s: %zu octets of stack", subject, what, used);
    deepest = greatest(deepest, used);
    ERR_clear_error();
}

static void keep(EVP_PKEY **place, EVP_PKEY *value)
{
    EVP_PKEY_free(*place);
    *place = value;
}

static void decode(void)
{
    const uint8_t *data = text.data;
    size_t length = text.length;
    keep(&made, NULL);
    OSSL_DECODER_CTX *context =
        OSSL_DECODER_CTX_new_for_pkey(&made, format, NULL, NULL, 0, side.context, side.query);
    OSSL_DECODER_CTX_set_passphrase(context, (const uint8_t *)"word", 4);
    OSSL_DECODER_from_data(context, &data, &length);
    OSSL_DECODER_CTX_free(context);
}

static void load_from_store(void)
{
    BIO *in = BIO_new_mem_buf(text.data, (int)text.length);
    OSSL_STORE_CTX *store =
        OSSL_STORE_attach(in, "file", side.context, side.query, NULL, NULL, NULL, NULL, NULL);
    REQUIRE(store != NULL);
    OSSL_STORE_INFO_free(OSSL_STORE_load(store));
    OSSL_STORE_close(store);
    BIO_free(in);
}

static int selection;
static bool encrypted;

static void encode(void)
{
    uint8_t *data = text.data;
    size_t room = sizeof text.data;
    OSSL_ENCODER_CTX *context =
        OSSL_ENCODER_CTX_new_for_pkey(key, selection, format, NULL, side.query);
    REQUIRE(!encrypted || (OSSL_ENCODER_CTX_set_cipher(context, "AES-128-CBC", NULL) &&
                           OSSL_ENCODER_CTX_set_passphrase(context, (const uint8_t *)"word", 4)));
    text.length = OSSL_ENCODER_to_data(context, &data, &room) ? sizeof text.data - room : 0;
    OSSL_ENCODER_CTX_free(context);
}

static void generate(void)
{
    EVP_PKEY *fresh = evp_generate_like(side, key);
    REQUIRE(fresh != NULL);
    keep(&key, fresh);
}

static void sign_and_verify(void)
{
    const OSSL_PARAM *params = PARAMS(TEXT("format", format), NUMBER("nonce-type", encrypted));
    if (evp_sign(side, &signature, key, "SHA1", params, &message))
        REQUIRE(evp_verify(side, &signature, key, "SHA1", params, &message) == 1);
}

static void derive(void)
{
    REQUIRE(evp_derive(side, &secret, key, key, NULL));
}

static void transfer(void)
{
    keep(&made, evp_transfer(side, EVP_PKEY_get0_type_name(key), key, EVP_PKEY_KEYPAIR));
    REQUIRE(made != NULL);
}

static X509 *certify(EVP_PKEY *holder, EVP_PKEY *issuer)
{
    X509 *result = X509_new_ex(side.context, side.query);
    REQUIRE(X509_gmtime_adj(X509_getm_notBefore(result), 0) &&
            X509_gmtime_adj(X509_getm_notAfter(result), 60) && X509_set_pubkey(result, holder) &&
            X509_sign(result, issuer, EVP_sha256()));
    return result;
}

static void step_handshake(void)
{
    SSL_do_handshake(end);
}

static int accept_any(int verified, X509_STORE_CTX *context)
{
    (void)verified, (void)context;
    return 1;
}

/* Both peers send `certificate` in their chain. Each step must fit a fibre. */
static void shake_hands(EVP_PKEY *own, X509 *leaf, const char *group)
{
    SSL_CTX *context = SSL_CTX_new_ex(side.context, side.query, TLS_method());
    SSL_CTX_set_security_level(context, 0);
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, accept_any);
    REQUIRE(SSL_CTX_use_cert_and_key(context, leaf, own, NULL, 1) &&
            SSL_CTX_add1_chain_cert(context, certificate) &&
            SSL_CTX_set1_groups_list(context, group));
    SSL *ends[] = {SSL_new(context), SSL_new(context)};
    BIO *wires[2];
    REQUIRE(BIO_new_bio_pair(&wires[0], 0, &wires[1], 0));
    SSL_set_connect_state(ends[0]);
    SSL_set_accept_state(ends[1]);
    for (size_t i = 0; i < 4; i++) {
        end = ends[i % 2];
        if (i < 2)
            SSL_set_bio(end, wires[i], wires[i]);
        measure("handshake", step_handshake);
    }
    REQUIRE(SSL_is_init_finished(ends[0]) && SSL_is_init_finished(ends[1]));
    SSL_free(ends[0]);
    SSL_free(ends[1]);
    SSL_CTX_free(context);
}

static void read_certificate(void)
{
    const uint8_t *data = text.data;
    X509 *read = X509_new_ex(side.context, side.query);
    REQUIRE(d2i_X509(&read, &data, (long)text.length) != NULL);
    X509_free(read);
}

static char uri[] = "compact:/tmp/eccwire-stack-XXXXXX";

static void load_uri(void)
{
    OSSL_STORE_CTX *store =
        OSSL_STORE_open_ex(uri, side.context, side.query, NULL, NULL, NULL, NULL, NULL);
    OSSL_STORE_INFO *info = store != NULL ? OSSL_STORE_load(store) : NULL;
    REQUIRE(info != NULL);
    OSSL_STORE_INFO_free(info);
    OSSL_STORE_close(store);
}

static void load_compactly(const X509 *leaf)
{
    char *path = strchr(uri, '/');
    memset(strrchr(uri, '-') + 1, 'X', strlen("XXXXXX"));
    FILE *file = fdopen(mkstemp(path), "w");
    REQUIRE(file != NULL && PEM_write_X509(file, leaf) && fclose(file) == 0);
    measure("compact:", load_uri);
    unlink(path);
}

static void write_and_read(int part, const char *name, bool with_cipher)
{
    selection = part;
    format = name;
    encrypted = with_cipher;
    measure(name, encode);
    format = NULL;
    if (text.length > 0 && strcmp(name, "TEXT") != 0)
        measure(name, decode);
}

static void use_key(size_t uses)
{
    static const char *const public_forms[] = {"PEM",   "TEXT",   "dns-ecc", "xml",
                                               "xml11", "dnssec", "jwk"};
    for (size_t i = 0; i < uses; i++)
        measure("generate", generate);
    for (size_t i = 0; i < least(uses, 6); i++) {
        format = i % 2 == 0 ? "dns-ecc" : "der";
        encrypted = i % 3 == 0;
        measure("sign and verify", sign_and_verify);
    }
    measure("derive", derive);
    measure("export and import", transfer);
    for (size_t i = 0; i < COUNT(public_forms); i++)
        write_and_read(EVP_PKEY_PUBLIC_KEY, public_forms[i], false);
    write_and_read(EVP_PKEY_KEYPAIR, "bind", false);
    write_and_read(EVP_PKEY_KEYPAIR, "PEM", true);
    write_and_read(EVP_PKEY_KEYPAIR, "PEM", false);
    measure("store", load_from_store);
}

static void read_files(const char *pattern, const char *named_format, bool use)
{
    glob_t found;
    REQUIRE(glob(pattern, 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        subject = found.gl_pathv[i];
        format = named_format;
        REQUIRE(octets_read(&text, subject));
        measure("store", load_from_store);
        measure("decode", decode);
        if (use) {
            REQUIRE(made != NULL && EVP_PKEY_up_ref(made));
            keep(&key, made);
            use_key(i % 6 == 0 ? USES_FOR_TABLES : 2);
        }
    }
    subject = pattern;
    globfree(&found);
}

/* y^2 = x^3 + 1 has the point (0, 1) of order 3 over any field. 2^4423 - 1 is prime. */
static void import_large_field(void)
{
    static uint8_t generator[1 + 553] = {3};
    BIGNUM *p = BN_new();
    OSSL_PARAM_BLD *builder = OSSL_PARAM_BLD_new();
    REQUIRE(BN_set_bit(p, 4423) && BN_sub_word(p, 1) && OSSL_PARAM_BLD_push_BN(builder, "p", p) &&
            OSSL_PARAM_BLD_push_utf8_string(builder, "field-type", "prime-field", 0) &&
            OSSL_PARAM_BLD_push_uint(builder, "a", 0) &&
            OSSL_PARAM_BLD_push_uint(builder, "b", 1) &&
            OSSL_PARAM_BLD_push_uint(builder, "order", 3) &&
            OSSL_PARAM_BLD_push_octet_string(builder, "generator", generator, sizeof generator));
    OSSL_PARAM *params = OSSL_PARAM_BLD_to_param(builder);
    keep(&key, evp_import(side, "EC", EVP_PKEY_KEY_PARAMETERS, params));
    REQUIRE(key != NULL);
    OSSL_PARAM_free(params);
    OSSL_PARAM_BLD_free(builder);
    BN_free(p);
}

/* A stranger's certificate, on a domain that the context has not seen, under ordinary ones. */
static void meet_strangers(void)
{
    static const char *const cases[][3] = {{"P-256", "P-256", "prime-other-base"},
                                           {"P-384", "secp384r1_compact", "p3-standard-eq"},
                                           {"P-521", "P-521", "bin-explicit-dense"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char path[128];
        snprintf(path, sizeof path, "test/vectors/%s/key.zone", cases[i][2]);
        read_files(path, NULL, false);
        subject = cases[i][2];
        EVP_PKEY *own = evp_generate_on(side, cases[i][0]);
        X509 *leaf = certify(own, own);
        certificate = certify(made, own);
        uint8_t *data = text.data;
        text.length = (size_t)i2d_X509(certificate, &data);
        const struct octets kept = text;
        /* More domains than the provider remembers. */
        read_files("test/vectors/prime-[cln]*/key.zone", NULL, false);
        read_files("test/vectors/m*/key.zone", NULL, false);
        text = kept;
        subject = cases[i][2];
        if (i == 0)
            measure("certificate", read_certificate);
        load_compactly(leaf);
        shake_hands(own, leaf, cases[i][1]);
        X509_free(certificate);
        X509_free(leaf);
        EVP_PKEY_free(own);
    }
}

static void open_library(enum backend backend)
{
    char path[] = "/tmp/eccwire-stack-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    REQUIRE(file != NULL);
    fprintf(file,
            "openssl_conf = a\n[a]\nproviders = b\nalg_section = e\n[b]\ndefault = d\neccwire = c\n"
            "[e]\ndefault_properties = ?provider=eccwire\n"
            "[c]\nactivate = 1\nmax-field-bits = 6400\nbackend = %s\n[d]\nactivate = 1\n",
            backend_name(backend));
    fclose(file);
    side = (struct side){OSSL_LIB_CTX_new(), "?" OURS};
    REQUIRE(OSSL_PROVIDER_add_builtin(side.context, ECCWIRE_PROVIDER, OSSL_provider_init) &&
            OSSL_LIB_CTX_load_config(side.context, path));
    unlink(path);
}

static void planted_depth(void)
{
    volatile uint8_t large[LIMIT];
    large[0] = 0;
    (void)large[0];
}

int main(void)
{
    verdict(painted_depth(run_on_painted_stack(planted_depth)) > LIMIT,
            "a planted frame went unseen");
    for (enum backend backend = 0; backend <= backend_best(); backend++) {
        /* The portable kernels are slow, and the same for every size. */
        const bool all = backend == backend_best() || !is_short_form();
        open_library(backend);
        read_files(all ? "test/vectors/*/key.zone" : "test/vectors/*[17]-*/key.zone", NULL, true);
        if (all) {
            read_files("test/vectors/*/*.xml", NULL, false);
            read_files("test/vectors/invalid/*.bin", "dns-ecc-key", false);
            read_files("test/robustness/deep/*", NULL, false);
            subject = "GF(2^4423 - 1)";
            measure("import", import_large_field);
            use_key(1);
        }
        meet_strangers();
        keep(&key, NULL);
        keep(&made, NULL);
        OSSL_LIB_CTX_free(side.context);
    }
    printf("the deepest call took %zu octets of stack\n", deepest);
    return verdict_summary("stack");
}
