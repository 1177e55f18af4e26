#include "tool/rrsig/moment.h"

#include "codecs/dns/word.h"
#include "tool/cli/arguments.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Copies the digits over those of YYYYMMDDHHMMSS, if the text has the pattern's shape. */
static bool match(char digits[DATE_TEXT_SIZE], const char *text, const char *pattern)
{
    snprintf(digits, DATE_TEXT_SIZE, "00000000000000");
    for (; *pattern != '\0'; pattern++, text++) {
        if (*pattern == '#' ? !isdigit((unsigned char)*text) : *pattern != *text)
            return false;
        if (*pattern == '#')
            *digits++ = *text;
    }
    return *text == '\0';
}

static bool parse(const char *text, int64_t now, int64_t *moment)
{
    static const char *const dates[] = {"##############",      "########",
                                        "####-##-##",          "####-##-##T##:##:##Z",
                                        "####-##-##T##:##:##", "####-##-## ##:##:##"};
    char digits[DATE_TEXT_SIZE];
    for (size_t i = 0; i < sizeof dates / sizeof *dates; i++)
        if (match(digits, text, dates[i]))
            return date_parse(moment, digits);

    uint32_t seconds = 0;
    if (word_to_number(word_of(text), UINT32_MAX, &seconds)) {
        *moment = seconds;
        return true;
    }
    const char *offset = strncmp(text, "now", 3) == 0 ? text + 3 : text;
    if (*offset != '\0' &&
        ((*offset != '+' && *offset != '-') || !word_to_ttl(word_of(offset + 1), &seconds)))
        return false;
    *moment = *offset == '-' ? now - seconds : now + seconds;
    return *moment >= 0;
}

bool argument_moment(const struct invocation *invocation, const struct flag *flag, int64_t now,
                     int64_t *moment, struct fault *fault)
{
    const char *text = argument_value(invocation, flag);
    return text == NULL || parse(text, now, moment) ||
           fault_set(fault, FAULT_SETTING,
                     "--%s: '%.40s' is not a time such as 20300131235959, 2030-01-31 or +30d",
                     flag->name, text);
}

int64_t moment_from_serial(uint32_t serial, int64_t near)
{
    const uint32_t ahead = serial - (uint32_t)near;
    return ahead <= INT32_MAX ? near + ahead : near + ahead - ((int64_t)1 << 32);
}
