#include "codecs/find/nested.h"

#include "codecs/reader.h"

bool nested_open(struct nested *nested, const struct source *outer, struct text text,
                 size_t lines_before, enum reach reach, const struct codec_options *options,
                 struct fault *fault)
{
    *nested = (struct nested){.text = text, .memory = {text.octets, text.length}};
    struct source *source = source_new_within(outer, source_read_memory, &nested->memory, fault);
    if (source == NULL)
        return false;
    source_skip_lines(source, lines_before);
    nested->reader = key_reader_open_nested(source, &(struct quest){NULL, reach, options}, fault);
    return nested->reader != NULL;
}

bool nested_xml_may_hold_key(struct text text)
{
    return text_has(text, "KeyValue") || text_has(text, "X509Certificate");
}

static bool is_broken_key(const struct nested *nested, const struct fault *fault)
{
    const struct format *format = key_reader_format(nested->reader);
    if (fault->rule == FAULT_MEMORY || fault->rule == FAULT_LIMIT)
        return true;
    return fault->rule != FAULT_NO_KEY && key_reader_is_certain(nested->reader) &&
           (format != &format_xml || nested_xml_may_hold_key(nested->text));
}

enum scan_result nested_next(struct nested *nested, const struct quest *quest,
                             struct key_origin *origin, struct fault *fault)
{
    if (nested->reader == NULL)
        return SCAN_END;
    enum scan_result result;
    while ((result = key_reader_next(nested->reader, origin, fault)) == SCAN_KEY)
        if (quest_takes(quest, origin->format))
            return SCAN_KEY;
    if (result == SCAN_FAULT && !is_broken_key(nested, fault))
        result = SCAN_END;
    nested_close(nested);
    origin->format = NULL;
    return result;
}

void nested_close(struct nested *nested)
{
    key_reader_close(nested->reader);
    nested->reader = NULL;
}
