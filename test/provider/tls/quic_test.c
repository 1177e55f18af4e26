/* QUIC with a compact group and a compact scheme. OpenSSL has its server from 3.5. */
#include <openssl/opensslv.h>
#include <string.h>

#if OPENSSL_VERSION_PREREQ(3, 5)

#include "test/provider/compact.h"
#include "test/provider/fixture.h"

#include <netinet/in.h>
#include <openssl/quic.h>
#include <openssl/ssl.h>

PROVIDER_SUITE(quic);

enum {
    MOST_ROUNDS = 20000 /* of a millisecond each */
};

static const unsigned char protocols[] = "\4test";

static int select_protocol(SSL *ssl, const unsigned char **out, unsigned char *length,
                           const unsigned char *in, unsigned in_length, void *argument)
{
    (void)ssl, (void)in, (void)in_length, (void)argument;
    *out = protocols + 1;
    *length = protocols[0];
    return SSL_TLSEXT_ERR_OK;
}

static X509 *self_signed(EVP_PKEY *key)
{
    X509 *certificate = X509_new_ex(library.context, NULL);
    X509_NAME *name = X509_NAME_new();
    cr_assert(
        X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC, (const uint8_t *)"a", -1, -1, 0));
    cr_assert(X509_set_subject_name(certificate, name) && X509_set_issuer_name(certificate, name));
    cr_assert(X509_gmtime_adj(X509_getm_notBefore(certificate), -60) &&
              X509_gmtime_adj(X509_getm_notAfter(certificate), 3600));
    cr_assert(X509_set_pubkey(certificate, key) && X509_sign(certificate, key, NULL));
    X509_NAME_free(name);
    return certificate;
}

static SSL_CTX *compact_context(const SSL_METHOD *method)
{
    SSL_CTX *context = SSL_CTX_new_ex(library.context, NULL, method);
    cr_assert(SSL_CTX_set1_groups_list(context, compact[0].group));
    cr_assert(SSL_CTX_set1_sigalgs_list(context, compact[0].scheme));
    return context;
}

/* A socket on loopback, and its address. */
static BIO *endpoint(struct sockaddr_in *address)
{
    socklen_t size = sizeof *address;
    const int descriptor = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0);
    *address =
        (struct sockaddr_in){.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    cr_assert_eq(bind(descriptor, (struct sockaddr *)address, size), 0);
    cr_assert_eq(getsockname(descriptor, (struct sockaddr *)address, &size), 0);
    return BIO_new_dgram(descriptor, BIO_CLOSE);
}

Test(quic, a_handshake_is_compact)
{
    cr_assert(EVP_set_default_properties(library.context, ECCWIRE_PREFER));
    EVP_PKEY *key = evp_generate(ours, compact[0].scheme, NULL);
    X509 *certificate = self_signed(key);
    SSL_CTX *serving = compact_context(OSSL_QUIC_server_method());
    SSL_CTX *calling = compact_context(OSSL_QUIC_client_method());
    cr_assert(SSL_CTX_use_cert_and_key(serving, certificate, key, NULL, 1));
    SSL_CTX_set_alpn_select_cb(serving, select_protocol, NULL);
    cr_assert(X509_STORE_add_cert(SSL_CTX_get_cert_store(calling), certificate));
    SSL_CTX_set_verify(calling, SSL_VERIFY_PEER, NULL);

    struct sockaddr_in at;
    SSL *client = SSL_new(calling), *listener = SSL_new_listener(serving, 0);
    BIO *near = endpoint(&at), *far = endpoint(&at);
    BIO_ADDR *peer = BIO_ADDR_new();
    SSL_set_bio(client, near, near);
    SSL_set_bio(listener, far, far);
    cr_assert(BIO_ADDR_rawmake(peer, AF_INET, &at.sin_addr, sizeof at.sin_addr, at.sin_port));
    cr_assert(SSL_set1_initial_peer_addr(client, peer) && SSL_set_blocking_mode(client, 0));
    cr_assert_eq(SSL_set_alpn_protos(client, protocols, sizeof protocols - 1), 0);
    cr_assert(SSL_set_blocking_mode(listener, 0) && SSL_listen(listener));

    for (int round = 0, result; (result = SSL_connect(client)) <= 0; round++) {
        cr_assert(SSL_get_error(client, result) == SSL_ERROR_WANT_READ && round < MOST_ROUNDS);
        SSL_handle_events(listener);
        OSSL_sleep(1);
    }
    const char *scheme = "";
    cr_assert(SSL_get0_peer_signature_name(client, &scheme));
    cr_assert_str_eq(scheme, compact[0].scheme);
    cr_assert_str_eq(SSL_get0_group_name(client), compact[0].group);
    BIO_ADDR_free(peer);
    SSL_free(client);
    SSL_free(listener);
    SSL_CTX_free(calling);
    SSL_CTX_free(serving);
    X509_free(certificate);
    EVP_PKEY_free(key);
}

#endif
