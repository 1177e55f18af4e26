/* PEM and DER. Nothing is decrypted: there is no passphrase. */
#include "codecs/asn1/der.h"
#include "test/fuzz/support/check.h"

#include <stdlib.h>
#include <string.h>

/* What is read in any structure comes out the same when it is written twice. */
static void check_stable(const struct key *key, enum der_structure structure)
{
    const struct der_kind kind = {structure, NULL};
    struct buffer first = {0}, second = {0};
    struct key again = {0};
    struct fault fault;
    if (!der_write(&first, key, kind, PARAMS_DEFAULT, &fault) ||
        !der_read(&again, first.data, first.length, fuzz_options(), &fault) ||
        !der_write(&second, &again, kind, PARAMS_DEFAULT, &fault) ||
        first.length != second.length || memcmp(first.data, second.data, first.length) != 0)
        abort();
    key_clear(&again);
    buffer_free(&first);
    buffer_free(&second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct key key = {0};
    struct fault fault;
    const enum der_structure structure = der_identify(data, size).structure;
    if (der_read(&key, data, size, fuzz_options(), &fault))
        check_stable(&key, structure == DER_CERTIFICATE ? DER_PUBLIC : structure);
    key_clear(&key);
    fuzz_read(size > 0 && data[0] == 0x30 ? &format_der : &format_pem, fuzz_options(), data, size);
    return 0;
}
