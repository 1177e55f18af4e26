#include "provider/store/file.h"

#include "codecs/asn1/armour.h"
#include "codecs/asn1/tlv.h"
#include "codecs/reader.h"
#include "codecs/text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum {
    PIECE_SIZE = 1024,
    REASON_SIZE = 100
};

static bool system_fault(struct fault *fault)
{
    char reason[REASON_SIZE];
    if (strerror_r(errno, reason, sizeof reason) != 0)
        reason[0] = '\0';
    return fault_set(fault, FAULT_IO, "cannot be read: %s", reason);
}

/* Not through stdio, which would keep a copy of a private key. */
static bool read_all(struct buffer *file, int descriptor, struct fault *fault)
{
    for (;;) {
        uint8_t *piece = buffer_extend(file, PIECE_SIZE);
        if (piece == NULL)
            return fault_out_of_memory(fault);
        const ssize_t count = read(descriptor, piece, PIECE_SIZE);
        file->length -= PIECE_SIZE - (count > 0 ? (size_t)count : 0);
        if (count == 0)
            return true;
        if (count < 0 && errno != EINTR)
            return system_fault(fault);
        if (file->length > DER_CERTIFICATE_LIMIT)
            return fault_set(fault, FAULT_LIMIT, "has more than %d octets", DER_CERTIFICATE_LIMIT);
    }
}

bool store_file_read(struct buffer *file, const char *path, struct fault *fault)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return system_fault(fault);
    file->secure = true;
    const bool ok = read_all(file, descriptor, fault);
    close(descriptor);
    return ok;
}

static bool append_certificate(struct buffer *certificates, const struct buffer *der,
                               struct fault *fault)
{
    const size_t size = tlv_size(der->data, der->length);
    if (size == 0 || size > der->length)
        return fault_set(fault, FAULT_TRUNCATED, "a certificate is cut off, or is not DER");
    buffer_append(certificates, der->data, size);
    return buffer_check(certificates, fault);
}

static bool take_block(struct buffer *certificates, struct armour *armour, struct fault *fault)
{
    struct buffer der = {0};
    const bool ok =
        armour->structure != DER_CERTIFICATE ||
        (armour_decode(armour, &der, fault) && append_certificate(certificates, &der, fault));
    buffer_free(&der);
    armour_clear(armour);
    return ok;
}

static bool take_blocks(struct buffer *certificates, struct source *source, struct armour *armour,
                        struct fault *fault)
{
    struct source_line line;
    while (source_read_line(source, &line, fault)) {
        if (line.text == NULL)
            return armour->state == ARMOUR_OUTSIDE ||
                   fault_set(fault, FAULT_TRUNCATED, "the %s has no END line", armour->label);
        if (!armour_read_line(armour, line.text, line.length, line.starts, fault) ||
            (armour->state == ARMOUR_COMPLETE && !take_block(certificates, armour, fault)))
            return fault_locate(fault, "line %zu", line.number);
    }
    return false;
}

bool store_file_certificates(struct buffer *certificates, const struct buffer *file,
                             struct fault *fault)
{
    if (der_identify(file->data, file->length).structure == DER_CERTIFICATE)
        return append_certificate(certificates, file, fault);
    struct memory_input input = {file->data, file->length};
    struct source *source = source_new(source_read_memory, &input, fault);
    if (source == NULL)
        return false;
    source_as_pasted(source);
    struct armour armour = {0};
    const bool ok = take_blocks(certificates, source, &armour, fault);
    armour_clear(&armour);
    source_free(source);
    return ok;
}

static bool find_key(struct key *key, struct key_reader *reader, bool private, struct fault *fault)
{
    struct key_origin origin;
    enum scan_result result;
    while ((result = key_reader_next(reader, &origin, fault)) == SCAN_KEY) {
        if (!key_reader_load(reader, key, fault))
            return false;
        if (key->secret != NULL || !private)
            return true;
        key_clear(key);
    }
    return result == SCAN_END && fault_set(fault, FAULT_NO_KEY, "holds no private EC key");
}

bool store_file_key(struct key *key, const struct buffer *file, bool private,
                    const struct codec_options *options, struct fault *fault)
{
    struct memory_input input = {file->data, file->length};
    struct key_reader *reader = key_reader_open(source_read_memory, &input, NULL, options, fault);
    const bool found = reader != NULL && find_key(key, reader, private, fault);
    key_reader_close(reader);
    return found;
}
