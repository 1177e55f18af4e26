/* The octets of an algorithm 4 key. */
#include "codecs/dns/ecc.h"
#include "test/fuzz/support/check.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct key key = {0};
    struct buffer shortest = {0};
    struct fault fault;
    if (dns_ecc_read(&key, data, size, fuzz_options(), &fault)) {
        fuzz_check_key(&format_dns_ecc_key, &key, fuzz_options());
        if (!dns_ecc_write(&shortest, &key, fuzz_options(), &fault) || shortest.length > size)
            abort();
    }
    buffer_free(&shortest);
    key_clear(&key);
    return 0;
}
