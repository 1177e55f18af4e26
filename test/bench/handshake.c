/* Whole TLS 1.3 handshakes in memory, on P-256, under a certificate that a root has signed. */
#include "test/bench/bench.h"

#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <stdio.h>

enum {
    ROUNDS = 15,
    HANDSHAKES = 20,
    CLIENT = 0,
    SERVER = 1
};

struct peers {
    SSL_CTX *contexts[2];
    double microseconds[2];
};

/* Read back, so that it is as a program would have it. A root is its own issuer. */
static X509 *certify(OSSL_LIB_CTX *libctx, EVP_PKEY *key, const char *name, X509 *issuer,
                     EVP_PKEY *signer)
{
    X509 *made = X509_new_ex(libctx, NULL), *read = X509_new_ex(libctx, NULL);
    uint8_t *octets = NULL;
    require(X509_NAME_add_entry_by_txt(X509_get_subject_name(made), "CN", MBSTRING_ASC,
                                       (const uint8_t *)name, -1, -1, 0) &&
                X509_set_issuer_name(made, X509_get_subject_name(issuer != NULL ? issuer : made)) &&
                X509_gmtime_adj(X509_getm_notBefore(made), -60) &&
                X509_gmtime_adj(X509_getm_notAfter(made), 3600) && X509_set_pubkey(made, key) &&
                X509_sign(made, signer, EVP_sha256()),
            "make a certificate");
    const int length = i2d_X509(made, &octets);
    require(d2i_X509(&read, &(const uint8_t *){octets}, length) != NULL, "read a certificate");
    OPENSSL_free(octets);
    X509_free(made);
    return read;
}

static struct peers peers_in(OSSL_LIB_CTX *libctx)
{
    EVP_PKEY *root_key = EVP_PKEY_Q_keygen(libctx, NULL, "EC", "P-256"),
             *key = EVP_PKEY_Q_keygen(libctx, NULL, "EC", "P-256");
    X509 *root = certify(libctx, root_key, "root", NULL, root_key),
         *leaf = certify(libctx, key, "leaf", root, root_key);
    SSL_CTX *client = SSL_CTX_new_ex(libctx, NULL, TLS_client_method()),
            *server = SSL_CTX_new_ex(libctx, NULL, TLS_server_method());
    require(X509_STORE_add_cert(SSL_CTX_get_cert_store(client), root) &&
                SSL_CTX_set1_groups_list(client, "P-256") &&
                SSL_CTX_use_cert_and_key(server, leaf, key, NULL, 1) &&
                SSL_CTX_set_num_tickets(server, 0),
            "set up the peers");
    SSL_CTX_set_verify(client, SSL_VERIFY_PEER, NULL);
    X509_free(root);
    X509_free(leaf);
    EVP_PKEY_free(root_key);
    EVP_PKEY_free(key);
    return (struct peers){{client, server}, {0, 0}};
}

static void shake_hands(const struct peers *peers, double spent[2])
{
    SSL *ends[] = {SSL_new(peers->contexts[CLIENT]), SSL_new(peers->contexts[SERVER])};
    BIO *wires[2];
    require(BIO_new_bio_pair(&wires[CLIENT], 0, &wires[SERVER], 0), "connect the peers");
    int done = 0;
    for (size_t step = 0; step < 4; step++) {
        const size_t side = step % 2;
        if (step < 2)
            SSL_set_bio(ends[side], wires[side], wires[side]);
        const double start = cpu_microseconds();
        done = (side == CLIENT ? SSL_connect : SSL_accept)(ends[side]);
        spent[side] += cpu_microseconds() - start;
    }
    require(done == 1, "shake hands");
    SSL_free(ends[CLIENT]);
    SSL_free(ends[SERVER]);
}

void bench_handshake(void)
{
    unsetenv("ECCWIRE_CURVE");
    setenv("ECCWIRE_NAMED_DECODERS", "no", 1);
    OSSL_LIB_CTX *lean = library_with_us();
    unsetenv("ECCWIRE_NAMED_DECODERS");
    struct peers all[] = {peers_in(stock), peers_in(ours), peers_in(lean)};
    for (size_t round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < COUNT_OF(all); i++) {
            double spent[2] = {0, 0};
            for (size_t run = 0; run < HANDSHAKES; run++)
                shake_hands(&all[i], spent);
            for (size_t side = 0; side < 2; side++)
                keep_least(&all[i].microseconds[side], spent[side] / HANDSHAKES);
        }
    printf("CPU time with us over that without.\n\n| side | microseconds without | ratio | with "
           "`named-decoders = no` |\n|---|---|---|---|\n");
    for (size_t side = 0; side < 2; side++)
        printf("| %s | %.0f | %.2f | %.2f |\n", side == CLIENT ? "client" : "server",
               all[0].microseconds[side], all[1].microseconds[side] / all[0].microseconds[side],
               all[2].microseconds[side] / all[0].microseconds[side]);
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        SSL_CTX_free(all[i].contexts[CLIENT]);
        SSL_CTX_free(all[i].contexts[SERVER]);
    }
    OSSL_LIB_CTX_free(lean);
}
