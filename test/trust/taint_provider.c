/*
 * Runs a session under Valgrind. The provider taints the randomness that it draws, and the taint
 * follows the key out into each encoding and back in.
 */
#include "arith/taint.h"
#include "test/trust/session.h"
#include "test/trust/verdict.h"

#include <ctype.h>
#include <string.h>
#include <valgrind/memcheck.h>

/*
 * Where the lines and the fields of a text end is public, so a reader may compare a secret digit
 * with characters that are no digits. Valgrind allows just that if a letter keeps only its five
 * low bits tainted. The first and the last digit also hold bits of the DER around the secret.
 */
static void narrow_taint(uint8_t *text, uint8_t *taint, size_t first, size_t last, size_t length)
{
    declassify(text, length);
    for (size_t i = first; i <= last; i++)
        taint[i] = taint[i] != 0 && i > first && i < last && isalpha(text[i]) ? 0x1f : 0;
    REQUIRE(VALGRIND_SET_VBITS(text, taint, length) == 1);
}

/*
 * Hex, base64 and JSON are told apart by their layout alone, so every digit of theirs keeps all
 * seven bits tainted, be it a letter or not.
 */
static void widen_taint(uint8_t *text, uint8_t *taint, size_t first, size_t last, size_t length)
{
    declassify(text, length);
    for (size_t i = 0; i < length; i++)
        taint[i] = taint[i] != 0 && i >= first && i <= last ? 0x7f : 0;
    REQUIRE(VALGRIND_SET_VBITS(text, taint, length) == 1);
}

static void prepare_encoding(const struct session *session, const struct step *step)
{
    static uint8_t taint[8192];
    const size_t length = session->encoded_length;
    REQUIRE(length <= sizeof taint && VALGRIND_GET_VBITS(session->encoded, taint, length) == 1);
    size_t first = length, last = 0, count = 0;
    for (size_t i = 0; i < length; i++) {
        if (taint[i] == 0)
            continue;
        first = count++ == 0 ? i : first;
        last = i;
    }
    verdict(count >= 20, "%s, %s: the taint was lost on the way", session->vector, step->name);
    /* In base64, the first and the last digit also hold bits of the DER. */
    const size_t shared = step->encoding != NULL && step->variant != NULL;
    if (step->run == step_encode && (step->encoding != NULL || strcmp(step->format, "jwk") == 0))
        widen_taint(session->encoded, taint, first + shared, last - shared, length);
    else if (session->encoded_as_text)
        narrow_taint(session->encoded, taint, first, last, length);
}

static void check(struct session *session, const struct step *step)
{
    if (step->run == step_decode) /* libcrypto looks for the line ends itself */
        prepare_encoding(session, step);
    const unsigned before = VALGRIND_COUNT_ERRORS;
    step->run(session, step);
    verdict(VALGRIND_COUNT_ERRORS == before, "%s, %s: a branch or an address depends on a secret",
            session->vector, step->name);
    if (step->run == step_encode)
        prepare_encoding(session, step);
}

/* The usual decoder of base64, which the narrowed taint must still give away. */
static bool planted_table_is_caught(void)
{
    static volatile uint8_t values[256];
    uint8_t text[] = "key", taint[] = {0xff, 0xff, 0xff};
    narrow_taint(text, taint, 0, 2, sizeof taint);
    const unsigned before = VALGRIND_COUNT_ERRORS;
    values[0] = values[text[1]];
    return VALGRIND_COUNT_ERRORS > before;
}

int main(void)
{
    verdict(planted_table_is_caught(), "the planted table went unseen");
    each_step(is_short_form() ? SOME_DOMAINS : ALL_DOMAINS, check);
    return verdict_summary("taint-provider");
}
