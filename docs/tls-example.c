/*
 * Two TLS peers that authenticate each other with compact signatures under ordinary certificates,
 * and with standard ones where the other side has no others. It needs OpenSSL 3.5 and the provider.
 *
 *     cc -o peer docs/tls-example.c -Iinclude -lssl -lcrypto
 *     ./peer server 127.0.0.1:4433 key.pem chain.pem root.pem &
 *     ./peer client 127.0.0.1:4433 key.pem chain.pem root.pem
 *
 * They connect twice, and resume the second time. A program of your own needs only enable_compact
 * and what it calls. The client expects a certificate for localhost.
 */
#include <eccwire.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* With the provider's default code points. */
static const struct {
    int code, bits;
    const char *name;
} schemes[] = {{0xFFC4, 256, ECCWIRE_SCHEME_P256},
               {0xFFC5, 384, ECCWIRE_SCHEME_P384},
               {0xFFC6, 521, ECCWIRE_SCHEME_P521}};

static void check(int ok, const char *what)
{
    if (!ok) {
        fprintf(stderr, "cannot %s\n", what);
        ERR_print_errors_fp(stderr);
        exit(1);
    }
}

/* The same key as a scheme's type. NULL unless it is an EC key on that scheme's curve. */
static EVP_PKEY *as_scheme(const EVP_PKEY *key, const char *scheme, int selection)
{
    EVP_PKEY *typed = NULL;
    OSSL_PARAM *params = NULL;
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, scheme, NULL);
    if (context != NULL && key != NULL && EVP_PKEY_is_a(key, "EC") &&
        EVP_PKEY_todata(key, selection, &params) > 0 && EVP_PKEY_fromdata_init(context) > 0)
        EVP_PKEY_fromdata(context, &typed, selection, params);
    OSSL_PARAM_free(params);
    EVP_PKEY_CTX_free(context);
    return typed;
}

/* Unlike X509_set_pubkey, this leaves the signed octets alone, which libcrypto keeps apart. */
static void parse_key_again(X509 *certificate, const EVP_PKEY *key)
{
    unsigned char *der = NULL;
    const int length = i2d_PUBKEY(key, &der);
    const unsigned char *next = der;
    X509_PUBKEY *place = X509_get_X509_PUBKEY(certificate);
    check(length > 0 && d2i_X509_PUBKEY(&place, &next, length) != NULL, "change a key's type");
    OPENSSL_free(der);
}

/* The certificate as it was signed, whatever has been done to its key. */
static X509 *fresh_copy(const X509 *certificate)
{
    unsigned char *der = NULL;
    const int length = i2d_X509(certificate, &der);
    const unsigned char *next = der;
    X509 *copy = length > 0 ? d2i_X509(NULL, &next, length) : NULL;
    OPENSSL_free(der);
    check(copy != NULL, "copy a certificate");
    return copy;
}

/*
 * libssl takes a scheme only from a key of the scheme's type. So the peer's key, whose chain has
 * been verified by now, has that type from a compact CertificateVerify to the Finished after it.
 */
static void on_message(int sent, int version, int type, const void *data, size_t length, SSL *ssl,
                       void *argument)
{
    (void)argument;
    const unsigned char *message = data;
    if (sent || type != SSL3_RT_HANDSHAKE || version != TLS1_3_VERSION || length < 6)
        return;
    X509 *leaf = SSL_get0_peer_certificate(ssl);
    for (size_t i = 0; leaf != NULL && i < sizeof schemes / sizeof schemes[0]; i++) {
        const EVP_PKEY *key = X509_get0_pubkey(leaf);
        if (message[0] == SSL3_MT_CERTIFICATE_VERIFY &&
            (message[4] << 8 | message[5]) == schemes[i].code) {
            EVP_PKEY *typed = as_scheme(key, schemes[i].name, EVP_PKEY_PUBLIC_KEY);
            if (typed != NULL) /* or else libssl refuses the signature */
                parse_key_again(leaf, typed);
            EVP_PKEY_free(typed);
        } else if (message[0] == SSL3_MT_FINISHED && EVP_PKEY_is_a(key, schemes[i].name)) {
            X509 *original = fresh_copy(leaf);
            parse_key_again(leaf, X509_get0_pubkey(original));
            X509_free(original);
        }
    }
}

