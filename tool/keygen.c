/* eccwire keygen */
#include "arith/point.h"
#include "arith/secret.h"
#include "codecs/describe.h"
#include "codecs/dns/ecc.h"
#include "provider/ecdsa/random_key.h"
#include "tool/cli/arguments.h"
#include "tool/cli/flags.h"
#include "tool/io/message.h"
#include "tool/io/output.h"
#include "tool/keys.h"

static const struct flag flag_like = {
    .name = "like",
    .argument = "FILE",
    .summary = "use the domain of the key in this file",
};

static const struct flag flag_to = {
    .name = "to",
    .argument = "FORMAT",
    .summary = "the format to write (pem)",
    .choices = &choices_private,
};

static bool check(const struct invocation *invocation, struct fault *fault)
{
    if (invocation->options.curve == NULL && argument_value(invocation, &flag_like) == NULL)
        return fault_set(fault, FAULT_SETTING, "--curve NAME or --like FILE is missing");
    return key_flags_check(invocation, fault);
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

/* Of X and Q - X, which are equally hard to find, this takes the one that its record stands for. */
static bool generate(struct key *key, struct fault *fault)
{
    if (!key_generate(key, NULL, fault))
        return false;
    if (dns_ecc_negates(key)) {
        ec_secret_negate(key->domain, key->secret, key->secret);
        ec_point_negate_vartime(key->domain, &key->point);
    }
    return true;
}

static void note_weaknesses(const struct ec_domain *domain)
{
    const struct ec_strength strength = ec_domain_strength_vartime(domain);
    struct weaknesses weaknesses;
    describe_weaknesses(&weaknesses, &strength);
    for (size_t i = 0; i < weaknesses.count; i++)
        message("note: the domain has a weakness: %s", weaknesses.list[i].text);
}

static bool run(const struct invocation *invocation, struct fault *fault)
{
    const char *to = argument_value(invocation, &flag_to);
    const struct format *format = to != NULL ? format_find(to) : &format_pem;
    struct output output = {argument_value(invocation, &flag_out), !format->text, {.secret = true}};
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
        "Makes a private key on a named curve, or on the domain of any key that can be\n"
        "read, and writes it as PKCS#8. The key reads back the same from a DNS record.\n",
    .examples = "  eccwire keygen --curve P-256 --out key.pem\n"
                "  eccwire keygen --like example.org.zone --key-tag 12345 --out key.pem\n"
                "  eccwire keygen --curve P-384 --to bind --out example.private\n",
    .flags = (const struct flag *const[]){&flag_like, &flag_to, &flag_out, &flag_from,
                                          &flag_key_tag, &flag_index, &flag_passin,
                                          &flag_max_field_bits, &flag_max_work, NULL},
    .settings = (const char *const[]){"curve", "params", "predefined", NULL},
    .check = check,
    .run = run,
};
