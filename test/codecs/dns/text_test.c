/* Zone files, BIND's private keys, recognition and settings. The key is that of RFC 6605, 6.1. */
#include "codecs/dns/rdata.h"
#include "codecs/text/source.h"
#include "test/codecs/dns/rfc6605.h"
#include "test/codecs/support.h"

#include <openssl/crypto.h>

#define HEX                                                                                        \
    "0101030d 1a88c88615d437fbb8bf9e1942a1929f28562706ae6c2bd399e7b1bfb6d1e9e 7"                   \
    "5B92B4AA42917AE1C61B701EF035C3FE7BE3009CBAFE5A2F71316C902DCF0D00"
#define SECRET "GU6SnQ/Ou+xC5RumuIUIuJZteXT2z0O/ok1s38Et6mQ="
#define BIND_HEAD "Private-key-format: v1.3\nAlgorithm: 13 (ECDSAP256SHA256)\n"
#define BIND BIND_HEAD "PrivateKey: " SECRET "\n"
#define RSA_BIND "Private-key-format: v1.3\nAlgorithm: 8 (RSASHA256)\nModulus: AQAB\n"
#define LABEL "abcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyzabcdefghijk" /* 63 */
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define ZEROS "00000000000000000000000000000000"

enum {
    TAG = 55648,
    NO_TTL = -1
};

TestSuite(dns_text, .init = set_up, .fini = tear_down);

static void expect_the_key(bool read, const char *what)
{
    cr_assert(read, "%s: %s", what, fault.text);
    cr_expect_not_null(strstr(written(&format_dnssec), " 3 13 " KEY "\n"), "%s", what);
}

Test(dns_text, every_spelling_of_a_record_gives_the_same_key)
{
    static const struct {
        const char *text, *owner;
        int64_t ttl;
    } cases[] = {
        {RECORD, "example.net.", 3600},
        {"Example.NET. in 1H dnskey " RDATA, "Example.NET.", 3600},
        {"a. DNSKEY 257 3 13 ( ; (\r\n" HALF1 " ;\"\r\n\r\n" HALF2 ");x\r\n", "a.", NO_TTL},
        {"; old Mac\ra. 1 DNSKEY (257\r3 13 " KEY ")\r", "a.", 1},
        {"a. CDNSKEY 257 3 ecdsap256sha256 " KEY, "a.", NO_TTL},
        {"a. IN KEY ZONE|KSK DNSSEC 013 " KEY, "a.", NO_TTL},
        {"a. CLASS1 TYPE48 \\# 68 " HEX, "a.", NO_TTL},
        {"a. IN DNSKEY \\# 68 (\n" HEX "\n)", "a.", NO_TTL},
        {"$ORIGIN net.\n$origin example\n$TTL 1w2d3h4m5s\n@ DNSKEY " RDATA, "example.net.", 788645},
        {"a. " ZEROS "60 CLASS" ZEROS "1 TYPE" ZEROS "48 " ZEROS RDATA, "a.", 60},
        {"$TTL " ZEROS "1W2d3H4m5S\na. DNSKEY " RDATA, "a.", 788645},
        {"$ORIGIN a.\nkey 5 A 192.0.2.1\n$ORIGIN b.\n\tDNSKEY " RDATA, "key.a.", 5},
        {"$TTL 7\na. 5 A 192.0.2.1\n  IN DNSKEY " RDATA, "a.", 7},
        {"$ORIGIN a.\nkey IN KEY " RDATA, "key.a.", NO_TTL},
        {"$ORIGIN a.\n256 3 DNSKEY " RDATA, "256.a.", 3},
        {"$ORIGIN a.\nin DNSKEY " RDATA, "in.a.", NO_TTL},
        {"example 60 DNSKEY " RDATA, "example.", 60},
        {"in IN DNSKEY " RDATA, "in.", NO_TTL},
        {". DNSKEY " RDATA, ".", NO_TTL},
        {"a\\.b\\ \\059\\(. DNSKEY " RDATA, "a\\046b\\032\\059\\040.", NO_TTL},
        {"a\"b. DNSKEY " RDATA, "a\\034b.", NO_TTL},
        {"\033[01;31m\033[Kex\033[mample \033[1mDNS\033[0mKEY " RDATA, "example.", NO_TTL},
        {"    " RECORD, "example.net.", 3600},
        {"\xc2\xa0"
         "a.\xc2\xa0"
         "DNSKEY " RDATA,
         "a.", NO_TTL},
        {"@ DNSKEY " RDATA, "", NO_TTL},
        {" DNSKEY " RDATA, "", NO_TTL},
        {"DNSKEY " RDATA, "", NO_TTL},
        {"IN DNSKEY " RDATA, "", NO_TTL},
        {"60 IN DNSKEY " RDATA, "", 60},
        {"$ dig +short a. DNSKEY\n256 3 8 AwEAAQ==\n257 3 13 " HALF1 " " HALF2 "\n", "", NO_TTL},
        {"\\# 68 " HEX, "", NO_TTL},
        {"# 5\" (\n// (\n; caf\xe9\n\n" RECORD "\x1a", "example.net.", 3600},
        {"a. TXT \"(;\\\"\" \"\nb. DNSKEY 256 3 13 AA==\"\n DNSKEY " RDATA, "a.", NO_TTL},
        {"a. RRSIG DNSKEY 13 2 14 1 1 1 a. AA==\n RRSIG DNSKEY 13 2 4 1 1 1 a. AA==\n"
         " NSEC b. DNSKEY\n CDNSKEY 0 3 0 AA==\n KEY 49152 3 13\n DNSKEY 256 3 RSASHA256 !\n"
         ";a. IN DNSKEY\n$GENERATE 1-2 $ A 192.0.2.$\n DNSKEY " RDATA,
         "a.", NO_TTL},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *text = cases[i].text;
        expect_the_key(read_text(text), text);
        cr_expect_eq(key.record.key_tag, TAG, "%s", text);
        cr_expect_str_eq(key.record.owner, cases[i].owner, "%s", text);
        cr_expect_eq(key.record.has_ttl ? (int64_t)key.record.ttl : NO_TTL, cases[i].ttl, "%s",
                     text);
    }
}

