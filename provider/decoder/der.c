/* The decoders that make keys of DER. Every key and certificate that a program loads comes here. */
#include "provider/decoder/der_input.h"
#include "provider/decoder/kinds.h"
#include "provider/decoder/neighbours.h"
#include "provider/decoder/parcel.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    FIRST_VERSION_TO_HEED_QUERIES = 305 /* in its choice of decoders */
};

static struct pkey_type type_in_slot(size_t slot)
{
    if (slot < SLOT_WRAPPED + 2)
        return PKEY_TYPE_EC;
    return (struct pkey_type){PKEY_SCHEME, &compact_curves[(slot - SLOT_WRAPPED) / 2 - 1]};
}

enum der_structure structure_in_slot(size_t slot)
{
    return (slot - SLOT_WRAPPED) % 2 == 0 ? DER_PUBLIC : DER_PKCS8;
}

static bool is_for_slot(const struct decoder *decoder, const struct der_head *head)
{
    const size_t slot = decoder->coder.slot;
    const enum coder_parts wanted = coder_wanted(decoder->selection);
    const struct der_kind kind = der_identify(head->octets, head->length);
    const struct compact_curve *compact = type_in_slot(slot).compact;
    if (compact == NULL && (slot == SLOT_UNWRAPPED || decoder->coder.provider->decoders->merged) &&
        ((kind.structure == DER_SEC1 && (wanted & CODER_PRIVATE) != 0) ||
         (kind.structure == DER_PARAMETERS && (wanted & CODER_PARAMETERS) != 0) ||
         is_parcel(head->octets, head->length)))
        return true;
    return slot != SLOT_UNWRAPPED && kind.structure == structure_in_slot(slot) &&
           strcmp(kind.scheme != NULL ? kind.scheme->oid : "",
                  compact != NULL ? compact->scheme_oid : "") == 0;
}

static bool is_ours(const struct decoder *decoder, const struct der_head *head)
{
    const struct provider *provider = decoder->coder.provider;
    return is_for_slot(decoder, head) &&
           (provider->core_version >= FIRST_VERSION_TO_HEED_QUERIES || !is_excluded(provider));
}

static bool read_key(struct call *call, struct key *key, const struct buffer *der)
{
    const struct codec_options *options = call->decoder->coder.options;
    if (!is_parcel(der->data, der->length))
        return der_read_ec(key, der, options, &call->fault);
    return parcel_unpack(key, der, options, &call->fault) &&
           (call_wants(call, key) || fault_set(&call->fault, FAULT_NO_KEY, "it is not wanted"));
}

static enum verdict read_and_deliver(struct call *call, struct der_head *head)
{
    struct coder *coder = &call->decoder->coder;
    struct pkey *pkey = pkey_new(coder->provider, type_in_slot(coder->slot));
    if (pkey == NULL)
        return FAILED;
    struct buffer der = {0};
    const bool read = coder_update(coder, &call->fault) &&
                      der_head_complete(head, &call->stream, &der, &call->fault) &&
                      read_key(call, &pkey->key, &der);
    buffer_free(&der);
    const enum verdict verdict = read                               ? call_deliver(call, pkey)
                                 : call->fault.rule == FAULT_NO_KEY ? NOT_OURS
                                                                    : call_fail(call);
    pkey_release(pkey);
    return verdict;
}

static enum verdict decode(struct call *call)
{
    struct der_head head;
    if (!stream_mark(&call->stream))
        return NOT_OURS;
    const bool ours = der_head_read(&head, &call->stream) && is_ours(call->decoder, &head);
    const enum verdict verdict = ours ? read_and_deliver(call, &head) : NOT_OURS;
    OPENSSL_cleanse(&head, sizeof head);
    if (verdict == NOT_OURS)
        (void)stream_rewind(&call->stream);
    return verdict;
}

DECODE_FUNCTION(decode_der, decode)
