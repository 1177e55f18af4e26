#include "codecs/format.h"

#include "codecs/dns/word.h"

#include <string.h>

static const struct format *const formats[] = {
    &format_pem,         &format_der,    &format_dns_ecc,     &format_dns_ecc_rdata,
    &format_dns_ecc_key, &format_dnssec, &format_ds,          &format_bind,
    &format_xml,         &format_xml11,  &format_tls_compact, &format_tls_scheme,
    &format_point,       &format_scalar, &format_jwk,
};

const struct format *format_at(size_t index)
{
    return index < sizeof formats / sizeof formats[0] ? formats[index] : NULL;
}

const struct format *format_find(const char *name)
{
    const struct format *format;
    for (size_t i = 0; (format = format_at(i)) != NULL; i++)
        if (word_is(word_of(name), format->name))
            return format;
    return NULL;
}

static bool can_write(const struct format *format, const struct key *key, enum key_part part,
                      struct fault *fault)
{
    if (part == KEY_PRIVATE && !format->holds_private)
        return fault_set(fault, FAULT_CANNOT_HOLD, "%s holds only public keys", format->name);
    if (part == KEY_PUBLIC && !format->holds_public)
        return fault_set(fault, FAULT_CANNOT_HOLD, "%s holds only private keys", format->name);
    if (part == KEY_PRIVATE && key->secret == NULL)
        return fault_set(fault, FAULT_NO_KEY, "there is no private key to write as %s",
                         format->name);
    if (part == KEY_PUBLIC && !key->has_point)
        return fault_set(fault, FAULT_NO_KEY, "there is no public key to write as %s",
                         format->name);
    return true;
}

bool format_writes_text(const struct format *format, const struct codec_options *options)
{
    return format->text || options->encoding != WRAPPING_NONE;
}

bool format_write(const struct format *format, struct buffer *out, const struct key *key,
                  enum key_part part, const struct codec_options *options, struct fault *fault)
{
    struct buffer whole = {.secure = part == KEY_PRIVATE};
    const bool written = can_write(format, key, part, fault) &&
                         format->write(&whole, key, part, options, fault) &&
                         buffer_check(&whole, fault);
    const enum wrapping wrapping = format->text ? WRAPPING_NONE : options->encoding;
    if (written)
        wrapping_put_on(out, wrapping, whole.data, whole.length);
    if (written && wrapping != WRAPPING_NONE)
        buffer_append_octet(out, '\n');
    buffer_free(&whole);
    return written && buffer_check(out, fault);
}

void format_gather(const struct format *format, struct buffer *all, size_t count,
                   const struct buffer *written)
{
    const struct key_set *set = format->set;
    if (count == 0) {
        buffer_append(all, written->data, written->length);
        return;
    }
    const size_t first = all->length, shift = count == 1 ? strlen(set->before) : 0;
    if (buffer_extend(all, shift) == NULL)
        return;
    if (count == 1) {
        memmove(all->data + shift, all->data, first);
        memcpy(all->data, set->before, shift);
    }
    all->length -= count == 1 ? 1 : strlen(set->after);
    buffer_append_text(all, set->between);
    buffer_append(all, written->data, written->length - 1);
    buffer_append_text(all, set->after);
}
