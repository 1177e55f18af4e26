/* The data of every type of record, as `rrsig` reads it. What it prints must read back the same. */
#include "codecs/text/source.h"
#include "test/fuzz/support/check.h"
#include "tool/rrsig/data/data.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "failed: %s\n", what);
    abort();
}

/* Reads on to the next record that is sound. */
static bool next_record(struct master *master, struct buffer *wire, struct buffer *text)
{
    struct fault fault;
    while (master_next(master, &fault) == SCAN_KEY)
        if (!master->is_prose && master->flaw.rule == FAULT_NONE && master->type_code != 0 &&
            data_read(wire, text, master, master->type_code, &fault))
            return true;
    return false;
}

static void start(struct master *master, struct memory_input *memory)
{
    struct fault fault = {0};
    *master = (struct master){.source = source_new(source_read_memory, memory, &fault),
                              .entry.exact = true};
    require(master->source != NULL, "no source");
}

static void finish(struct master *master)
{
    source_free(master->source);
    master_clear(master);
}

static void check_text(const struct buffer *wire, const struct buffer *text)
{
    struct buffer line = {0}, wire_again = {0}, text_again = {0};
    buffer_printf(&line, ". 0 %s\n", (const char *)text->data);
    struct memory_input memory = {line.data, line.length};
    struct master master;
    start(&master, &memory);
    require(next_record(&master, &wire_again, &text_again) && wire_again.length == wire->length &&
                memcmp(wire_again.data, wire->data, wire->length) == 0,
            (const char *)line.data);
    finish(&master);
    buffer_free(&line);
    buffer_free(&wire_again);
    buffer_free(&text_again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct memory_input memory = {data, size};
    struct buffer wire = {0}, text = {0};
    struct master master;
    start(&master, &memory);
    while (next_record(&master, &wire, &text))
        check_text(&wire, &text);
    finish(&master);
    buffer_free(&wire);
    buffer_free(&text);
    return 0;
}
