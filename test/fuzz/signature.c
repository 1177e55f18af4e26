/* Every signature format, strict and repairing, with libcrypto as the judge of DER. */
#include "codecs/signature/text.h"
#include "test/fuzz/support/check.h"

#include <openssl/ec.h>
#include <stdlib.h>
#include <string.h>

static void check(bool condition)
{
    if (!condition)
        abort();
}

/* As ECDSA_verify decides: what parses must be encoded the same again. */
static bool libcrypto_takes(const uint8_t *data, size_t size)
{
    const uint8_t *at = data;
    uint8_t *again = NULL;
    ECDSA_SIG *signature = d2i_ECDSA_SIG(NULL, &at, (long)size);
    const bool same = signature != NULL && i2d_ECDSA_SIG(signature, &again) == (int)size &&
                      memcmp(again, data, size) == 0;
    OPENSSL_free(again);
    ECDSA_SIG_free(signature);
    return same;
}

static void check_trip(const struct signature_format *format, const struct key *key,
                       const struct ecdsa_signature *signature)
{
    struct buffer out = {0};
    struct ecdsa_signature expected = *signature, back;
    struct fault fault;
    struct nat negated;
    if (format->positive && signature_is_high(&negated, key, signature))
        expected.s = negated;
    if (signature_write(format, &out, key, signature, &fault))
        check(out.length <= signature_size(format, key) && out.length < signature_max_size(key) &&
              signature_read(format, &back, key, out.data, out.length, &fault) &&
              memcmp(&back, &expected, sizeof back) == 0);
    else
        check(fault.rule == FAULT_CANNOT_HOLD);
    buffer_free(&out);
}

static void check_format(const struct signature_format *format, const struct key *key,
                         const uint8_t *data, size_t size)
{
    struct ecdsa_signature strict, mended;
    struct fault fault;
    const char *repair;
    const bool conforms = signature_read(format, &strict, key, data, size, &fault);
    if (format->layout == SIGNATURE_DER)
        check((conforms || fault.rule == FAULT_SIGNATURE) == libcrypto_takes(data, size));
    /* Only conversion takes a wrapping off, and it prefers that reading. */
    struct buffer inside = {0};
    enum wrapping wrapping;
    (void)signature_text_unwrap(&inside, &wrapping, data, size, &fault);
    buffer_free(&inside);
    const bool as_it_is = wrapping == WRAPPING_NONE && !format->text;
    if (!signature_read_repairing(format, &mended, &repair, key, data, size, &fault)) {
        check(!conforms || !as_it_is);
        return;
    }
    if (as_it_is)
        check(conforms ? repair == NULL && memcmp(&strict, &mended, sizeof strict) == 0
                       : repair != NULL);
    for (size_t i = 0; signature_format_at(i) != NULL; i++)
        check_trip(signature_format_at(i), key, &mended);
    struct signature_format wrapped;
    if (signature_format_wrap(&wrapped, format, (enum wrapping)(size % WRAPPING_COUNT), &fault))
        check_trip(&wrapped, key, &mended);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct {
        const char *curve;
        size_t dns_order_octets;
    } keys[] = {{"P-256", 0}, {"P-256", 40}, {"P-521", 0}, {"secp112r1", 0}};
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        struct fault fault;
        struct key key = {.style.dns_order_octets = keys[i].dns_order_octets};
        key.domain =
            ec_domain_named(fuzz_options()->context, named_curve_find(keys[i].curve), &fault);
        check(key.domain != NULL);
        for (size_t j = 0; signature_format_at(j) != NULL; j++)
            check_format(signature_format_at(j), &key, data, size);
        key_clear(&key);
    }
    return 0;
}
