#include "codecs/options.h"

#include "codecs/dns/name.h"

#include <string.h>

enum {
    CURVE_NAME_SIZE = 64
};

static bool refuse(struct fault *fault, const char *name, const char *value, const char *wanted)
{
    return fault_set(fault, FAULT_SETTING, "%s: '%.80s' is not %s", name, value, wanted);
}

static bool find_curve(const struct named_curve **curve, const char *setting, struct word name,
                       struct fault *fault)
{
    char text[CURVE_NAME_SIZE] = "";
    if (name.length < sizeof text)
        memcpy(text, name.text, name.length);
    const struct named_curve *found = named_curve_find(text);
    if (found == NULL)
        return fault_set(fault, FAULT_UNKNOWN_CURVE, "%s: no curve is named '%.*s'", setting,
                         WORD_QUOTED(name));
    *curve = found;
    return true;
}

static bool set_curve(struct codec_options *options, const char *value, struct fault *fault)
{
    if (*value != '\0')
        return find_curve(&options->curve, "curve", word_of(value), fault);
    options->curve = NULL;
    return true;
}

static bool set_params(struct codec_options *options, const char *value, struct fault *fault)
{
    static const struct mnemonic choices[] = {
        {"", PARAMS_DEFAULT}, {"named", PARAMS_NAMED}, {"explicit", PARAMS_EXPLICIT}, {0}};
    uint32_t choice;
    if (!word_to_code(word_of(value), choices, NULL, &choice))
        return refuse(fault, "params", value, "named or explicit");
    options->params = (enum params_choice)choice;
    return true;
}

static bool set_name(char text[DNS_NAME_TEXT_SIZE], const char *setting, const char *value,
                     struct fault *fault)
{
    for (const char *c = value; *c != '\0'; c++)
        if ((unsigned char)*c < ' ' || (unsigned char)*c > '~')
            return refuse(fault, setting, value,
                          "printable ASCII: give the name's xn-- form, or an octet as \\DDD");
    if (strcmp(value, "@") == 0)
        return refuse(fault, setting, value, "a name outside a zone file: spell the name out");

    struct dns_name name = {0};
    if (*value != '\0' && !dns_name_parse(&name, word_of(value), NULL, fault)) {
        fault->rule = FAULT_SETTING;
        return fault_locate(fault, "%s", setting);
    }
    dns_name_to_text(text, &name);
    return true;
}

static bool set_owner(struct codec_options *options, const char *value, struct fault *fault)
{
    return set_name(options->owner, "owner", value, fault);
}

static bool set_origin(struct codec_options *options, const char *value, struct fault *fault)
{
    return set_name(options->origin, "origin", value, fault);
}

static bool set_ttl(struct codec_options *options, const char *value, struct fault *fault)
{
    uint32_t ttl = 0;
    if (*value != '\0' && (!word_to_ttl(word_of(value), &ttl) || ttl > INT32_MAX)) /* RFC 2181 */
        return refuse(fault, "ttl", value, "a time such as 3600 or 1h, below 2^31 seconds");
    options->has_ttl = *value != '\0';
    options->ttl = ttl;
    return true;
}

static bool set_flags(struct codec_options *options, const char *value, struct fault *fault)
{
    uint32_t flags = 0;
    if (*value != '\0' && !word_to_number(word_of(value), UINT16_MAX, &flags))
        return refuse(fault, "flags", value, "a number from 0 to 65535, such as 256 or 257");
    options->has_flags = *value != '\0';
    options->flags = (uint16_t)flags;
    return true;
}

static bool set_ds_digest(struct codec_options *options, const char *value, struct fault *fault)
{
    static const struct mnemonic choices[] = {
        {"", DS_DIGEST_DEFAULT},       {"sha256", DS_DIGEST_SHA256},
        {"sha-256", DS_DIGEST_SHA256}, {"2", DS_DIGEST_SHA256},
        {"sha384", DS_DIGEST_SHA384},  {"sha-384", DS_DIGEST_SHA384},
        {"4", DS_DIGEST_SHA384},       {0}};
    uint32_t choice;
    if (!word_to_code(word_of(value), choices, NULL, &choice))
        return refuse(fault, "ds-digest", value, "sha256 or sha384");
    options->ds_digest = (enum ds_digest)choice;
    return true;
}

