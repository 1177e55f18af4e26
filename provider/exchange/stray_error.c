#include "provider/exchange/stray_error.h"

#include <openssl/err.h>
#include <string.h>

enum {
    FIRST_VERSION_WITH_DERIVE_SKEY = 306
};

/* From OpenSSL 3.3. Weak, so that one module serves all of 3.x. */
int ERR_pop(void) __attribute__((weak)); /* NOLINT(readability-redundant-declaration) */

/* A failed fetch says "..., Algorithm (NAME : NUMBER), ...". No other operation has these names. */
static bool names_a_manager(const char *detail)
{
    static const char *const names[] = {"GENERIC-SECRET :", "AES :", "2.16.840.1.101.3.4.1 :"};
    static const char lead[] = "Algorithm (";
    const char *found = strstr(detail, lead);
    for (size_t i = 0; found != NULL && i < sizeof names / sizeof names[0]; i++)
        if (OPENSSL_strncasecmp(found + strlen(lead), names[i], strlen(names[i])) == 0)
            return true;
    return false;
}

void stray_error_drop(const struct provider *provider)
{
    if (provider->core_version < FIRST_VERSION_WITH_DERIVE_SKEY || ERR_pop == NULL)
        return;
    const char *detail = "";
    const unsigned long error = ERR_peek_last_error_data(&detail, NULL);
    if (ERR_GET_LIB(error) == ERR_LIB_EVP && ERR_GET_REASON(error) == ERR_R_UNSUPPORTED &&
        names_a_manager(detail))
        ERR_pop();
}
