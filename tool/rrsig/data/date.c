#include "tool/rrsig/data/date.h"

#include <openssl/crypto.h>
#include <string.h>
#include <time.h>

enum {
    DAY = 86400,
    DATE_DIGITS = 14
};

static const struct tm epoch = {.tm_year = 70, .tm_mday = 1};

static int two_digits(const char *digits)
{
    return 10 * (digits[0] - '0') + (digits[1] - '0');
}

bool date_parse(int64_t *moment, const char *text)
{
    if (strlen(text) != DATE_DIGITS || strspn(text, "0123456789") != DATE_DIGITS)
        return false;
    const struct tm date = {
        .tm_year = 100 * two_digits(text) + two_digits(text + 2) - 1900,
        .tm_mon = two_digits(text + 4) - 1,
        .tm_mday = two_digits(text + 6),
        .tm_hour = two_digits(text + 8),
        .tm_min = two_digits(text + 10),
        .tm_sec = two_digits(text + 12),
    };
    int days = 0, seconds = 0;
    if (!OPENSSL_gmtime_diff(&days, &seconds, &epoch, &date))
        return false;
    *moment = (int64_t)days * DAY + seconds;
    /* A day that does not exist comes back as another. */
    char again[DATE_TEXT_SIZE];
    return *moment >= 0 && strcmp(date_to_text(again, *moment), text) == 0;
}

const char *date_to_text(char text[DATE_TEXT_SIZE], int64_t moment)
{
    struct tm date = epoch;
    OPENSSL_gmtime_adj(&date, (int)(moment / DAY), (long)(moment % DAY));
    strftime(text, DATE_TEXT_SIZE, "%Y%m%d%H%M%S", &date);
    return text;
}
