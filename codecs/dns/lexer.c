#include "codecs/dns/lexer.h"

#include "codecs/text/digits.h"
#include "codecs/text/search.h"

#include <string.h>

/* lex_line has made the room. */
static inline void put(struct entry *entry, const char *text, size_t length)
{
    if (length > ENTRY_TEXT_LIMIT - entry->text.length) {
        length = ENTRY_TEXT_LIMIT - entry->text.length;
        entry->flaw = ENTRY_TOO_LONG;
    }
    memcpy(entry->text.data + entry->text.length, text, length);
    entry->text.length += length;
}

static void put_in_word(struct entry *entry, const char *text, size_t length)
{
    if (!entry->in_word) {
        if (entry->word_count > 0)
            put(entry, " ", 1);
        entry->last_word = entry->text.length;
        if (entry->word_count <= ENTRY_INDEXED_WORDS)
            entry->word_start[entry->word_count] = entry->text.length;
        entry->word_count += entry->text.length < ENTRY_TEXT_LIMIT;
        entry->in_word = true;
    }
    put(entry, text, length);
}

/* It means nothing to the lexer. That holds for every digit, so the answer is public. */
static bool is_ordinary(char c)
{
    return declassify_bool(((int8_t)c > ')') & (c != ';') & (c != '\\'));
}

static size_t count_ordinary(const char *text, size_t length)
{
    size_t count = 0;
    while (count < length && is_ordinary(text[count]))
        count++;
    return count;
}

/* The octets of a blank at the start of some text. Web pages indent with no-break spaces. */
static size_t blank_length(const char *text, size_t length)
{
    if (length >= 2 && text[0] == '\xc2' && text[1] == '\xa0')
        return 2;
    return length > 0 && (unsigned char)text[0] <= ' ';
}

/* The octets of a terminal's colour code, as `grep --color` leaves them, or 0. */
static size_t colour_length(const char *text, size_t length)
{
    if (length < 3 || text[0] != '\033' || text[1] != '[')
        return 0;
    size_t at = 2;
    while (at < length && (word_is_digit(text[at]) || text[at] == ';'))
        at++;
    return at < length && (text[at] == 'm' || text[at] == 'K') ? at + 1 : 0;
}

static bool is_indented(const char *text, size_t length)
{
    for (size_t at = 0, colour; at < length && !is_ordinary(text[at]); at += colour)
        if ((colour = colour_length(text + at, length - at)) == 0)
            return blank_length(text + at, length - at) > 0;
    return false;
}

/* Whether a line has one word, of digits and perhaps their padding. */
static bool is_digits_alone(const struct source_line *line)
{
    const struct text text = {(const uint8_t *)line->text, line->length};
    const size_t start = text_skip_space(text, 0);
    size_t end = start;
    while (end < text.length && layout_of(text.octets[end]) == LAYOUT_DIGIT)
        end++;
    while (end > start && text_has_at(text, end, "="))
        end++;
    return end > start && text_skip_space(text, end) == line->length;
}

/* No name server takes "#" or "//" for a comment, but people head files with them. */
static size_t remark_sign_length(const char *text, size_t length)
{
    if (declassify_bool(text[0] == '#'))
        return 1;
    return length >= 2 && declassify_bool((text[0] == '/') & (text[1] == '/')) ? 2 : 0;
}

/* "3f:a0:..." is part of OpenSSL's -text dump, perhaps of a private key: its digits are not read.
 */
static bool is_dump(const char *text, size_t length)
{
    for (size_t at = 2; at < length && at <= 8; at += 3)
        if (declassify_bool(text[at] != ':'))
            return false;
    return length >= 3;
}

/* For the first character of an entry. */
static bool begins_comment(struct entry *entry, const char *text, size_t length)
{
    if (entry->is_tail) /* a line of base64 may begin with "//" */
        return false;
    const size_t sign = remark_sign_length(text, length);
    if (!entry->exact)
        return sign > 0 || is_dump(text, length);
    entry->is_remark = sign > 0 && !entry->indented && sign < length &&
                       blank_length(text + sign, length - sign) == 0;
    return sign > 0 && !entry->is_remark;
}

static void note_blank(struct entry *entry, char c)
{
    if (c == ' ' || c == '\t' || entry->has_odd_blank)
        return;
    entry->has_odd_blank = true;
    entry->words_before_odd_blank = entry->word_count;
}

