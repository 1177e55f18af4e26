#include "tool/rrsig/moment.h"

#include "codecs/dns/word.h"
#include "tool/cli/arguments.h"

#include <ctype.h>
#include <openssl/crypto.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    DAY = 86400
};

static const struct tm epoch = {.tm_year = 70, .tm_mday = 1};

/* Copies the digits over those of YYYYMMDDHHMMSS, if the text has the pattern's shape. */
static bool match(char digits[MOMENT_TEXT_SIZE], const char *text, const char *pattern)
{
    snprintf(digits, MOMENT_TEXT_SIZE, "00000000000000");
    for (; *pattern != '\0'; pattern++, text++) {
        if (*pattern == '#' ? !isdigit((unsigned char)*text) : *pattern != *text)
            return false;
        if (*pattern == '#')
            *digits++ = *text;
    }
    return *text == '\0';
}

static int two_digits(const char *digits)
{
    return 10 * (digits[0] - '0') + (digits[1] - '0');
}

static bool date_to_moment(const char *digits, int64_t *moment)
{
    const struct tm date = {
        .tm_year = 100 * two_digits(digits) + two_digits(digits + 2) - 1900,
        .tm_mon = two_digits(digits + 4) - 1,
        .tm_mday = two_digits(digits + 6),
        .tm_hour = two_digits(digits + 8),
        .tm_min = two_digits(digits + 10),
        .tm_sec = two_digits(digits + 12),
    };
    int days = 0, seconds = 0;
    if (!OPENSSL_gmtime_diff(&days, &seconds, &epoch, &date))
        return false;
    *moment = (int64_t)days * DAY + seconds;
    /* A day that does not exist comes back as another. */
    char again[MOMENT_TEXT_SIZE];
    return *moment >= 0 && strcmp(moment_to_text(again, *moment), digits) == 0;
}

bool moment_from_text(int64_t *moment, const char *text)
{
    char digits[MOMENT_TEXT_SIZE];
    return match(digits, text, "##############") && date_to_moment(digits, moment);
}

static bool parse(const char *text, int64_t now, int64_t *moment)
{
    static const char *const dates[] = {"##############",      "########",
                                        "####-##-##",          "####-##-##T##:##:##Z",
                                        "####-##-##T##:##:##", "####-##-## ##:##:##"};
    char digits[MOMENT_TEXT_SIZE];
    for (size_t i = 0; i < sizeof dates / sizeof *dates; i++)
        if (match(digits, text, dates[i]))
            return date_to_moment(digits, moment);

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

const char *moment_to_text(char text[MOMENT_TEXT_SIZE], int64_t moment)
{
    struct tm date = epoch;
    OPENSSL_gmtime_adj(&date, (int)(moment / DAY), (long)(moment % DAY));
    strftime(text, MOMENT_TEXT_SIZE, "%Y%m%d%H%M%S", &date);
    return text;
}
