#include "codecs/find/recognise.h"

#include "arith/taint.h"
#include "codecs/asn1/der.h"
#include "codecs/asn1/tlv.h"
#include "codecs/bare/point.h"
#include "codecs/dns/rdata.h"
#include "codecs/find/lookalike.h"
#include "codecs/text/source.h"
#include "codecs/text/unicode.h"
#include "codecs/text/unwrap.h"

#include <openssl/crypto.h>

enum {
    LEAST_TEXT = 16,   /* characters or digits: fewer say nothing of what they are */
    LAST_POINT_TAG = 7 /* SEC 1; no text begins with one */
};

bool quest_takes(const struct quest *quest, const struct format *format)
{
    return quest->format == NULL || quest->format->scanner == format->scanner;
}

bool quest_is_for_number(const struct quest *quest)
{
    return quest->format == &format_scalar || quest->format == &format_tls_compact;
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
static bool is_ascii_text(struct text head)
{
    return head.length == 0 || (declassify_bool(head.octets[0] < 0x80) &&
                                encoding_is_clean_text(head.octets, head.length));
}

/* A key's numbers are anyone's choice, and may spell UTF-16 or the mark of another format. */
static bool resembles_other_input(struct text head)
{
    const struct encoding encoding = encoding_detect(head.octets, head.length);
    return encoding.mark_length > 0 || (encoding.unit > 1 && head.octets[0] < 0x80) ||
           lookalike_is_foreign_key(head);
}

/* The last claimant has it: a DNS key can begin like DER. In doubt, only a valid key is one. */
static const struct format *find_claimant(const struct quest *quest, struct text head)
{
    const struct format *claimant = NULL, *format;
    for (size_t i = 0; (format = format_at(i)) != NULL; i++)
        if (!format->text && format->recognise != NULL &&
            (format == &format_der || quest->reach == REACH_ALL) &&
            format->recognise(head.octets, head.length))
            claimant = format;
    if (claimant == NULL && tlv_size(head.octets, head.length) == head.length &&
        der_identify(head.octets, head.length).structure == DER_PARAMETERS)
        claimant = &format_der;
    const bool doubtful = claimant != NULL && resembles_other_input(head);
    return doubtful && !recognise_valid(claimant, head, quest->options) ? NULL : claimant;
}

/* Text and DER may hold a private key, which must not meet the readers of public ones. */
static bool is_private_der(struct text head)
{
    const enum der_structure structure = der_identify(head.octets, head.length).structure;
    return structure == DER_PKCS8 || structure == DER_SEC1;
}

static bool is_point(struct text head, const struct codec_options *options)
{
    return options->curve != NULL && bare_point_fits(options->curve, head.length) &&
           (declassify_bool(head.octets[0] <= LAST_POINT_TAG) || !recognise_sure_text(head)) &&
           !is_private_der(head) && recognise_valid(&format_point, head, options);
}

/* Unusual flags may begin like any other format. */
static bool is_rdata(struct text head, const struct codec_options *options)
{
    return head.length > DNS_RDATA_HEADER_SIZE &&
           declassify_bool(head.octets[DNS_RDATA_HEADER_SIZE - 1] == DNS_ALGORITHM_ECC) &&
           !is_private_der(head) && dns_rdata_is_whole(head.octets, head.length) &&
           recognise_valid(&format_dns_ecc_rdata, head, options);
}

/* The octets are valid as `proven`, which so takes the place of a format that only claims them. */
static bool overrule(const struct format **format, const struct format *proven, struct text head,
                     const struct codec_options *options, struct fault *fault)
{
    if (*format != NULL && recognise_valid(*format, head, options))
        return fault_set(fault, FAULT_SETTING,
                         "the input has two readings, as %s and as %s: name its format",
                         proven->name, (*format)->name);
    *format = proven;
    return true;
}

bool recognise_binary(const struct format **format, const struct quest *quest, struct text head,
                      struct fault *fault)
{
    const struct codec_options *options = quest->options;
    *format = NULL;
    if (quest->reach == REACH_TEXT)
        return true;
    if (!is_ascii_text(head))
        *format = find_claimant(quest, head);
    if (quest->reach == REACH_ALL && *format != &format_dns_ecc_rdata && is_rdata(head, options) &&
        !overrule(format, &format_dns_ecc_rdata, head, options, fault))
        return false;
    return !is_point(head, options) || overrule(format, &format_point, head, options, fault);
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
