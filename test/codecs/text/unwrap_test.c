#include "codecs/text/unwrap.h"
#include "test/codecs/support.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

TestSuite(wrapping, .init = set_up, .fini = tear_down);

static bool take_off(enum wrapping wrapping, const char *text)
{
    buffer_free(&out);
    return unwrap(&out, wrapping, (const uint8_t *)text, strlen(text), true, &fault);
}

static enum wrapping guess(const char *text)
{
    const struct wrapping_shape shape = wrapping_survey((const uint8_t *)text, strlen(text));
    return wrapping_of_shape(&shape);
}

Test(wrapping, the_vectors_of_rfc_4648_go_both_ways)
{
    static const char *const vectors[][WRAPPING_COUNT] = {
        {"f", "66", "Zg==", "Zg"},
        {"fo", "666f", "Zm8=", "Zm8"},
        {"foo", "666f6f", "Zm9v", "Zm9v"},
        {"foobar", "666f6f626172", "Zm9vYmFy", "Zm9vYmFy"},
        {"\x14\xfb\x9c\x03\xd9\x7e", "14fb9c03d97e", "FPucA9l+", "FPucA9l-"},
        {"\xff\xff\xfe", "fffffe", "///+", "___-"}};
    for (size_t i = 0; i < COUNT(vectors); i++) {
        const char *octets = vectors[i][WRAPPING_NONE];
        for (enum wrapping wrapping = WRAPPING_HEX; wrapping < WRAPPING_COUNT; wrapping++) {
            buffer_free(&out);
            wrapping_put_on(&out, wrapping, (const uint8_t *)octets, strlen(octets));
            cr_expect_str_eq((char *)out.data, vectors[i][wrapping]);
            cr_expect_eq(out.length, wrapping_length(wrapping, strlen(octets)));
            cr_assert(take_off(wrapping, vectors[i][wrapping]), "%s", fault.text);
            cr_expect_str_eq((char *)out.data, octets);
        }
    }
}

Test(wrapping, hex_is_read_as_programs_print_it)
{
    static const char *const spellings[] = {"0A0b30",
                                            "0x0a0b30\r\n",
                                            "0X0A0B30",
                                            "0a:0b:\n    30",
                                            "0A-0B-30",
                                            "0x0a, 0x0b,\n0x30,",
                                            "\\x0a\\x0b\\x30",
                                            "\\x0a0b30",
                                            "0a0b 30",
                                            "0a0\nb30",
                                            "\"0a0b30\"\n",
                                            "> 0a0b\n> 30",
                                            "# the key\n0a0b30 \n\n",
                                            "```\n0a0b30\n```\n",
                                            "$ xxd -p key\n0a0b30"};
    for (size_t i = 0; i < COUNT(spellings); i++) {
        cr_expect_eq(guess(spellings[i]), WRAPPING_HEX, "%s", spellings[i]);
        cr_assert(take_off(WRAPPING_HEX, spellings[i]), "%s: %s", spellings[i], fault.text);
        cr_expect_str_eq((char *)out.data, "\x0a\x0b\x30", "%s", spellings[i]);
    }
}

Test(wrapping, what_could_shift_or_lose_a_digit_is_refused)
{
    static const struct {
        enum wrapping wrapping;
        const char *text, *rule, *words;
    } cases[] = {
        {WRAPPING_HEX, "0a0b3", "truncated", "odd number"},
        {WRAPPING_HEX, "0xa, 0xb", "syntax", "half an octet"},
        {WRAPPING_HEX, "a:b:30", "syntax", "half an octet"},
        {WRAPPING_HEX, "0a\n1x0b", "syntax", "line 2, column 2: 'x'"},
        {WRAPPING_HEX, "0aO0", "syntax", "'O' is not a hex digit"},
        {WRAPPING_BASE64, "Zm9vY", "truncated", "group of four"},
        {WRAPPING_BASE64, "Zg=", "truncated", "group of four"},
        {WRAPPING_BASE64, "Zh", "syntax", "spare bits"},
        {WRAPPING_BASE64, "Zg==Zg==", "syntax", "after its padding"},
        {WRAPPING_BASE64, "Zm9v=", "syntax", "padding where none belongs"},
        {WRAPPING_BASE64, "ab+_", "syntax", "mixes"},
        {WRAPPING_BASE64, "Zm*v", "syntax", "column 3: '*'"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_fault(take_off(cases[i].wrapping, cases[i].text), cases[i].rule, cases[i].words,
                     cases[i].text);
}

Test(wrapping, words_and_records_are_not_base64)
{
    cr_expect_eq(guess("257 3 13 Zm9vYmFy"), WRAPPING_NONE);
    cr_expect_eq(guess("here is my key"), WRAPPING_NONE);
    cr_expect_eq(guess("# only a comment\n"), WRAPPING_NONE);
    cr_expect_eq(guess("Zm9v YmFy\nZg=="), WRAPPING_BASE64);
}
