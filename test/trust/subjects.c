#include "test/trust/subjects.h"

#include "arith/domain_internal.h"
#include "arith/ecdsa.h"
#include "test/support/backends.h"
#include "test/trust/painted.h"
#include "test/trust/verdict.h"

#include <stdio.h>
#include <stdlib.h>

/* Results lie outside the stack, which is searched for whatever depends on a secret. */
static uint8_t octets[EC_MAX_OCTETS];
static struct fault fault;
static struct ec_point point;
static struct ecdsa_signature signature;

static void check_range(const struct ec_domain *domain, const struct secrets *secrets)
{
    REQUIRE(ec_secret_in_range(domain, secrets->key));
}

static void reduce(const struct ec_domain *domain, const struct secrets *secrets)
{
    REQUIRE(ec_secret_from_random(domain, octets, secrets->random, &fault));
}

static void negate(const struct ec_domain *domain, const struct secrets *secrets)
{
    ec_secret_negate(domain, octets, secrets->key);
}

static void generate(const struct ec_domain *domain, const struct secrets *secrets)
{
    REQUIRE(ec_secret_to_point(domain, &point, secrets->key, &fault));
}

static void sign(const struct ec_domain *domain, const struct secrets *secrets)
{
    static const uint8_t digest[32] = {0xec, 0xc0, 0x31};
    REQUIRE(ecdsa_sign(domain, &signature, secrets->key, secrets->nonce, digest, sizeof digest,
                       &fault) == ecdsa_possible(domain));
}

/* The cofactor acts on the peer alone, before any secret is read. */
static void derive(const struct ec_domain *domain, const struct secrets *secrets)
{
    (void)ecdh_derive(domain, octets, secrets->key, &domain->parameters.generator, ECDH_PLAIN,
                      &fault);
}

static void fill(uint8_t *out, size_t length, uint64_t *state)
{
    for (size_t i = 0; i < length; i++) {
        *state = *state * 6364136223846793005U + 1442695040888963407U;
        out[i] = (uint8_t)(*state >> 56);
    }
}

static void choose_scalar(uint8_t *scalar, const struct ec_domain *domain, size_t variant,
                          uint64_t *state)
{
    const size_t length = domain->facts.order_octets;
    const size_t kept = variant == 1 || variant == 2 ? 0 : variant == 3 ? length / 2 : length;
    memset(scalar, 0, length);
    fill(scalar + length - kept, kept, state);
    scalar[0] &= (uint8_t)((1 << (domain->facts.order_bits - 1) % 8) - 1);
    scalar[length - 1] |= kept == 0;
    if (variant > 0 && variant % 2 == 0)
        ec_secret_negate(domain, scalar, scalar);
}

void secrets_choose(struct secrets *secrets, const struct ec_domain *domain, size_t variant)
{
    uint64_t state = variant;
    choose_scalar(secrets->key, domain, variant, &state);
    choose_scalar(secrets->nonce, domain, variant, &state);
    fill(secrets->random, domain->facts.order_octets + EC_RANDOM_EXTRA_OCTETS, &state);
}

void trial_run(const struct trial *trial, const struct secrets *secrets)
{
    atomic_store(&trial->domain->state->uses, 0);
    trial->operation(trial->domain, secrets);
}

static const struct trial *painted_trial;
static const struct secrets *painted_secrets;

static ALIGNED uint8_t painted_heap[PAINTED_OCTETS];
static bool heap_is_painted, block_is_taken;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void __real_free(void *block), __wrap_free(void *block);

/* An operation has one block at a time. */
void *__wrap_malloc(size_t size)
{
    if (!heap_is_painted)
        return __real_malloc(size);
    REQUIRE(!block_is_taken && size < sizeof painted_heap);
    block_is_taken = true;
    return painted_heap;
}

