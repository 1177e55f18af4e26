/* How the reader finds a key in input that is not plainly one, and what it says if there is none.
 */
#include "test/codecs/rfc7517.h"

#include <openssl/evp.h>

TestSuite(find, .init = set_up, .fini = tear_down);

#define RECORD "example. IN DNSKEY 257 3 13 " BASE64_XY "\n"
#define EIGHT(text) text text text text text text text text
#define NBSP "\xc2\xa0"

static const struct {
    const struct format *format;
    const char *text;
} documents[] = {{&format_pem, PEM},
                 {&format_xml11, XML_WITH(" ") "\n"},
                 {&format_bind, BIND_WITH("\n")},
                 {&format_jwk, "{\n " JWK_MEMBERS "\n}\n"},
                 {&format_der, SPKI_1 "\n" SPKI_2 "\n"},
                 {&format_dnssec, RECORD}};

static void expect_either_way(struct buffer *text, const struct format *format)
{
    expect_the_key(read_octets(text->data, text->length, NULL), (char *)text->data);
    expect_the_key(read_octets(text->data, text->length, format), (char *)text->data);
    buffer_free(text);
}

Test(find, pasting_does_no_harm_in_any_text_format)
{
    static const struct {
        const char *before, *line_start, *blank, *after;
    } ways[] = {
        {"", "> ", " ", ""},
        {"", " >", " ", ""},
        {"On Monday, Bob\n<bob@example.org> wrote:\n", ">> > ", " ", "\nThanks (really\n"},
        {"", "\xe2\x80\x8b", NBSP, ""},
        {"\xef\xbb\xbf", "", "\xe3\x80\x80", ""},
        {"", "", "\xa0", ""},
        {"[root@host ~]# cat key\n", "", " ", "[root@host ~]# "},
        {"Here it is, as {promised}:\n\n```\n", "", " ", "```\n"},
        {"2026-12-24 10:00:00 INFO <main> key: ", "", " ", ""},
    };
    for (size_t i = 0; i < COUNT(documents) * COUNT(ways); i++) {
        const size_t way = i % COUNT(ways);
        const char *document = documents[i / COUNT(ways)].text;
        struct buffer text = {0};
        buffer_append_text(&text, ways[way].before);
        for (const char *c = document; *c != '\0'; c++) {
            buffer_append_text(&text, c == document || c[-1] == '\n' ? ways[way].line_start : "");
            if (*c == ' ')
                buffer_append_text(&text, ways[way].blank);
            else
                buffer_append(&text, c, 1);
        }
        buffer_append_text(&text, ways[way].after);
        const struct format *format = documents[i / COUNT(ways)].format;
        expect_either_way(&text, format != &format_dnssec ? format : NULL);
    }
}

Test(find, a_line_of_xml_may_begin_with_the_end_of_a_tag)
{
    expect_the_key(read_text(XML_WITH("\n")), "plain");
    expect_the_key(read_text("Bob wrote:\n> " XML_WITH("\n> ")), "quoted");
}

/* With libcrypto's base64, and as one line. */
static void wrap(struct buffer *text, bool hex)
{
    struct buffer wrapped = {0};
    for (size_t i = 0; hex && i < text->length; i++)
        buffer_printf(&wrapped, "%02X", text->data[i]);
    if (!hex)
        EVP_EncodeBlock(buffer_extend(&wrapped, (text->length + 2) / 3 * 4), text->data,
                        (int)text->length);
    buffer_free(text);
    *text = wrapped;
}

Test(find, any_document_may_be_wrapped_to_the_stated_depth)
{
    for (size_t i = 0; i < COUNT(documents) * 3; i++) {
        struct buffer text = {0};
        buffer_append_text(&text, documents[i / 3].text);
        for (size_t depth = 0; depth <= i % 3; depth++)
            wrap(&text, (i + depth) % 2 == 0);
        expect_either_way(&text, documents[i / 3].format);
    }
    struct buffer text = {0};
    buffer_append_text(&text, PEM);
    for (size_t depth = 0; depth < SOURCE_MOST_DEPTH; depth++)
        wrap(&text, false);
    expect_the_key(read_octets(text.data, text.length, NULL), "four deep");
    wrap(&text, false);
    expect_fault(read_octets(text.data, text.length, NULL), "limit", "4 deep", "five deep");
    buffer_free(&text);
}

static bool read_a_little(void *argument, uint8_t *octets, size_t size, size_t *length)
{
    return source_read_memory(argument, octets, size < 7 ? size : 7, length);
}

