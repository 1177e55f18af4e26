#include "codecs/jose/json.h"
#include "test/codecs/rfc7517.h"

TestSuite(jwk, .init = set_up, .fini = tear_down);

#define RSA "{\"kty\":\"RSA\",\"n\":\"AQAB\",\"x5c\":[\"" SPKI_1 SPKI_2 "\"]}"
#define WITH(members) "{\"kty\":\"EC\",\"crv\":\"P-256\"," members "}"

Test(jwk, is_found_wherever_json_has_it)
{
    static const char *const texts[] = {
        JWK,
        "\xef\xbb\xbf\r\n {\r\n" JWK_MEMBERS ",\"ext\":true,\"key_ops\":[],\"n\":-1.5e3}\r\n",
        "{\"keys\":[" RSA ",{\"kty\":\"EC\",\"crv\":\"BP-256\"},{\"kty\":\"OKP\"}," JWK "]}",
        "[" JWK "]",
        "{\"cnf\":{\"jwk\":" JWK "},\"x\":\"\\\"{\"}",
        "{\"a\":1}\n" JWK "\nuser@host:~$ ",
        "{ // the key of \"a\n /* } */ " JWK_MEMBERS "}",
        "{\"Y\":\"" JWK_Y "=\",\"\\u0078\":\"" JWK_X "\",\"Crv\":\"p-256\",\"kty\":\"EC-HSM\"}",
        "{\"jwk\":\"{\\\"kty\\\":\\\"EC\\\",\\\"crv\\\":\\\"P-256\\\",\\\"x\\\":\\\"" JWK_X
        "\\\",\\\"y\\\":\\\"" JWK_Y "\\\"}\"}",
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        expect_the_key(read_text(texts[i]), texts[i]);
}

Test(jwk, a_private_key_is_written_as_the_rfc_has_it)
{
    cr_assert(read_text(BIND_WITH("\n")), "%s", fault.text);
    cr_expect_str_eq(written(&format_jwk), JWK "\n");
    buffer_free(&out);
    cr_assert(format_write(&format_jwk, &out, &key, KEY_PRIVATE, &options, &fault));
    cr_expect_str_eq((char *)out.data, "{" JWK_MEMBERS ",\"d\":\"" JWK_D "\"}\n");
    cr_assert(read_from(read_file(VECTORS "/p224/key.pem"), NULL));
    expect_fault(format_write(&format_jwk, &out, &key, KEY_PUBLIC, &options, &fault), "cannot-hold",
                 "secp224r1", "P-224");
}

Test(jwk, a_broken_one_is_refused_by_member_and_line)
{
    static const struct refusal cases[] = {
        {"\n\n" WITH("\"x\":\"" JWK_X "\""), "syntax", "line 3: the JWK has no \"y\""},
        {WITH("\"d\":\"" JWK_D "\""), "syntax", "no \"x\""},
        {WITH("\"x\":\"" JWK_Y "\",\"y\":\"" JWK_X "\""), "y-off-curve", "\"x\" and \"y\""},
        {WITH("\"x\":1,\"y\":2"), "syntax", "not a string"},
        {WITH("\"x\":\"a*b\",\"y\":\"\""), "syntax", "'*'"},
        {"{" JWK_MEMBERS ",\"d\":\"" JWK_X "\"}", "mismatch", "\"d\""},
        {"{" JWK_MEMBERS ",\"d\":\"\"}", "private-range", "\"d\""},
        {"{" JWK_MEMBERS ",\"x\":\"" JWK_Y "\"}", "syntax", "two readings"},
        {"{\"kty\":\"RSA\"," JWK_MEMBERS "}", "syntax", "two readings"},
        {"{\"kty\":\"EC\"}", "syntax", "no \"crv\""},
        {"{" JWK_MEMBERS, "truncated", "ends before"},
        {"{" JWK_MEMBERS "\n\"use\":\"sig\"}", "syntax", "colon or a comma"},
        {"{" JWK_MEMBERS ",\nuse:\"sig\"}", "syntax", "line 2"},
        {"{" JWK_MEMBERS "]", "syntax", "']'"},
        {RSA, "no-key", "\"RSA\""},
        {"{\"kty\":\"EC\",\"crv\":\"P-192\"}", "no-key", "\"P-192\""},
        {"{\"name\":\"value\"}", "no-key", "no JWK"},
        {"{\"name\":", "no-key", "JSON ends"},
    };
    expect_refusals(cases, COUNT(cases), NULL);
}

Test(jwk, strings_give_their_keys_in_order)
{
    cr_expect_str_eq(keys_in("{\"a\":\"" PEM_WITH(
                         "\\r\\n") "\",\n\"b\":[" JWK ",\n\"" XML "\",\n"
                                   "\"" BIND_WITH("\\u000a") "\",\n\"257 3 13 " BASE64_XY
                                                             "\"]}\n" PEM),
                     "pem:1 jwk:2 xml11:3 bind:4 dnssec:5 pem:6 ");
    cr_expect_str_eq(keys_in("{\"page\":\"<html><p>a page that is no XML, and has no key\","
                             "\"key\":" JWK "}"),
                     "jwk:1 ");
    expect_fault(read_text("{\"a\":1,\n\"b\":\"-----BEGIN PUBLIC KEY-----\\n" SPKI_1 "\"}"),
                 "truncated", "in the JSON string on line 2", "cut PEM");
    expect_fault(read_octets("[\"" XML "\"]", sizeof XML + 3, &format_jwk), "no-key", "no JWK",
                 "xml");
}

Test(jwk, a_wrapped_binary_string_counts_only_if_nothing_else_does)
{
    cr_assert(set("curve", "P-256"));
    cr_expect_str_eq(keys_in("{\"PublicKey\":\"" SPKI_1 SPKI_2 "\"}"), "der:1 ");
    cr_expect_str_eq(keys_in("{\"id\":\"" HEX_D "\",\"key\":\"04" HEX_X HEX_Y "\"}"), "point:1 ");
    cr_expect_str_eq(keys_in("{\"a\":\"" BASE64_XY "\",\"b\":\"257 3 13 " BASE64_XY "\"}"),
                     "dnssec:1 ");
}

static bool read_padded(const char *before, size_t count, const char *after)
{
    struct buffer text = {0};
    buffer_append_text(&text, "[");
    for (size_t i = 0; i < count; i++)
        buffer_append_text(&text, before);
    buffer_append_text(&text, JWK);
    for (size_t i = 0; i < count; i++)
        buffer_append_text(&text, after);
    buffer_append_text(&text, "]");
    const bool read = read_octets(text.data, text.length, NULL);
    buffer_free(&text);
    return read;
}

Test(jwk, the_limits_are_the_stated_ones)
{
    enum {
        OWN_TOKENS = 10
    };
    expect_the_key(read_padded("[", JSON_DEPTH_LIMIT - 2, "]"), "deep");
    expect_fault(read_padded("[", JSON_DEPTH_LIMIT - 1, "]"), "limit", "64 deep", "deeper");
    expect_the_key(read_padded("", JSON_TOKEN_LIMIT - OWN_TOKENS, ",0"), "many");
    expect_fault(read_padded("", JSON_TOKEN_LIMIT - OWN_TOKENS + 1, ",0"), "limit", "values",
                 "more");
    expect_fault(read_padded("", JSON_SIZE_LIMIT / 16, "                "), "limit", "longer",
                 "long");
}
