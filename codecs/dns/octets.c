/* The binary formats of algorithm 4: dns-ecc-rdata and dns-ecc-key. */
#include "codecs/dns/ecc.h"
#include "codecs/dns/layout.h"
#include "codecs/dns/rdata.h"
#include "codecs/text/source.h"

#include <openssl/crypto.h>

struct octets {
    const struct codec_options *options;
    struct buffer data;
    bool given;
};

/*
 * A usual header settles it, as its first octet would be FMT=0 with M=0, which no key has. With
 * any other, the length octets must add up after the header, and not from the start.
 */
static bool recognise_rdata(const uint8_t *head, size_t length)
{
    if (length < DNS_RDATA_HEADER_SIZE || head[3] != DNS_ALGORITHM_ECC)
        return false;
    if (dns_header_is_usual((uint32_t)head[0] << 8 | head[1], head[2]))
        return true;
    return !dns_layout_is_der(head, length) && dns_layout_fit(head, length) != DNS_FIT_EXACT &&
           dns_layout_fit(head + DNS_RDATA_HEADER_SIZE, length - DNS_RDATA_HEADER_SIZE) ==
               DNS_FIT_EXACT;
}

static bool recognise_key(const uint8_t *head, size_t length)
{
    return dns_layout_fit(head, length) != DNS_FIT_NONE && !recognise_rdata(head, length);
}

static void close_octets(void *state)
{
    struct octets *octets = state;
    buffer_free(&octets->data);
    OPENSSL_free(octets);
}

static void *open_octets(struct source *source, const struct codec_options *options,
                         struct fault *fault)
{
    struct octets *octets = OPENSSL_zalloc(sizeof *octets);
    if (octets == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    octets->options = options;
    if (source_read_all(source, &octets->data, DNS_RECORD_LIMIT, fault))
        return octets;
    close_octets(octets);
    return NULL;
}

static enum scan_result next_key(void *state, struct key_origin *origin, struct fault *fault)
{
    (void)fault;
    struct octets *octets = state;
    if (octets->given)
        return SCAN_END;
    octets->given = true;
    origin->dns_key = octets->data.data;
    origin->dns_key_length = octets->data.length;
    return SCAN_KEY;
}

static enum scan_result next_rdata(void *state, struct key_origin *origin, struct fault *fault)
{
    struct octets *octets = state;
    if (octets->given)
        return SCAN_END;
    octets->given = true;
    if (octets->data.length < DNS_RDATA_HEADER_SIZE)
        return SCAN_KEY; /* which fails to load */
    dns_rdata_describe(origin, octets->data.data, octets->data.length);
    origin->record.type = DNS_TYPE_DNSKEY;
    if (origin->record.algorithm == DNS_ALGORITHM_ECC)
        return SCAN_KEY;
    fault_set(fault, FAULT_NO_KEY, "octet 3: the RDATA has algorithm %d, not 4",
              origin->record.algorithm);
    return SCAN_FAULT;
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct octets *octets = state;
    return dns_ecc_read(key, octets->data.data, octets->data.length, octets->options, fault);
}

static bool load_rdata(void *state, struct key *key, struct fault *fault)
{
    const struct octets *octets = state;
    return dns_rdata_read(key, octets->data.data, octets->data.length, octets->options, fault);
}

static bool write_key(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault)
{
    (void)part;
    return dns_ecc_write(out, key, options, fault);
}

static bool write_rdata(struct buffer *out, const struct key *key, enum key_part part,
                        const struct codec_options *options, struct fault *fault)
{
    (void)part;
    return dns_rdata_write(out, key, DNS_ALGORITHM_ECC, options, fault);
}

static const struct scanner key_scanner = {open_octets, next_key, load_key, close_octets};
static const struct scanner rdata_scanner = {open_octets, next_rdata, load_rdata, close_octets};

const struct format format_dns_ecc_rdata = {
    .name = "dns-ecc-rdata",
    .summary = "the RDATA of an algorithm 4 record: flags, protocol, algorithm, key",
    .holds_public = true,
    .recognise = recognise_rdata,
    .scanner = &rdata_scanner,
    .write = write_rdata,
    .negates = dns_ecc_negates,
};

const struct format format_dns_ecc_key = {
    .name = "dns-ecc-key",
    .summary = "the key field of an algorithm 4 record, from its flags octet to Y",
    .holds_public = true,
    .recognise = recognise_key,
    .scanner = &key_scanner,
    .write = write_key,
    .negates = dns_ecc_negates,
};
