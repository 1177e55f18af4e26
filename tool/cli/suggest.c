#include "tool/cli/suggest.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_NAME = 40,
    FAR = 4,            /* edits from which nothing is suggested */
    AFFIX_DISTANCE = 3, /* of a name that the word begins or ends, or that begins the word */
    SHORTEST_AFFIX = 3
};

static size_t lesser(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Levenshtein's distance, with a swap of neighbours as one edit. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = lesser(lesser(cost[i - 1][j], cost[i][j - 1]) + 1,
                                cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = lesser(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

static size_t distance_to(const char *typed, const char *name)
{
    const size_t typed_length = strlen(typed), length = strlen(name);
    if (typed_length > LONGEST_NAME || length > LONGEST_NAME)
        return FAR;
    const size_t edits = edit_distance(typed, typed_length, name, length);
    if (edits <= (length + 1) / 3)
        return edits;
    const size_t common = lesser(typed_length, length);
    const bool affix =
        strncasecmp(typed, name, common) == 0 || strcasecmp(typed, name + length - common) == 0;
    return affix && common >= SHORTEST_AFFIX ? AFFIX_DISTANCE : FAR;
}

struct suggestion suggestion_for(const char *typed)
{
    return (struct suggestion){.typed = typed, .shown = typed, .distance = FAR};
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
    const size_t distance = name != NULL ? distance_to(suggestion->typed, name) : FAR;
    if (distance < suggestion->distance) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}

bool suggestion_refuse(const struct suggestion *suggestion, const char *noun, const char *prefix,
                       struct fault *fault)
{
    if (suggestion->best == NULL)
        return fault_set(fault, FAULT_SETTING, "'%.100s' is not %s", suggestion->shown, noun);
    return fault_set(fault, FAULT_SETTING, "'%.100s' is not %s; did you mean '%s%s'?",
                     suggestion->shown, noun, prefix, suggestion->best);
}