Test(find, a_wrapped_document_is_read_no_further_than_its_key)
{
    struct buffer text = {0};
    for (size_t i = 0; i < 40000; i++)
        buffer_append_text(&text, i == 2000 ? RECORD : "www IN TXT \"" NBSP "\"\n");
    wrap(&text, false);
    struct memory_input memory = {text.data, text.length};
    expect_the_key(key_read_from(&key, read_a_little, &memory, NULL, &options, &fault), "long");
    cr_expect_gt(memory.length, text.length * 3 / 4);
    text.data[30000] = '!';
    expect_fault(read_octets(text.data, text.length, NULL), "syntax", "column 30001: '!'",
                 "spoilt");
    buffer_free(&text);
}

Test(find, keys_inside_lines_come_in_order_and_once)
{
    cr_expect_str_eq(keys_in("log\na: " JWK " b: " JWK "\nc: " XML "\nd: " XML "\ne: " PEM),
                     "jwk:2 jwk:2 xml11:3 xml11:4 pem:5 ");
    cr_expect_str_eq(keys_in("KEY='" PEM_WITH("\\n") "' # a: b\n"), "pem:1 ");
    cr_expect_str_eq(keys_in("one: " SPKI_1 SPKI_2 "\n\ntwo:\n  " SPKI_1 "\n  " SPKI_2 ".\n"),
                     "der:1 der:4 ");
    cr_expect_str_eq(keys_in("; was " JWK "\n" RECORD), "dnssec:2 ");

    struct buffer text = {0};
    for (size_t i = 0; i < 30000; i++)
        buffer_append_text(&text, "a line of a log\n");
    buffer_append_text(&text, "key: " JWK);
    cr_expect_str_eq(keys_in((char *)text.data), "jwk:30001 ");
    buffer_free(&text);
}

Test(find, a_stretch_ends_with_its_key)
{
    static const char *const texts[] = {
        "Key:\n" SPKI_1 " \n" SPKI_2 " \n",
        "Key:\n04" HEX_X HEX_Y "\nBob\n",
        "Key:\n04" HEX_X "\n" HEX_Y "\nEd\n",
        "Key:\n3059301306072a8648ce3d020106082a8648ce3d03010703420004" HEX_X HEX_Y "\nBest\n",
    };
    cr_assert(set("curve", "P-256"));
    for (size_t i = 0; i < COUNT(texts); i++)
        expect_the_key(read_text(texts[i]), texts[i]);
}

Test(find, json_as_services_write_it)
{
    expect_the_key(read_text("{" JWK_MEMBERS ",\"d\":null,\"n\":null}"), "null");
    struct buffer text = {0};
    buffer_append_text(&text, "{\"Answer\":[{\"data\":\"\\\\# 68 01 01 03 0d");
    for (const char *hex = HEX_X HEX_Y; *hex != '\0'; hex += 2)
        buffer_printf(&text, " %.2s", hex);
    buffer_append_text(&text, "\"}]}");
    expect_the_key(read_text((char *)text.data), (char *)text.data);
    buffer_free(&text);
}

Test(find, a_bare_number_must_stand_alone)
{
    static const struct refusal cases[] = {
        {"Private key: " HEX_D, "syntax", "not hex or base64 alone"},
        {"{\"private\":\"" HEX_D "\"}", "no-key", "give its string alone"},
    };
    cr_assert(set("curve", "P-256"));
    expect_refusals(cases, COUNT(cases), &format_scalar);
}

Test(find, index_and_key_tag_choose)
{
    const char *zone = RECORD "example. IN DNSKEY 256 3 13 " BASE64_XY "\n" RECORD;
    cr_assert(set("index", "2"));
    cr_expect_str_eq(keys_in(zone), "dnssec:2 ");
    cr_expect_str_eq(keys_in("[\"" XML "\",\n\"" XML "\"]"), "xml11:2 ");
    expect_fault(read_text(PEM), "setting", "no key 2, as the input holds 1", "index");
    cr_assert(set("index", "") && set("key-tag", "40511"));
    cr_expect_str_eq(keys_in(zone), "dnssec:1 dnssec:3 ");
    expect_fault(read_text(JWK), "setting", "key tag 40511", "no record");
    cr_expect_not(set("index", "0") || set("key-tag", "65536") || set("encoding", "base32"));
}

