#include "codecs/find/lookalike.h"

#include "codecs/bare/point.h"
#include "codecs/signature/der.h"
#include "codecs/text/digits.h"
#include "codecs/text/unwrap.h"

#include <string.h>

#define SSH_KEY                                                                                    \
    "an SSH key, which is not read here: convert a public one with `ssh-keygen -e -m PKCS8 -f "    \
    "FILE`, and a copy of a private one with `ssh-keygen -p -m PKCS8 -f COPY`"
#define GIVE_CURVE "--curve or the setting `curve`"

enum {
    SEARCHED_SIZE = 64 * 1024,
    LEAST_DIGITS = 24,
    COSE_SIZE = 256 /* holds a private key on P-521 */
};

static bool say(struct fault *fault, const char *what)
{
    return !fault_set(fault, FAULT_NO_KEY, "the input looks like %s", what);
}

/* RFC 9053 section 7.1.1: a small map in which 1 (kty) is 2 (EC2), and -2 (x) a coordinate. */
static bool is_cose_key(struct text octets)
{
    return octets.length > 0 && octets.length <= COSE_SIZE && octets.octets[0] >= 0xa3 &&
           octets.octets[0] <= 0xa9 && text_has(octets, "\x01\x02") &&
           (text_has(octets, "\x21\x58\x20") || text_has(octets, "\x21\x58\x30") ||
            text_has(octets, "\x21\x58\x42"));
}

/* BCRYPT_ECCKEY_BLOB: a magic such as ECS1, ECK2 or ECDP, and a little-endian width. */
static bool is_cng_blob(struct text octets)
{
    return octets.length > 8 &&
           (text_has_at(octets, 0, "ECS") || text_has_at(octets, 0, "ECK") ||
            text_has_at(octets, 0, "ECD")) &&
           memcmp(octets.octets + 5, "\0\0\0", 3) == 0;
}

static const char *foreign_key(struct text octets)
{
    if (is_cose_key(octets) || text_has_at(octets, 1,
                                           "\x63"
                                           "fmt"))
        return "a COSE key (CBOR, as in WebAuthn), which is not read here: a COSE library gives "
               "its x (-2) and y (-3), which side by side are the format point";
    if (is_cng_blob(octets))
        return "a Windows CNG key blob, which is not read here: export the key with "
               "ExportSubjectPublicKeyInfo or ExportPkcs8PrivateKey instead";
    if (text_has_at(octets, 4, "ecdsa-sha2-") || text_has_at(octets, 4, "sk-ecdsa-") ||
        text_has_at(octets, 4, "ssh-") || text_has_at(octets, 0, "openssh-key-v1"))
        return SSH_KEY;
    if (text_has_at(octets, 0, "\xfe\xed\xfe\xed"))
        return "a Java key store: `keytool -importkeystore -deststoretype PKCS12` converts it";
    return NULL;
}

bool lookalike_is_foreign_key(struct text octets)
{
    return foreign_key(octets) != NULL;
}

static const struct {
    const char *curve;
    size_t width;
} widths[] = {{"P-256 or secp256k1", 32}, {"P-384", 48}, {"P-521", 66}, {"P-224", 28}};

static const char *point_curve(struct text octets)
{
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        const size_t width = widths[i].width;
        if (octets.length == 2 * width ||
            (octets.length == 1 + 2 * width && octets.octets[0] == 4) ||
            (octets.length == 1 + width && (octets.octets[0] | 1) == 3))
            return widths[i].curve;
    }
    return NULL;
}

/* A point with something around it. */
static const char *packed_point(struct text octets)
{
    const uint8_t *at = octets.octets;
    const size_t length = octets.length, header = length > 130 ? 3 : 2;
    if (length <= header + 1)
        return NULL;
    if (at[0] == 4 && at[header - 1] == length - header &&
        point_curve((struct text){at + header, length - header}) != NULL)
        return "a point inside a DER OCTET STRING, as PKCS#11's CKA_EC_POINT is: take the tag and "
               "the length off";
    if (at[length - 1] == '\n' && length % 2 == 0 &&
        point_curve((struct text){at, length - 1}) != NULL)
        return "a binary point with a line end after it: take that off";
    return NULL;
}

static bool is_common_width(size_t length)
{
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++)
        if (length == widths[i].width)
            return true;
    return false;
}

