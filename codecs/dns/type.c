#include "codecs/dns/type.h"

/* The types that BIND 9.18 reads in a zone, and NXNAME and TSIG, which dig prints. */
static const struct mnemonic types[] = {{"A", 1},
                                        {"NS", 2},
                                        {"MD", 3},
                                        {"MF", 4},
                                        {"CNAME", 5},
                                        {"SOA", 6},
                                        {"MB", 7},
                                        {"MG", 8},
                                        {"MR", 9},
                                        {"NULL", 10},
                                        {"WKS", 11},
                                        {"PTR", 12},
                                        {"HINFO", 13},
                                        {"MINFO", 14},
                                        {"MX", 15},
                                        {"TXT", 16},
                                        {"RP", 17},
                                        {"AFSDB", 18},
                                        {"X25", 19},
                                        {"ISDN", 20},
                                        {"RT", 21},
                                        {"NSAP", 22},
                                        {"NSAP-PTR", 23},
                                        {"SIG", 24},
                                        {"KEY", 25},
                                        {"PX", 26},
                                        {"GPOS", 27},
                                        {"AAAA", 28},
                                        {"LOC", 29},
                                        {"NXT", 30},
                                        {"EID", 31},
                                        {"NIMLOC", 32},
                                        {"SRV", 33},
                                        {"ATMA", 34},
                                        {"NAPTR", 35},
                                        {"KX", 36},
                                        {"CERT", 37},
                                        {"A6", 38},
                                        {"DNAME", 39},
                                        {"SINK", 40},
                                        {"APL", 42},
                                        {"DS", 43},
                                        {"SSHFP", 44},
                                        {"IPSECKEY", 45},
                                        {"RRSIG", 46},
                                        {"NSEC", 47},
                                        {"DNSKEY", 48},
                                        {"DHCID", 49},
                                        {"NSEC3", 50},
                                        {"NSEC3PARAM", 51},
                                        {"TLSA", 52},
                                        {"SMIMEA", 53},
                                        {"HIP", 55},
                                        {"NINFO", 56},
                                        {"RKEY", 57},
                                        {"TALINK", 58},
                                        {"CDS", 59},
                                        {"CDNSKEY", 60},
                                        {"OPENPGPKEY", 61},
                                        {"CSYNC", 62},
                                        {"ZONEMD", 63},
                                        {"SVCB", 64},
                                        {"HTTPS", 65},
                                        {"DSYNC", 66},
                                        {"HHIT", 67},
                                        {"BRID", 68},
                                        {"SPF", 99},
                                        {"UINFO", 100},
                                        {"UID", 101},
                                        {"GID", 102},
                                        {"UNSPEC", 103},
                                        {"NID", 104},
                                        {"L32", 105},
                                        {"L64", 106},
                                        {"LP", 107},
                                        {"EUI48", 108},
                                        {"EUI64", 109},
                                        {"NXNAME", 128},
                                        {"TSIG", 250},
                                        {"URI", 256},
                                        {"CAA", 257},
                                        {"AVC", 258},
                                        {"DOA", 259},
                                        {"AMTRELAY", 260},
                                        {"RESINFO", 261},
                                        {"WALLET", 262},
                                        {"TA", 32768},
                                        {"DLV", 32769},
                                        {0}};

static const struct mnemonic classes[] = {{"IN", DNS_CLASS_IN},
                                          {"CS", 2},
                                          {"CH", 3},
                                          {"CHAOS", 3},
                                          {"HS", 4},
                                          {"HESIOD", 4},
                                          {"NONE", DNS_CLASS_NONE},
                                          {"ANY", DNS_CLASS_ANY},
                                          {0}};

static bool parse(struct word word, const struct mnemonic *table, const char *prefix,
                  uint16_t *value)
{
    uint32_t code;
    if ((word.length > DNS_LONGEST_MNEMONIC && !word_is_padded_code(word)) ||
        !word_to_code(word, table, prefix, &code))
        return false;
    *value = (uint16_t)code;
    return true;
}

bool dns_type_parse(struct word word, uint16_t *type)
{
    return parse(word, types, "TYPE", type);
}

bool dns_class_parse(struct word word, uint16_t *class)
{
    return parse(word, classes, "CLASS", class);
}

const char *dns_type_name(uint16_t type)
{
    const struct mnemonic *row = types;
    while (row->name != NULL && row->value != type)
        row++;
    return row->name;
}
