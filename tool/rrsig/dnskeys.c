#include "tool/rrsig/dnskeys.h"

#include <unistd.h>

static bool find_owner(struct dns_name *owner, const struct key_file *file, struct fault *fault)
{
    const struct key_record *record = &file->origin.record;
    if (!record->present)
        return fault_set(fault, FAULT_NO_KEY,
                         "this is no DNSKEY record; `eccwire convert --to dnssec` makes one");
    if (!dns_name_from_setting(
            owner, record->owner[0] != '\0' ? record->owner : file->options.origin, fault))
        return false;
    dns_name_to_lower_case(owner);
    return owner->length > 0 ||
           fault_set(fault, FAULT_SETTING, "the record has no owner; --origin gives one");
}

static bool visit_file(struct key_file *file, dnskey_fn *visit, void *argument, struct fault *fault)
{
    enum scan_result result;
    while ((result = key_file_find(file, fault)) == SCAN_KEY) {
        struct dns_name owner = {0};
        if (!find_owner(&owner, file, fault) || !visit(argument, file, &owner, fault))
            return key_file_blame(file, fault);
    }
    return result == SCAN_END;
}

bool dnskeys_visit(const struct invocation *invocation, const char *value, dnskey_fn *visit,
                   void *argument, struct fault *fault)
{
    /* A record has at least flags, protocol, algorithm and key. */
    size_t blanks = 0;
    for (const char *c = value; *c != '\0'; c++)
        blanks += *c == ' ' || *c == '\t';
    const bool literal = blanks >= 3 && access(value, F_OK) != 0;

    struct key_request request = key_request_for(invocation, literal ? "--dnskey" : value);
    request.text = literal ? value : NULL;
    request.index = 0; /* these two are for the private key */
    request.passin = NULL;
    struct key_file file;
    const bool visited = key_file_open(&file, &request, &invocation->options, fault) &&
                         visit_file(&file, visit, argument, fault);
    key_file_close(&file);
    return visited;
}