struct bare_shape lookalike_bare_shape(struct text octets, const struct codec_options *options)
{
    const struct named_curve *given = options->curve;
    struct bare_shape shape = {BARE_NEITHER, octets.length, point_curve(octets)};
    const bool fits_point = given != NULL && bare_point_fits(given, octets.length),
               fits_number = given != NULL && bare_number_fits(given, octets.length);
    if (fits_point || (shape.curve != NULL && !fits_number))
        shape.kind = BARE_POINT;
    else if (fits_number || is_common_width(octets.length))
        shape.kind = BARE_NUMBER;
    return shape;
}

bool lookalike_explain_bare(struct fault *fault, struct bare_shape shape,
                            const struct codec_options *options)
{
    if (shape.kind == BARE_NEITHER)
        return false;
    if (shape.kind == BARE_NUMBER)
        return !fault_set(fault, FAULT_NO_KEY,
                          "the input has %zu octets like a bare number, whose format must be "
                          "named with --from or the setting `input`: scalar for a private key, "
                          "which needs " GIVE_CURVE ", or tls-compact for a point's X",
                          shape.length);
    if (options->curve != NULL)
        return !fault_set(fault, FAULT_NO_KEY,
                          "the input has %zu octets like a bare point%s%s, but is no point of %s",
                          shape.length, shape.curve != NULL ? " of " : "",
                          shape.curve != NULL ? shape.curve : "", options->curve->name);
    return !fault_set(fault, FAULT_NO_KEY,
                      "the input has %zu octets like a bare point, perhaps of %s: name its "
                      "curve with " GIVE_CURVE,
                      shape.length, shape.curve);
}

static bool explain_number(struct fault *fault, struct text octets,
                           const struct codec_options *options)
{
    const struct bare_shape shape = lookalike_bare_shape(octets, options);
    if (shape.kind != BARE_NUMBER && shape.curve == NULL && packed_point(octets) != NULL)
        return say(fault, packed_point(octets));
    return lookalike_explain_bare(fault, shape, options);
}

bool lookalike_explain_signature(struct fault *fault, struct text octets)
{
    struct signature_halves halves;
    struct fault ignored;
    return signature_der_split(&halves, octets.octets, octets.length, &ignored) &&
           say(fault, "a signature in DER, not a key: `eccwire sig` converts signatures");
}

bool lookalike_explain_octets(struct fault *fault, struct text octets,
                              const struct codec_options *options)
{
    if (foreign_key(octets) != NULL)
        return say(fault, foreign_key(octets));
    if (text_has_at(octets, 0, "\x1f\x8b\x08") || text_has_at(octets, 0, "PK\x03\x04"))
        return say(fault, "a gzip or zip archive: unpack it first");
    return lookalike_explain_signature(fault, octets) || explain_number(fault, octets, options);
}

/* Text that has both words, the first match in this order. */
static const struct {
    const char *word, *also, *what;
} marks[] = {
    {"PuTTY-User-Key-File", "",
     "an SSH key of PuTTY, which is not read here: `puttygen FILE -O private-openssh -o COPY` and "
     "`ssh-keygen -p -m PKCS8 -f COPY` convert it"},
    {"BEGIN SSH2 ", "",
     "an SSH key (RFC 4716), which is not read here: `ssh-keygen -i -f FILE` and then `ssh-keygen "
     "-e -m PKCS8` convert it"},
    {"OPENSSH PRIVATE KEY", "", SSH_KEY},
    {"ecdsa-sha2-nistp", "", SSH_KEY},
    {"ssh-ed25519 ", "", SSH_KEY},
    {"ssh-rsa ", "", SSH_KEY},
    {"BEGIN PGP ", "KEY",
     "an OpenPGP key, which is not read here: `gpg --list-packets -v` shows it"},
    {"BEGIN PKCS7", "", "PKCS#7: `openssl pkcs7 -print_certs` takes its certificates out"},
    {"&lt;", "KeyValue", "XML that is escaped, with &lt; for <: unescape it first"},
    {"%3C", "KeyValue", "XML that is percent-encoded, as in a URL: decode it first"},
    {"BEGIN%20", "", "PEM that is percent-encoded, as in a URL: decode it first"},
    {"b'", "\\x", "octets as Python prints them: give the result of their .hex()"},
    {"-Key: (", " bit",
     "a dump by `openssl pkey -text`, which is not read back: give the key's own file, or only the "
     "hex below pub: with " GIVE_CURVE},
    {"'kty'", "", "a JWK in single quotes, as Python prints one: JSON needs double quotes"},
    {"\xe2\x80\x9ckty", "", "a JWK whose quotation marks were curled: JSON needs straight ones"},
    {"kty:", "crv:", "a JWK as JavaScript prints one: JSON needs the names in double quotes"},
    {"kty\\\"", "", "a JWK with a backslash before each quote: put the whole in double quotes"},
    {"kty&quot;", "", "a JWK that is escaped, with &quot; for quotes: unescape it first"},
    {"00000000: ", "", "a dump by xxd: give only the hex, as `xxd -p` prints it"},
    {"00000000  ", "|", "a dump by hexdump: give only the hex, as `xxd -p` prints it"},
};

