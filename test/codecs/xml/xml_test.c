/* RFC 4050 and XML Signature 1.1. test/interop/test_xml.py has other people's documents. */
#include "arith/point.h"
#include "codecs/xml/sieve.h"
#include "test/codecs/round_trip.h"
#include "test/codecs/support.h"

#include <glob.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

/* The key of test/vectors/p256. */
#define X "15768803592021742349782701269442928416181827992712773810029829350397951798158"
#define Y "48691027843784233218022019392738180822667777647570087453439531519814787361154"
#define POINT                                                                                      \
    "BCLc05i5n3c9iPH5DSvqtRx2gXtVjlNYNs0DNnm50uuOa6YlJ51UcMPGggjv6CpRAdpAhOTGsAhMBTKqG5wXaYI="
#define SPKI                                                                                       \
    "MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEItzTmLmfdz2I8fkNK+q1HHaBe1WO\n"                           \
    "U1g2zQM2ebnS645rpiUnnVRww8aCCO/oKlEB2kCE5MawCEwFMqobnBdpgg=="

#define URN "urn:oid:1.2.840.10045.3.1.7"
#define MORE "http://www.w3.org/2001/04/xmldsig-more#"
#define DOMAIN "<DomainParameters><NamedCurve URN='" URN "'/></DomainParameters>"
#define PUBLIC "<PublicKey><X Value='" X "'/><Y Value='" Y "'/></PublicKey>"
#define KEY "<ECDSAKeyValue xmlns='" MORE "'>" DOMAIN PUBLIC "</ECDSAKeyValue>"
#define KEY11                                                                                      \
    "<ECKeyValue xmlns='http://www.w3.org/2009/xmldsig11#'><NamedCurve URI='" URN "'/>"            \
    "<PublicKey>" POINT "</PublicKey></ECKeyValue>"
#define BROKEN_KEY "<ECDSAKeyValue><Oops/></ECDSAKeyValue>"

static struct buffer text;

static void tear_down_text(void)
{
    buffer_free(&text);
    tear_down();
}

TestSuite(xml, .init = set_up, .fini = tear_down_text);

/* The document with its first `old` replaced, in `text`. */
static const char *edited(const char *document, const char *old, const char *replacement)
{
    const char *at = strstr(document, old);
    cr_assert_not_null(at, "no %s", old);
    struct buffer result = {0};
    buffer_printf(&result, "%.*s%s%s", (int)(at - document), document, replacement,
                  at + strlen(old));
    buffer_free(&text);
    text = result;
    return (const char *)text.data;
}

static const char *edited_vector(const char *name, const char *old, const char *replacement)
{
    const struct file file = read_file(VECTORS "/%s/key.xml", name);
    edited((const char *)file.data, old, replacement);
    free(file.data);
    return (const char *)text.data;
}

static void repeat(const char *piece, size_t count)
{
    for (size_t i = 0; i < count; i++)
        buffer_append_text(&text, piece);
}

/* `before`, then `piece` many times, then `after`, in `text`. */
static const char *long_text(const char *before, const char *piece, size_t count, const char *after)
{
    buffer_free(&text);
    repeat(before, 1);
    repeat(piece, count);
    repeat(after, 1);
    return (const char *)text.data;
}

/* `key` must be the one in a vector's file. */
static void expect_key(bool read, const char *name, const char *file, const char *what)
{
    cr_assert(read, "%.300s: %s", what, fault.text);
    struct key ours = key;
    key = (struct key){0};
    cr_assert(read_from(read_file(VECTORS "/%s/%s", name, file), NULL), "%s", fault.text);
    cr_expect(ec_domain_equal_vartime(ours.domain, key.domain) &&
                  ec_point_equal_vartime(&ours.point, &key.point),
              "%.300s", what);
    key_clear(&ours);
}

static void expect_p256(const char *document)
{
    expect_key(read_text(document), "p256", "key.pem", document);
}

