/*
 * Prints arith/built_in.h's data as C. It runs on the building machine with the portable back end,
 * and what it finds is the same for every CPU.
 */
#include "arith/built_in.h"
#include "arith/curve/endomorphism.h"
#include "arith/domain_internal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const curves[] = {"prime256v1", "secp384r1", "secp521r1", "secp256k1"};

enum {
    CURVE_COUNT = sizeof curves / sizeof *curves
};

/* This program itself works everything out. */
const struct built_in built_ins[] = {{NULL, NULL, NULL}};

static void print_limbs(const char *curve, const char *part, const limb *limbs, size_t count)
{
    printf("static _Alignas(64) const limb %s_%s[] = {", curve, part);
    for (size_t i = 0; i < count; i++)
        printf("%s0x%" PRIx64 ",", i % 4 == 0 ? "\n" : "", limbs[i]);
    printf("\n};\n");
}

static bool print_curve(const char *name, bool *has_endomorphism)
{
    struct fault fault;
    struct ec_domain *domain = domain_new_named(named_curve_find(name), BACKEND_PORTABLE, &fault);
    if (domain == NULL)
        return false;
    const struct endomorphism *map = domain->curve->endomorphism;
    struct table *table = generator_table_new_vartime(domain->curve, domain->generator,
                                                      domain->generator + domain->field->words);
    const bool built = table != NULL;
    if (built)
        print_limbs(name, "entries", table->entries, generator_table_limbs(domain->curve));
    *has_endomorphism = map != NULL;
    if (map != NULL)
        print_limbs(name, "endomorphism", map->constants, map->limbs);
    free(table);
    ec_domain_release(domain);
    return built;
}

int main(void)
{
    bool has_endomorphism[CURVE_COUNT];
    printf("#include \"arith/built_in.h\"\n");
    for (size_t i = 0; i < CURVE_COUNT; i++)
        if (!print_curve(curves[i], &has_endomorphism[i])) {
            fprintf(stderr, "make_tables: out of memory\n");
            return EXIT_FAILURE;
        }
    printf("const struct built_in built_ins[] = {\n");
    for (size_t i = 0; i < CURVE_COUNT; i++)
        printf("{\"%s\", %s_entries, %s%s},\n", curves[i], curves[i],
               has_endomorphism[i] ? curves[i] : "NULL",
               has_endomorphism[i] ? "_endomorphism" : "");
    printf("{NULL, NULL, NULL}};\n");
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
