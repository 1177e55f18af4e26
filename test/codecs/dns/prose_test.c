/* Keys in what other tools print, and owners that are known for sure or not at all. */
#include "codecs/dns/records.h"
#include "codecs/text/base64.h"
#include "codecs/text/source.h"
#include "test/codecs/dns/rfc6605.h"
#include "test/codecs/support.h"

#define DS "example.net. 3600 IN DS " DS_RDATA "\n"
#define ZONE "$TTL 1h\n@ IN SOA ns hm 1 2 3 4 5\n"

TestSuite(dns_prose, .init = set_up, .fini = tear_down);

static bool write_ds(void)
{
    buffer_free(&out);
    return format_write(&format_ds, &out, &key, KEY_PUBLIC, &options, &fault);
}

static void expect_the_ds(const char *text)
{
    cr_assert(read_text(text) && write_ds(), "%s: %s", text, fault.text);
    cr_expect_str_eq((const char *)out.data, DS, "%s: %s", text, out.data);
}

static void expect_no_ds(const char *text, const char *advice)
{
    cr_assert(read_text(text), "%s: %s", text, fault.text);
    expect_fault(write_ds(), "setting", advice, text);
}

Test(dns_prose, a_whole_record_names_its_owner_wherever_it_stands)
{
    static const char *const texts[] = {
        "ID = 1 (CSK), flags = 257, tag = 55648\nCSK DNSKEY = example.net. IN DNSKEY " RDATA
        " ; ( ECDSAP256SHA256 )",
        "ANSWER_SECTION:\n  - 'example.net. 3600 IN DNSKEY 257 3 13 " HALF1 " " HALF2 "'\n",
        "trust-anchors {\n\t\"example.net.\" initial-key 257 3 13 \"" HALF1 "\n\t\t" HALF2
        "\";\n};",
        "server:\n  trust-anchor: \"example.net. 1h IN DNSKEY " RDATA "\"\n",
        "It's here (see \"below:\n```\n" RECORD "```\nThanks :(\n",
        "Your DS (new:\nSee (\n" RECORD,
        "Use `example.net. IN DNSKEY " RDATA "`, please.",
        "`example.net. IN DNSKEY " RDATA "`",
        "* example.net. IN DNSKEY " RDATA ".",
        "12: " RECORD,
        "Dec 24 10:14:22 host named[1]: " RECORD,
        "example.net. 3600 IN DNSKEY 257 3 13\n" HALF1 "\n" HALF2 "\nRegards\n",
        "example.net. 3600 IN DNSKEY 257 3 13 " HALF1 "\n\n" HALF2 "\n",
        "example.net. 3600 IN DNSKEY 257 3\n13 " KEY,
        "example.net. 3600 IN DNSKEY 257 3 13 " HALF1 " \\\n  " HALF2,
        "example.net. 3600 IN DNSKEY 257 3 13 \"" KEY "\"",
        "Here: example.net. IN DNSKEY 257 3 13 ( ; KSK\n" HALF1 "\n" HALF2 " )",
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        expect_the_ds(texts[i]);
}

Test(dns_prose, no_ds_is_made_for_an_owner_in_doubt)
{
    static const char *const texts[] = {
        "example.net has DNSKEY record 257 3 13 " HALF1 " " HALF2,
        "Address:\t192.0.2.1#53\n\nexample.net\trdata_48 = " RDATA,
        "trusted-keys {\n example.net. 257 3 13 \"" KEY "\";\n};",
        "Your DNSKEY is " RDATA ", as seen on example.org.",
        "The key of example.org. DNSKEY " RDATA,
        "Here it is. IN DNSKEY " RDATA,
        "Thanks. A new key follows\n  IN DNSKEY " RDATA,
        "    a.example. IN A 192.0.2.1\n    lab IN A 192.0.2.1\n        IN DNSKEY " RDATA,
        "| 257 | 3 | 13 | " KEY " |",
        "257 3 13 \xe2\x80\x9c" KEY "\xe2\x80\x9d",
        "'example.net.\\tIN\\tDNSKEY\\t" RDATA "'",
        "ksk,257,3,13," KEY ",active",
        "dnskey=257 3 ECDSAP256SHA256 " KEY,
        "key<br>" RDATA "<br>",
        "Kexample.net.+013+55648.key:" RECORD,
        "../zones/db:" RECORD,
        "zones\\db:" RECORD,
        "12:" RECORD,
        "Answer\\n" RECORD,
        "1. DNSKEY " RDATA,
        "a.example. 1 IN A 192.0.2.1\nb.example.\n3600 IN DNSKEY " RDATA,
        "+" RECORD,
        "-" RECORD,
        "**" RECORD,
        "http://" RECORD,
        "b\xc3\xbc" RECORD,
        "b\xfc" RECORD,
        "$ORIGIN b\xc3\xbc.net.\n@ DNSKEY " RDATA,
        RDATA,
        "3600 IN DNSKEY " RDATA,
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        cr_assert(set("owner", ""));
        expect_no_ds(texts[i], "--owner");
        cr_expect_str_eq(key.record.owner, "", "%s", texts[i]);
        cr_assert(set("owner", "example.net"));
        expect_the_ds(texts[i]);
    }
}

Test(dns_prose, a_relative_owner_needs_the_origin)
{
    static const char *const cases[][2] = {
        {ZONE "  DNSKEY " RDATA, "example.net"},
        {ZONE "example DNSKEY " RDATA, "net."},
        {"$ORIGIN example\n@ DNSKEY " RDATA, "net"},
        {"example.net IN DNSKEY " RDATA, "."},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cr_assert(set("origin", ""));
        expect_no_ds(cases[i][0], "--origin");
        cr_expect(dns_caveats_of(&format_dnssec, &key, &options).owner_assumed);
        cr_assert(set("origin", cases[i][1]));
        expect_the_ds(cases[i][0]);
        cr_expect_not(dns_caveats_of(&format_dnssec, &key, &options).owner_assumed);
    }
}

Test(dns_prose, the_origin_stands_in_only_where_the_text_names_nothing)
{
    cr_assert(set("origin", "example.net"));
    expect_the_ds("$ dig +short example.net DNSKEY\n" RDATA);
    expect_the_ds("3600 IN DNSKEY " RDATA);
    expect_no_ds("example.org. IN A 192.0.2.1\n" RDATA, "--owner");
    expect_no_ds("example.org has DNSKEY record " RDATA, "--owner");
    expect_no_ds("Example.net IN DNSKEY " RDATA, "--owner");
    cr_assert(set("origin", "example.org"));
    expect_the_ds(RECORD);
    expect_the_ds("$ORIGIN net.\nexample DNSKEY " RDATA);
}

Test(dns_prose, unusual_names_that_zones_do_have_are_sure)
{
    static const char *const cases[][2] = {
        {"0/25.2.0.192.in-addr.arpa. DNSKEY " RDATA, "0\\04725.2.0.192.in-addr.arpa."},
        {"*._x.xn--bcher-kva.net. DNSKEY " RDATA, "*._x.xn--bcher-kva.net."},
        {"\\062b\\195\\188. DNSKEY " RDATA, "\\062b\\195\\188."},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cr_expect(read_text(cases[i][0]) && write_ds(), "%s", cases[i][0]);
        cr_expect_str_eq(key.record.owner, cases[i][1]);
    }
}

Test(dns_prose, what_is_no_key_is_not_taken_for_one)
{
    static const char *const cases[][3] = {
        {"; " RECORD "# " RECORD "// " RECORD, "no-key", ""},
        {ZONE "note TXT \"" RDATA "\"", "no-key", "no DNSKEY"},
        {"flags 257 3 13 and so on, in plain words", "no-key", ""},
        {"a has DNSKEY record 257 3 8 AwEAAaz/tAm8yTn4Mfeh5eyI96WS", "no-key", "algorithm 8"},
        {"\na has DNSKEY record 257 3 13 " HALF1 "...\n" RECORD, "syntax", "line 2: the DNS key"},
        {"a has DNSKEY record 257 3 13 " HALF1 "\n" RECORD, "syntax", "cut short"},
        {"a. DNSKEY 257 3 13 " HALF1 "\n" RECORD, "length", "33 octets"},
        {"a. DNSKEY 257 3 14 " HALF1 HALF1 "0123456789012345678901234567890123456789 AAAA",
         "length", "99 octets"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect_fault(read_text(cases[i][0]), cases[i][1], cases[i][2], cases[i][0]);
}

Test(dns_prose, a_key_of_algorithm_4_ends_where_its_lengths_say)
{
    const struct file field = read_file(VECTORS "/bin-quotient/key.bin");
    for (size_t width = 4; width <= 76; width += 4) {
        struct buffer text = {0};
        buffer_append_text(&text, "a has KEY record 256 3 4 ");
        base64_encode_lines(&text, field.data, field.length, width);
        buffer_append_text(&text, "Best wishes\n");
        cr_assert(read_text((const char *)text.data), "%zu: %s", width, fault.text);
        cr_expect(key.style.dns_key_length == field.length &&
                  memcmp(key.style.dns_key, field.data, field.length) == 0);
        buffer_free(&text);
    }
    free(field.data);
}

Test(dns_prose, keys_in_prose_and_in_records_come_in_order)
{
    const char *text = "two: " RDATA " and 256 3 13 " KEY "\nb. DNSKEY 385 3 13\n" KEY "\n" RECORD
                       "$INCLUDE more\n";
    struct memory_input memory = {(const uint8_t *)text, strlen(text)};
    struct key_reader *reader =
        key_reader_open(source_read_memory, &memory, NULL, &options, &fault);
    struct key_origin origin;
    enum scan_result result;
    while ((result = key_reader_next(reader, &origin, &fault)) == SCAN_KEY)
        buffer_printf(&out, "%zu:%d ", origin.line, origin.record.flags);
    cr_expect(result == SCAN_END && origin.record.include_line == 5);
    cr_expect_str_eq((const char *)out.data, "1:257 1:256 2:385 4:257 ");
    key_reader_close(reader);
}

Test(dns_prose, a_line_of_base64_that_begins_with_two_slashes_is_no_comment)
{
#define UPPER "rMaY6JB7jwGcvVdE5F+y62l2D8avZ1iVf5ewUEECJ6I9"
#define LOWER "//BDsgg6wCizZCJMLQuZVTaGMiVpxOx/9uimGj+I4Q=="
    cr_expect(read_text("The key is 257 3 13 " UPPER "\n" LOWER "\nRegards\n"), "%s", fault.text);
    cr_expect(read_text("example.net. IN DNSKEY 257 3 13 " UPPER "\n" LOWER), "%s", fault.text);
    expect_the_ds("a. IN RRSIG A 13 1 1 1 1 1 a. " UPPER
                  "\n//a.example. IN DNSKEY 257 3 13 " UPPER LOWER "\n" RECORD);
}
