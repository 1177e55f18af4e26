/* What libssl is told. */
#include "test/provider/fixture.h"

#include <openssl/provider.h>
#include <stdio.h>
#include <string.h>

PROVIDER_SUITE(capabilities);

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
