/* Toy curves of every equation, exhaustively, through the real code. PARI/GP lists the points. */
#include "arith/curve/public_products.h"
#include "arith/ecdsa.h"
#include "arith/point.h"
#include "arith/secret.h"
#include "test/arith/support.h"

enum {
    MAX_POINTS = 400
};

struct toy {
    struct ec_domain *domain;
    uint32_t order, cofactor, field_size, outside_count;
    uint32_t inside[MAX_POINTS][2]; /* by logarithm, from 1 */
    uint32_t outside[MAX_POINTS][2];
};

#define EXPECT(condition)                                                                          \
    do {                                                                                           \
        if (!(condition))                                                                          \
            cr_assert_fail("%s, with Q = %u in GF(%u)", #condition, toy->order, toy->field_size);  \
    } while (0)

static uint32_t next_small(struct reference *reference)
{
    return (uint32_t)reference_nat(reference).limb[0];
}

static void read_points(struct reference *reference, uint32_t (*points)[2], size_t count)
{
    cr_assert_lt(count, MAX_POINTS);
    for (size_t i = 0; i < 2 * count; i++)
        points[i / 2][i % 2] = next_small(reference);
}

static void on_each_toy(void (*check)(const struct toy *))
{
    size_t equations[4] = {0};
    for (struct reference reference = reference_open(); reference_find(&reference, "toy");) {
        struct ec_parameters parameters;
        struct toy toy;
        reference_curve(&reference, &parameters);
        nat_set(&parameters.order, toy.order = next_small(&reference));
        nat_set(&parameters.cofactor, toy.cofactor = next_small(&reference));
        cr_assert(reference_follows(&reference, "inside"));
        read_points(&reference, toy.inside + 1, toy.order - 1);
        cr_assert(reference_follows(&reference, "outside"));
        toy.outside_count = next_small(&reference);
        read_points(&reference, toy.outside, toy.outside_count);
        equations[parameters.equation]++;

        EACH_BACKEND (backend) {
            struct fault fault;
            struct ec_context *context = ec_context_new(EC_DEFAULT_FIELD_BITS, backend);
            toy.domain = ec_domain_explicit_vartime(context, &parameters, EC_ROOT_GIVEN, &fault);
            ec_context_free(context);
            cr_assert_not_null(toy.domain, "%s", fault.text);
            toy.field_size = (uint32_t)toy.domain->facts.field_size.limb[0];
            check(&toy);
            ec_domain_release(toy.domain);
        }
    }
    cr_assert(equations[0] > 1 && equations[1] > 1 && equations[2] > 1 && equations[3] > 1);
}

static struct ec_point point_of(const uint32_t *xy)
{
    return (struct ec_point){{{xy[0]}}, {{xy[1]}}};
}

static bool is_listed(const uint32_t (*points)[2], size_t count, uint32_t x, uint32_t y)
{
    for (size_t i = 0; i < count; i++)
        if (points[i][0] == x && points[i][1] == y)
            return true;
    return false;
}

static const uint8_t *octets_of(const struct toy *toy, uint8_t room[2], uint32_t value)
{
    room[0] = (uint8_t)(value >> 8);
    room[1] = (uint8_t)value;
    return room + 2 - toy->domain->facts.order_octets;
}

static void check_validation(const struct toy *toy)
{
    struct ec_point point = {{{0}}, {{0}}};
    struct fault fault;
    for (uint32_t x = 0; x <= toy->field_size; x++)
        for (uint32_t y = 0; y <= toy->field_size; y++) {
            point.x.limb[0] = x;
            point.y.limb[0] = y;
            const enum fault_rule expected =
                x == toy->field_size || y == toy->field_size        ? FAULT_ELEMENT_SIZE
                : is_listed(toy->inside + 1, toy->order - 1, x, y)  ? FAULT_NONE
                : is_listed(toy->outside, toy->outside_count, x, y) ? FAULT_Y_ORDER
                                                                    : FAULT_Y_OFF_CURVE;
            fault.rule = FAULT_NONE;
            const bool valid =
                ec_point_validate_vartime(toy->domain, &point, EC_ROOT_GIVEN, &fault);
            EXPECT(valid == (expected == FAULT_NONE) && fault.rule == expected);
        }

    for (uint32_t k = 1; k < toy->order; k++) {
        const struct ec_point own = point_of(toy->inside[k]);
        const struct ec_point negated = point_of(toy->inside[toy->order - k]);
        bool bit;
        EXPECT(ec_point_compression_bit_vartime(toy->domain, &bit, &own, &fault));
        point = (struct ec_point){own.x, {{0}}};
        EXPECT(ec_point_validate_vartime(toy->domain, &point, bit ? EC_ROOT_BIT_1 : EC_ROOT_BIT_0,
                                         &fault));
        EXPECT(ec_point_equal_vartime(&point, &own));
        EXPECT(ec_point_validate_vartime(toy->domain, &point, EC_ROOT_POSITIVE, &fault));
        EXPECT(ec_point_equal_vartime(&point, own.y.limb[0] < negated.y.limb[0] ? &own : &negated));
    }
}

Test(toy, every_pair_of_coordinates_gets_its_verdict)
{
    on_each_toy(check_validation);
}

static void expect_multiple(const struct toy *toy, const limb *point, uint32_t k)
{
    const struct field *field = toy->domain->field;
    limb x[field->words], y[field->words], integer[2];
    const bool infinity = curve_to_affine(toy->domain->curve, x, y, point, test_work()) != 0;
    field->to_integer(field, &integer[0], x, test_work());
    field->to_integer(field, &integer[1], y, test_work());
    k %= toy->order;
    EXPECT(infinity == (k == 0));
    EXPECT(infinity || (integer[0] == toy->inside[k][0] && integer[1] == toy->inside[k][1]));
}

/* Infinity, equal and opposite points included. The later multiples come from the table. */
static void check_sums(const struct toy *toy)
{
    const struct curve *curve = toy->domain->curve;
    const size_t words = curve->point_words;
    limb(*points)[words] = calloc(toy->order, sizeof *points);
    limb sum[words];
    for (limb k = 0; k < 3 * (limb)toy->order; k++) {
        const limb scalar = k % toy->order;
        domain_multiply_generator(toy->domain, points[scalar], &scalar, test_work());
        expect_multiple(toy, points[scalar], (uint32_t)k);
        const limb *g = toy->domain->generator, *gy = g + curve->field->words;
        const struct table *table = domain_generator_table(toy->domain, test_work());
        if (table != NULL)
            table_multiply_vartime(curve, sum, table, &scalar, test_work());
        else
            curve_multiply_vartime(curve, sum, g, gy, &scalar, curve->order_bits, test_work());
        expect_multiple(toy, sum, (uint32_t)k);
    }
    for (uint32_t i = 0; i < toy->order; i++)
        for (uint32_t j = 0; j < 2 * toy->order; j++) {
            limbs_copy(sum, points[i], words);
            (j % 2 == 0 ? curve_add : curve_add_vartime)(curve, sum, points[j / 2], test_work());
            expect_multiple(toy, sum, i + j / 2);
        }
    free(points);
}

Test(toy, every_two_points_add)
{
    on_each_toy(check_sums);
}

static void check_ecdh(const struct toy *toy)
{
    uint8_t room[2], shared[2];
    const size_t length = toy->domain->facts.field_octets;
    /* The exceptional cases depend on the scalar alone, so larger groups get fewer points. */
    for (uint32_t i = 1; i < toy->order; i += 1 + toy->order / 40 * 5)
        for (uint32_t k = 1; k < toy->order; k++) {
            const struct ec_point peer = point_of(toy->inside[i]);
            const enum ecdh_mode mode = i % 2 == 0 ? ECDH_COFACTOR : ECDH_PLAIN;
            const uint32_t log = i * k * (mode == ECDH_COFACTOR ? toy->cofactor : 1) % toy->order;
            EXPECT(ecdh_derive(toy->domain, shared, octets_of(toy, room, k), &peer, mode,
                               &(struct fault){0}));
            EXPECT((length == 1 ? shared[0] : shared[0] * 256U + shared[1]) == toy->inside[log][0]);
        }
}

Test(toy, every_secret_derives)
{
    on_each_toy(check_ecdh);
}

static uint32_t divide(const struct toy *toy, uint32_t a, uint32_t b)
{
    uint32_t quotient = 0;
    while (quotient * b % toy->order != a % toy->order)
        quotient++;
    return quotient;
}

/* Every nonce signs, and every (R, S) gets the verdict of the textbook's equation. */
static void check_ecdsa(const struct toy *toy)
{
    const uint32_t q = toy->order, secret = 1 + (uint32_t)(random_word() % (q - 1));
    const struct ec_point key = point_of(toy->inside[secret]);
    const struct ec_point negated = point_of(toy->inside[q - secret]);
    struct ecdsa_key_memo memo = {0};
    uint8_t secret_room[2], nonce_room[2];
    for (uint32_t k = 0; k <= q; k++) {
        const uint8_t digest[2] = {(uint8_t)(k % 7 == 0 ? 0 : random_word()), 0};
        const uint32_t e = digest[0] * 256U >> (16 - toy->domain->facts.order_bits);
        const uint32_t r = k % q == 0 ? 0 : toy->inside[k][0] % q;
        const uint32_t s = r == 0 ? 0 : divide(toy, e + secret * r, k);
        struct ecdsa_signature signature;
        EXPECT((s != 0) == ecdsa_sign(toy->domain, &signature, octets_of(toy, secret_room, secret),
                                      octets_of(toy, nonce_room, k), digest, sizeof digest,
                                      &(struct fault){0}));
        EXPECT(s == 0 ||
               (nat_equals_vartime(&signature.r, r) && nat_equals_vartime(&signature.s, s)));

        /* With k as R. Larger groups get the S that reach infinity or verify, and a sample. */
        for (uint32_t other = 0; other <= q; other++) {
            const bool in_range = k % q != 0 && other % q != 0;
            const uint32_t log = in_range ? divide(toy, e + secret * k, other) : 0;
            const bool valid = log != 0 && toy->inside[log][0] % q == k;
            if (q > 40 && log != 0 && !valid && random_word() % 16 != 0)
                continue;
            signature = (struct ecdsa_signature){{{k}}, {{other}}};
            EXPECT(valid == ecdsa_verify_vartime(toy->domain, &signature, &key, NULL, digest,
                                                 sizeof digest, &(struct fault){0}));
            EXPECT(valid == ecdsa_verify_negated_vartime(toy->domain, &signature, &negated, &memo,
                                                         digest, sizeof digest,
                                                         &(struct fault){0}));
        }
    }
    EXPECT(q < 37 || atomic_load(&memo.table) != NULL);
    ecdsa_key_memo_clear(&memo);
}

Test(toy, every_nonce_signs_and_every_signature_gets_its_verdict)
{
    on_each_toy(check_ecdsa);
}
