/* What this x86-64 CPU can run. */
#include "arith/backend.h"

#include <cpuid.h>
#include <stdint.h>

enum {
    XCR0_YMM = 0x06,
    XCR0_ZMM = 0xe6
};

static bool has_all(uint32_t bits, uint32_t wanted)
{
    return (bits & wanted) == wanted;
}

/* A hypervisor traps CPUID, at some microseconds a time, so it is asked as little as can be. */
enum backend backend_best(void)
{
    uint32_t eax, ebx, ecx, edx, saved_state;
    __cpuid(1, eax, ebx, ecx, edx);
    if (!has_all(ecx, bit_PCLMUL | bit_OSXSAVE | bit_AVX))
        return BACKEND_PORTABLE;
    __asm__ volatile("xgetbv" : "=a"(saved_state), "=d"(edx) : "c"(0));
    __cpuid_count(7, 0, eax, ebx, ecx, edx); /* XSAVE implies leaves up to 13 */

    if (!has_all(saved_state, XCR0_YMM) || !has_all(ebx, bit_BMI2 | bit_ADX | bit_AVX2))
        return BACKEND_PORTABLE;
    if (!has_all(ecx, bit_VPCLMULQDQ))
        return BACKEND_ADX_NARROW;
    if (!has_all(saved_state, XCR0_ZMM) ||
        !has_all(ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512VL | bit_AVX512IFMA) ||
        !has_all(ecx, bit_AVX512VNNI))
        return BACKEND_ADX;
    return BACKEND_AVX512;
}
