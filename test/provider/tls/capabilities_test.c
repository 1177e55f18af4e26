/* What libssl is told. */
#include "test/provider/fixture.h"

#include <openssl/provider.h>
#include <stdio.h>
#include <string.h>

PROVIDER_SUITE(capabilities);

enum {
    TLS_13 = 0x0304,
    DTLS_13 = 0xFEFC /* RFC 9147 section 5.3 */
};

struct group_list {
    size_t count;
    char lines[80][120];
};

static int list_group(const OSSL_PARAM params[], void *argument)
{
    static const char *const numbers[] = {"tls-group-id", "tls-group-sec-bits", "tls-min-tls",
                                          "tls-max-tls",  "tls-min-dtls",       "tls-max-dtls"};
    struct group_list *list = argument;
    if (strcmp(OSSL_PARAM_locate_const(params, "tls-group-alg")->data, "EC") != 0)
        return 1;
    int v[COUNT(numbers)];
    for (size_t i = 0; i < COUNT(numbers); i++)
        cr_assert(OSSL_PARAM_get_int(OSSL_PARAM_locate_const(params, numbers[i]), &v[i]));
    if (v[2] == TLS_13) /* a default provider without DTLS 1.3 forbids these in DTLS */
        v[4] = v[5] = 0;
    snprintf(list->lines[list->count++], sizeof list->lines[0], "%s %s %d %d %d %d %d %d",
             (char *)OSSL_PARAM_locate_const(params, "tls-group-name")->data,
             (char *)OSSL_PARAM_locate_const(params, "tls-group-name-internal")->data, v[0], v[1],
             v[2], v[3], v[4], v[5]);
    return 1;
}

static int compare_lines(const void *a, const void *b)
{
    return strcmp(a, b);
}

Test(capabilities, the_standard_groups_are_announced_identically)
{
    static struct group_list mine, theirs;
    cr_assert(OSSL_PROVIDER_get_capabilities(library.ours, "TLS-GROUP", list_group, &mine));
    cr_assert(OSSL_PROVIDER_get_capabilities(library.stock, "TLS-GROUP", list_group, &theirs));
    qsort(mine.lines, mine.count, sizeof mine.lines[0], compare_lines);
    qsort(theirs.lines, theirs.count, sizeof theirs.lines[0], compare_lines);
    cr_assert(mine.count == theirs.count && mine.count > 0);
    for (size_t i = 0; i < mine.count; i++)
        cr_assert_str_eq(mine.lines[i], theirs.lines[i]);
}

static int count_for_dtls_13(const OSSL_PARAM params[], void *count)
{
    int min_tls, min_dtls, max_dtls;
    cr_assert(OSSL_PARAM_get_int(OSSL_PARAM_locate_const(params, "tls-min-tls"), &min_tls));
    cr_assert(OSSL_PARAM_get_int(OSSL_PARAM_locate_const(params, "tls-min-dtls"), &min_dtls));
    cr_assert(OSSL_PARAM_get_int(OSSL_PARAM_locate_const(params, "tls-max-dtls"), &max_dtls));
    if (min_tls == TLS_13) {
        cr_assert(min_dtls == DTLS_13 && max_dtls == 0);
        ++*(int *)count;
    }
    return 1;
}

Test(capabilities, what_needs_tls_13_is_announced_for_dtls_13)
{
    const bool has_brainpool = OPENSSL_version_major() > 3 || OPENSSL_version_minor() >= 2;
    int groups = 0, schemes = 0;
    cr_assert(
        OSSL_PROVIDER_get_capabilities(library.ours, "TLS-GROUP", count_for_dtls_13, &groups));
    cr_assert(
        OSSL_PROVIDER_get_capabilities(library.ours, "TLS-SIGALG", count_for_dtls_13, &schemes));
    cr_assert_eq(groups, has_brainpool ? 6 : 3);
    cr_assert_eq(schemes, 3);
}
