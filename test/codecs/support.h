/* What the tests of the codecs share. Each test has its own process. */
#ifndef TEST_CODECS_SUPPORT_H
#define TEST_CODECS_SUPPORT_H

#include "codecs/reader.h"
#include "test/support/files.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#define OCTETS(literal) (const uint8_t *)(literal), sizeof(literal) - 1

static struct codec_options options;
static struct fault fault;
static struct key key;
static struct buffer out;

static inline void set_up(void)
{
    options.context = codec_context_new(NULL, NULL, &fault);
    cr_assert_not_null(options.context);
}

static inline void tear_down(void)
{
    key_clear(&key);
    buffer_free(&out);
    ec_context_free(options.context);
}

static inline bool set(const char *name, const char *value)
{
    return codec_option_find(name)->set(&options, value, &fault);
}

/* Into `key`. */
static inline bool read_octets(const void *octets, size_t length, const struct format *format)
{
    key_clear(&key);
    return key_read(&key, octets, length, format, &options, &fault);
}

static inline bool read_text(const char *text)
{
    return read_octets(text, strlen(text), NULL);
}

/* Frees the file. */
static inline bool read_from(struct file file, const struct format *format)
{
    const bool read = read_octets(file.data, file.length, format);
    free(file.data);
    return read;
}

/* `key` into `out`. */
static inline const char *written(const struct format *format)
{
    buffer_free(&out);
    cr_assert(format_write(format, &out, &key, format->holds_public ? KEY_PUBLIC : KEY_PRIVATE,
                           &options, &fault),
              "%s", fault.text);
    return (const char *)out.data;
}

static inline void use_curve(const char *name)
{
    key_clear(&key);
    key.domain = ec_domain_named(options.context, named_curve_find(name), &fault);
    cr_assert_not_null(key.domain);
}

/* Whether `out` is this file, which it frees. */
static inline void expect_output(struct file expected, const char *what)
{
    cr_expect(out.length == expected.length && memcmp(out.data, expected.data, out.length) == 0,
              "%s", what);
    free(expected.data);
}

static inline void expect_fault(bool succeeded, const char *rule, const char *words,
                                const char *what)
{
    cr_expect(!succeeded && strcmp(fault_rule_name(fault.rule), rule) == 0 &&
                  strstr(fault.text, words) != NULL,
              "%s: wanted '%s' [%s], got '%s' [%s]", what, words, rule,
              succeeded ? "success" : fault.text, fault_rule_name(fault.rule));
}

#endif
