#include "provider/coder/list.h"

#include "provider/core/error.h"
#include "provider/core/settings.h"

#include <openssl/params.h>
#include <stdio.h>

_Static_assert(OSSL_FUNC_DECODER_NEWCTX == OSSL_FUNC_ENCODER_NEWCTX &&
                   OSSL_FUNC_DECODER_DOES_SELECTION == OSSL_FUNC_ENCODER_DOES_SELECTION,
               "one list serves both operations");

enum coder_parts coder_wanted(int selection)
{
    if ((selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) != 0)
        return CODER_PRIVATE;
    if ((selection & OSSL_KEYMGMT_SELECT_PUBLIC_KEY) != 0)
        return CODER_PUBLIC;
    return selection != 0 ? CODER_PARAMETERS : CODER_ANY_PART;
}

#define SELECTOR(parts, prefix)                                                                    \
    static int prefix##parts(void *provider, int selection)                                        \
    {                                                                                              \
        (void)provider;                                                                            \
        return (coder_wanted(selection) & (parts)) != 0;                                           \
    }
#define SELECTOR_NAME(parts, prefix) prefix##parts,

CODER_EIGHT(SELECTOR, 0, selects_)

static OSSL_FUNC_decoder_does_selection_fn *const selectors[CODER_ANY_PART + 1] = {
    CODER_EIGHT(SELECTOR_NAME, 0, selects_)};

struct coder_list *coder_list_new(const struct provider *provider, const char *direction,
                                  size_t capacity, const char *const *more)
{
    struct coder_list *list =
        provider_allocate(provider, sizeof *list + capacity * sizeof *list->rows);
    if (list == NULL)
        return NULL;
    list->direction = direction;
    list->capacity = capacity;
    size_t count = 0;
    for (; call_setting_at(count) != NULL && count < MOST_SETTINGS - 1; count++)
        list->settable[count] = (OSSL_PARAM)OSSL_PARAM_utf8_string(call_setting_at(count), NULL, 0);
    for (; *more != NULL && count < MOST_SETTINGS - 1; more++)
        list->settable[count++] = (OSSL_PARAM)OSSL_PARAM_utf8_string(*more, NULL, 0);
    return list;
}

void coder_list_add(struct coder_list *list, OSSL_FUNC_decoder_newctx_fn *const *constructors,
                    struct coder_row row)
{
    if (list->count == list->capacity)
        return; /* a test finds the row missing */
    OSSL_DISPATCH *functions = list->rows[list->count].functions;
    char *properties = list->rows[list->count].properties;
    functions[0] = (OSSL_DISPATCH)DISPATCH(DECODER_NEWCTX, constructors[row.slot]);
    functions[1] = (OSSL_DISPATCH)DISPATCH(DECODER_DOES_SELECTION, selectors[row.parts]);
    for (size_t i = 0; row.functions[i].function_id != 0; i++)
        functions[2 + i] = row.functions[i];
    snprintf(properties, CODER_TEXT_SIZE, PROVIDER_PROPERTIES ",%s=%s%s%s", list->direction,
             row.format, row.structure != NULL ? ",structure=" : "",
             row.structure != NULL ? row.structure : "");
    list->algorithms[list->count++] = (OSSL_ALGORITHM){row.names, properties, functions, NULL};
}
