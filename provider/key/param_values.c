#include "provider/key/param_values.h"

#include "provider/key/pkey.h"

#include <eccwire.h>
#include <openssl/core_names.h>
#include <openssl/obj_mac.h>

const char *const field_type_names[] = {
    [FIELD_TYPE_PRIME] = SN_X9_62_prime_field,
    [FIELD_TYPE_BINARY] = SN_X9_62_characteristic_two_field,
    [FIELD_TYPE_EXTENSION] = ECCWIRE_FIELD_EXTENSION,
    [FIELD_TYPE_BINARY_ALTERNATE] = ECCWIRE_FIELD_BINARY_ALTERNATE,
    [FIELD_TYPE_TERNARY_ALTERNATE] = ECCWIRE_FIELD_TERNARY_ALTERNATE,
    NULL,
};

const char *const encoding_names[] = {
    [ENCODING_NAMED] = OSSL_PKEY_EC_ENCODING_GROUP,
    [ENCODING_EXPLICIT] = OSSL_PKEY_EC_ENCODING_EXPLICIT,
    NULL,
};

const char *const point_form_names[] = {
    [POINT_UNCOMPRESSED] = OSSL_PKEY_EC_POINT_CONVERSION_FORMAT_UNCOMPRESSED,
    [POINT_COMPRESSED] = OSSL_PKEY_EC_POINT_CONVERSION_FORMAT_COMPRESSED,
    [POINT_HYBRID] = OSSL_PKEY_EC_POINT_CONVERSION_FORMAT_HYBRID,
    NULL,
};

const char *const group_check_names[] = {
    [GROUP_CHECK_DEFAULT] = OSSL_PKEY_EC_GROUP_CHECK_DEFAULT,
    [GROUP_CHECK_NAMED] = OSSL_PKEY_EC_GROUP_CHECK_NAMED,
    [GROUP_CHECK_NAMED_NIST] = OSSL_PKEY_EC_GROUP_CHECK_NAMED_NIST,
    NULL,
};
