/* The texts that key parameters take. Each list is indexed by its enum, and ends with NULL. */
#ifndef PROVIDER_KEY_PARAM_VALUES_H
#define PROVIDER_KEY_PARAM_VALUES_H

enum field_type {
    FIELD_TYPE_PRIME,
    FIELD_TYPE_BINARY,
    /* The default provider refuses these, so it cannot mistake such a domain for another. */
    FIELD_TYPE_EXTENSION,
    FIELD_TYPE_BINARY_ALTERNATE,
    FIELD_TYPE_TERNARY_ALTERNATE
};

enum parameter_encoding {
    ENCODING_NAMED,
    ENCODING_EXPLICIT
};

extern const char *const field_type_names[];
extern const char *const encoding_names[];
extern const char *const point_form_names[];  /* enum point_form */
extern const char *const group_check_names[]; /* enum group_check */

#endif