Test(dns_text, broken_text_is_refused_with_its_line)
{
    static const char *const cases[][3] = {
        {"\na. DNSKEY 257 3 13 " HALF1, "length", "line 2: the key has 33 octets"},
        {"a. DNSKEY 257 3 14 " KEY, "length", "needs 96"},
        {"a. DNSKEY 257 3 13 " HALF1 "!" HALF2, "syntax", "line 1: the key"},
        {"a. DNSKEY 257 3 13 H" HALF1 "rSqQpF64cYbcB7wNcP+e+MAnLr+Wi9xMWyQLc8NAA==", "y-off-curve",
         "line 1"},
        {"a. DNSKEY 65536 3 13 " KEY, "syntax", "flags '65536'"},
        {"a. DNSKEY 257 256 13 " KEY, "syntax", "protocol '256'"},
        {"a. 1x DNSKEY " RDATA, "syntax", "TTL '1x'"},
        {"a. -1 DNSKEY " RDATA, "syntax", "TTL '-1'"},
        {"a. 7102w DNSKEY " RDATA, "syntax", "TTL '7102w'"},
        {"$TTL soon\n" RECORD, "syntax", "line 1: the TTL"},
        {"$ORIGIN\n" RECORD, "syntax", "$ORIGIN has no name"},
        {"a..b. A 192.0.2.1\n DNSKEY " RDATA, "syntax", "line 1: the name 'a..b.' has an empty"},
        {"a\\256. DNSKEY " RDATA, "syntax", "escape"},
        {LABEL "x. DNSKEY " RDATA, "syntax", "63 octets"},
        {"$ORIGIN " LABEL "." LABEL ".\n" LABEL "." LABEL " DNSKEY " RDATA, "syntax", "255 octets"},
        {"a. DNSKEY ( " RDATA, "syntax", "'(' is never closed"},
        {"a. DNSKEY " RDATA " )", "syntax", "')' closes nothing"},
        {"a. IN SOA a. b. ( 1\n" RECORD, "syntax", "line 1: a '('"},
        {"a. 1 IN TXT \"x\n" RECORD, "syntax", "line 1: a quoted string"},
        {"a. TYPE48 \\# 67 " HEX, "length", "announces 67"},
        {"a. TYPE48 \\# 68 " HEX "0", "syntax", "octet 68"},
        {"a. DNSKEY 256 3 8 AwEAAQ==", "no-key", "line 1 has algorithm 8"},
        {"$INCLUDE Kexample.key", "no-key", "line 1 is not followed"},
        {"a. TXT (or \"so they say", "no-key", "never closed"},
        {"", "no-key", "empty"},
        {RSA_BIND, "no-key", "line 2: the private key has algorithm 8"},
        {BIND_HEAD, "syntax", "no PrivateKey"},
        {BIND_HEAD "PrivateKey: AA==", "private-range", "line 3"},
        {BIND_HEAD "PrivateKey: GU6SnQ/Ou+xC5RumuIUIuJZt\n", "truncated", "18 of 32"},
        {BIND_HEAD "PrivateKey: GU6SnQ/Ou+xC5RumuIUIuJZteXT2z0O/ok1s38Et!6mQ=", "syntax", "41"},
        {"a. IN DS " DS_RDATA, "no-key", "only a digest"},
        {BIND_HEAD "PrivateKey:", "private-range", "line 3"},
        {BIND_HEAD "PrivateKey: AQAB" SECRET, "private-range", "line 3"},
        {"; one\n; two\n" BIND_HEAD "PrivateKey: !", "syntax", "line 5"},
        {BIND "PrivateKey: AQ==", "syntax", "line 4: PrivateKey is given twice"},
        {"Private-key-format: v2.0\n", "syntax", "v1.x"},
        {"Private-key-format: v1.2\nPrivateKey: " SECRET, "syntax", "no Algorithm"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_fault(read_text(cases[i][0]), cases[i][1], cases[i][2], cases[i][0]);
}

Test(dns_text, private_key_files_are_read_as_people_save_them)
{
    static const char *const cases[] = {
        BIND,
        BIND "Created: 20250310185208\nsome remark\n",
        "\r\n; made in 2012\r\n  private-key-format: V1.2\r\n  ALGORITHM: 13\r\n"
        "  PrivateKey: GU6SnQ/Ou+xC5RumuIUIuJZt\r\n    eXT2z0O/ok1s38Et6mQ= ; wrapped",
        "Private-key-format: v1.2\nPrivateKey: AAAA" SECRET "\nAlgorithm: 13(ECDSAP256SHA256)\n",
        RSA_BIND BIND,
        "Private-key-format: v1.3 Algorithm: 13 (ECDSAP256SHA256) PrivateKey: " SECRET
        " Created: 1",
        "key = 'Private-key-format: v1.3\\nAlgorithm: 13\\nPrivateKey: " SECRET "\\n'",
        "K.private:Private-key-format: v1.3\nK.private:Algorithm: "
        "13\nK.private:PrivateKey: " SECRET,
        "+Private-key-format: v1.3<br>\n+Algorithm: 13<br>\n+PrivateKey: " SECRET "<br>",
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        expect_the_key(read_text(cases[i]), cases[i]);
        cr_expect_str_eq(written(&format_bind),
                         BIND "Publish: 19700101000000\nActivate: 19700101000000\n");
    }
}

/* RFC 6605 section 6.2. */
Test(dns_text, a_secret_without_padding_ends_at_its_length)
{
    static const char *const endings[] = {"", "\n\nThanks\nBob\n", "'\n", "\n```\n"};
    cr_assert(set("flags", "257") && set("owner", "example.net"));
    for (size_t i = 0; i < COUNT(endings); i++) {
        char text[200];
        snprintf(text, sizeof text,
                 "Private-key-format: v1.2\nAlgorithm: 14\nPrivateKey: "
                 "WURgWHCcYIYUPWgeLmiPY2DJJk02vgrmTfitxgqcL4vw\nW7BOrbawVmVe0d9V94SR%s",
                 endings[i]);
        cr_assert(read_text(text), "%s: %s", text, fault.text);
        cr_expect_not_null(strstr(written(&format_ds), "DS 10771 14 4 72D7B62976CE0643"), "%s",
                           text);
    }
}

/* "FORMAT:LINE " for each key that is found. */
static const char *list_keys(input_fn *input, void *argument, const struct format *format)
{
    struct key_reader *reader = key_reader_open(input, argument, format, &options, &fault);
    struct key_origin origin;
    enum scan_result result;
    cr_assert_not_null(reader, "%s", fault.text);
    buffer_free(&out);
    while ((result = key_reader_next(reader, &origin, &fault)) == SCAN_KEY)
        buffer_printf(&out, "%s:%zu ", key_reader_format(reader)->name, origin.line);
    if (result == SCAN_FAULT)
        buffer_append_text(&out, fault_rule_name(fault.rule));
    key_reader_close(reader);
    return (const char *)out.data;
}

static const char *list_text(const char *text, const struct format *format)
{
    struct memory_input memory = {(const uint8_t *)text, strlen(text)};
    return list_keys(source_read_memory, &memory, format);
}

Test(dns_text, keys_come_in_file_order_under_their_own_format)
{
    const char *mixed = RECORD " DNSKEY 256 3 8 AwEAAQ==\n DNSKEY 256 3 ECC AA==\n"
                               " CDNSKEY " RDATA "\n DNSKEY 256 3 14 AA==\nb. CDNSKEY " RDATA;
    cr_expect_str_eq(list_text(mixed, NULL), "dnssec:1 dns-ecc:3 dnssec:5 dnssec:6 ");
    cr_expect_str_eq(list_text(mixed, &format_dnssec), "dnssec:1 dnssec:5 dnssec:6 ");
    cr_expect_str_eq(list_text(mixed, &format_dns_ecc), "dns-ecc:3 ");
    cr_expect_str_eq(list_text(RECORD, &format_dns_ecc), "no-key");
    cr_expect_str_eq(list_text(RECORD "\xef\xbb\xbf" RECORD, NULL), "dnssec:1 dnssec:2 ");
    cr_expect_str_eq(list_text(BIND RSA_BIND BIND, NULL), "bind:1 bind:7 ");
}

static void append_unit(struct buffer *text, uint32_t unit, size_t size, bool big_endian)
{
    for (size_t i = 0; i < size; i++)
        buffer_append_octet(text, (uint8_t)(unit >> 8 * (big_endian ? size - 1 - i : i)));
}

static bool read_one_octet(void *argument, uint8_t *octets, size_t size, size_t *length)
{
    (void)size;
    return source_read_memory(argument, octets, 1, length);
}

Test(dns_text, wide_text_becomes_utf8_however_it_arrives)
{
    for (unsigned variant = 0; variant < 8; variant++) {
        const size_t size = variant & 1 ? 4 : 2;
        const bool big_endian = variant & 2;
        struct buffer wide = {0}, expected = {0}, text = {0};
        if (variant & 4)
            append_unit(&wide, 0xfeff, size, big_endian);
        for (size_t i = 0; i < 3000; i++) {
            const uint32_t units[] = {';',    0xe9, 0x20ac, size == 4 ? 0x1f511 : 0xd83d,
                                      0xdd11, '\r', '\n'};
            for (size_t j = 0; j < COUNT(units); j++)
                append_unit(&wide, units[j], size, big_endian);
            buffer_printf(&expected, ";\xc3\xa9\xe2\x82\xac\xf0\x9f\x94\x91%s\r\n",
                          size == 4 ? "\xef\xbf\xbd" : ""); /* a surrogate is no character */
        }
        for (const char *c = RECORD; *c != '\0'; c++)
            append_unit(&wide, (uint8_t)*c, size, big_endian);
        buffer_append_text(&expected, RECORD);

        struct memory_input memory = {wide.data, wide.length};
        struct source *source = source_new(read_one_octet, &memory, &fault);
        source_as_text(source);
        cr_assert(source_read_all(source, &text, expected.length, &fault), "%s", fault.text);
        cr_expect_str_eq((const char *)text.data, (const char *)expected.data, "%u", variant);
        memory = (struct memory_input){wide.data, wide.length};
        cr_expect_str_eq(list_keys(source_read_memory, &memory, NULL), "dnssec:3001 ");
        source_free(source);
        buffer_free(&wide);
        buffer_free(&expected);
        buffer_free(&text);
    }
}

/* `filler` over and over, then `last`, without ever holding the whole. */
struct long_input {
    const char *filler, *last;
    size_t count;
    struct memory_input piece;
};

static bool read_long(void *argument, uint8_t *octets, size_t size, size_t *length)
{
    struct long_input *input = argument;
    if (input->piece.length == 0 && input->last != NULL) {
        const char *next = input->count > 0 ? input->filler : input->last;
        input->piece = (struct memory_input){(const uint8_t *)next, strlen(next)};
        if (input->count-- == 0)
            input->last = NULL;
    }
    return source_read_memory(&input->piece, octets, size, length);
}

static const char *list_long(const char *filler, size_t count, const char *last)
{
    struct long_input input = {filler, last, count, {0}};
    return list_keys(read_long, &input, NULL);
}

Test(dns_text, a_preamble_of_any_length_hides_no_key)
{
    const struct file pem = read_file(VECTORS "/p256/key.pem");
    const struct file xml = read_file(VECTORS "/p256/key-named.xml");
    const char *prose = "    Subject: O = 5\" disks (and so on\r\n";
    cr_expect_str_eq(list_long(prose, 1001, (const char *)pem.data), "pem:1002 ");
    cr_expect_str_eq(list_long("; a comment\n", 1000, BIND), "bind:1001 ");
    cr_expect_eq(strncmp(list_long("\n", 20000, (const char *)xml.data), "xml:2000", 8), 0);
    cr_expect_str_eq(list_long(";", 20000, " (\"\n" RECORD), "dnssec:2 ");
    free(pem.data);
    free(xml.data);
}

Test(dns_text, only_a_key_record_is_held_to_64_kib)
{
    for (size_t groups = 16000; groups <= 128000; groups *= 2) {
        struct buffer text = {0};
        buffer_append_text(&text, "a. DNSKEY 256 3 13 ");
        memset(buffer_extend(&text, 4 * groups), 'A', 4 * groups);
        buffer_append_text(&text, "\n" RECORD);
        expect_fault(read_text((const char *)text.data), groups > 16000 ? "limit" : "length",
                     "line 1", "a long key");
        text.data[17] = '5'; /* algorithm 15 */
        expect_the_key(read_text((const char *)text.data), "after a long record");
        buffer_free(&text);
    }
}

static size_t allocated, allocation_count, failing_allocation;

static void *counting_realloc(void *memory, size_t size, const char *file, int line)
{
    (void)file;
    (void)line;
    allocated += size;
    return ++allocation_count == failing_allocation ? NULL : realloc(memory, size);
}

static void *counting_malloc(size_t size, const char *file, int line)
{
    return counting_realloc(NULL, size, file, line);
}

static bool counting;

/* libcrypto takes these only before its first allocation, and Criterion's start makes one. */
__attribute__((constructor)) static void start_counting(void)
{
    counting = CRYPTO_set_mem_functions(counting_malloc, counting_realloc, NULL);
}

static void set_up_counting(void)
{
    cr_assert(counting);
    set_up();
}

TestSuite(dns_memory, .init = set_up_counting, .fini = tear_down);

/* Counts all that was ever allocated, which bounds what is held at once. */
Test(dns_memory, a_long_zone_takes_no_more_than_a_short_one)
{
    allocated = 0;
    cr_expect_str_eq(
        list_long("www 60 IN TXT ( \"some text\"\n more ) ; comment\n", 200000, RECORD),
        "dnssec:400001 ");
    cr_expect_lt(allocated, 64 << 10);
    allocated = 0;
    cr_expect_str_eq(list_long("one endless record ", 500000, "\n" RECORD), "dnssec:2 ");
    cr_expect_lt(allocated, 2 << 20);
}

Test(dns_memory, any_allocation_may_fail)
{
    const struct file quotient = read_file(VECTORS "/bin-quotient/key.zone");
    const char *const texts[] = {RECORD, "; comment\n" BIND, (const char *)quotient.data};
    for (size_t i = 0; i < COUNT(texts); i++) {
        bool done = false;
        for (size_t failing = 1; !done; failing++) {
            allocation_count = 0;
            failing_allocation = failing;
            done = read_text(texts[i]) &&
                   format_write(&format_dns_ecc, &out, &key, KEY_PUBLIC, &options, &fault);
            failing_allocation = 0;
            cr_assert(done || (fault.rule == FAULT_MEMORY && out.length == 0), "%s", fault.text);
            cr_assert(!done || failing > 1);
            buffer_free(&out);
        }
    }
    free(quotient.data);
}

static bool fail_to_read(void *argument, uint8_t *octets, size_t size, size_t *length)
{
    return source_read_memory(argument, octets, size, length) && *length > 0;
}

Test(dns_text, failed_input_is_not_taken_for_its_end)
{
    struct memory_input memory = {(const uint8_t *)RECORD, strlen(RECORD)};
    expect_fault(key_reader_open(fail_to_read, &memory, NULL, &options, &fault) != NULL, "io", "",
                 "a failed read");
    expect_fault(read_octets(RECORD, strlen(RECORD), &format_ds), "setting", "only written", "ds");
}

Test(dns_text, rdata_and_key_are_told_apart_by_structure)
{
    /* Unusual flags and protocols that begin like a key, and keys whose fourth octet is 4. */
    static const uint16_t flags[] = {0, 257, 0x3000, 0x4420, 0x8001, 0xffff};
    const struct file field = read_file(VECTORS "/sect163k1/key.bin");
    for (size_t i = 0; i < 2 * COUNT(flags); i++) {
        buffer_free(&out);
        dns_rdata_write_header(&out, flags[i / 2], i % 2 ? 3 : 255, 4);
        buffer_append(&out, field.data, field.length);
        cr_assert(read_octets(out.data, out.length, NULL), "%zu: %s", i, fault.text);
        cr_expect(key.record.present && key.record.flags == flags[i / 2]);
    }
    free(field.data);
    cr_assert(read_from(read_file(VECTORS "/multiword-trinomial/key.bin"), NULL));
    cr_expect(key.style.dns_key[3] == 4 && !key.record.present);
}

Test(dns_text, other_peoples_binary_keys_are_not_claimed)
{
    /* DER, BER, a public and a private MSBLOB, PVK, JKS and an OpenPGP packet. */
    static const uint8_t starts[][4] = {
        {0x30, 0x82, 1, 4}, {0x30, 0x59, 0x30, 4},    {0x30, 0x80, 2, 1},       {6, 2, 0, 0},
        {7, 2, 0, 0},       {0x1e, 0xf1, 0xb5, 0xb0}, {0xfe, 0xed, 0xfe, 0xed}, {0x99, 1, 0x0d, 4}};
    uint8_t octets[1200];
    uint32_t state = 1;
    for (size_t round = 0; round < 4000; round++) {
        for (size_t i = 0; i < sizeof octets; i++)
            octets[i] = (uint8_t)((state = state * 1664525 + 1013904223) >> 24);
        memcpy(octets, starts[round % COUNT(starts)], 4);
        const size_t length = 64 + (state >> 8) % (sizeof octets - 64);
        cr_assert_not(format_dns_ecc_key.recognise(octets, length), "round %zu", round);
        cr_assert_not(format_dns_ecc_rdata.recognise(octets, length), "round %zu", round);
    }
}

Test(dns_text, the_ds_is_that_of_rfc_6605)
{
    const char *digest = " 3600 IN DS " DS_RDATA "\n";
    cr_assert(read_text(RECORD));
    cr_expect_str_eq(written(&format_ds) + strlen("example.net."), digest);
    cr_assert(read_text(BIND) && set("owner", "EXAMPLE.net") && set("flags", "257"));
    cr_expect_str_eq(written(&format_ds) + strlen("EXAMPLE.net."), digest);
}

Test(dns_text, settings_override_the_record_and_stay_text)
{
    cr_assert(read_text(RECORD));
    cr_expect_str_eq(written(&format_dnssec), RECORD);
    cr_assert(set("owner", "$a b;(\"@") && set("ttl", "1d") && set("flags", "0"));
    cr_expect_str_eq(written(&format_dnssec),
                     "\\036a\\032b\\059\\040\\034\\064. 86400 IN DNSKEY 0 3 13 " KEY "\n");
    cr_assert(set("owner", "") && set("ttl", "") && set("flags", ""));
    cr_expect_str_eq(written(&format_dnssec), RECORD);
    cr_assert(read_text(BIND));
    cr_expect_str_eq(written(&format_dnssec), "example. 3600 IN DNSKEY 256 3 13 " KEY "\n");
}

Test(dns_text, bad_settings_are_refused_by_name)
{
    static const char *const cases[][2] = {{"owner", "a\nb. A 192.0.2.1"},
                                           {"owner", "a..b"},
                                           {"owner", "caf\xc3\xa9"},
                                           {"owner", "@"},
                                           {"owner", "a\\"},
                                           {"owner", LABEL "x"},
                                           {"ttl", "-1"},
                                           {"ttl", "2147483648"},
                                           {"ttl", "h"},
                                           {"flags", "65536"},
                                           {"flags", "0x101"},
                                           {"params", "both"},
                                           {"ds-digest", "sha1"},
                                           {"predefined", "P-256"},
                                           {"predefined", "128=P-256"},
                                           {"predefined", "1=P-256,1=P-384"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_fault(set(cases[i][0], cases[i][1]), "setting", cases[i][0], cases[i][1]);
    expect_fault(set("curve", "P-257"), "unknown-curve", "P-257", "curve");
    expect_fault(codec_context_new("6401", NULL, &fault) != NULL, "setting", "6400", "bits");
    expect_fault(codec_context_new(NULL, "neon", &fault) != NULL, "setting", "portable", "backend");
}
