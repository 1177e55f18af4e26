#include "codecs/xml/sieve.h"

#include <string.h>

enum {
    PIECE_SIZE = 16 * 1024,
    DOS_END_OF_FILE = 0x1a
};

#define EMPTY_COMMENT "<!---->"

static void put(struct xml_sieve *sieve, uint8_t c)
{
    struct buffer *text = &sieve->text;
    if (text->length + 1 < text->capacity)
        text->data[text->length++] = c;
    else
        buffer_append_octet(text, c);
}

/* Whether `c`, after `before`, shows what began like a tag's name to be prose. */
static bool spoils_name(uint8_t before, uint8_t c)
{
    if (before == '<')
        return c <= ' ' || strchr("<>=-.0123456789", c) != NULL;
    return c == '@' || (before == ':' && c == '/');
}

static bool ends_name(uint8_t c)
{
    return c == '>' || xml_is_space((char)c);
}

bool xml_opens_markup(const uint8_t *text, size_t length)
{
    if (length == 0 || text[0] != '<')
        return false;
    for (size_t at = 1; at < length; at++) {
        if (spoils_name(text[at - 1], text[at]))
            return false;
        if (ends_name(text[at]) || text[1] == '!' || text[1] == '?')
            break;
    }
    return true;
}

/* Line numbers after a dropped line end would be wrong, so a new piece must begin. */
static void drop(struct xml_sieve *sieve, uint8_t c)
{
    sieve->cut_soon |= c == '\n';
}

static void end_markup(struct xml_sieve *sieve)
{
    sieve->state = sieve->declarations > 0 ? SIEVE_TAG : SIEVE_TEXT;
}

static void begin_markup(struct xml_sieve *sieve, enum xml_sieve_state state)
{
    sieve->state = state;
    sieve->part_start = sieve->text.length;
    sieve->run = 0;
    if (sieve->declarations == 0) {
        sieve->markup_start = sieve->text.length;
        sieve->markup_line = sieve->lines + 1;
    }
}

static void in_text(struct xml_sieve *sieve, uint8_t c)
{
    const bool is_prose = sieve->depth == 0 && (c == '&' || c == ']' || (c < ' ' && c != '\n'));
    if (c == '<' || (c == '&' && !is_prose))
        begin_markup(sieve, c == '<' ? SIEVE_OPENING : SIEVE_REFERENCE);
    /* NUL and the DOS mark end some saved files. */
    put(sieve, is_prose || c == '\0' || c == DOS_END_OF_FILE ? ' ' : c);
}

static void count_depth(struct xml_sieve *sieve)
{
    const struct buffer *text = &sieve->text;
    if (text->data[sieve->markup_start + 1] == '/')
        sieve->depth -= sieve->depth > 0;
    else
        sieve->depth += text->data[text->length - 2] != '/';
}

static void in_tag(struct xml_sieve *sieve, uint8_t c)
{
    if (sieve->in_name && spoils_name(sieve->text.data[sieve->text.length - 1], c)) {
        sieve->text.length = sieve->markup_start;
        sieve->state = SIEVE_TEXT;
        sieve->in_name = false;
        in_text(sieve, c);
        return;
    }
    sieve->in_name &= !ends_name(c) && c != '"' && c != '\'';
    if (c == '<' && sieve->declarations > 0)
        begin_markup(sieve, SIEVE_OPENING);
    put(sieve, c);
    if (c == '"' || c == '\'') {
        sieve->state = SIEVE_VALUE;
        sieve->quote = c;
        sieve->part_start = sieve->text.length;
    } else if (c == '>' && !sieve->text.failed) {
        sieve->doctype_ended = sieve->declarations == 1;
        if (sieve->declarations > 0)
            sieve->declarations--;
        else
            count_depth(sieve);
        end_markup(sieve);
    }
}

static void in_opening(struct xml_sieve *sieve, uint8_t c)
{
    static const char comment[] = "<!--", cdata[] = "<![CDATA[";
    const size_t at = sieve->text.length - sieve->part_start;
    const bool is_cdata = at > 2 ? sieve->text.data[sieve->part_start + 2] == '[' : c == '[';
    const char *opening = is_cdata ? cdata : comment;

    if (at == 1 && c == '?') {
        buffer_append_text(&sieve->text, &EMPTY_COMMENT[1]);
        sieve->state = SIEVE_INSTRUCTION;
    } else if (c != (uint8_t)opening[at]) {
        sieve->declarations += at > 1;
        sieve->state = SIEVE_TAG;
        sieve->in_name = sieve->depth == 0 && sieve->declarations == 0;
        in_tag(sieve, c);
    } else {
        put(sieve, c);
        if (opening[at + 1] != '\0')
            return;
        sieve->state = is_cdata ? SIEVE_CDATA : SIEVE_COMMENT;
        if (!is_cdata)
            buffer_append_text(&sieve->text, "-->");
    }
}

static void in_value(struct xml_sieve *sieve, uint8_t c)
{
    if (c == sieve->quote) {
        sieve->state = SIEVE_TAG;
        put(sieve, c);
    } else if (sieve->state == SIEVE_OVERLONG) {
        drop(sieve, c);
    } else if (sieve->text.length - sieve->part_start < XML_MAX_VALUE) {
        put(sieve, c);
    } else {
        sieve->text.length = sieve->part_start;
        buffer_append_text(&sieve->text, XML_OVERLONG);
        sieve->state = SIEVE_OVERLONG;
        sieve->cut_soon = true;
    }
}

