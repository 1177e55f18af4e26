/* Montgomery multiplication with MULX and the two carry chains of ADX, for up to 16 limbs. */
#include "arith/field/prime.h"

#ifdef __x86_64__

#include <immintrin.h>

enum {
    MAX_LIMBS = 16
};

/* sum[0..n) += a b. Returns the limb that is carried out. n is a constant. */
#define ADD_MULTIPLE(carry, sum, a, b, n)                                                          \
    do {                                                                                           \
        limb low, high;                                                                            \
        __asm__("xor %k[out], %k[out]\n\t"                                                         \
                ".set .Lat, 0\n\t"                                                                 \
                ".rept " #n "\n\t"                                                                 \
                "mulx .Lat(%[factor]), %[lo], %[hi]\n\t"                                           \
                "adcx .Lat(%[row]), %[lo]\n\t"                                                     \
                "adox %[out], %[lo]\n\t"                                                           \
                "mov %[lo], .Lat(%[row])\n\t"                                                      \
                "mov %[hi], %[out]\n\t"                                                            \
                ".set .Lat, .Lat + 8\n\t"                                                          \
                ".endr\n\t"                                                                        \
                "mov $0, %k[lo]\n\t"                                                               \
                "adcx %[lo], %[out]\n\t"                                                           \
                "adox %[lo], %[out]"                                                               \
                : [out] "=&r"(carry), [lo] "=&r"(low), [hi] "=&r"(high)                            \
                : [row] "r"(sum), [factor] "r"(a), "d"(b)                                          \
                : "cc", "memory");                                                                 \
    } while (0)

void prime_field_use_adx(struct prime_field *prime)
{
    (void)prime;
}

#else

void prime_field_use_adx(struct prime_field *prime)
{
    (void)prime;
}

#endif
