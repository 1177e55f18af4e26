/* The readers of a record's fields. One whose name is a plural takes all the words that are left.
 */
#ifndef TOOL_RRSIG_DATA_FIELDS_H
#define TOOL_RRSIG_DATA_FIELDS_H

#include "tool/rrsig/data/reading.h"

/* numbers.c: each of a fixed width. */
field_fn read_8_bits, read_16_bits, read_32_bits, read_period, read_time, read_type;
field_fn read_key_flags, read_key_protocol, read_algorithm, read_digest_type, read_dsync_scheme;
field_fn read_certificate_type, read_tlsa_usage, read_tlsa_selector, read_tlsa_matching;
field_fn read_ipv4, read_ipv6, read_locator, read_eui48, read_eui64;

/* strings.c: names, text and octets. */
field_fn read_name, read_names, read_string, read_strings, read_long_string, read_tag;
field_fn read_base64_word, read_base64_words, read_doa_data, read_hex_word, read_hex_words,
    read_cds_digest;
field_fn read_salt, read_hashed_name;

/* bitmaps.c */
field_fn read_types, read_nxt_types, read_services;

/* addresses.c: all the data of a type. */
field_fn read_a6, read_apl_items, read_atma, read_nsap, read_ipseckey, read_amtrelay, read_hip;

field_fn read_location;       /* location.c */
field_fn read_service_params; /* service.c */

/* Prints a type's name as it was given: a number stays one, unless every reader knows the name. */
void append_type(struct buffer *out, uint16_t type, struct word given);

#endif