/* As hex these are an X on P-256 or none, and as base64 one on P-384 or none. */
Test(find, two_readings_are_refused_and_hex_is_never_base64)
{
    static const char both[] = "0x4bf5122f344554c53bde2ebb8cd2b7e3d1600ad631c385a5d7cce23c7785459a";
    static const char as_hex[] = "6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d";
    static const char as_base64[] =
        "e77b9a9ae9e30b0dbdb6f510a264ef9de781501d7b6b92ae89eb059c5ab743db";
    expect_fault(read_octets(both + 2, 64, &format_tls_compact), "setting",
                 "as hex (tls-compact, 32 octets) and as base64 (tls-compact, 48 octets)", both);
    cr_expect(read_octets(both, 66, &format_tls_compact), "%s", fault.text);
    cr_expect(read_octets(as_hex, 64, &format_tls_compact), "%s", fault.text);
    expect_fault(read_octets(as_base64, 64, &format_tls_compact), "y-off-curve", "hex", as_base64);
    cr_assert(set("curve", "P-256"));
    cr_expect(read_octets(both + 2, 64, &format_tls_compact), "%s", fault.text);
}

Test(find, the_message_says_what_the_input_looks_like)
{
    static const struct refusal cases[] = {
        {"---- BEGIN SSH2 PUBLIC KEY ----\nAAAA\n", "no-key", "ssh-keygen -i"},
        {"AAAAE2VjZHNhLXNoYTItbmlzdHAyNTYAAAAIbmlzdHAyNTY=", "no-key", "ssh-keygen -e"},
        {"{\"key\":\"ecdsa-sha2-nistp256 AAAA\"}", "no-key", "ssh-keygen"},
        {"a5010203262001215820" HEX_X "225820" HEX_Y, "no-key", "COSE"},
        {"45434b3120000000" HEX_X HEX_Y, "no-key", "CNG"},
        {"{'kty': 'EC', 'crv': 'P-256'}", "no-key", "single quotes"},
        {"eyJhbGciOiJFUzI1NiJ9.e30." JWK_X JWK_Y, "no-key", "JWS"},
        {"044104" HEX_X HEX_Y, "no-key", "CKA_EC_POINT"},
        {"X = " HEX_X "\ny: " HEX_Y, "no-key", "coordinates"},
        {"00000000: 3059 3013 0607 2a86  0Y0...*.", "no-key", "xxd -p"},
        {"pub: " EIGHT("04:3a:") "\n  " EIGHT("04:3a:"), "no-key", "hex in groups"},
        {"[" EIGHT("48, 9, 119, 0, ") "1]", "no-key", "in decimal"},
        {"b'0Y0\\x13\\x06'", "no-key", "Python"},
        {"-----BEGIN%20PUBLIC%20KEY-----%0A", "no-key", "percent-encoded"},
        {"no key at all.", "no-key", "XML, JSON"},
        {"3006020101020102", "no-key", "signature"},
        {"04" HEX_X "O" HEX_Y, "no-key", "column 67: 'O' is no hex digit"},
        {SPKI_1 "\n!" SPKI_2, "no-key", "line 2, column 1: '!'"},
        {"04" HEX_X HEX_Y "0", "no-key", "odd number"},
        {"Public key: 04" HEX_X HEX_Y "\n", "no-key", "--curve"},
        {"-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n", "no-key",
         "only a domain's parameters"},
    };
    expect_refusals(cases, COUNT(cases), NULL);
    expect_fault(read_octets(PEM, strlen(PEM), &format_jwk), "no-key", "looks like pem", "named");
}

/* What the provider claims, it keeps from other providers. */
Test(find, random_octets_are_never_taken_for_ours)
{
    uint32_t state = 1;
    cr_assert(set("curve", "P-256"));
    for (size_t i = 0; i < 20000; i++) {
        uint8_t octets[100];
        struct memory_input memory = {octets, 24 + i % 77};
        for (size_t j = 0; j < memory.length; j++)
            octets[j] = (uint8_t)((state = state * 1664525 + 1013904223) >> 24);
        if (memory.length == 33 && (octets[0] | 1) == 3)
            continue; /* half of these are compressed points */
        struct key_origin origin;
        struct key_reader *reader =
            key_reader_open(source_read_memory, &memory, NULL, &options, &fault);
        const bool read = key_reader_next(reader, &origin, &fault) == SCAN_KEY &&
                          key_reader_load(reader, &key, &fault);
        if (read || key_reader_is_certain(reader))
            cr_assert_fail("input %zu: %s", i, fault.text);
        key_reader_close(reader);
    }
}
