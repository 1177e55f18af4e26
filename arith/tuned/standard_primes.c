/* The primes of NIST and of secp256k1, each with the A that its standard curve has. */
#include "arith/taint.h"

#if ASSEMBLY_ALLOWED

#include "arith/tuned/prime_kernel.h"

#define ONES (~(limb)0)

static const limb p224[] = {1, 0xffffffff00000000, ONES, 0xffffffff};
static const limb p256[] = {ONES, 0xffffffff, 0, 0xffffffff00000001};
static const limb secp256k1[] = {0xfffffffefffffc2f, ONES, ONES, ONES};
static const limb p384[] = {0xffffffff, 0xffffffff00000000, ONES - 1, ONES, ONES, ONES};
static const limb p521[] = {ONES, ONES, ONES, ONES, ONES, ONES, ONES, ONES, 0x1ff};

DEFINE_TUNED_PRIME(p224, 4, p224, REDUCE_P224, COEFFICIENT_MINUS_THREE, INLINED)
DEFINE_TUNED_PRIME(p256, 4, p256, REDUCE_P256, COEFFICIENT_MINUS_THREE, INLINED)
DEFINE_TUNED_PRIME(secp256k1, 4, secp256k1, REDUCE_SECP256K1, COEFFICIENT_ZERO, INLINED)
DEFINE_TUNED_PRIME(p384, 6, p384, REDUCE_P384, COEFFICIENT_MINUS_THREE, CALLED)
DEFINE_TUNED_PRIME(p521, 9, p521, REDUCE_P521, COEFFICIENT_MINUS_THREE, CALLED)

#endif