void __wrap_free(void *block)
{
    if (block == painted_heap)
        block_is_taken = false;
    else
        __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void run_painted_trial(void)
{
    trial_run(painted_trial, painted_secrets);
}

struct leavings trial_run_painted(const struct trial *trial, const struct secrets *secrets)
{
    painted_trial = trial;
    painted_secrets = secrets;
    memset(painted_heap, 0xa5, sizeof painted_heap);
    heap_is_painted = true;
    const uint8_t *stack = run_on_painted_stack(run_painted_trial);
    heap_is_painted = false;
    REQUIRE(!block_is_taken);
    return (struct leavings){stack, painted_heap};
}

static struct ec_domain *named_domain(const struct named_curve *curve, enum backend backend)
{
    struct ec_context *context = ec_context_new(EC_MAX_FIELD_BITS, backend);
    REQUIRE(context != NULL);
    struct ec_domain *domain = ec_domain_named(context, curve, &fault);
    ec_context_free(context);
    REQUIRE(domain != NULL);
    return domain;
}

struct trial trial_of_planted(operation_fn *operation)
{
    static const struct ec_domain *domain;
    if (domain == NULL)
        domain = named_domain(named_curve_find("P-256"), BACKEND_PORTABLE);
    return (struct trial){"planted", "leak", domain, operation, true};
}

static void build_table(const struct ec_domain *domain)
{
    static struct secrets secrets;
    secrets_choose(&secrets, domain, 0);
    atomic_store(&domain->state->uses, (size_t)1 << 20);
    generate(domain, &secrets);
    REQUIRE(atomic_load(&domain->state->table) != NULL || domain->built_in.entries != NULL);
}

struct walk {
    char list[1 << 16]; /* lines, each after a line feed; empty for all */
    visit_fn *visit;
    char subject[64];
};

static bool enter(struct walk *walk, enum backend backend, const char *name)
{
    char line[sizeof walk->subject + 2];
    snprintf(walk->subject, sizeof walk->subject, "%s %s", backend_name(backend), name);
    snprintf(line, sizeof line, "\n%s\n", walk->subject);
    return walk->list[0] == '\0' || strstr(walk->list, line) != NULL;
}

static void visit_operations(const struct walk *walk, struct ec_domain *domain)
{
    static const struct {
        const char *name;
        operation_fn *operation;
        bool with_table;
    } operations[] = {
        {"derive", derive, false},
        {"check the range", check_range, false},
        {"reduce random octets", reduce, false},
        {"negate", negate, false},
        {"generate", generate, false},
        {"sign", sign, false},
        {"generate with the table", generate, true},
        {"sign with the table", sign, true},
    };
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++) {
        if (operations[i].with_table && !ecdsa_possible(domain))
            break;
        if (operations[i].with_table && !operations[i - 1].with_table)
            build_table(domain);
        if (!walk->visit(&(struct trial){walk->subject, operations[i].name, domain,
                                         operations[i].operation, i == 0}))
            break;
    }
    ec_domain_release(domain);
}

/*
 * Nobody has counted the points of these curves. A short prime stands in for the order, which
 * changes no path through the code, and makes it cheap to try every kernel.
 */
static struct ec_domain *random_domain(const char *numbers, enum backend backend)
{
    struct ec_parameters parameters = {.order = {{INT32_MAX}}};
    struct nat equation;
    struct nat *const values[] = {&parameters.p,           &parameters.polynomial, &equation,
                                  &parameters.a,           &parameters.b,          &parameters.c,
                                  &parameters.generator.x, &parameters.generator.y};
    for (size_t i = 0; i < sizeof values / sizeof(struct nat *); i++) {
        const size_t length = strcspn(++numbers, " ");
        REQUIRE(nat_from_hex_vartime(values[i], numbers, length));
        numbers += length;
    }
    parameters.equation = (enum ec_equation)equation.limb[0];

    struct field_shape shape;
    REQUIRE(field_shape_of_vartime(&shape, &parameters.p, &parameters.polynomial, &fault));
    struct ec_domain *domain = domain_new(&parameters, &shape, NULL, backend, &fault);
    REQUIRE(domain != NULL);
    struct workspace space;
    REQUIRE(domain_open_work(domain, &space, &fault) && domain_finish(domain, space.work, &fault));
    workspace_close(&space);
    return domain;
}

static void visit_random(struct walk *walk, const char *path, enum backend backend)
{
    static const char word[] = "multiples ";
    FILE *file = fopen(path, "r");
    REQUIRE(file != NULL);
    char *line = NULL, name[32];
    size_t capacity = 0, curves = 0;
    for (size_t number = 1; getline(&line, &capacity, file) > 0; number++) {
        if (strncmp(line, word, strlen(word)) != 0)
            continue;
        curves++;
        snprintf(name, sizeof name, "reference:%zu", number);
        if (enter(walk, backend, name))
            visit_operations(walk, random_domain(strchr(line, ' '), backend));
    }
    REQUIRE(curves > 0);
    free(line);
    fclose(file);
}

/* Those that may have code of their own. The large binary ones take long on the portable kernel. */
static bool in_short_form(const struct named_curve *curve, enum backend backend)
{
    if (curve->binary && backend == BACKEND_PORTABLE && strlen(curve->order) > 48)
        return false;
    return curve->nist != NULL || curve->composite_order || strcmp(curve->name, "secp256k1") == 0;
}

void each_trial(int argc, char **argv, enum backend backend, visit_fn *visit)
{
    static struct walk walk;
    walk.visit = visit;
    REQUIRE(argc == 2 || argc == 3);
    if (argc == 3) {
        FILE *file = fopen(argv[2], "r");
        walk.list[0] = '\n';
        REQUIRE(file != NULL && fread(walk.list + 1, 1, sizeof walk.list - 2, file) > 0);
        REQUIRE(feof(file));
        fclose(file);
    }
    for (enum backend each = 0; each <= last_runnable(backend, false); each++) {
        if (each <= backend)
            visit_random(&walk, argv[1], each);
        for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
            const struct named_curve *curve = named_curve_at(i);
            if (each > last_runnable(backend, curve->binary))
                continue;
            if ((!is_short_form() || in_short_form(curve, each)) && enter(&walk, each, curve->name))
                visit_operations(&walk, named_domain(curve, each));
        }
    }
}
