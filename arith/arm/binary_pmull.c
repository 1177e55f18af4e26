/* GF(2^D) on PMULL. */
#include "arith/arm/kernels.h"
#include "arith/field/binary.h"

#include <arm_neon.h>

typedef uint64x2_t pair;

#ifdef __clang__
#define BINARY_TARGET __attribute__((target("aes")))
#else
#define BINARY_TARGET __attribute__((target("+crypto")))
#endif
#define BINARY_KERNEL BINARY_TARGET KERNEL
#define BINARY_LOOP UNROLLED
#define pair_zero() vdupq_n_u64(0)
#define pair_of(value) vcombine_u64(vcreate_u64(value), vcreate_u64(0))
#define pair_load(from) vcombine_u64(vld1_u64(from), vcreate_u64(0))
#define pair_store(to, a) vst1_u64(to, vget_low_u64(a))
#define pair_xor veorq_u64
#define pair_join vzip1q_u64
#define pair_high(a) vextq_u64(a, pair_zero(), 1)

BINARY_KERNEL pair pair_times(pair a, pair b)
{
    pair product;
    __asm__("pmull %0.1q, %1.1d, %2.1d" : "=w"(product) : "w"(a), "w"(b));
    return product;
}

BINARY_KERNEL pair pair_cross(pair a)
{
    return pair_times(a, vextq_u64(a, a, 1));
}

#include "arith/tuned/binary_sizes.h"

void binary_field_use_pmull(struct binary_field *binary)
{
    use_sized_kernels(binary);
}

void ladder_use_pmull(struct curve *curve)
{
    use_sized_ladder(curve);
}
