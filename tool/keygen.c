/* eccwire keygen */
#include "provider/ecdsa/random_key.h"
#include "tool/cli/arguments.h"
#include "tool/cli/shared_flags.h"
#include "tool/io/key_file.h"
#include "tool/io/output.h"
#include "tool/notes.h"
#include "tool/record_sign.h"

static const struct flag flag_like = {
    .name = "like",
    .argument = "FILE",
    .summary = "use the domain of the key or the parameters in this file",
};

static const struct flag flag_to = {
    .name = "to",
    .argument = "FORMAT",
    .summary = "the format to write (pem)",
    .choices = &choices_private,
};

static const struct format *format_asked(const struct invocation *invocation)
{
    const char *to = argument_value(invocation, &flag_to);
    return to != NULL ? format_find(to) : &format_pem;
}

static bool check(const struct invocation *invocation, struct fault *fault)
{
    if (invocation->options.curve == NULL && argument_value(invocation, &flag_like) == NULL)
        return fault_set(fault, FAULT_SETTING, "--curve NAME or --like FILE is missing");
    return encoding_check(format_asked(invocation), &invocation->options, fault) &&
           key_flags_check(invocation, fault);
}

/* The domain and the way it is written, and nothing of the other key's own. */
static bool take_domain(struct key *key, const struct invocation *invocation, struct fault *fault)
{
    struct key model = {0};
    if (!key_load_or_curve(&model, invocation, &flag_like, fault))
        return false;
    key->domain = ec_domain_retain(model.domain);
    key->style.explicit_parameters = model.style.explicit_parameters;
    const bool taken = model.style.seed == NULL ||
                       key_set_seed(key, model.style.seed, model.style.seed_length, fault);
    key_clear(&model);
    return taken;
}

static bool generate(struct key *key, struct fault *fault)
{
    if (!key_generate(key, NULL, fault))
        return false;
    key_match_record(key);
    return true;
}

static bool run(const struct invocation *invocation, struct fault *fault)
{
    const struct format *format = format_asked(invocation);
    struct output output = {argument_value(invocation, &flag_out),
                            !format_writes_text(format, &invocation->options),
                            {.secret = true}};
    struct buffer written = {.secure = true};
    struct key key = {0};
    const bool made =
        take_domain(&key, invocation, fault) && generate(&key, fault) &&
        format_write(format, &written, &key, KEY_PRIVATE, &invocation->options, fault) &&
        output_take(&output, &written, fault);
    const bool delivered = output_finish(&output, made, fault);
    if (delivered)
        note_weaknesses(key.domain);
    buffer_free(&written);
    key_clear(&key);
    return delivered;
}

const struct command command_keygen = {
    .name = "keygen",
    .synopsis = "{--curve NAME | --like FILE} [--out FILE]",
    .summary = "make a private key",
    .description =
        "Makes a private key on a named curve, or on the domain of a key or of bare\n"
        "parameters, and writes it as PKCS#8. It reads back the same from a DNS record.\n",
    .examples = "  eccwire keygen --curve P-256 --out key.pem\n"
                "  eccwire keygen --like example.org.zone --key-tag 12345 --out key.pem\n"
                "  eccwire keygen --curve P-384 --to bind --out example.private\n",
    .flags = (const struct flag *const[]){&flag_like, &flag_to, &flag_out, &flag_from, &flag_passin,
                                          &flag_max_field_bits, &flag_max_work, NULL},
    .settings = (const char *const[]){"curve", "params", "origin", "predefined", "encoding",
                                      "index", "key-tag", NULL},
    .check = check,
    .run = run,
};