typedef void vector_fn(const char *name);

static size_t for_each_vector(const char *pattern, vector_fn *check)
{
    glob_t found;
    cr_assert_eq(glob(pattern, 0, NULL, &found), 0);
    const size_t count = found.gl_pathc;
    for (size_t i = 0; i < count; i++) {
        char *name = found.gl_pathv[i] + strlen(VECTORS "/");
        *strchr(name, '/') = '\0';
        check(name);
    }
    globfree(&found);
    return count;
}

/* The vectors were laid out by another program, and begin with an XML declaration. */
static void expect_written_as(const char *name, const char *file)
{
    const struct file expected = read_file(VECTORS "/%s/%s", name, file);
    cr_expect_str_eq(written(&format_xml), strchr((const char *)expected.data, '\n') + 1, "%s",
                     name);
    free(expected.data);
}

static void check_explicit(const char *name)
{
    cr_assert(read_from(read_file(VECTORS "/%s/key.xml", name), NULL), "%s: %s", name, fault.text);
    key.style.omit_seed = true; /* the vectors leave out a named curve's seed */
    expect_written_as(name, "key.xml");
    cr_expect(round_trip(&format_xml11, &key, &options, &fault) ||
                  strstr(fault.text, "has no odd extension fields") != NULL,
              "%s: %s", name, fault.text);
    /* Through DNS, which takes a named curve with its generator negated for that curve. */
    expect_key(read_text(written(&format_dns_ecc)), name, "key.bin", name);
}

Test(xml, explicit_vectors_are_their_dns_keys_and_are_written_the_same)
{
    cr_assert(set("params", "explicit"));
    cr_expect_eq(for_each_vector(VECTORS "/*/key.xml", check_explicit), 40);
}

static void check_named(const char *name)
{
    expect_key(read_from(read_file(VECTORS "/%s/key-named.xml", name), NULL), name, "key.pem",
               name);
    expect_written_as(name, "key-named.xml");
}

Test(xml, named_vectors_are_their_pem_keys_and_are_written_the_same)
{
    cr_expect_gt(for_each_vector(VECTORS "/*/key-named.xml", check_named), 15);
}

Test(xml, every_named_curve_survives_both_formats_named_and_explicit)
{
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        key_clear(&key);
        key.domain = ec_domain_named(options.context, named_curve_at(i), &fault);
        key.point = ec_domain_parameters(key.domain)->generator;
        key.has_point = true;
        for (int choice = 0; choice < 4; choice++) {
            options.params = choice / 2 ? PARAMS_EXPLICIT : PARAMS_DEFAULT;
            cr_expect(round_trip(choice % 2 ? &format_xml11 : &format_xml, &key, &options, &fault),
                      "%s: %s", named_curve_at(i)->name, fault.text);
        }
    }
}

Test(xml, a_seed_is_kept)
{
    cr_assert(read_text(edited_vector("prime-cofactor", "</CurveParams>",
                                      "<Seed> 00c0ffee </Seed></CurveParams>")));
    cr_assert(read_text(edited(written(&format_xml11), "<seed>AMD/7g==", "<seed>AMD/ 7g==")));
    cr_expect_not_null(strstr(written(&format_xml), "<Seed>00C0FFEE</Seed>"));

    cr_assert(read_text(KEY) && set("params", "explicit"));
    cr_expect_not_null(strstr(written(&format_xml), "C49D360886E704936A6678E1139D26B7819F7E90"));
}

