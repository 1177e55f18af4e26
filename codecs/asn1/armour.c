#include "codecs/asn1/armour.h"

#include "arith/taint.h"
#include "codecs/text/base64.h"
#include "codecs/text/search.h"

#include <openssl/pem.h>
#include <stdio.h>
#include <string.h>

#define DASHES "-----"

enum {
    LINE_WIDTH = 64
};

static const struct {
    const char *label;
    enum der_structure structure;
} labels[] = {
    {PEM_STRING_ECPARAMETERS, DER_PARAMETERS},  {PEM_STRING_PUBLIC, DER_PUBLIC},
    {PEM_STRING_ECPRIVATEKEY, DER_SEC1},        {PEM_STRING_PKCS8INF, DER_PKCS8},
    {PEM_STRING_PKCS8, DER_ENCRYPTED},          {PEM_STRING_X509, DER_CERTIFICATE},
    {PEM_STRING_X509_OLD, DER_CERTIFICATE},     {PEM_STRING_X509_TRUSTED, DER_CERTIFICATE},
    {PEM_STRING_ECDSA_PUBLIC, DER_PUBLIC},      {PEM_STRING_X509_REQ, DER_CERTIFICATE},
    {PEM_STRING_X509_REQ_OLD, DER_CERTIFICATE},
};

enum {
    LABEL_COUNT = sizeof labels / sizeof labels[0]
};

const char *armour_label(enum der_structure structure)
{
    size_t i = 0;
    while (i < LABEL_COUNT - 1 && labels[i].structure != structure)
        i++;
    return labels[i].label;
}

void armour_write(struct buffer *out, enum der_structure structure, const struct buffer *der)
{
    buffer_printf(out, ARMOUR_BEGIN "%s" DASHES "\n", armour_label(structure));
    base64_encode_lines(out, der->data, der->length, LINE_WIDTH);
    buffer_printf(out, DASHES "END %s" DASHES "\n", armour_label(structure));
}

/* What is left of a line. */
struct rest {
    const char *text;
    size_t length;
};

/* No character that is sought here is a base64 digit, so where they stand is public. */
static bool has_at(struct rest rest, size_t index, char wanted)
{
    return index < rest.length && declassify_bool(rest.text[index] == wanted);
}

static size_t find(struct rest rest, char wanted)
{
    size_t index = 0;
    while (index < rest.length && !has_at(rest, index, wanted))
        index++;
    return index;
}

static struct text text_of(struct rest rest)
{
    return (struct text){(const uint8_t *)rest.text, rest.length};
}

static void skip(struct rest *rest, size_t count)
{
    *rest = (struct rest){rest->text + count, rest->length - count};
}

static void skip_blanks(struct rest *rest)
{
    while (has_at(*rest, 0, ' ') || has_at(*rest, 0, '\t'))
        skip(rest, 1);
}

static bool take(struct rest *rest, const char *word)
{
    const size_t length = strlen(word);
    for (size_t i = 0; i < length; i++)
        if (!has_at(*rest, i, word[i]))
            return false;
    skip(rest, length);
    return true;
}

bool armour_opens(const char *text, size_t length)
{
    struct rest rest = {text, length};
    skip_blanks(&rest);
    return text_has_at(text_of(rest), 0, ARMOUR_BEGIN); /* "-" is a digit of base64url */
}

static void open_block(struct armour *armour, struct rest *rest)
{
    (void)take(rest, "\xef\xbb\xbf"); /* a file with a byte-order mark, appended to another */
    skip_blanks(rest);
    if (!take(rest, ARMOUR_BEGIN))
        return;
    for (size_t i = 0; i < LABEL_COUNT; i++) {
        struct rest after = *rest;
        if (take(&after, labels[i].label) && take(&after, DASHES)) {
            armour->state = ARMOUR_INSIDE;
            armour->structure = labels[i].structure;
            armour->label = labels[i].label;
            armour->base64.secure = armour->structure != DER_CERTIFICATE;
            *rest = after;
            return;
        }
    }
    const size_t length = text_find(text_of(*rest), 0, DASHES);
    snprintf(armour->other_label, sizeof armour->other_label, "%.*s",
             (int)(length < rest->length ? length : 0), rest->text);
}

static void read_header(struct armour *armour, struct rest rest)
{
    skip_blanks(&rest);
    if (!take(&rest, "DEK-Info:"))
        return;
    skip_blanks(&rest);
    snprintf(armour->dek_info, sizeof armour->dek_info, "%.*s", (int)rest.length, rest.text);
    armour->dek_info[strcspn(armour->dek_info, " \t\r\n")] = '\0';
}

/* A block that was a string in a program or a variable has "\n" for its line ends. */
static void append_digits(struct buffer *base64, struct rest digits)
{
    while (digits.length > 0) {
        const size_t run = find(digits, '\\');
        buffer_append(base64, digits.text, run);
        skip(&digits, run);
        if (digits.length > 0 && !take(&digits, "\\n") && !take(&digits, "\\r")) {
            buffer_append(base64, digits.text, 1);
            skip(&digits, 1);
        }
    }
}

static bool read_body(struct armour *armour, struct rest rest, struct fault *fault)
{
    const size_t limit =
        armour->structure == DER_CERTIFICATE ? DER_CERTIFICATE_LIMIT : DER_KEY_LIMIT;
    const size_t digits = find(rest, '-');
    if (armour->base64.length + digits > 2 * limit)
        return fault_set(fault, FAULT_LIMIT, "the %s is longer than %zu KiB", armour->label,
                         limit / 1024);
    append_digits(&armour->base64, (struct rest){rest.text, digits});
    skip(&rest, digits);
    if (rest.length > 0) {
        if (!take(&rest, DASHES "END ") || !take(&rest, armour->label) || !take(&rest, DASHES))
            return fault_set(fault, FAULT_SYNTAX, "a dash that does not begin \"-----END %s-----\"",
                             armour->label);
        armour->state = ARMOUR_COMPLETE;
    }
    return buffer_check(&armour->base64, fault);
}

bool armour_read_line(struct armour *armour, const char *text, size_t length, bool starts,
                      struct fault *fault)
{
    struct rest rest = {text, length};
    if (armour->state == ARMOUR_OUTSIDE && starts)
        open_block(armour, &rest);
    if (armour->state != ARMOUR_INSIDE)
        return true;
    const size_t colon = find(rest, ':');
    if (colon == rest.length || text_has((struct text){text_of(rest).octets, colon}, DASHES "END "))
        return read_body(armour, rest, fault);
    read_header(armour, rest);
    return true;
}

bool armour_decode(const struct armour *armour, struct buffer *der, struct fault *fault)
{
    der->secure = armour->base64.secure;
    return base64_decode(der, (const char *)armour->base64.data, armour->base64.length, fault) &&
           (der->length > 0 || fault_set(fault, FAULT_TRUNCATED, "the %s is empty", armour->label));
}

void armour_clear(struct armour *armour)
{
    buffer_free(&armour->base64);
    *armour = (struct armour){0};
}