static void lex_separator(struct entry *entry, char c)
{
    entry->in_word = false;
    if (c == '(')
        entry->depth++;
    else if (c == ')' && entry->depth > 0)
        entry->depth--;
    else if (c == ')')
        entry->flaw = ENTRY_STRAY_PARENTHESIS;
    else
        entry->in_comment = true;
}

static void lex_word_character(struct entry *entry, char c)
{
    /* ldns leaves a quote in an owner name unescaped. */
    const bool in_owner = entry->in_word && entry->word_count == 1 && !entry->in_quotes;
    put_in_word(entry, &c, 1);
    if (c == '"' && !entry->escaped && !in_owner && !entry->is_remark)
        entry->in_quotes = !entry->in_quotes;
    entry->escaped = c == '\\' && !entry->escaped;
}

/* Returns the octets that it has used, of text that begins with no ordinary character. */
static size_t lex_special(struct entry *entry, const char *text, size_t length)
{
    const char c = text[0];
    const bool literal = entry->escaped || entry->in_quotes;
    const size_t blank = literal ? 0 : blank_length(text, length);
    if (blank > 0) {
        const size_t colour = colour_length(text, length);
        note_blank(entry, c);
        entry->in_word &= colour > 0;
        return colour > 0 ? colour : blank;
    }
    if (!literal && (c == ';' || ((c == '(' || c == ')') && !entry->is_remark) ||
                     (entry->word_count == 0 && begins_comment(entry, text, length))))
        lex_separator(entry, c);
    else
        lex_word_character(entry, c);
    return 1;
}

static void lex_text(struct entry *entry, const char *text, size_t length)
{
    for (size_t at = 0, used; at < length && !entry->in_comment; at += used) {
        used = count_ordinary(text + at, length - at);
        if (used == 0) {
            used = lex_special(entry, text + at, length - at);
        } else if (entry->word_count == 0 && begins_comment(entry, text + at, length - at)) {
            entry->in_comment = true;
        } else {
            put_in_word(entry, text + at, used);
            entry->escaped = false;
        }
    }
}

static void lex_line_end(struct entry *entry)
{
    entry->has_split_word |= entry->in_quotes != entry->escaped;
    if (entry->in_quotes)
        put(entry, entry->escaped ? "010" : "\\010", entry->escaped ? 3 : 4);
    entry->ended_long = entry->word_count > 0 && entry->text.length - entry->last_word >= WORD_LONG;
    entry->in_word = entry->in_quotes;
    entry->in_comment = entry->escaped = false;
}

static bool lex_line(struct entry *entry, const struct source_line *line, struct fault *fault)
{
    struct buffer *text = &entry->text;
    const size_t length = text->length;
    if (buffer_extend(text, line->length + sizeof " \\010") == NULL)
        return fault_out_of_memory(fault);
    text->length = length;
    lex_text(entry, line->text, line->length);
    if (line->ends)
        lex_line_end(entry);
    text->data[text->length] = '\0';
    return true;
}

static void begin(struct entry *entry, const struct source_line *line)
{
    entry->line = line->number;
    entry->indented = is_indented(line->text, line->length);
    entry->is_tail = entry->ended_long && !entry->exact && line->ends && is_digits_alone(line);
    entry->flaw = ENTRY_SOUND;
    entry->is_remark = entry->has_split_word = entry->has_odd_blank = false;
}

bool entry_is_open(const struct entry *entry)
{
    return entry->in_quotes || entry->depth > 0;
}

static void close_brackets(struct entry *entry)
{
    entry->depth = 0;
    entry->in_word = entry->in_quotes = entry->in_comment = entry->escaped = false;
}

bool entry_read_on(struct entry *entry, struct source *source, struct fault *fault)
{
    struct source_line line;
    while (source_read_line(source, &line, fault)) {
        if (line.text == NULL) {
            if (entry_is_open(entry))
                entry->flaw = entry->in_quotes ? ENTRY_OPEN_QUOTE : ENTRY_OPEN_PARENTHESIS;
            close_brackets(entry);
            return true;
        }
        if (line.starts && entry->word_count == 0 && entry->depth == 0)
            begin(entry, &line);
        if (!lex_line(entry, &line, fault))
            return false;
        if (line.ends && entry->word_count > 0)
            return true;
    }
    return false;
}

bool entry_read(struct entry *entry, struct source *source, struct fault *fault)
{
    entry->text.length = 0;
    entry->word_count = 0;
    close_brackets(entry);
    return entry_read_on(entry, source, fault);
}
