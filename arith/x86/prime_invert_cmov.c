/* The inversion of prime_invert_kernel.h, with its division step in assembly. */
#include "arith/taint.h"
#include "arith/x86/kernels.h"

#if ASSEMBLY_ALLOWED
/* Conditional moves make a shorter chain than masks, and no compiler can be trusted to choose them.
 */
/* NOLINTNEXTLINE(readability-non-const-parameter): assembly writes them */
KERNEL void step_by_moves(limb *zeta, limb *f, limb *g)
{
    limb sum = 0 - *f, next_zeta = *zeta - 1;
    __asm__("test %[zeta], %[zeta]; cmovns %[f], %[sum]; add %[g], %[sum];"
            "xor $-1, %[zeta]; dec %[zeta];"
            "test %[g], %[odd_and_positive]; cmovnz %[g], %[f]; cmovz %[next], %[zeta];"
            "test $1, %[g]; cmovnz %[sum], %[g]; sar $1, %[g]"
            : [f] "+&r"(*f), [g] "+&r"(*g), [zeta] "+&r"(*zeta), [sum] "+&r"(sum)
            : [odd_and_positive] "r"(*zeta >> 63), [next] "r"(next_zeta)
            : "cc");
}
#define DIVISION_STEP step_by_moves
#endif

#include "arith/field/prime_invert_kernel.h"

TARGET_ADX static void invert(const struct field *field, limb *r, const limb *a, struct work work)
{
    field_copy(field, r, a);
    invert_by_division_steps(&field, &r, 1, work);
}

TARGET_ADX static void invert_two(const struct field *const *fields, limb *const *elements,
                                  struct work work)
{
    invert_by_division_steps(fields, elements, 2, work);
}

void prime_field_use_cmov_inversion(struct prime_field *prime)
{
    prime->field.invert = invert;
    prime->field.invert_two = invert_two;
}