/* For markup that ends in `count` of `mark`, and then ">". */
static void await_end(struct xml_sieve *sieve, uint8_t c, uint8_t mark, size_t count)
{
    if (c == '>' && sieve->run >= count)
        end_markup(sieve);
    sieve->run = c == mark ? sieve->run + 1 : 0;
}

static void take(struct xml_sieve *sieve, uint8_t c)
{
    switch (sieve->state) {
    case SIEVE_TEXT:
        in_text(sieve, c);
        break;
    case SIEVE_REFERENCE:
        put(sieve, c);
        if (c == ';' || c <= ' ')
            end_markup(sieve);
        break;
    case SIEVE_OPENING:
        in_opening(sieve, c);
        break;
    case SIEVE_TAG:
        in_tag(sieve, c);
        break;
    case SIEVE_VALUE:
    case SIEVE_OVERLONG:
        in_value(sieve, c);
        break;
    case SIEVE_COMMENT:
        drop(sieve, c);
        await_end(sieve, c, '-', 2);
        break;
    case SIEVE_INSTRUCTION:
        drop(sieve, c);
        await_end(sieve, c, '?', 1);
        break;
    case SIEVE_CDATA:
        put(sieve, c);
        await_end(sieve, c, ']', 2);
        break;
    }
}

static void take_escaped(struct xml_sieve *sieve, uint8_t c)
{
    static const char hex[] = "0123456789ABCDEF";
    const char escape[] = {'_', hex[c >> 4], hex[c & 15]};
    for (size_t i = 0; i < sizeof escape && !sieve->text.failed; i++)
        take(sieve, (uint8_t)escape[i]);
}

static bool within_markup(const struct xml_sieve *sieve)
{
    return sieve->declarations > 0 || (sieve->state != SIEVE_TEXT && sieve->state != SIEVE_CDATA);
}

static bool must_stop(const struct xml_sieve *sieve)
{
    if (sieve->text.failed)
        return true;
    if (within_markup(sieve))
        return sieve->text.length - sieve->markup_start > XML_MAX_MARKUP;
    return sieve->text.length >= PIECE_SIZE ||
           (sieve->state == SIEVE_TEXT && (sieve->cut_soon || sieve->doctype_ended));
}

/* Takes input until a piece is ready or none is left. Every line end becomes a line feed. */
static bool fill(struct xml_sieve *sieve, bool *ended, struct fault *fault)
{
    while (!must_stop(sieve)) {
        if (sieve->input_length == 0) {
            if (!source_read(sieve->source, &sieve->input, &sieve->input_length, fault))
                return false;
            if ((*ended = sieve->input_length == 0))
                break;
        }
        const uint8_t c = *sieve->input++;
        sieve->input_length--;
        if (!xml_code_page_take(&sieve->code_page, c)) {
            take_escaped(sieve, c);
        } else if (c != '\n' || !sieve->after_return) {
            take(sieve, c == '\r' ? '\n' : c);
            sieve->lines += c == '\r' || c == '\n';
        }
        sieve->after_return = c == '\r';
    }
    return buffer_check(&sieve->text, fault);
}

/* Markup that is held is a DOCTYPE, or else cut short by the input's end or by the limit. */
static bool give_held(struct xml_sieve *sieve, struct xml_piece *piece, struct fault *fault)
{
    const size_t length = sieve->text.length - sieve->markup_start;
    if (length > XML_MAX_MARKUP)
        return fault_set(fault, FAULT_LIMIT,
                         "line %zu: a tag or DOCTYPE is over the limit of 1 MiB",
                         sieve->markup_line);
    if (!sieve->doctype_ended)
        return fault_set(fault, FAULT_TRUNCATED, "line %zu: the document ends within markup",
                         sieve->markup_line);
    *piece = (struct xml_piece){XML_PIECE_DOCTYPE, sieve->text.data + sieve->markup_start, length,
                                sieve->markup_line};
    sieve->held = sieve->doctype_ended = false;
    return true;
}

static bool start(struct xml_sieve *sieve, struct fault *fault)
{
    const uint8_t *head;
    size_t length;
    if (!source_head(sieve->source, &head, &length, fault))
        return false;
    sieve->code_page = xml_code_page_of(head, length);
    sieve->started = true;
    return true;
}

bool xml_sieve_next(struct xml_sieve *sieve, struct xml_piece *piece, struct fault *fault)
{
    if (sieve->held)
        return give_held(sieve, piece, fault);

    bool ended = false;
    sieve->text.length = 0;
    sieve->cut_soon = sieve->state == SIEVE_CDATA;
    *piece = (struct xml_piece){.kind = XML_PIECE_CONTENT, .line = sieve->lines + 1};
    if ((!sieve->started && !start(sieve, fault)) || !fill(sieve, &ended, fault))
        return false;

    sieve->held = sieve->doctype_ended || within_markup(sieve);
    if (!sieve->held && ended && sieve->text.length == 0)
        piece->kind = XML_PIECE_END;
    else if (!sieve->held && sieve->state == SIEVE_CDATA)
        piece->kind = XML_PIECE_CDATA;
    else if (!sieve->held) /* or Expat would keep back a last "]" */
        buffer_append_text(&sieve->text, EMPTY_COMMENT);
    piece->text = sieve->text.data;
    piece->length = sieve->held ? sieve->markup_start : sieve->text.length;
    return buffer_check(&sieve->text, fault);
}

void xml_sieve_free(struct xml_sieve *sieve)
{
    buffer_free(&sieve->text);
}
