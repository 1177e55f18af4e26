/*
 * After each step of a session, searches the stack for any eight octets of a secret, and so too
 * each block that the module frees. Public results stay on the stack here, so unlike
 * wiping_arith.c it cannot compare two runs.
 */
#define _GNU_SOURCE /* NOLINT: for memmem */

#include "provider/ecdsa/entropy.h"
#include "test/trust/painted.h"
#include "test/trust/session.h"
#include "test/trust/verdict.h"

#include <malloc.h>
#include <openssl/core_names.h>
#include <string.h>

enum {
    WINDOW = 8
};

enum needle_kind {
    KEY,
    NEGATED_KEY,
    NONCE,
    SHARED,
    RANDOM, /* the last octets that the module drew, for a key or a nonce */
    KEY_AS_HEX,
    KEY_AS_BASE64, /* at each of three offsets */
    NEEDLE_COUNT = KEY_AS_BASE64 + 3
};

static struct needle {
    uint8_t octets[2 * EC_MAX_OCTETS + 1];
    size_t length;
} needles[NEEDLE_COUNT];

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
__typeof__(random_draw) __real_random_draw, __wrap_random_draw;

bool __wrap_random_draw(OSSL_LIB_CTX *libctx, uint8_t *octets, size_t length, struct fault *fault)
{
    const bool drawn = __real_random_draw(libctx, octets, length, fault);
    memcpy(needles[RANDOM].octets, octets, length);
    needles[RANDOM].length = length;
    return drawn;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Limbs hold a number backwards. */
static bool holds(const uint8_t *memory, size_t size, const struct needle *needle)
{
    for (size_t at = 0; at + WINDOW <= needle->length; at++) {
        uint8_t backwards[WINDOW];
        for (size_t i = 0; i < WINDOW; i++)
            backwards[i] = needle->octets[at + WINDOW - 1 - i];
        if (memmem(memory, size, needle->octets + at, WINDOW) != NULL ||
            memmem(memory, size, backwards, WINDOW) != NULL)
            return true;
    }
    return false;
}

static const char *find_secret(const uint8_t *memory, size_t size)
{
    static const char *const names[] = {"the key",           "the negated key", "the nonce",
                                        "the shared secret", "the randomness",  "the key's hex",
                                        "the key's base64"};
    for (size_t i = 0; i < NEEDLE_COUNT; i++)
        if (holds(memory, size, &needles[i]))
            return names[i < KEY_AS_BASE64 ? i : KEY_AS_BASE64];
    return NULL;
}

static void set_number(enum needle_kind kind, const BIGNUM *number)
{
    needles[kind].length = (size_t)BN_bn2bin(number, needles[kind].octets);
}

/* k = (e + r d)/s */
static void learn_nonce(const struct session *session, const BIGNUM *d, const BIGNUM *order)
{
    const int half = (int)session->signature_length / 2;
    const int surplus = 8 * SESSION_DIGEST_OCTETS - BN_num_bits(order);
    BN_CTX *context = BN_CTX_new();
    BIGNUM *k = BN_bin2bn(session->signature, half, NULL);
    BIGNUM *s = BN_bin2bn(session->signature + half, half, NULL);
    BIGNUM *e = BN_bin2bn(session->digest, SESSION_DIGEST_OCTETS, NULL);
    REQUIRE(BN_rshift(e, e, surplus > 0 ? surplus : 0) && BN_mul(k, k, d, context) &&
            BN_add(k, k, e) && BN_mod_inverse(s, s, order, context) != NULL &&
            BN_mod_mul(k, k, s, order, context));
    set_number(NONCE, k);
    BN_free(k);
    BN_free(s);
    BN_free(e);
    BN_CTX_free(context);
}

static void learn_secrets(const struct session *session)
{
    BIGNUM *d = NULL, *order = NULL;
    REQUIRE(EVP_PKEY_get_bn_param(session->key, OSSL_PKEY_PARAM_PRIV_KEY, &d) &&
            EVP_PKEY_get_bn_param(session->key, OSSL_PKEY_PARAM_EC_ORDER, &order));
    set_number(KEY, d);
    if (session->signature_length > 0)
        learn_nonce(session, d, order);
    REQUIRE(BN_sub(d, order, d));
    set_number(NEGATED_KEY, d);
    memcpy(needles[SHARED].octets, session->shared, session->shared_length);
    needles[SHARED].length = session->shared_length;
    for (size_t i = 0; i < needles[KEY].length; i++)
        snprintf((char *)needles[KEY_AS_HEX].octets + 2 * i, 3, "%02x", needles[KEY].octets[i]);
    needles[KEY_AS_HEX].length = 2 * needles[KEY].length;
    for (size_t i = 0; i < 3; i++)
        needles[KEY_AS_BASE64 + i].length =
            (size_t)EVP_EncodeBlock(needles[KEY_AS_BASE64 + i].octets, needles[KEY].octets + i,
                                    (int)needles[KEY].length - 2);
    BN_free(d);
    BN_free(order);
}

/* Blocks that the module frees are kept until the secrets of the step are known. */
static struct freed {
    uint8_t *block;
    const char *file;
    int line;
} freed[4096];
static size_t freed_count;

static void *allocate(size_t size, const char *file, int line)
{
    (void)file, (void)line;
    uint8_t *block = malloc(size);
    return block != NULL ? memset(block, 0, malloc_usable_size(block)) : NULL;
}

static void release(void *block, const char *file, int line)
{
    const bool ours = file != NULL && (strncmp(file, "codecs/", strlen("codecs/")) == 0 ||
                                       strncmp(file, "provider/", strlen("provider/")) == 0);
    if (ours && block != NULL) {
        REQUIRE(freed_count < sizeof freed / sizeof *freed);
        freed[freed_count++] = (struct freed){block, file, line};
    } else {
        free(block);
    }
}

static void *reallocate(void *block, size_t size, const char *file, int line)
{
    uint8_t *moved = allocate(size, file, line);
    const size_t old_size = malloc_usable_size(block);
    if (moved != NULL && block != NULL)
        memcpy(moved, block, old_size < size ? old_size : size);
    release(block, file, line);
    return moved;
}

/* Describes the first secret in the freed blocks, or gives NULL. */
static const char *search_freed_blocks(void)
{
    static char text[256];
    const char *found = NULL;
    for (; freed_count > 0; free(freed[freed_count].block)) {
        const struct freed *entry = &freed[--freed_count];
        const char *secret = find_secret(entry->block, malloc_usable_size(entry->block));
        if (secret != NULL) {
            snprintf(text, sizeof text, "%s:%d frees %s", entry->file, entry->line, secret);
            found = text;
        }
    }
    return found;
}

static struct session *current_session;
static const struct step *current_step;

static void run_current(void)
{
    current_step->run(current_session, current_step);
}

static void planted_copies(void)
{
    uint8_t copy[EC_MAX_OCTETS];
    memcpy(copy, needles[KEY].octets, sizeof copy);
    CRYPTO_free(OPENSSL_memdup(copy, sizeof copy), "codecs/planted.c", 1);
}

static void check(struct session *session, const struct step *step)
{
    current_session = session;
    current_step = step;
    const uint8_t *stack = run_on_painted_stack(run_current);
    learn_secrets(session);
    const char *found = find_secret(stack, PAINTED_OCTETS);
    verdict(found == NULL, "%s, %s: %s is left on the stack", session->vector, step->name, found);
    found = search_freed_blocks();
    verdict(found == NULL, "%s, %s: %s", session->vector, step->name, found);
}

int main(void)
{
    REQUIRE(CRYPTO_set_mem_functions(allocate, reallocate, release));
    /* In each form, as what a compiler leaves in registers depends on the key's length. */
    each_step(ALL_DOMAINS, check);
    verdict(needles[RANDOM].length >= WINDOW, "no randomness was seen");
    verdict(search_freed_blocks() == NULL, "the last key was freed without wiping");
    verdict(find_secret(run_on_painted_stack(planted_copies), PAINTED_OCTETS) != NULL &&
                search_freed_blocks() != NULL,
            "a planted copy went unseen");
    return verdict_summary("wiping-provider");
}
