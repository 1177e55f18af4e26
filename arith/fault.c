#include "arith/fault.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *const rule_names[FAULT_RULE_COUNT] = {
    [FAULT_NONE] = "none",
    [FAULT_MEMORY] = "memory",
    [FAULT_IO] = "io",
    [FAULT_LIBCRYPTO] = "libcrypto",
    [FAULT_SETTING] = "setting",
    [FAULT_LIMIT] = "limit",
    [FAULT_NO_KEY] = "no-key",
    [FAULT_SYNTAX] = "syntax",
    [FAULT_TRUNCATED] = "truncated",
    [FAULT_TRAILING] = "trailing",
    [FAULT_LENGTH] = "length",
    [FAULT_PREDEFINED] = "predefined",
    [FAULT_FORMAT] = "format",
    [FAULT_FLAG_A] = "flag-a",
    [FAULT_P_TWO] = "p-two",
    [FAULT_P_COMPOSITE] = "p-composite",
    [FAULT_DEGREE_ZERO] = "degree-zero",
    [FAULT_DEGREE_ORDER] = "degree-order",
    [FAULT_QUOTIENT] = "quotient",
    [FAULT_NOT_MONIC] = "not-monic",
    [FAULT_REDUCIBLE] = "reducible",
    [FAULT_COEFFICIENT] = "coefficient",
    [FAULT_ELEMENT_SIZE] = "element-size",
    [FAULT_SINGULAR] = "singular",
    [FAULT_Q_SMALL] = "q-small",
    [FAULT_Q_COMPOSITE] = "q-composite",
    [FAULT_COFACTOR] = "cofactor",
    [FAULT_G_OFF_CURVE] = "g-off-curve",
    [FAULT_G_ORDER] = "g-order",
    [FAULT_Y_OFF_CURVE] = "y-off-curve",
    [FAULT_Y_ORDER] = "y-order",
    [FAULT_INFINITY] = "infinity",
    [FAULT_PRIVATE_RANGE] = "private-range",
    [FAULT_MISMATCH] = "mismatch",
    [FAULT_UNKNOWN_CURVE] = "unknown-curve",
    [FAULT_CANNOT_HOLD] = "cannot-hold",
    [FAULT_SIGNATURE] = "signature",
    [FAULT_PASSPHRASE] = "passphrase",
    [FAULT_SELF_CHECK] = "self-check",
    [FAULT_BUDGET] = "budget",
};

/* Texts quote strangers' input, which must not reach a terminal or a log as control codes. */
__attribute__((format(printf, 2, 0))) static void write_text(struct fault *fault,
                                                             const char *format, va_list arguments)
{
    vsnprintf(fault->text, sizeof fault->text, format, arguments);
    for (char *c = fault->text; *c != '\0'; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
}

bool fault_set(struct fault *fault, enum fault_rule rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_text(fault, format, arguments);
    va_end(arguments);
    fault->rule = rule;
    fault->part = PART_NONE;
    return false;
}

bool fault_set_part(struct fault *fault, enum fault_rule rule, enum fault_part part,
                    const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_text(fault, format, arguments);
    va_end(arguments);
    fault->rule = rule;
    fault->part = part;
    return false;
}

bool fault_out_of_memory(struct fault *fault)
{
    return fault_set(fault, FAULT_MEMORY, "out of memory");
}

bool fault_locate(struct fault *fault, const char *format, ...)
{
    const struct fault cause = *fault;
    va_list arguments;
    va_start(arguments, format);
    write_text(fault, format, arguments);
    va_end(arguments);

    const size_t used = strlen(fault->text);
    const size_t room = sizeof fault->text - used;
    snprintf(fault->text + used, room, ": %.*s", (int)room, cause.text);
    return false;
}

const char *fault_rule_name(enum fault_rule rule)
{
    return rule_names[rule];
}
