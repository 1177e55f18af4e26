#include "codecs/find/peel.h"

#include "codecs/text/source.h"
#include "codecs/text/unicode.h"
#include "codecs/xml/code_page.h"

static bool refuse_binary(struct peeled *input, struct text head, struct fault *fault)
{
    input->evident = !source_is_nested(input->source) &&
                     lookalike_explain_octets(fault, head, input->quest->options);
    return !input->evident &&
           fault_set(
               fault, FAULT_NO_KEY,
               "the input is binary, and no elliptic-curve key in a format that is "
               "recognised (tls-compact and scalar must be named, and a point needs its curve)");
}

/* Whether input that is to be in a binary format is text instead. */
static bool is_text_for_binary(const struct peeled *input, struct text head)
{
    if (!recognise_sure_text(head))
        return encoding_is_plain_text(head.octets, head.length) && text_has_at(head, 0, "0x");
    /*
     * A valid key is that key, whatever it spells. But any text of the right length is likely to be
     * a valid bare number, and DER's scanner reads PEM too. So those three stay text, unless they
     * were wrapped, as 4646...46, or pass for UTF-16 without a mark, which is only a guess.
     */
    const struct format *named = input->quest->format;
    const struct encoding encoding = encoding_detect(head.octets, head.length);
    const bool guessed = encoding.unit > 1 && encoding.mark_length == 0;
    const bool takes_text = quest_is_for_number(input->quest) || named == &format_der;
    return (takes_text && input->wrapping == WRAPPING_NONE && !guessed) ||
           !recognise_valid(named, head, input->quest->options);
}

/* `format` receives the binary format of the input, or NULL if that is text. */
static bool sort_input(struct peeled *input, const struct format **format, struct fault *fault)
{
    const struct format *named = input->quest->format;
    struct text head;
    *format = NULL;
    if (named != NULL && named->text)
        return true;
    if (!source_head(input->source, &head.octets, &head.length, fault))
        return false;
    if (named != NULL) {
        *format = is_text_for_binary(input, head) ? NULL : named;
        return true;
    }
    if (!recognise_binary(format, input->quest, head, fault))
        return false;
    input->shape = lookalike_bare_shape(head, input->quest->options);
    return *format != NULL || recognise_any_text(head) || refuse_binary(input, head, fault);
}

/* In some code pages, the octets of a no-break space are letters. */
static bool take_as_text(struct peeled *input, struct text *head, struct fault *fault)
{
    if (!source_head(input->source, &head->octets, &head->length, fault))
        return false;
    if (text_has_at(*head, 0, "<?xml") &&
        xml_declares_foreign_code_page(head->octets, head->length))
        source_as_text(input->source);
    else
        source_as_pasted(input->source);
    return source_head(input->source, &head->octets, &head->length, fault);
}

bool peel(struct peeled *input, const struct format **format, struct text *head,
          struct fault *fault)
{
    while (sort_input(input, format, fault)) {
        enum wrapping wrapping;
        if (*format != NULL)
            return true;
        if (!take_as_text(input, head, fault) ||
            !recognise_wrapping(&wrapping, input->quest, *head, fault))
            return false;
        /* A number in hex need not be whole octets, so its format reads the text. */
        if (wrapping == WRAPPING_HEX && input->quest->format == &format_scalar)
            *format = &format_scalar;
        if (wrapping == WRAPPING_NONE || *format != NULL)
            return true;

        struct source *inside = source_new_unwrapped(input->source, wrapping, fault);
        if (inside == NULL)
            return false;
        input->source = inside;
        input->wrapping = wrapping;
    }
    return false;
}
