#include "provider/core/param.h"

#include "arith/taint.h"

#include <string.h>

/* Where the octet of a given weight lies in an integer parameter, which has the CPU's order. */
static size_t native_index(size_t weight, size_t length)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? length - 1 - weight : weight;
}

bool param_refuse(const OSSL_PARAM *param, struct fault *fault)
{
    return fault_set(fault, FAULT_SETTING, "%s: the value has the wrong type or size", param->key);
}

bool param_refuse_choice(const char *key, const char *value, const char *const names[],
                         struct fault *fault)
{
    struct buffer known = {0};
    for (size_t i = 0; names[i] != NULL; i++)
        buffer_printf(&known, "%s%s", i > 0 ? ", " : "", names[i][0] != '\0' ? names[i] : "''");
    if (buffer_check(&known, fault))
        fault_set(fault, FAULT_SETTING, "%s: '%s' is none of %s", key, value,
                  (const char *)known.data);
    buffer_free(&known);
    return false;
}

bool param_get_text(const OSSL_PARAM *param, char text[PARAM_TEXT_SIZE], struct fault *fault)
{
    const char *value = param->data;
    size_t limit = PARAM_TEXT_SIZE;
    if (param->data_type == OSSL_PARAM_UTF8_PTR && value != NULL)
        value = *(const char *const *)param->data;
    else if (param->data_type != OSSL_PARAM_UTF8_STRING)
        value = NULL;
    /* The default provider takes a size of 0 with a terminated text, and programs rely on it. */
    else if (param->data_size != 0 && param->data_size < limit)
        limit = param->data_size;

    const size_t length = value != NULL ? strnlen(value, limit) : PARAM_TEXT_SIZE;
    if (length == PARAM_TEXT_SIZE) {
        text[0] = '\0';
        return param_refuse(param, fault);
    }
    memcpy(text, value, length);
    text[length] = '\0';
    return true;
}

bool param_get_choice(const OSSL_PARAM *param, const char *const names[], int *choice,
                      struct fault *fault)
{
    char text[PARAM_TEXT_SIZE];
    if (!param_get_text(param, text, fault))
        return false;
    for (int i = 0; names[i] != NULL; i++) {
        if (OPENSSL_strcasecmp(text, names[i]) == 0) {
            *choice = i;
            return true;
        }
    }
    return param_refuse_choice(param->key, text, names, fault);
}

bool param_get_int(const OSSL_PARAM *param, int *value, int least, int most, struct fault *fault)
{
    int given;
    if (!OSSL_PARAM_get_int(param, &given))
        return param_refuse(param, fault);
    if (given < least || given > most)
        return fault_set(fault, FAULT_SETTING, "%s: %d is not between %d and %d", param->key, given,
                         least, most);
    *value = given;
    return true;
}

bool param_get_size(const OSSL_PARAM *param, size_t *value, struct fault *fault)
{
    return OSSL_PARAM_get_size_t(param, value) || param_refuse(param, fault);
}

bool param_get_nat(const OSSL_PARAM *param, struct nat *value, struct fault *fault)
{
    struct buffer octets = {0};
    const bool ok = param_get_integer(param, &octets, fault) &&
                    (nat_from_octets_vartime(value, octets.data, octets.length) ||
                     fault_set(fault, FAULT_LIMIT, "%s: more than %d bits", param->key, NAT_BITS));
    buffer_free(&octets);
    return ok;
}

bool param_get_octets(const OSSL_PARAM *param, struct buffer *value, struct fault *fault)
{
    if (param->data_type != OSSL_PARAM_OCTET_STRING ||
        (param->data == NULL && param->data_size > 0))
        return param_refuse(param, fault);
    buffer_free(value);
    if (param->data_size > 0)
        buffer_append(value, param->data, param->data_size);
    return buffer_check(value, fault);
}

bool param_get_integer(const OSSL_PARAM *param, struct buffer *value, struct fault *fault)
{
    const bool is_signed = param->data_type == OSSL_PARAM_INTEGER;
    const uint8_t *native = param->data;
    const size_t length = param->data_size;
    if ((!is_signed && param->data_type != OSSL_PARAM_UNSIGNED_INTEGER) || native == NULL)
        return param_refuse(param, fault);
    /* A refusal is public. */
    if (is_signed && length > 0 && declassify_bool(native[native_index(length - 1, length)] >> 7))
        return fault_set(fault, FAULT_SETTING, "%s: the value is negative", param->key);

    buffer_free(value);
    uint8_t *octets = buffer_extend(value, length);
    for (size_t weight = 0; octets != NULL && weight < length; weight++)
        octets[length - 1 - weight] = native[native_index(weight, length)];
    return buffer_check(value, fault);
}

bool param_set_nat(OSSL_PARAM *param, const struct nat *value)
{
    uint8_t octets[NAT_OCTETS];
    const size_t length = nat_equals_vartime(value, 0) ? 1 : nat_octets_vartime(value);
    return nat_to_octets_vartime(octets, length, value) && param_set_integer(param, octets, length);
}

bool param_set_integer(OSSL_PARAM *param, const uint8_t *octets, size_t length)
{
    if (param->data_type != OSSL_PARAM_UNSIGNED_INTEGER && param->data_type != OSSL_PARAM_INTEGER)
        return false;
    /* A signed parameter needs room for its sign. */
    param->return_size = length + (param->data_type == OSSL_PARAM_INTEGER);
    if (param->data == NULL)
        return true;
    if (param->data_size < param->return_size)
        return false;

    uint8_t *native = param->data;
    memset(native, 0, param->data_size);
    for (size_t weight = 0; weight < length; weight++)
        native[native_index(weight, param->data_size)] = octets[length - 1 - weight];
    /* Only a little-endian number can be cut short. */
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
        param->return_size = param->data_size;
    return true;
}

bool param_set_buffer(OSSL_PARAM *param, struct buffer *value)
{
    const bool ok =
        !value->failed &&
        OSSL_PARAM_set_octet_string(param, value->length > 0 ? value->data : (const uint8_t *)"",
                                    value->length);
    buffer_free(value);
    return ok;
}
