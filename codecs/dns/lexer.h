/*
 * Cuts a master file (RFC 1035 section 5.1) into entries, and those into words. The text may hold
 * a private key, so no branch tells one digit of hex or base64 from another.
 */
#ifndef CODECS_DNS_LEXER_H
#define CODECS_DNS_LEXER_H

#include "codecs/dns/word.h"
#include "codecs/text/source.h"

enum {
    ENTRY_INDEXED_WORDS = 8,     /* owner, TTL, class, type and four of RDATA */
    ENTRY_TEXT_LIMIT = 5 * 65536 /* any RDATA, even with every octet as \DDD */
};

enum entry_flaw {
    ENTRY_SOUND,
    ENTRY_TOO_LONG, /* the text is cut short */
    ENTRY_STRAY_PARENTHESIS,
    ENTRY_OPEN_PARENTHESIS, /* these two swallow the rest of the input */
    ENTRY_OPEN_QUOTE
};

/* A line, or lines joined by parentheses. Zero it before the first use; free `text` at the end. */
struct entry {
    /* Set it if the text must be a zone, and no line that BIND reads may pass for a comment. */
    bool exact;

    size_t line;
    bool indented;
    enum entry_flaw flaw;
    /* The words with their quotes and escapes, and one space between each two. No comments. */
    struct buffer text;
    size_t word_count;
    size_t word_start[ENTRY_INDEXED_WORDS + 1];

    /* Where we are more lenient than BIND. */
    bool is_remark;      /* with `exact`: it begins as "#word", and its brackets are letters */
    bool has_split_word; /* a line ends within quotes, or after a backslash */
    bool has_odd_blank;  /* a no-break space, a control character or a colour code */
    size_t words_before_odd_blank;

    /* Digits alone, below a line that ends in a long word: perhaps more of a private key. */
    bool is_tail;

    size_t depth;     /* of parentheses */
    size_t last_word; /* its start */
    bool ended_long;  /* the line before */
    bool in_word, in_quotes, in_comment, escaped;
};

/* Reads to the end of the next line that has a word. At the end of the input word_count is 0. */
bool entry_read(struct entry *entry, struct source *source, struct fault *fault);

/* While a parenthesis or a quote is open, the caller may add a line. */
bool entry_is_open(const struct entry *entry);
bool entry_read_on(struct entry *entry, struct source *source, struct fault *fault);

/* All words from one on, or that one; empty if there is none. index < ENTRY_INDEXED_WORDS. */
static inline struct word entry_words_from(const struct entry *entry, size_t index)
{
    if (index >= entry->word_count)
        return word_of("");
    const size_t start = entry->word_start[index];
    return (struct word){(const char *)entry->text.data + start, entry->text.length - start};
}

static inline struct word entry_word(const struct entry *entry, size_t index)
{
    struct word word = entry_words_from(entry, index);
    if (index + 1 < entry->word_count)
        word.length = entry->word_start[index + 1] - entry->word_start[index] - 1;
    return word;
}

#endif
