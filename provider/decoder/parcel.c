#include "provider/decoder/parcel.h"

#include "codecs/asn1/der.h"
#include "codecs/asn1/tlv.h"
#include "codecs/dns/ecc.h"
#include "codecs/dns/name.h"

#include <string.h>

#define OID_PARCEL ECCWIRE_OID_ARC ".3"

enum record_number {
    DOUBT,
    HAS_TTL,
    TTL,
    TYPE,
    FLAGS,
    PROTOCOL,
    ALGORITHM,
    KEY_TAG,
    NUMBER_COUNT
};

static void put_record(struct buffer *out, const struct key_record *record)
{
    const uint32_t numbers[NUMBER_COUNT] = {record->owner_doubt, record->has_ttl, record->ttl,
                                            record->type,        record->flags,   record->protocol,
                                            record->algorithm,   record->key_tag};
    const size_t start = out->length;
    tlv_put(out, TLV_OCTET_STRING, record->owner, strlen(record->owner));
    for (size_t i = 0; i < NUMBER_COUNT; i++)
        tlv_put_number(out, TLV_INTEGER, numbers[i]);
    tlv_wrap(out, start, TLV_SEQUENCE);
}

bool parcel_pack(struct buffer *parcel, const struct key *key, struct fault *fault)
{
    const struct der_kind kind = {key->secret != NULL ? DER_PKCS8 : DER_PUBLIC, NULL};
    parcel->secure = key->secret != NULL;
    tlv_put_number(parcel, TLV_INTEGER, 0);
    tlv_put_oid(parcel, OID_PARCEL);
    if (key->style.dns_key != NULL && key->secret == NULL)
        tlv_put(parcel, TLV_OCTET_STRING, key->style.dns_key, key->style.dns_key_length);
    else if (!der_write(parcel, key, kind, PARAMS_DEFAULT, fault))
        return false;
    if (key->record.present)
        put_record(parcel, &key->record);
    tlv_wrap(parcel, 0, TLV_SEQUENCE);
    return buffer_check(parcel, fault);
}

static bool take_header(struct tlv *in)
{
    struct fault ignored;
    char oid[TLV_OID_SIZE];
    return tlv_enter(in, TLV_SEQUENCE) && tlv_next_is(in, TLV_INTEGER) &&
           tlv_skip(in, TLV_INTEGER, "", &ignored) && tlv_next_is(in, TLV_OID) &&
           tlv_take_oid(in, "", oid, &ignored) && strcmp(oid, OID_PARCEL) == 0;
}

bool is_parcel(const uint8_t *octets, size_t length)
{
    return take_header(&(struct tlv){octets, length, 0});
}

static bool take_key(struct key *key, struct tlv *in, const struct codec_options *options,
                     struct fault *fault)
{
    const struct tlv before = *in;
    struct tlv field;
    if (tlv_next_is(in, TLV_OCTET_STRING))
        return tlv_take(in, TLV_OCTET_STRING, "the key", &field, fault) &&
               dns_ecc_read(key, field.octets, field.length, options, fault);
    return tlv_skip(in, TLV_SEQUENCE, "the key", fault) &&
           der_read(key, before.octets, before.length - in->length, options, fault) &&
           (key->has_point || fault_set(fault, FAULT_NO_KEY, "the parcel holds no key"));
}

/* The owner is parsed and written anew, as it may go into a zone file. */
static bool take_owner(struct key_record *record, struct tlv *in, struct fault *fault)
{
    struct tlv text;
    struct dns_name name = {0};
    if (!tlv_take(in, TLV_OCTET_STRING, "the owner", &text, fault) ||
        (text.length > 0 &&
         !dns_name_parse(&name, (struct word){(const char *)text.octets, text.length}, NULL,
                         fault)))
        return false;
    dns_name_to_text(record->owner, &name);
    return true;
}

static bool take_record(struct key_record *record, struct tlv *in, struct fault *fault)
{
    static const uint32_t greatest[NUMBER_COUNT] = {
        OWNER_UNCLEAR, true, UINT32_MAX, UINT16_MAX, UINT16_MAX, UINT8_MAX, UINT8_MAX, UINT16_MAX};
    uint32_t numbers[NUMBER_COUNT];
    struct tlv fields;
    if (!tlv_take(in, TLV_SEQUENCE, "the record", &fields, fault) ||
        !take_owner(record, &fields, fault))
        return false;
    for (size_t i = 0; i < NUMBER_COUNT; i++)
        if (!tlv_take_number(&fields, TLV_INTEGER, "the record", greatest[i], &numbers[i], fault))
            return false;
    record->present = true;
    record->owner_doubt = (enum owner_doubt)numbers[DOUBT];
    record->has_ttl = numbers[HAS_TTL] != 0;
    record->ttl = numbers[TTL];
    record->type = (uint16_t)numbers[TYPE];
    record->flags = (uint16_t)numbers[FLAGS];
    record->protocol = (uint8_t)numbers[PROTOCOL];
    record->algorithm = (uint8_t)numbers[ALGORITHM];
    record->key_tag = (uint16_t)numbers[KEY_TAG];
    return tlv_end(&fields, "the record", fault);
}

bool parcel_unpack(struct key *key, const struct buffer *parcel,
                   const struct codec_options *options, struct fault *fault)
{
    struct tlv in = {parcel->data, parcel->length, 0};
    return (take_header(&in) || fault_set(fault, FAULT_NO_KEY, "the DER is no parcel")) &&
           take_key(key, &in, options, fault) &&
           (in.length == 0 || take_record(&key->record, &in, fault)) &&
           tlv_end(&in, "the parcel", fault);
}
