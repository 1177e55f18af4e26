/*
 * Envelope ::= SEQUENCE {
 *     type    OBJECT IDENTIFIER,
 *     format  ENUMERATED { der(0), dns-ecc-key(1) },
 *     key     OCTET STRING,
 *     lq      INTEGER,
 *     record  SEQUENCE { owner OCTET STRING, hasTtl, ttl, type, flags, protocol, algorithm,
 *                        keyTag INTEGER } OPTIONAL }
 */
#include "codecs/asn1/envelope.h"

#include "codecs/asn1/der.h"
#include "codecs/asn1/tlv.h"
#include "codecs/dns/name.h"
#include "codecs/reader.h"

#include <string.h>

#define OID_ENVELOPE ECCWIRE_OID_ARC ".3"

enum {
    NUMBER_COUNT = 7
};

static void put_record(struct buffer *out, const struct key_record *record)
{
    const uint32_t numbers[NUMBER_COUNT] = {record->has_ttl, record->ttl,      record->type,
                                            record->flags,   record->protocol, record->algorithm,
                                            record->key_tag};
    const size_t start = out->length;
    tlv_put(out, TLV_OCTET_STRING, record->owner, strlen(record->owner));
    for (size_t i = 0; i < NUMBER_COUNT; i++)
        tlv_put_number(out, TLV_INTEGER, numbers[i]);
    tlv_wrap(out, start, TLV_SEQUENCE);
}

/* The octets of a DNS key stand in place of the key, so that the two cannot disagree. */
bool envelope_write(struct buffer *out, const struct key *key, struct fault *fault)
{
    const bool dns = key->style.dns_key != NULL && key->secret == NULL;
    const struct der_kind kind = {key->secret != NULL ? DER_PKCS8 : DER_PUBLIC, NULL};
    const size_t start = out->length;
    tlv_put_oid(out, OID_ENVELOPE);
    tlv_put_number(out, TLV_ENUMERATED, dns);
    const size_t inner = out->length;
    if (dns)
        buffer_append(out, key->style.dns_key, key->style.dns_key_length);
    else if (!der_write(out, key, kind, PARAMS_DEFAULT, fault))
        return false;
    tlv_wrap(out, inner, TLV_OCTET_STRING);
    tlv_put_number(out, TLV_INTEGER, key->style.dns_order_octets);
    if (key->record.present)
        put_record(out, &key->record);
    tlv_wrap(out, start, TLV_SEQUENCE);
    return buffer_check(out, fault);
}

bool envelope_recognise(const uint8_t *octets, size_t length)
{
    struct tlv in = {octets, length, 0};
    struct fault ignored;
    char oid[TLV_OID_SIZE];
    return tlv_enter(&in, TLV_SEQUENCE) && tlv_next_is(&in, TLV_OID) &&
           tlv_take_oid(&in, "", oid, &ignored) && strcmp(oid, OID_ENVELOPE) == 0;
}

static bool take_record(struct key_record *record, struct tlv *in, struct fault *fault)
{
    static const uint32_t limits[NUMBER_COUNT] = {1,         UINT32_MAX, UINT16_MAX, UINT16_MAX,
                                                  UINT8_MAX, UINT8_MAX,  UINT16_MAX};
    uint32_t numbers[NUMBER_COUNT] = {0};
    struct tlv fields, owner;
    struct dns_name name = {0};
    if (!tlv_take(in, TLV_SEQUENCE, "the record", &fields, fault) ||
        !tlv_take(&fields, TLV_OCTET_STRING, "the owner", &owner, fault) ||
        (owner.length > 0 &&
         !dns_name_parse(&name, (struct word){(const char *)owner.octets, owner.length}, NULL,
                         fault)))
        return false;
    for (size_t i = 0; i < NUMBER_COUNT; i++)
        if (!tlv_take_number(&fields, TLV_INTEGER, "the record", limits[i], &numbers[i], fault))
            return false;
    *record = (struct key_record){.present = true,
                                  .has_ttl = numbers[0] != 0,
                                  .ttl = numbers[1],
                                  .type = (uint16_t)numbers[2],
                                  .flags = (uint16_t)numbers[3],
                                  .protocol = (uint8_t)numbers[4],
                                  .algorithm = (uint8_t)numbers[5],
                                  .key_tag = (uint16_t)numbers[6]};
    dns_name_to_text(record->owner, &name);
    return true;
}

static bool take_width(struct key *key, struct tlv *in, struct fault *fault)
{
    uint32_t width = 0;
    if (!tlv_take_number(in, TLV_INTEGER, "LQ", EC_MAX_OCTETS, &width, fault))
        return false;
    key->style.dns_order_octets = width;
    return width == 0 || width >= ec_domain_facts(key->domain)->order_octets ||
           fault_set(fault, FAULT_LENGTH, "LQ is too small for the order");
}

bool envelope_read(struct key *key, const uint8_t *octets, size_t length,
                   const struct codec_options *options, struct fault *fault)
{
    struct tlv in = {octets, length, 0}, fields, inner;
    uint32_t dns = 0;
    if (tlv_take(&in, TLV_SEQUENCE, "the envelope", &fields, fault) &&
        tlv_skip(&fields, TLV_OID, "the type", fault) &&
        tlv_take_number(&fields, TLV_ENUMERATED, "the format", 1, &dns, fault) &&
        tlv_take(&fields, TLV_OCTET_STRING, "the key", &inner, fault) &&
        (dns ? key_read(key, inner.octets, inner.length, &format_dns_ecc_key, options, fault)
             : der_read(key, inner.octets, inner.length, options, fault)) &&
        take_width(key, &fields, fault) &&
        (fields.length == 0 || take_record(&key->record, &fields, fault)))
        return true;
    key_clear(key);
    return false;
}
