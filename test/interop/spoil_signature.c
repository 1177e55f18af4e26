/* Linked into a TLS peer, this flips a bit in each signature that libssl makes. */
#define _GNU_SOURCE /* NOLINT: for RTLD_NEXT */

#include <dlfcn.h>
#include <openssl/evp.h>

typedef int sign_fn(EVP_MD_CTX *, unsigned char *, size_t *, const unsigned char *, size_t);

int EVP_DigestSign(EVP_MD_CTX *ctx, unsigned char *sigret, size_t *siglen, const unsigned char *tbs,
                   size_t tbslen)
{
    sign_fn *sign;
    *(void **)&sign = dlsym(RTLD_NEXT, "EVP_DigestSign");
    const int result = sign(ctx, sigret, siglen, tbs, tbslen);
    if (result > 0 && sigret != NULL)
        sigret[*siglen - 1] ^= 1;
    return result;
}