bool lookalike_explain_marks(struct fault *fault, struct text text)
{
    text.length = text.length < SEARCHED_SIZE ? text.length : SEARCHED_SIZE;
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (text_has(text, marks[i].word) && text_has(text, marks[i].also))
            return say(fault, marks[i].what);
    return false;
}

/* A letter that stands alone, in either case, before a colon or an equals sign. */
static bool has_label(struct text text, char letter)
{
    for (size_t at = 0; at + 1 < text.length; at++) {
        const size_t next = text_skip_space(text, at + 1);
        if ((text_has_at(text, next, ":") || text_has_at(text, next, "=")) &&
            (at == 0 || layout_of(text.octets[at - 1]) != LAYOUT_DIGIT) &&
            declassify_bool((text.octets[at] | 0x20) == letter))
            return true;
        at = next - 1;
    }
    return false;
}

/* Whether a key's worth of short words follow each other, each with this separator. */
static bool has_groups(struct text text, uint8_t separator, size_t least, size_t most)
{
    size_t groups = 0, digits = 0;
    for (size_t at = 0; at < text.length && groups < LEAST_DIGITS; at++) {
        const uint8_t layout = layout_of(text.octets[at]);
        if (layout == LAYOUT_DIGIT) {
            digits++;
        } else if (digits > 0 || layout > ' ') {
            const bool separates = layout == separator || layout == '\n';
            groups = separates && digits >= least && digits <= most ? groups + 1 : 0;
            digits = 0;
        }
    }
    return groups == LEAST_DIGITS;
}

static bool explain_layout(struct fault *fault, struct text text)
{
    const size_t start = text_skip_space(text, 0);
    if (text_has(text, "BEGIN") && text_has(text, "END") &&
        (text_has(text, " KEY") || text_has(text, "CERTIFICATE")) && !text_has(text, "-----BEGIN "))
        return say(fault, "PEM whose first line is spoilt: it must begin with five plain hyphens "
                          "(no dashes), BEGIN and a blank");
    if (text_has(text, ", 0x") || text_has(text, ",0x"))
        return say(fault, "an array in source code: give only its hex numbers, 0x and commas "
                          "included, without the declaration and the braces");
    if (has_groups(text, ':', 2, 2) || has_groups(text, ' ', 2, 2))
        return say(fault, "hex in groups, among other text: give only the hex");
    if (has_groups(text, ',', 1, 3))
        return say(fault, "a list of octets in decimal: give them in hex");
    if (has_label(text, 'x') && has_label(text, 'y'))
        return say(fault, "a point's coordinates: give only their hex, X and then Y, each at full "
                          "width, with " GIVE_CURVE);
    if (text_has_at(text, start, "eyJ") && text_has(text, "."))
        return say(fault, "a JWS or JWT, not a key: its issuer publishes the key as a JWK, and "
                          "`eccwire sig --from jose` takes the signature");
    return false;
}

static bool refuse_character(struct fault *fault, struct text text, size_t at, const char *wrapping)
{
    const size_t line = 1 + text_count_lines(text, 0, at);
    size_t column = 1;
    while (column <= at && text.octets[at - column] != '\n')
        column++;
    const uint8_t c = text.octets[at];
    if (c > ' ' && c <= '~')
        fault_set(fault, FAULT_NO_KEY, "'%c' is no %s digit", c, wrapping);
    else
        fault_set(fault, FAULT_NO_KEY, "a character that is not ASCII is no %s digit", wrapping);
    return !fault_locate(fault, "the input looks like %s, but for line %zu, column %zu", wrapping,
                         line, column);
}