static bool set_predefined(struct codec_options *options, const char *value, struct fault *fault)
{
    const struct named_curve *sets[DNS_PREDEFINED_SETS] = {0};
    struct word rest = word_trim(word_of(value));
    while (rest.length > 0) {
        struct word binding = word_split(&rest, ",");
        uint32_t set;
        if (!word_to_number(word_trim(word_split(&binding, "=:")), DNS_PREDEFINED_SETS - 1, &set) ||
            sets[set] != NULL)
            return refuse(fault, "predefined", value,
                          "a list such as 1=P-256,2=sect163k1, with different sets from 0 to 127");
        if (!find_curve(&sets[set], "predefined", word_trim(binding), fault))
            return false;
    }
    memcpy(options->predefined, sets, sizeof sets);
    return true;
}

static bool set_encoding(struct codec_options *options, const char *value, struct fault *fault)
{
    return wrapping_parse(&options->encoding, value, fault);
}

static bool set_index(struct codec_options *options, const char *value, struct fault *fault)
{
    uint32_t index = 0;
    if (*value != '\0' && (!word_to_number(word_of(value), UINT32_MAX, &index) || index == 0))
        return refuse(fault, "index", value, "a number from 1 up");
    options->index = index;
    return true;
}

static bool set_key_tag(struct codec_options *options, const char *value, struct fault *fault)
{
    uint32_t tag = 0;
    if (*value != '\0' && !word_to_number(word_of(value), UINT16_MAX, &tag))
        return refuse(fault, "key-tag", value, "a number from 0 to 65535");
    options->has_key_tag = *value != '\0';
    options->key_tag = (uint16_t)tag;
    return true;
}

static const struct codec_option table[] = {
    {"curve", "NAME", "the curve of input that names none", set_curve},
    {"params", "named|explicit", "write a curve by its name, or spell it out", set_params},
    {"owner", "NAME", "the owner of a DNS record (default: the input's; ds needs one)", set_owner},
    {"origin", "NAME", "what @ and relative names refer to before any $ORIGIN", set_origin},
    {"ttl", "TIME", "the TTL of a DNS record (default: the input's, or 3600)", set_ttl},
    {"flags", "NUMBER", "the flags of a DNS key (default: the input's, or 256)", set_flags},
    {"ds-digest", "sha256|sha384", "the digest in a DS (default: sha384 for algorithm 14 only)",
     set_ds_digest},
    {"predefined", "SET=CURVE,...", "the curves of algorithm 4's predefined sets", set_predefined},
    {"encoding", "hex|base64|base64url", "write a binary format as text", set_encoding},
    {"index", "N", "of several keys, take the Nth, counting from 1", set_index},
    {"key-tag", "TAG", "of several keys, take the DNS record with this key tag", set_key_tag},
};

const struct codec_option *codec_option_at(size_t index)
{
    return index < sizeof table / sizeof *table ? &table[index] : NULL;
}

const struct codec_option *codec_option_find(const char *name)
{
    const struct codec_option *option;
    for (size_t i = 0; (option = codec_option_at(i)) != NULL; i++)
        if (strcmp(name, option->name) == 0)
            return option;
    return NULL;
}

static bool parse_field_bits(uint32_t *bits, const char *value, struct fault *fault)
{
    *bits = EC_DEFAULT_FIELD_BITS;
    if (value == NULL || *value == '\0' ||
        (word_to_number(word_of(value), EC_MAX_FIELD_BITS, bits) && *bits > 0))
        return true;
    return refuse(fault, "max-field-bits", value, "a number from 1 to 6400");
}

/* BACKEND_COUNT if the value is refused. */
static enum backend parse_backend(const char *value, struct fault *fault)
{
    if (value == NULL || *value == '\0')
        return backend_best();
    for (enum backend named = BACKEND_PORTABLE; named < BACKEND_COUNT; named++) {
        if (!word_is(word_of(value), backend_name(named)))
            continue;
        const enum backend granted = backend_granted(named);
        if (granted == BACKEND_COUNT)
            refuse(fault, "backend", value, "one that this processor can run");
        return granted;
    }
    refuse(fault, "backend", value, BACKEND_NAMES);
    return BACKEND_COUNT;
}

struct ec_context *codec_context_new(const char *max_field_bits, const char *backend,
                                     struct fault *fault)
{
    uint32_t bits;
    if (!parse_field_bits(&bits, max_field_bits, fault))
        return NULL;
    const enum backend level = parse_backend(backend, fault);
    if (level == BACKEND_COUNT)
        return NULL;
    struct ec_context *context = ec_context_new(bits, level);
    if (context == NULL)
        fault_out_of_memory(fault);
    return context;
}
