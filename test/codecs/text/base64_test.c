#include "codecs/text/base64.h"
#include "test/codecs/support.h"

#include <openssl/evp.h>

TestSuite(base64, .init = set_up, .fini = tear_down);

Test(base64, agrees_with_libcrypto_on_every_octet_and_length)
{
    uint8_t octets[258], expected[400];
    for (size_t i = 0; i < sizeof octets; i++)
        octets[i] = (uint8_t)(i * 167 + 13);
    for (size_t length = 0; length <= sizeof octets; length++) {
        const size_t size = (size_t)EVP_EncodeBlock(expected, octets, (int)length);
        buffer_free(&out);
        base64_encode(&out, octets, length);
        cr_assert_str_eq((const char *)out.data, (const char *)expected);
        buffer_free(&out);
        cr_assert(base64_decode(&out, (const char *)expected, size, &fault));
        cr_assert(out.length == length && memcmp(out.data, octets, length) == 0);
    }
}

Test(base64, takes_only_the_alphabet_and_white_space)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (int c = 1; c < 256; c++) {
        const char as_digit[] = {(char)c, 'A', 'A', 'A'},
                   as_space[] = {'A', 'A', '=', (char)c, '='};
        cr_expect_eq(base64_decode(&out, as_digit, 4, &fault), strchr(digits, c) != NULL);
        cr_expect_eq(base64_decode(&out, as_space, 5, &fault), strchr(" \t\n\v\f\r", c) != NULL);
    }
}

Test(base64, names_the_place_of_a_fault_and_appends_nothing)
{
    static const char *const cases[][2] = {
        {"Zm9v*mFy", "character 5 of the base64 is not"},
        {"Zm9vYg", "character 6 of the base64 ends"},
        {"Zm9vYg=", "character 6 of the base64 ends"},
        {"Zm9vY===", "character 6 of the base64 is padding"},
        {"Zm9v=", "character 5 of the base64 is padding"},
        {"Zg===", "character 5 of the base64 is padding"},
        {"Zg==Zg==", "character 5 of the base64 follows"},
        {"Zh==", "character 2 of the base64 has spare bits"},
        {"Zm9=", "character 3 of the base64 has spare bits"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        expect_fault(base64_decode(&out, cases[i][0], strlen(cases[i][0]), &fault), "syntax",
                     cases[i][1], cases[i][0]);
        cr_expect_eq(out.length, 0);
    }
}

Test(base64, wraps_lines)
{
    base64_encode_lines(&out, OCTETS("foobarf"), 8);
    cr_expect_str_eq((const char *)out.data, "Zm9vYmFy\nZg==\n");
}