/* Call it once the context has its key, certificate and chain, which stay for standard peers. */
static void enable_compact(SSL_CTX *context)
{
    const EVP_PKEY *key = SSL_CTX_get0_privatekey(context);
    size_t i = 0;
    while (i + 1 < sizeof schemes / sizeof schemes[0] && schemes[i].bits != EVP_PKEY_get_bits(key))
        i++;
    EVP_PKEY *twin_key = as_scheme(key, schemes[i].name, EVP_PKEY_KEYPAIR);
    check(twin_key != NULL, "sign compactly: the key is not on P-256, P-384 or P-521");
    X509 *ordinary = SSL_CTX_get0_certificate(context), *twin = fresh_copy(ordinary);
    STACK_OF(X509) *chain = NULL;
    parse_key_again(twin, twin_key);
    check(SSL_CTX_get0_chain_certs(context, &chain) &&
              SSL_CTX_use_cert_and_key(context, twin, twin_key, chain, 1),
          "add the certificate's twin");
    SSL_CTX_select_current_cert(context, ordinary); /* the one that a TLS 1.2 client sends */
    X509_free(twin);
    EVP_PKEY_free(twin_key);

    SSL_CTX_set_msg_callback(context, on_message);
    check(SSL_CTX_set1_sigalgs_list(context, ECCWIRE_SCHEME_P256
                                    ":" ECCWIRE_SCHEME_P384 ":" ECCWIRE_SCHEME_P521
                                    ":ECDSA+SHA256:ECDSA+SHA384:ECDSA+SHA512:ed25519"
                                    ":RSA-PSS+SHA256:RSA-PSS+SHA384:RSA+SHA256:RSA+SHA384") == 1,
          "prefer the compact schemes");
}

/* Takes the socket. The client says a line and reads the answer, with any session ticket. */
static SSL_SESSION *talk(SSL_CTX *context, BIO *socket, int is_server, SSL_SESSION *session)
{
    char line[] = {'h', 'i', '\n'};
    SSL *ssl = SSL_new(context);
    check(ssl != NULL && SSL_set_session(ssl, session), "start");
    SSL_set_bio(ssl, socket, socket);
    (is_server ? SSL_set_accept_state : SSL_set_connect_state)(ssl);
    check(is_server ? SSL_read(ssl, line, sizeof line) > 0 && SSL_write(ssl, line, sizeof line) > 0
                    : SSL_write(ssl, line, sizeof line) > 0 && SSL_read(ssl, line, sizeof line) > 0,
          "shake hands");

    const char *own = "none", *peers = "none";
#if OPENSSL_VERSION_PREREQ(3, 5)
    if (!SSL_session_reused(ssl)) {
        SSL_get0_signature_name(ssl, &own);
        SSL_get0_peer_signature_name(ssl, &peers);
    }
#endif
    printf("%s, %s: signed %s, verified %s, peer's key %s\n", SSL_get_version(ssl),
           SSL_session_reused(ssl) ? "resumed" : "new", own, peers,
           EVP_PKEY_get0_type_name(X509_get0_pubkey(SSL_get0_peer_certificate(ssl))));
    SSL_SESSION_free(session);
    session = is_server ? NULL : SSL_get1_session(ssl);
    if (SSL_shutdown(ssl) == 0)
        SSL_shutdown(ssl);
    SSL_free(ssl);
    return session;
}

int main(int count, char **arguments)
{
    check(count == 6, "run without: server|client HOST:PORT KEY CHAIN ROOT");
    const int is_server = strcmp(arguments[1], "server") == 0;
    signal(SIGPIPE, SIG_IGN);
    SSL_CTX *context = SSL_CTX_new(TLS_method());
    check(
        context != NULL && SSL_CTX_use_certificate_chain_file(context, arguments[4]) &&
            SSL_CTX_use_PrivateKey_file(context, arguments[3], SSL_FILETYPE_PEM) &&
            SSL_CTX_load_verify_file(context, arguments[5]) &&
            SSL_CTX_set_session_id_context(context, (const unsigned char *)"peer", 4) &&
            (is_server || X509_VERIFY_PARAM_set1_host(SSL_CTX_get0_param(context), "localhost", 0)),
        "load the files");
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, NULL);
    enable_compact(context);

    BIO *listener = is_server ? BIO_new_accept(arguments[2]) : NULL;
    if (is_server) {
        check(listener != NULL && BIO_set_bind_mode(listener, BIO_BIND_REUSEADDR) > 0 &&
                  BIO_do_accept(listener) > 0,
              "listen");
        printf("listening on port %s\n", BIO_get_accept_port(listener));
        fflush(stdout);
    }
    SSL_SESSION *session = NULL;
    for (int round = 0; round < 2; round++) {
        check(!is_server || BIO_do_accept(listener) > 0, "accept");
        session = talk(context, is_server ? BIO_pop(listener) : BIO_new_connect(arguments[2]),
                       is_server, session);
    }
    SSL_SESSION_free(session);
    BIO_free(listener);
    SSL_CTX_free(context);
    return 0;
}
