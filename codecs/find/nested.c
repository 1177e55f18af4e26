#include "codecs/find/nested.h"

bool nested_open(struct nested *nested, const struct source *outer, struct text text,
                 size_t lines_before, enum reach reach, const struct codec_options *options,
                 struct fault *fault)
{
    *nested = (struct nested){.text = text, .memory = {text.octets, text.length}};
    struct source *source = source_new_within(outer, source_read_memory, &nested->memory, fault);
    if (source == NULL)
        return false;
    source_skip_lines(source, lines_before);
    nested->finder = finder_new(source, &(struct quest){NULL, reach, options}, fault);
    return nested->finder != NULL;
}

bool nested_xml_may_hold_key(struct text text)
{
    return text_has(text, "KeyValue") || text_has(text, "X509Certificate");
}

static bool is_broken_key(const struct nested *nested, const struct fault *fault)
{
    const struct format *format = finder_finding(nested->finder).format;
    if (fault->rule == FAULT_MEMORY || fault->rule == FAULT_LIMIT)
        return true;
    return fault->rule != FAULT_NO_KEY && finder_finding(nested->finder).certain &&
           (format != &format_xml || nested_xml_may_hold_key(nested->text));
}

enum scan_result nested_next(struct nested *nested, const struct quest *quest,
                             struct key_origin *origin, struct fault *fault)
{
    if (nested->finder == NULL)
        return SCAN_END;
    enum scan_result result;
    while ((result = finder_next(nested->finder, origin, fault)) == SCAN_KEY)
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
    finder_free(nested->finder);
    nested->finder = NULL;
}
