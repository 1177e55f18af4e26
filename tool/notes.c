#include "tool/notes.h"

#include "codecs/describe.h"
#include "codecs/dns/records.h"
#include "tool/io/message.h"

#include <stdio.h>

static void count(struct noted_keys *keys, bool applies, uint16_t tag)
{
    if (applies && keys->count++ == 0)
        keys->first_tag = tag;
}

void notes_add(struct key_notes *notes, const struct key *key, const struct codec_options *options)
{
    const struct dns_caveats caveats = dns_caveats_of(notes->format, key, options);
    const uint16_t tag = options->has_flags ? 0 : caveats.key_tag_read; /* new flags, new tag */
    notes->negated += notes->format->negates != NULL && notes->format->negates(key);
    notes->owner_assumed += caveats.owner_assumed && key->record.present;
    notes->flags_assumed += caveats.flags_assumed;
    count(&notes->zone_signing, caveats.zone_signing && !caveats.flags_assumed, tag);
    count(&notes->revoked, caveats.revoked, tag);
}

static void note_ds(const struct noted_keys *keys, const char *kind, const char *consequence)
{
    char which[sizeof " (the first has key tag 65535)"] = "";
    if (keys->first_tag != 0)
        snprintf(which, sizeof which, " (%skey tag %d)", keys->count > 1 ? "the first has " : "",
                 keys->first_tag);
    if (keys->count == 1)
        message("note: one DS is for a %s key%s; %s", kind, which, consequence);
    else if (keys->count > 1)
        message("note: %zu DS records are for %s keys%s; %s", keys->count, kind, which,
                consequence);
}

void notes_show(const struct key_notes *notes)
{
    const char *name = notes->format->name;
    const char *remedy = notes->format == &format_tls_compact ? "" : "; see --match-record";
    if (notes->negated == 1)
        message("note: %s keeps no sign, so a key in this output reads back as the negated point%s",
                name, remedy);
    else if (notes->negated > 1)
        message(
            "note: %s keeps no sign, so %zu keys in this output read back as the negated point%s",
            name, notes->negated, remedy);
    if (notes->owner_assumed > 0)
        message("note: the input does not tell the owner for sure, so it was assumed; give --owner "
                "or --origin");
    if (notes->flags_assumed > 0 && notes->format == &format_ds)
        message("note: assumed the flags 256, of a zone-signing key; the DS is wrong unless the "
                "DNSKEY has the same, and a key-signing key needs --flags 257");
    note_ds(&notes->zone_signing, "zone-signing",
            "the parent zone usually needs only the key-signing key's");
    note_ds(&notes->revoked, "revoked", "resolvers do not trust such a key");
}

void note_weaknesses(const struct ec_domain *domain)
{
    const struct ec_strength strength = ec_domain_strength_vartime(domain);
    struct weaknesses weaknesses;
    describe_weaknesses(&weaknesses, &strength);
    for (size_t i = 0; i < weaknesses.count; i++)
        message("note: the domain has a weakness: %s", weaknesses.list[i].text);
}
