/* The portable product of 16-bit coefficients, compiled for wider vectors. */
#include "arith/field/extension_small_kernel.h"
#include "arith/x86/kernels.h"

TARGET_ADX static void multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                                struct work work)
{
    small_multiply(field, r, a, b, work);
}

void small_extension_use_avx2(struct small_extension *small)
{
    small->field.multiply = multiply;
}
