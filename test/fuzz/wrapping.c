/* Hex and base64: the same octets however the text is cut, and what is put on comes off. */
#include "codecs/text/unwrap.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check(bool condition)
{
    if (!condition)
        abort();
}

static void check_pieces(enum wrapping wrapping, const uint8_t *text, size_t length)
{
    struct buffer whole = {0};
    struct fault fault;
    struct unwrapper unwrapper = {.wrapping = wrapping};
    const bool sound = unwrap(&whole, wrapping, text, length, true, &fault);
    size_t total = 0;
    bool fed = true;
    for (size_t at = 0; fed && at < length; at++) {
        uint8_t octet;
        size_t count;
        fed = unwrapper_feed(&unwrapper, &octet, &count, text + at, 1, &fault);
        check(count == 0 || (total < whole.length && octet == whole.data[total++]));
    }
    check(total == whole.length && sound == (fed && unwrapper_finish(&unwrapper, &fault)));
    buffer_free(&whole);
}

static void check_trip(enum wrapping wrapping, const uint8_t *octets, size_t length)
{
    struct buffer text = {0}, back = {0};
    struct fault fault;
    wrapping_put_on(&text, wrapping, octets, length);
    const struct wrapping_shape shape = wrapping_survey(text.data, text.length);
    /* A few digits of base64 may spell "0x". */
    check(wrapping == WRAPPING_HEX ? shape.hex : shape.base64 || shape.prefixed);
    check(unwrap(&back, wrapping, text.data, text.length, true, &fault) && back.length == length &&
          (length == 0 || memcmp(back.data, octets, length) == 0));
    buffer_free(&text);
    buffer_free(&back);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    (void)wrapping_survey(data, size);
    for (enum wrapping wrapping = WRAPPING_HEX; wrapping < WRAPPING_COUNT; wrapping++) {
        check_pieces(wrapping, data, size);
        check_trip(wrapping, data, size);
    }
    return 0;
}
