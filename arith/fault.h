/* A failure: the rule that was broken, in words, and where. Every layer reports this way. */
#ifndef ARITH_FAULT_H
#define ARITH_FAULT_H

#include <stdbool.h>

/* The values are the provider's reason codes, so new rules go at the end. */
enum fault_rule {
    FAULT_NONE,
    FAULT_MEMORY,
    FAULT_IO,
    FAULT_LIBCRYPTO, /* a digest, a cipher or the random generator failed */
    FAULT_SETTING,   /* a setting or parameter is missing, unknown or out of range */
    FAULT_LIMIT,
    FAULT_NO_KEY, /* the input holds no key of ours, or lacks the part that is needed */
    FAULT_SYNTAX,
    FAULT_TRUNCATED,
    FAULT_TRAILING,
    FAULT_LENGTH,
    FAULT_PREDEFINED,
    FAULT_FORMAT,
    FAULT_FLAG_A,
    FAULT_P_TWO,
    FAULT_P_COMPOSITE,
    FAULT_DEGREE_ZERO,
    FAULT_DEGREE_ORDER,
    FAULT_QUOTIENT,
    FAULT_NOT_MONIC,
    FAULT_REDUCIBLE,
    FAULT_COEFFICIENT,
    FAULT_ELEMENT_SIZE,
    FAULT_SINGULAR,
    FAULT_Q_SMALL,
    FAULT_Q_COMPOSITE,
    FAULT_COFACTOR,
    FAULT_G_OFF_CURVE,
    FAULT_G_ORDER,
    FAULT_Y_OFF_CURVE,
    FAULT_Y_ORDER,
    FAULT_INFINITY,
    FAULT_PRIVATE_RANGE,
    FAULT_MISMATCH, /* two keys, or two halves of one, do not belong together */
    FAULT_UNKNOWN_CURVE,
    FAULT_CANNOT_HOLD,
    FAULT_SIGNATURE,
    FAULT_PASSPHRASE,
    FAULT_SELF_CHECK, /* the arithmetic caught itself in a wrong result */
    FAULT_BUDGET,     /* see ec_context_limit_work */
    FAULT_RULE_COUNT
};

/* The part of a key that the arithmetic refused. A codec turns it into a line or an offset. */
enum fault_part {
    PART_NONE,
    PART_P,
    PART_POLYNOMIAL,
    PART_A,
    PART_B,
    PART_C,
    PART_GENERATOR,
    PART_ORDER,
    PART_COFACTOR,
    PART_PUBLIC,
    PART_PRIVATE,
    PART_COUNT
};

enum {
    FAULT_TEXT_SIZE = 400
};

struct fault {
    enum fault_rule rule;
    enum fault_part part;
    char text[FAULT_TEXT_SIZE]; /* "place: cause", one line without control characters */
};

/* All four return false, so that a caller can write `return fault_set(...)`. */
bool fault_set(struct fault *fault, enum fault_rule rule, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool fault_set_part(struct fault *fault, enum fault_rule rule, enum fault_part part,
                    const char *format, ...) __attribute__((format(printf, 4, 5)));
bool fault_out_of_memory(struct fault *fault);
/* Puts "place: " in front of the text. */
bool fault_locate(struct fault *fault, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A rule's short name, such as "q-composite". */
const char *fault_rule_name(enum fault_rule rule);

#endif
