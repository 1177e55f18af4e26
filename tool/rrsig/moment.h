/* Moments, as seconds since 1970, from the command line and from a signature's 32 bits. */
#ifndef TOOL_RRSIG_MOMENT_H
#define TOOL_RRSIG_MOMENT_H

#include "tool/cli/command.h"
#include "tool/rrsig/data/date.h"

#define MOMENT_FORMS_HELP                                                                          \
    "A TIME is YYYYMMDDHHMMSS, YYYYMMDD, YYYY-MM-DD or YYYY-MM-DDTHH:MM:SSZ in UTC,\n"             \
    "seconds since 1970, now, or an offset from now such as +30d or -1h.\n"

/* Leaves `moment` alone if the flag was not given. */
bool argument_moment(const struct invocation *invocation, const struct flag *flag, int64_t now,
                     int64_t *moment, struct fault *fault);

/* The moment nearest to `near` that has these low 32 bits (RFC 4034 section 3.1.5). */
int64_t moment_from_serial(uint32_t serial, int64_t near);

#endif
