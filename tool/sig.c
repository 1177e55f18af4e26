/* eccwire sig */
#include "codecs/dns/ecc.h"
#include "codecs/signature/formats.h"
#include "codecs/text/unicode.h"
#include "codecs/text/unwrap.h"
#include "codecs/xml/code_page.h"
#include "codecs/xml/signature_value.h"
#include "tool/cli/arguments.h"
#include "tool/cli/shared_flags.h"
#include "tool/io/key_file.h"
#include "tool/io/message.h"
#include "tool/io/output.h"

#include <string.h>

enum {
    SIGNATURE_FILE_LIMIT = 65536
};

static const struct flag flag_signature_from = {
    .name = "from",
    .argument = "FORMAT",
    .summary = "the signature's format, which is never guessed",
    .choices = &choices_signature,
    .required = true,
};

static const struct flag flag_to = {
    .name = "to",
    .argument = "FORMAT",
    .summary = "the format to write",
    .choices = &choices_signature,
    .required = true,
};

static const struct flag flag_key = {
    .name = "key",
    .argument = "FILE",
    .summary = "the signer's key, in any format, in place of --curve",
};

static const struct flag flag_signature = {
    .name = "signature",
    .argument = "N",
    .summary = "of an XML document's signatures, take the Nth, counting from 1",
};

struct rewriting {
    const struct signature_format *from;
    struct signature_format to; /* with --encoding around it */
    uint32_t index;             /* from --signature; 0 for the only one */
    struct key key;
    struct ecdsa_signature signature;
    const char *repair;
};

static bool take_flags(struct rewriting *job, const struct invocation *invocation,
                       struct fault *fault)
{
    job->from = signature_format_find(argument_value(invocation, &flag_signature_from));
    if (argument_value(invocation, &flag_signature) != NULL &&
        job->from != signature_format_find("xml"))
        return fault_set(fault, FAULT_SETTING, "--signature goes only with --from xml");
    return argument_number(invocation, &flag_signature, 1, UINT32_MAX, &job->index, fault) &&
           signature_format_wrap(&job->to,
                                 signature_format_find(argument_value(invocation, &flag_to)),
                                 invocation->options.encoding, fault);
}

static bool check(const struct invocation *invocation, struct fault *fault)
{
    if (invocation->options.curve == NULL && argument_value(invocation, &flag_key) == NULL)
        return fault_set(
            fault, FAULT_SETTING,
            "--curve NAME or --key FILE is missing: the widths of R and S depend on it");
    return take_flags(&(struct rewriting){0}, invocation, fault) &&
           key_flags_check(invocation, fault);
}

static bool formats_suit(const struct rewriting *job, struct fault *fault)
{
    const char *digest = NULL;
    return signature_format_suits(job->from, &job->key, &digest, fault) &&
           signature_format_suits(&job->to, &job->key, &digest, fault);
}

static bool is_text_with(const uint8_t *head, size_t length, char mark)
{
    return length > 0 && memchr(head, mark, length) != NULL &&
           (encoding_detect(head, length).unit > 1 || encoding_is_text(head, length));
}

/* What is around a whole document, as SAML's base64 is. A document is longer than R and S. */
static enum wrapping wrapping_of_document(const uint8_t *head, size_t length, size_t width)
{
    const struct wrapping_shape shape = wrapping_survey(head, length);
    const enum wrapping wrapping = wrapping_of_shape(&shape);
    struct buffer start = {0};
    const bool is_document = wrapping != WRAPPING_NONE &&
                             unwrap(&start, wrapping, head, length, false, &(struct fault){0}) &&
                             start.length > 2 * width + strlen("<SignatureValue>") &&
                             is_text_with(start.data, start.length, '<');
    buffer_free(&start);
    return is_document ? wrapping : WRAPPING_NONE;
}

static bool read_xml(const struct rewriting *job, struct buffer *text, struct source *source,
                     struct fault *fault)
{
    const uint8_t *head;
    size_t length;
    if (!source_head(source, &head, &length, fault))
        return false;
    (xml_declares_foreign_code_page(head, length) ? source_as_text : source_as_pasted)(source);
    if (xml_signature_value(text, source, job->index, fault))
        return true;
    const struct fault cause = *fault;
    return cause.rule == FAULT_SETTING &&
           fault_set(fault, cause.rule, "%s; choose one with --signature", cause.text);
}