Test(xml, what_a_format_cannot_hold_is_refused_with_the_reason)
{
    static const struct {
        const char *name;
        const struct format *format;
        const char *params, *words;
    } cases[] = {
        {"bin-alt-eq", &format_xml, "", "alternate equations"},
        {"p3-alt-eq", &format_xml11, "", "alternate equations"},
        {"bin-explicit-dense", &format_xml, "", "trinomial or a pentanomial"},
        {"m31-trinomial", &format_xml, "", "binomial"},
        {"m31-binomial", &format_xml11, "", "no odd extension fields"},
        {"prime-cofactor", &format_xml, "named", "no name"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        cr_assert(read_from(read_file(VECTORS "/%s/key.bin", cases[i].name), NULL));
        cr_assert(set("params", cases[i].params));
        expect_fault(format_write(cases[i].format, &out, &key, KEY_PUBLIC, &options, &fault),
                     "cannot-hold", cases[i].words, cases[i].name);
    }
}

Test(xml, every_spelling_gives_the_same_key)
{
    static const char *const edits[][2] = {
        {X, " +000" X "\n"},
        {"'15", "'&#49;&#x35;"},
        {"urn:oid:", " URN:Oid:"},
        {URN, URN "?+r#f "},
        {"URN=", "URI="},
        {MORE, "http://www.buergerkarte.at/namespaces/ecdsa/200206030#"},
        {" xmlns='" MORE "'", ""},
        {"<X Value='" X "'/>", "<X xsi:type='e:PrimeFieldElemType' Value = \"" X "\">\n</X >"},
        {"<X Value='" X "'/>", "<X><!-- > --><![CDATA[ +]]>0<?pi > ?>" X "</X>"},
        {"<Y ", "<e:Y xmlns:e='" MORE "' "},
        {PUBLIC, "<PublicKey>" POINT "</PublicKey>"},
        {PUBLIC,
         "<PublicKey><Y Value='6ba625279d5470c3c68208efe82a5101da4084e4c6b0084c0532aa1b9c1769"
         "82'/><X Value='22DCD398B99F773D88F1F90D2BEAB51C76817B558E535836CD033679B9D2EB8E'/>"
         "</PublicKey>"},
    };
    for (size_t i = 0; i < COUNT(edits); i++)
        expect_p256(edited(KEY, edits[i][0], edits[i][1]));
    expect_key(read_text(edited_vector("secp256k1", "Value=\"0\"", "Value=\"-00\"")), "secp256k1",
               "key.xml", "-0");
}

Test(xml, a_key_is_found_in_any_document)
{
    static const char *const documents[] = {
        KEY11,
        "<DEREncodedKeyValue>" SPKI "</DEREncodedKeyValue>",
        "<a><DEREncodedKeyValue>MCowBQYDK2VwAyEAGb9ECWmEzf6FQbrBZ9w7lshQhqowtrbLDFw4rXAxZuE="
        "</DEREncodedKeyValue>" KEY "</a>",
        "\r\n\r\n<?xml version='1.0' encoding='utf-16'?>\r\n" KEY,
        "<?xml version='1.1' encoding='windows-1252'?><caf\xe9 \xe9='' \xe8=''>\x80" KEY,
        "<?xml version='1.0' encoding='UTF-8'?><!-- caf\xe9 --><\xc2\xb5>" KEY,
        "<!DOCTYPE a SYSTEM 'absent.dtd' [<!-- it's --><!ENTITY e SYSTEM 'absent'>]><a>&e;&f;" KEY,
        "<!DOCTYPE a [<!ENTITY k \"" KEY "\"><!ENTITY outer '&k;'>]><a>&outer;</a>",
        "<!DOCTYPE a [<!ATTLIST X Value CDATA '" X "'>]><ECDHKeyValue>" DOMAIN
        "<PublicKey><X/><Y Value='" Y "'/></PublicKey></ECDHKeyValue>",
        "<ecdsa:ECDSAKeyValue>" DOMAIN PUBLIC "</ecdsa:ECDSAKeyValue>",
        "<a><!--" BROKEN_KEY "--><![CDATA[" BROKEN_KEY "]]]><?pi " BROKEN_KEY "?>" KEY,
        "<a b='>' c=\"'\" xmlns='urn:other'>" BROKEN_KEY KEY,
        "<a xmlns:e='" MORE "'><e:ECKeyValue xmlns:e='urn:other' xmlns:ee=''/>"
        "<e:ECDSAKeyValue>" DOMAIN PUBLIC "</e:ECDSAKeyValue>",
    };
    for (size_t i = 0; i < COUNT(documents); i++)
        expect_p256(documents[i]);
}

static size_t count_keys(const char *document)
{
    struct memory_input input = {(const uint8_t *)document, strlen(document)};
    struct key_origin origin;
    struct key_reader *reader = key_reader_open(source_read_memory, &input, NULL, &options, &fault);
    size_t count = 0;
    enum scan_result result;
    while ((result = key_reader_next(reader, &origin, &fault)) == SCAN_KEY)
        count++;
    if (result == SCAN_END)
        fault.rule = FAULT_NONE;
    key_reader_close(reader);
    return count;
}

Test(xml, prose_outside_the_elements_does_no_harm)
{
    cr_expect_eq(count_keys("<bob@example.org> wrote:\n" KEY "user@host:~$ a && b < c ]]> \x1b[0m\n"
                            "<https://example.org/it's> <3 <<\n" KEY11
                            "-- \nBob <bob@example.org>"),
                 2);
    cr_expect_eq(fault.rule, FAULT_NONE, "%s", fault.text);
}

/* The octets are iconv's for names whose characters end as "[", "\\", "]", "^", "|" or "@" do. */
Test(xml, a_second_octet_is_not_taken_for_ascii)
{
#define DECLARED(name) "<?xml version='1.0' encoding='" name "'?>"
    static const char *const documents[] = {
        DECLARED("Shift_JIS") "<r><\x83\x66\x81\x5b\x83\x5e \x95\x5c='\x83\x5d'/>" KEY "</r>",
        DECLARED("windows-31j") "<!DOCTYPE \x83\x5b[<!ENTITY \x83\x7c \"" KEY
                                "\">]><r>&\x83\x7c;</r>",
        DECLARED("Shift_JIS") "<r><![CDATA[\x83\x5d]><a>\xb1]]>" KEY "</r>",
        DECLARED("Big5") "<r><\xa4\x40\xb3\x5c/>" KEY "</r>",
        DECLARED("GB18030") "<r><\x81\x40\x81\x30\x81\x30/>" KEY "</r>",
        DECLARED("Shift_JIS") "<r><![CDATA[\xe3\x81\x82]]>" KEY "</r>", /* saved again as UTF-8 */
        DECLARED("ISO-8859-1") "<r><![CDATA[\xe9]]>" KEY "</r>",
    };
    for (size_t i = 0; i < COUNT(documents); i++) {
        expect_p256(documents[i]);
        cr_expect(count_keys(documents[i]) == 1 && fault.rule == FAULT_NONE, "%zu", i);
    }
}

#define OUTSIDE_DTD "<!DOCTYPE r SYSTEM 'absent.dtd' "
#define IN_X(text)                                                                                 \
    "<ECDSAKeyValue>" DOMAIN "<PublicKey><X " text "/><Y Value='" Y                                \
    "'/></PublicKey></ECDSAKeyValue>"

Test(xml, an_entity_that_was_not_read_is_never_dropped_from_a_key)
{
    static const char *const documents[] = {
        OUTSIDE_DTD ">" IN_X("Value='&more;" X "'"),
        OUTSIDE_DTD "[<!ENTITY a '&b;'><!ENTITY b '&#38;more;'>]>" IN_X("Value='" X "&a;'"),
        OUTSIDE_DTD "[<!ENTITY k \"" IN_X("Value='&more;" X "'") "\">]><r>&k;</r>",
        OUTSIDE_DTD "[<!ATTLIST X Value CDATA '&more;" X "'>]>" IN_X(""),
        OUTSIDE_DTD "[<!ATTLIST X Value CDATA '&late;" X "'><!ENTITY late '1'>]>" IN_X(""),
        OUTSIDE_DTD "[<!ENTITY % p \"<!ATTLIST X Value CDATA '&more;" X "'>\">%p;]>" IN_X(""),
        OUTSIDE_DTD "><r xmlns = '&space;'>" IN_X("Value='" X "'") "</r>",
        OUTSIDE_DTD "[<!ATTLIST r xmlns CDATA '&space;'>]><r>" IN_X("Value='" X "'") "</r>",
        /* XML 1.0 section 5.1: what was not read might have declared it first. */
        "<!DOCTYPE r [<!ENTITY % p SYSTEM 'absent'>%p;<!ENTITY o ''>]>" IN_X("Value='&o;" X "'"),
    };
    for (size_t i = 0; i < COUNT(documents); i++)
        expect_fault(read_text(documents[i]), "syntax", "never fetched", documents[i]);
}

Test(xml, internal_entities_apply_in_attributes)
{
    static const char *const documents[] = {
        "<!DOCTYPE r [<!ENTITY % p ''>%p;<!ENTITY o '" X "'>]>" IN_X("Value='&o;'"),
        "<!DOCTYPE r [<!ENTITY % p \"<!ENTITY o '" X "'>\">%p;]>" IN_X("Value='&o;'"),
        OUTSIDE_DTD "[<!ENTITY a '0&b;'><!ENTITY b '&#48;'>]>" IN_X("Value='&a;" X "' c='&amp;'"),
        OUTSIDE_DTD "[<!ENTITY o '" X "'><!ATTLIST X Value CDATA '&o;'>]>" IN_X(""),
        OUTSIDE_DTD "><r xmlns='" MORE "' title='&copy; xmlns'>" IN_X("Value='" X "'") "</r>",
    };
    for (size_t i = 0; i < COUNT(documents); i++)
        expect_p256(documents[i]);
}

/* The key, within `depth` entities that are declared from the outermost on, or the innermost. */
static const char *nested(int depth, bool forwards)
{
    long_text("<!DOCTYPE a [", "", 0, "");
    for (int i = 1; i <= depth; i++) {
        const int level = forwards ? i : depth + 1 - i;
        if (level < depth)
            buffer_printf(&text, "<!ENTITY e%d '&e%d;'>", level, level + 1);
        else
            buffer_printf(&text, "<!ENTITY e%d \"%s\">", level, KEY);
    }
    repeat("]><a>&e1;</a>", 1);
    return (const char *)text.data;
}

/* Expat recurses for each, on the caller's stack. */
Test(xml, entities_nest_to_a_depth_of_8)
{
    for (int forwards = 0; forwards < 2; forwards++) {
        expect_p256(nested(8, forwards));
        expect_fault(read_text(nested(9, forwards)), "limit", "8 entities within", "depth");
    }
    long_text("<!DOCTYPE a [<!ENTITY % p0 ''>", "", 0, "");
    for (int level = 1; level < 9; level++)
        buffer_printf(&text, "<!ENTITY %% p%d '&#37;p%d;'>", level, level - 1);
    repeat("%p8;]>" KEY, 1);
    expect_fault(read_text((const char *)text.data), "limit", "8 entities within", "parameters");
}

Test(xml, the_curve_setting_serves_only_where_no_curve_is_given)
{
    expect_fault(read_text(edited(KEY, DOMAIN, "")), "setting", "\"curve\"", "no curve");
    cr_assert(set("curve", "P-256"));
    expect_p256(edited(KEY, DOMAIN, ""));
    cr_assert(set("curve", "P-384"));
    expect_fault(read_text(edited(KEY, DOMAIN, "")), "y-off-curve", "PublicKey", "P-384");
    expect_p256(KEY);
}

Test(xml, faults_name_the_rule_the_line_and_the_element)
{
    static const char *const cases[][4] = {
        {"'15", "'15 ", "syntax", "line 1, X: the value is not a number: character 3"},
        {"'15", "'1e", "syntax", "X: the value is not a number"},
        {"'15", "'-15", "syntax", "X: the number is negative"},
        {X, "", "syntax", "X: a decimal number is missing"},
        {"<PublicKey><X Value='15", "\r\r\n<!--\n--><PublicKey><X Value='16", "y-off-curve",
         "line 4, PublicKey"},
        {"'15", "'915", "element-size", "PublicKey"},
        {PUBLIC, "<PublicKey/>", "infinity", "PublicKey"},
        {PUBLIC, "", "syntax", "ECDSAKeyValue: PublicKey is missing"},
        {"<Y Value='" Y "'/>", "", "syntax", "PublicKey: Y is missing"},
        {"<Y ", "<X ", "syntax", "X: the element stands twice in PublicKey"},
        {"<Y ", "<Z ", "syntax", "Z: the element does not belong in PublicKey"},
        {"<Y ", "<Y xmlns='urn:other' ", "syntax", "Y: the element is of another namespace"},
        {"<Y ", "1<Y ", "syntax", "PublicKey: text does not belong"},
        {"'/></PublicKey>", "'>1</Y></PublicKey>", "syntax", "Y: text does not belong"},
        {"URN=", "URI='urn:oid:1.3.132.0.10' URN=", "syntax", "second value"},
        {"<PublicKey>", "<ECParameters/><PublicKey>", "syntax", "the curve is given twice"},
        {URN, "urn:oid:P-256", "syntax", "NamedCurve"},
        {URN, URN ".1", "unknown-curve", "1.2.840.10045.3.1.7.1"},
        {"</PublicKey>", "\n</Public>", "syntax", "line 2, PublicKey: the XML is not well formed"},
        {"</ECDSAKeyValue>", "\n", "truncated", "line 2, ECDSAKeyValue"},
        {"</ECDSAKeyValue>", "\n</ECDSA", "truncated", "line 2"},
        {MORE, "urn:other", "no-key", "no ECDSAKeyValue"},
        {"<ECDSA", "<a/></_><ECDSA", "syntax", "no start tag"},
        {"'15", "'1\n5", "syntax", "as where a mail wraps a line"},
        {"'" URN "'", "\xe2\x80\x9c" URN "\xe2\x80\x9d", "syntax", "quotes are curled"},
        {KEY, "<a>\n<![CDATA[" KEY "]]></a>", "no-key", "line 2 names one in mere text"},
        {KEY, "<a>&lt;ECKeyValue/></a>", "no-key", "&lt; for <"},
        {"<ECDSA", "<a/><!DOCTYPE a><ECDSA", "syntax", "DOCTYPE"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_fault(read_text(edited(KEY, cases[i][0], cases[i][1])), cases[i][2], cases[i][3],
                     cases[i][1]);
    expect_fault(read_text("<!DOCTYPE a [<!ENTITY e SYSTEM 'README.md'>]><ECKeyValue><PublicKey>&e;"
                           "</PublicKey></ECKeyValue>"),
                 "syntax", "never fetched", "external");
}

Test(xml, explicit_parameters_are_checked)
{
    static const char *const cases[][5] = {
        {"prime-cofactor", "</P>", "5</P>", "p-composite", "line 6, P"},
        {"prime-cofactor", "</Order>", "5</Order>", "q-composite", "Order"},
        {"prime-cofactor", "12215140", "0", "cofactor", "Cofactor"},
        {"prime-cofactor", "</P>", "</P><M>2</M>", "syntax", "FieldParams: a field is"},
        {"prime-cofactor", "</CurveParams>", "<Seed>abc</Seed></CurveParams>", "syntax", "Seed"},
        {"sect233k1", "<K>74", "<K>233", "degree-order", "line 7, K"},
        {"sect233k1", "<K>74", "<K>0", "degree-order", "K"},
        {"sect233k1", "<K>74", "<K>75", "reducible", "FieldParams"},
        {"sect233k1", "<M>233", "<M>0", "degree-zero", "M"},
        {"sect233k1", "<M>233", "<M>1025", "limit", "M"},
        {"sect233k1", "<M>233", "<M>18446744073709551849", "limit", "M"},
        {"sect163k1", "<K2>6", "<K2>3", "degree-order", "K2"},
        {"m31-binomial", "<M>6", "<M>1", "degree-order", "M is 1"},
        {"m31-binomial", "<M>6", "<M>6000", "limit", ""},
        {"m31-binomial", "<W>2147483479", "<W>2147483647", "coefficient", "W is not"},
        {"m31-binomial", "<W>2147483479", "<W>1", "reducible", "FieldParams"},
        {"m31-binomial", "14592", "14593", "cofactor", "Hasse"},
        {"m31-binomial", "<Cofactor>14592</Cofactor>", "", "cofactor", "Cofactor is missing"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_fault(read_text(edited_vector(cases[i][0], cases[i][1], cases[i][2])), cases[i][3],
                     cases[i][4], cases[i][2]);
    expect_fault(read_text("<ECKeyValue><ECParameters><FieldID><GnB><M>163</M></GnB></FieldID>"
                           "</ECParameters></ECKeyValue>"),
                 "format", "normal basis", "GnB");
}

Test(xml, the_dtd_form_and_a_missing_cofactor_give_the_same_key)
{
    static const char *const cases[][2] = {
        {"prime-cofactor", "<Cofactor>12215140</Cofactor>"},
        {"sect163k1", "<Cofactor>2</Cofactor>"},
        {"m61-binomial-neg-k", "<Cofactor>382</Cofactor>"},
        {"p7-binomial", "<Cofactor>1490</Cofactor>"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *document = edited_vector(cases[i][0], cases[i][1], "");
        while (strstr(document, "xsi:type") != NULL)
            document = edited(document, "xsi:type", "was");
        expect_key(read_text(document), cases[i][0], "key.xml", cases[i][0]);
    }
}

Test(xml, keys_come_in_document_order_and_a_broken_one_hides_no_other)
{
    const char *document =
        long_text("<a>\n" KEY11 KEY "\n" BROKEN_KEY, "<b\n/>", 100000, KEY "</a>\n<?xml?>" KEY11);
    static const struct {
        const struct format *format;
        size_t line;
        bool sound;
    } expected[] = {{&format_xml11, 2, true},
                    {&format_xml, 2, true},
                    {&format_xml, 3, false},
                    {&format_xml, 100003, true},
                    {&format_xml11, 100004, true}};
    struct memory_input input = {(const uint8_t *)document, strlen(document) + 1};
    struct key_origin origin;
    struct key_reader *reader = key_reader_open(source_read_memory, &input, NULL, &options, &fault);
    for (size_t i = 0; i < COUNT(expected); i++) {
        cr_assert_eq(key_reader_next(reader, &origin, &fault), SCAN_KEY, "%s", fault.text);
        cr_expect(origin.format == expected[i].format && origin.line == expected[i].line, "%zu", i);
        cr_expect_eq(key_reader_load(reader, &key, &fault), expected[i].sound);
        key_clear(&key);
    }
    cr_expect_eq(key_reader_next(reader, &origin, &fault), SCAN_END, "%s", fault.text);
    key_reader_close(reader);
}

Test(xml, no_key_is_lost_in_nested_entities_or_before_a_fault)
{
    cr_expect_eq(count_keys("<!DOCTYPE a [<!ENTITY k \"" KEY "\"><!ENTITY o '<b>&k;&k;</b>&k;'>]>"
                            "<a>&o;&k;</a>"),
                 4);
    cr_expect_eq(fault.rule, FAULT_NONE);
    cr_expect_eq(count_keys(long_text("<a>", "<ECKeyValue/>", 5000, "</b>")), 5000);
    cr_expect_eq(fault.rule, FAULT_SYNTAX);
    count_keys(long_text("<!DOCTYPE a [<!ENTITY k '<ECKeyValue/>'>]><a>", "&k;", 5000, "</a>"));
    cr_expect_eq(fault.rule, FAULT_LIMIT);
}

/* Each is long enough for the parser to be renewed, which must lose no entity and no prefix. */
Test(xml, long_markup_is_passed_over_and_its_lines_are_counted)
{
    static const char *const cases[][3] = {
        {"<!--", "- -> <a\n", "-->"},
        {"<?pi ", "? > <a\n", "?>"},
        {"<b c='", "&amp;\">\n", "' d=''/>"},
        {"<![CDATA[", "]] > <a\n", "]]>"},
        {"", "]]&gt;]\r\n", ""},
        {"", "<b>\xe9</b>\r", ""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        long_text("<!DOCTYPE a [<!ENTITY k '<e:ECKeyValue/>'>]><a xmlns:e='urn:other'>",
                  cases[i][0], 1, "");
        repeat(cases[i][1], 200000);
        repeat(cases[i][2], 1);
        repeat("&k;" BROKEN_KEY, 1);
        expect_fault(read_text((const char *)text.data), "syntax", "line 200001, Oops",
                     cases[i][0]);
    }
}

Test(xml, nesting_is_limited_to_1000)
{
    expect_p256(long_text("", "<a>", 997, KEY));
    expect_fault(read_text(long_text("", "<a>", 998, KEY)), "limit", "1000", "nesting");
}

Test(xml, a_number_is_limited_to_64_kib)
{
    static const char *const forms[][2] = {
        {"<ECDSAKeyValue>" DOMAIN "<PublicKey><X Value='", X "'/><Y Value='" Y "'/>"},
        {"<ECDSAKeyValue>" DOMAIN "<PublicKey><X>", X "</X><Y>" Y "</Y>"},
    };
    for (size_t i = 0; i < COUNT(forms); i++) {
        long_text(forms[i][0], "0", 65536 - strlen(X), forms[i][1]);
        repeat("</PublicKey></ECDSAKeyValue>", 1);
        expect_p256((const char *)text.data);
        expect_fault(read_text(edited((const char *)text.data, "0000", "1111")), "limit", "X",
                     "digits");
        expect_fault(read_text(edited((const char *)text.data, "0000", "00000")), "limit",
                     "X: the value is over the limit of 64 KiB", "length");
    }
}

Test(xml, expansion_and_markup_are_limited)
{
    static const char *const uses[] = {"]><a>&l7;" KEY, "]><a b='&l7;'>" KEY,
                                       "<!ATTLIST a b CDATA '&l7;'>]><a>" KEY};
    for (size_t i = 0; i < COUNT(uses); i++) {
        long_text("<!DOCTYPE a [<!ENTITY l0 '", "lol", 100, "'>");
        for (int level = 1; level <= 7; level++) {
            buffer_printf(&text, "<!ENTITY l%d '", level);
            for (int copy = 0; copy < 10; copy++)
                buffer_printf(&text, "&l%d;", level - 1);
            repeat("'>", 1);
        }
        repeat(uses[i], 1);
        expect_fault(read_text((const char *)text.data), "limit", "entity expansion", uses[i]);
    }
    long_text("<!DOCTYPE a [<!ATTLIST b c CDATA '", "x", 60000, "'>]><a>");
    repeat("<b/>", 1000);
    expect_fault(read_text((const char *)text.data), "limit", "default attributes", "defaults");
    expect_fault(read_text(long_text("<!DOCTYPE a [", "<!ATTLIST a b CDATA ''>", 1001, "]>" KEY)),
                 "limit", "DOCTYPE", "declarations");
    expect_fault(read_text(long_text("<", "a", XML_MAX_MARKUP, ">" KEY)), "limit", "1 MiB", "tag");
    expect_fault(read_text(long_text("<a>&", "a", XML_MAX_MARKUP, ";" KEY)), "limit", "1 MiB", "&");
}
