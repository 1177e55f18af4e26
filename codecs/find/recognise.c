#include "codecs/find/recognise.h"

#include "codecs/asn1/der.h"
#include "codecs/asn1/tlv.h"
#include "codecs/bare/point.h"
#include "codecs/find/lookalike.h"
#include "codecs/text/source.h"
#include "codecs/text/unicode.h"
#include "codecs/text/unwrap.h"

#include <openssl/crypto.h>

enum {
    LEAST_TEXT = 16 /* characters or digits: fewer say nothing of what they are */
};

bool quest_takes(const struct quest *quest, const struct format *format)
{
    return quest->format == NULL || quest->format->scanner == format->scanner;
}

const struct format *recognise_text(struct text head)
{
    const struct format *format;
    for (size_t i = 0; (format = format_at(i)) != NULL; i++)
        if (format->text && format->recognise != NULL &&
            format->recognise(head.octets, head.length))
            return format;
    return NULL;
}

bool recognise_valid(const struct format *format, struct text octets,
                     const struct codec_options *options)
{
    struct trial {
        struct key_origin origin;
        struct key key;
        struct fault fault;
    } *trial = OPENSSL_zalloc(sizeof *trial);
    if (trial == NULL)
        return false;
    const struct scanner *scanner = format->scanner;
    struct memory_input memory = {octets.octets, octets.length};
    struct source *source = source_new(source_read_memory, &memory, &trial->fault);
    void *state = source != NULL ? scanner->open(source, options, &trial->fault) : NULL;
    const bool valid = state != NULL &&
                       scanner->next(state, &trial->origin, &trial->fault) == SCAN_KEY &&
                       scanner->load(state, &trial->key, &trial->fault);
    if (state != NULL)
        scanner->close(state);
    source_free(source);
    key_clear(&trial->key);
    OPENSSL_free(trial);
    return valid;
}

bool recognise_sure_text(struct text head)
{
    const struct encoding encoding = encoding_detect(head.octets, head.length);
    if (encoding.unit > 1)
        return encoding_reads_as_text(&encoding, head.octets + encoding.mark_length,
                                      head.length - encoding.mark_length);
    return head.length >= LEAST_TEXT && encoding_is_plain_text(head.octets, head.length);
}

bool recognise_any_text(struct text head)
{
    const struct encoding encoding = encoding_detect(head.octets, head.length);
    return encoding.unit > 1 || encoding.mark_length > 0 ||
           encoding_is_text(head.octets, head.length) ||
           (head.length >= LEAST_TEXT && encoding_is_clean_text(head.octets, LEAST_TEXT) &&
            recognise_text(head) != NULL);
}

/* A DNS key with S=1 is short enough to pass for any text, but it does not begin as ASCII. */
static bool may_be_binary(struct text head)
{
    const struct encoding encoding = encoding_detect(head.octets, head.length);
    return head.length > 0 && encoding.mark_length == 0 &&
           (head.octets[0] >= 0x80 ||
            (encoding.unit == 1 && !encoding_is_clean_text(head.octets, head.length)));
}

/* The last claimant has it: a DNS key can begin like DER. */
static const struct format *find_claimant(const struct quest *quest, struct text head)
{
    const struct format *claimant = NULL, *format;
    if (!may_be_binary(head) || lookalike_is_foreign_key(head))
        return NULL;
    for (size_t i = 0; (format = format_at(i)) != NULL; i++)
        if (!format->text && format->recognise != NULL &&
            (format == &format_der || quest->reach == REACH_ALL) &&
            format->recognise(head.octets, head.length))
            claimant = format;
    if (claimant == NULL && tlv_size(head.octets, head.length) == head.length &&
        der_identify(head.octets, head.length).structure == DER_PARAMETERS)
        return &format_der;
    return claimant;
}

/* Text and DER may hold a private key, which must not meet the arithmetic of public points. */
static bool is_point(struct text head, const struct codec_options *options)
{
    return options->curve != NULL && bare_point_fits(options->curve, head.length) &&
           !recognise_sure_text(head) &&
           der_identify(head.octets, head.length).structure != DER_PKCS8 &&
           der_identify(head.octets, head.length).structure != DER_SEC1 &&
           recognise_valid(&format_point, head, options);
}

bool recognise_binary(const struct format **format, const struct quest *quest, struct text head,
                      struct fault *fault)
{
    *format = quest->reach > REACH_TEXT ? find_claimant(quest, head) : NULL;
    if (quest->reach == REACH_TEXT || !is_point(head, quest->options))
        return true;
    if (*format != NULL && recognise_valid(*format, head, quest->options))
        return fault_set(fault, FAULT_SETTING,
                         "the input has two readings, as point and as %s: name its format",
                         (*format)->name);
    *format = &format_point;
    return true;
}

/* The binary format that the octets inside a wrapping would be read in, or NULL. */
static bool look_inside(const struct format **format, const struct quest *quest, struct text inside,
                        struct fault *fault)
{
    if (quest->format == NULL)
        return recognise_binary(format, quest, inside, fault);
    *format = quest->format->text ? NULL : quest->format;
    return true;
}

/* Hex is base64 too. That reading is never taken, but if both give a key, neither is. */
static bool check_one_reading(const struct quest *quest, const struct format *format,
                              struct text octets, struct text text, struct fault *fault)
{
    struct buffer other = {0};
    const struct format *rival = NULL;
    const bool decoded = unwrap(&other, WRAPPING_BASE64, text.octets, text.length, true, fault);
    const struct text inside = {other.data, other.length};
    const bool two = decoded && look_inside(&rival, quest, inside, fault) && rival != NULL &&
                     recognise_valid(rival, inside, quest->options) &&
                     recognise_valid(format, octets, quest->options);
    buffer_free(&other);
    return !two || fault_set(fault, FAULT_SETTING,
                             "the text has two readings, as hex (%s, %zu octets) and as base64 "
                             "(%s, %zu octets): write 0x before hex, or give the curve",
                             format->name, octets.length, rival->name, inside.length);
}

bool recognise_wrapping(enum wrapping *wrapping, const struct quest *quest, struct text head,
                        struct fault *fault)
{
    const struct wrapping_shape shape = wrapping_survey(head.octets, head.length);
    const bool named_binary = quest->format != NULL && !quest->format->text;
    *wrapping = wrapping_of_shape(&shape);
    if (named_binary && shape.digits < LEAST_TEXT && !shape.prefixed)
        *wrapping = WRAPPING_NONE;
    if (*wrapping == WRAPPING_NONE)
        return true;

    /* If the text is broken, the source will say where, in its turn. */
    struct buffer octets = {0};
    const struct format *format = NULL;
    const bool decoded = unwrap(&octets, *wrapping, head.octets, head.length, false, fault);
    const struct text inside = {octets.data, octets.length};
    bool judged = buffer_check(&octets, fault) && look_inside(&format, quest, inside, fault);
    if (judged && format == NULL && !recognise_sure_text(inside))
        *wrapping = WRAPPING_NONE;
    if (judged && decoded && format != NULL && shape.hex && shape.base64 &&
        head.length < SOURCE_HEAD_SIZE)
        judged = check_one_reading(quest, format, inside, head, fault);
    buffer_free(&octets);
    return judged;
}
