#include "arith/named.h"

const struct named_curve *named_curve_at(size_t index)
{
    return &named_curves[index];
}

size_t named_curve_index(const struct named_curve *curve)
{
    return (size_t)(curve - named_curves);
}

/* In ASCII, whatever the locale of the process. */
static int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool same_name(const char *known, const char *name)
{
    for (size_t i = 0; known != NULL && lower_case(known[i]) == lower_case(name[i]); i++)
        if (name[i] == '\0')
            return true;
    return false;
}

const struct named_curve *named_curve_find(const char *name)
{
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct named_curve *curve = &named_curves[i];
        if (same_name(curve->name, name) || same_name(curve->nist, name) ||
            same_name(curve->alias, name) || same_name(curve->oid, name))
            return curve;
    }
    return NULL;
}
