#include "codecs/dns/lexer.h"

#include <string.h>

struct lexer {
    struct entry *entry;
    size_t depth; /* of parentheses */
    bool in_word, in_quotes, in_comment, escaped;
};

/* lex_line has made the room. */
static void put(struct entry *entry, char c)
{
    if (entry->text.length < ENTRY_TEXT_LIMIT)
        entry->text.data[entry->text.length++] = (uint8_t)c;
    else
        entry->flaw = ENTRY_TOO_LONG;
}

static void put_in_word(struct lexer *lexer, char c)
{
    struct entry *entry = lexer->entry;
    if (!lexer->in_word) {
        if (entry->word_count > 0)
            put(entry, ' ');
        if (entry->word_count <= ENTRY_INDEXED_WORDS)
            entry->word_start[entry->word_count] = entry->text.length;
        entry->word_count += entry->text.length < ENTRY_TEXT_LIMIT;
        lexer->in_word = true;
    }
    put(entry, c);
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
    size_t at = 0;
    for (size_t colour; (colour = colour_length(text + at, length - at)) > 0;)
        at += colour;
    return blank_length(text + at, length - at) > 0;
}

/*
 * No name server takes these, but people head files with them. A line such as "3f:a0:..." is part
 * of OpenSSL's -text dump, perhaps of a private key, so its digits are never looked at.
 */
static bool is_foreign_comment(const char *text, size_t length)
{
    return text[0] == '#' || (length >= 2 && text[0] == '/' && text[1] == '/') ||
           (length >= 3 && text[2] == ':');
}

static void lex_separator(struct lexer *lexer, char c)
{
    lexer->in_word = false;
    if (c == '(')
        lexer->depth++;
    else if (c == ')' && lexer->depth > 0)
        lexer->depth--;
    else if (c == ')')
        lexer->entry->flaw = ENTRY_STRAY_PARENTHESIS;
    else
        lexer->in_comment = true;
}

static void lex_word_character(struct lexer *lexer, char c)
{
    /* ldns leaves a quote in an owner name unescaped. */
    const bool in_owner = lexer->in_word && lexer->entry->word_count == 1 && !lexer->in_quotes;
    put_in_word(lexer, c);
    if (c == '"' && !lexer->escaped && !in_owner)
        lexer->in_quotes = !lexer->in_quotes;
    lexer->escaped = c == '\\' && !lexer->escaped;
}

static void lex_text(struct lexer *lexer, const char *text, size_t length)
{
    for (size_t i = 0; i < length && !lexer->in_comment; i++) {
        const char c = text[i];
        const bool literal = lexer->escaped || lexer->in_quotes;
        const size_t blank = literal ? 0 : blank_length(text + i, length - i);
        const size_t colour = blank > 0 ? colour_length(text + i, length - i) : 0;
        if (colour > 0) {
            i += colour - 1;
        } else if (blank > 0) {
            lexer->in_word = false;
            i += blank - 1;
        } else if (!literal &&
                   (c == '(' || c == ')' || c == ';' ||
                    (lexer->entry->word_count == 0 && is_foreign_comment(text + i, length - i)))) {
            lex_separator(lexer, c);
        } else {
            lex_word_character(lexer, c);
        }
    }
}

static void lex_line_end(struct lexer *lexer)
{
    if (lexer->in_quotes)
        for (const char *c = lexer->escaped ? "010" : "\\010"; *c != '\0'; c++)
            put(lexer->entry, *c);
    lexer->in_word = lexer->in_quotes;
    lexer->in_comment = lexer->escaped = false;
}

static bool lex_line(struct lexer *lexer, const struct source_line *line, struct fault *fault)
{
    struct buffer *text = &lexer->entry->text;
    const size_t length = text->length;
    if (buffer_extend(text, line->length + sizeof " \\010") == NULL)
        return fault_out_of_memory(fault);
    text->length = length;
    lex_text(lexer, line->text, line->length);
    if (line->ends)
        lex_line_end(lexer);
    text->data[text->length] = '\0';
    return true;
}

bool entry_read(struct entry *entry, struct source *source, struct fault *fault)
{
    struct lexer lexer = {.entry = entry};
    struct source_line line;
    entry->text.length = 0;
    entry->word_count = 0;
    while (source_read_line(source, &line, fault)) {
        if (line.text == NULL) {
            if (lexer.in_quotes || lexer.depth > 0)
                entry->flaw = lexer.in_quotes ? ENTRY_OPEN_QUOTE : ENTRY_OPEN_PARENTHESIS;
            return true;
        }
        if (line.starts && entry->word_count == 0 && lexer.depth == 0) {
            entry->line = line.number;
            entry->indented = is_indented(line.text, line.length);
            entry->flaw = ENTRY_SOUND;
        }
        if (!lex_line(&lexer, &line, fault))
            return false;
        if (line.ends && entry->word_count > 0 && lexer.depth == 0 && !lexer.in_quotes)
            return true;
    }
    return false;
}

struct word entry_words_from(const struct entry *entry, size_t index)
{
    if (index >= entry->word_count)
        return word_of("");
    const size_t start = entry->word_start[index];
    return (struct word){(const char *)entry->text.data + start, entry->text.length - start};
}

struct word entry_word(const struct entry *entry, size_t index)
{
    struct word word = entry_words_from(entry, index);
    if (index + 1 < entry->word_count)
        word.length = entry->word_start[index + 1] - entry->word_start[index] - 1;
    return word;
}
