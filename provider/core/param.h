/* OSSL_PARAM values to and from our types. A fault names the parameter. */
#ifndef PROVIDER_CORE_PARAM_H
#define PROVIDER_CORE_PARAM_H

#include "codecs/buffer.h"

#include <openssl/core_names.h>
#include <openssl/params.h>

enum {
    PARAM_TEXT_SIZE = 256,
    PARAM_MOST_CHOICES = 31
};

/* FAULT_SETTING for a value of the wrong type or size. Returns false. */
bool param_refuse(const OSSL_PARAM *param, struct fault *fault);

/* The same for a text that is not in a list, which ends with NULL. */
bool param_refuse_choice(const char *key, const char *value, const char *const names[],
                         struct fault *fault);

bool param_get_text(const OSSL_PARAM *param, char text[PARAM_TEXT_SIZE], struct fault *fault);
/* The index of the value, in any letter case, in a list that ends with NULL. */
bool param_get_choice(const OSSL_PARAM *param, const char *const names[], int *choice,
                      struct fault *fault);
bool param_get_int(const OSSL_PARAM *param, int *value, int least, int most, struct fault *fault);
bool param_get_size(const OSSL_PARAM *param, size_t *value, struct fault *fault);
bool param_get_nat(const OSSL_PARAM *param, struct nat *value, struct fault *fault);
/* Both replace what `value` held. The second gives an integer big-endian, in constant time. */
bool param_get_octets(const OSSL_PARAM *param, struct buffer *value, struct fault *fault);
bool param_get_integer(const OSSL_PARAM *param, struct buffer *value, struct fault *fault);

/* Like OSSL_PARAM_set_*, these answer a request for the size alone too. */
bool param_set_nat(OSSL_PARAM *param, const struct nat *value);
/* From big-endian octets, in constant time. The width stays, so that it tells nothing. */
bool param_set_integer(OSSL_PARAM *param, const uint8_t *octets, size_t length);
/* Frees the buffer. False if an append to it had failed. */
bool param_set_buffer(OSSL_PARAM *param, struct buffer *value);

#endif