/* Text of digits but for a stray or two. It is refused anyway, so only they are looked at. */
static bool explain_stray(struct fault *fault, struct text text)
{
    size_t hex = 0, base64 = 0, visible = 0;
    for (size_t at = 0; at < text.length; at++) {
        const uint8_t layout = layout_of(text.octets[at]);
        visible += layout > ' ' && layout != '=' && layout != ':';
        base64 += layout == LAYOUT_DIGIT;
        hex += ~mask_equal(hex_rank(text.octets[at]), 0) & 1;
    }
    declassify(&hex, sizeof hex);
    const size_t most_strays = 1 + visible / LEAST_DIGITS;
    const bool is_hex = visible - hex <= most_strays;
    if (base64 < LEAST_DIGITS || visible - base64 > most_strays || text_has(text, " "))
        return false;
    for (size_t at = 0; at < text.length; at++) {
        const uint8_t c = text.octets[at], layout = layout_of(c);
        const bool prefix = at > 0 && text_has_at(text, at - 1, "0x");
        if (layout > ' ' && layout != (is_hex ? ':' : '=') &&
            (is_hex ? declassify_bool(hex_rank(c) == 0) && !prefix : layout != LAYOUT_DIGIT))
            return refuse_character(fault, text, at, is_hex ? "hex" : "base64");
    }
    return false;
}

static bool explain_wrapped(struct fault *fault, struct text text,
                            const struct codec_options *options)
{
    const struct wrapping_shape shape = wrapping_survey(text.octets, text.length);
    const enum wrapping wrapping = wrapping_of_shape(&shape);
    if (wrapping == WRAPPING_NONE || shape.digits < LEAST_DIGITS ||
        (wrapping != WRAPPING_HEX && text_has(text, " ")))
        return false;
    struct buffer octets = {0};
    if (!unwrap(&octets, wrapping, text.octets, text.length, true, fault))
        fault_locate(fault, "the input looks like %s", wrapping_name(wrapping));
    else if (lookalike_explain_octets(fault, (struct text){octets.data, octets.length}, options))
        fault_locate(fault, "read as %s", wrapping_name(wrapping));
    else
        fault_set(fault, FAULT_NO_KEY,
                  "the input looks like %s, but its %zu octets are in no format that is "
                  "recognised%s",
                  wrapping_name(wrapping), octets.length,
                  options->curve == NULL ? "; a bare point needs " GIVE_CURVE
                                         : ", nor one point of the curve");
    buffer_free(&octets);
    if (fault->rule != FAULT_MEMORY)
        fault->rule = FAULT_NO_KEY;
    return true;
}

static struct text longest_word(struct text text)
{
    struct text longest = {text.octets, 0};
    for (size_t start = 0, end = 0; end <= text.length; end++) {
        if (end < text.length && layout_of(text.octets[end]) == LAYOUT_DIGIT)
            continue;
        if (end - start > longest.length)
            longest = (struct text){text.octets + start, end - start};
        start = end + 1;
    }
    return longest;
}

bool lookalike_explain_word(struct fault *fault, struct text text,
                            const struct codec_options *options)
{
    struct buffer octets = {0};
    struct fault ignored;
    text.length = text.length < SEARCHED_SIZE ? text.length : SEARCHED_SIZE;
    const struct text word = longest_word(text);
    const struct wrapping_shape shape = wrapping_survey(word.octets, word.length);
    const bool explained =
        word.length >= LEAST_DIGITS &&
        unwrap(&octets, wrapping_of_shape(&shape), word.octets, word.length, true, &ignored) &&
        lookalike_explain_octets(fault, (struct text){octets.data, octets.length}, options);
    buffer_free(&octets);
    if (explained)
        fault_locate(fault, "the %s on line %zu", wrapping_name(wrapping_of_shape(&shape)),
                     1 + text_count_lines(text, 0, (size_t)(word.octets - text.octets)));
    return explained;
}

bool lookalike_explain_text(struct fault *fault, struct text text,
                            const struct codec_options *options)
{
    const struct text start = {text.octets,
                               text.length < SEARCHED_SIZE ? text.length : SEARCHED_SIZE};
    const bool is_hex = wrapping_survey(start.octets, start.length).hex;
    return lookalike_explain_marks(fault, start) || (!is_hex && explain_layout(fault, start)) ||
           explain_stray(fault, start) || explain_wrapped(fault, text, options);
}