/* The signature as its format has it, without any XML around it. This may replace the source. */
static bool read_octets(const struct rewriting *job, struct buffer *octets, struct source **source,
                        struct fault *fault)
{
    const uint8_t *head;
    size_t length;
    if (job->from != signature_format_find("xml"))
        return source_read_all(*source, octets, SIGNATURE_FILE_LIMIT, fault);
    if (!source_head(*source, &head, &length, fault))
        return false;
    const enum wrapping wrapping =
        wrapping_of_document(head, length, signature_width(job->from, &job->key));
    if (wrapping != WRAPPING_NONE) {
        struct source *inner = source_new_unwrapped(*source, wrapping, fault);
        if (inner == NULL)
            return false;
        *source = inner;
    } else if (job->index == 0 && !is_text_with(head, length, '<') &&
               !is_text_with(head, length, '&')) {
        return source_read_all(*source, octets, SIGNATURE_FILE_LIMIT, fault);
    }
    return read_xml(job, octets, *source, fault);
}

static bool read_signature(struct rewriting *job, const char *path, struct fault *fault)
{
    struct input input;
    if (!input_open(&input, path, fault))
        return false;
    struct buffer octets = {0};
    struct source *source = source_new(input_read, &input, fault);
    const bool read = source != NULL && read_octets(job, &octets, &source, fault) &&
                      signature_read_repairing(job->from, &job->signature, &job->repair, &job->key,
                                               octets.data, octets.length, fault);
    source_free(source);
    buffer_free(&octets);
    input_close(&input);
    return read || input_blame(&input, fault);
}

static bool write_signature(const struct rewriting *job, struct output *output, struct fault *fault)
{
    struct buffer written = {0};
    if (!signature_write(&job->to, &written, &job->key, &job->signature, fault)) {
        buffer_free(&written);
        return false;
    }
    if (job->to.text)
        buffer_append_octet(&written, '\n');
    return output_take(output, &written, fault);
}

static void add_notes(const struct rewriting *job)
{
    if (job->repair != NULL)
        message("note: repaired the signature: %s", job->repair);
    if (job->from->positive != job->to.positive && job->key.has_point && dns_ecc_negates(&job->key))
        message("note: this key's algorithm 4 record stands for the negated point, so the "
                "signature does not verify under this key as %s",
                job->to.name);
}

static bool run(const struct invocation *invocation, struct fault *fault)
{
    struct rewriting job = {0};
    if (!take_flags(&job, invocation, fault))
        return false;
    struct output output = {.path = argument_value(invocation, &flag_out), .binary = !job.to.text};
    const bool converted =
        key_load_or_curve(&job.key, invocation, &flag_key, fault) && formats_suit(&job, fault) &&
        read_signature(&job, invocation->file, fault) && write_signature(&job, &output, fault);
    const bool delivered = output_finish(&output, converted, fault);
    if (delivered)
        add_notes(&job);
    key_clear(&job.key);
    return delivered;
}

const struct command command_sig = {
    .name = "sig",
    .synopsis = "[FILE] --from FORMAT --to FORMAT {--curve NAME | --key FILE}",
    .summary = "write a signature in another format",
    .description = "Converts an ECDSA signature without the private key, and does not verify it.\n"
                   "It takes hex and base64 off, finds the SignatureValue in XML, and repairs the\n"
                   "known faults of other producers.\n",
    .examples = "  eccwire sig sig.der --from der --to raw --curve P-256 --out sig.raw\n"
                "  eccwire sig signed.xml --from xml --to der --key signed.xml --out sig.der\n"
                "  eccwire sig sig.txt --from jose --to der --curve P-256 --encoding hex\n",
    .takes_file = true,
    .flags = (const struct flag *const[]){&flag_signature_from, &flag_to, &flag_key,
                                          &flag_signature, &flag_out, &flag_passin,
                                          &flag_max_field_bits, &flag_max_work, NULL},
    .settings = (const char *const[]){"curve", "origin", "predefined", "encoding", "index",
                                      "key-tag", NULL},
    .check = check,
    .run = run,
};
