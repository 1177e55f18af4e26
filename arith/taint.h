/*
 * Marks for the constant-time check. Under ECCWIRE_TAINT, secrets count as uninitialised memory,
 * so Valgrind or MemorySanitizer reports any branch or address that depends on one.
 */
#ifndef ARITH_TAINT_H
#define ARITH_TAINT_H

#include <stdbool.h>
#include <stddef.h>

#if defined(ECCWIRE_TAINT) && defined(__has_feature)
#if __has_feature(memory_sanitizer)
#define TAINT_BY_MSAN
#endif
#endif

#if defined(TAINT_BY_MSAN)
#include <sanitizer/msan_interface.h>
#define TAINT_MARK(memory, size) __msan_poison(memory, size)
#define TAINT_CLEAR(memory, size) __msan_unpoison(memory, size)
#elif defined(ECCWIRE_TAINT)
#include <valgrind/memcheck.h>
#define TAINT_MARK(memory, size) (void)VALGRIND_MAKE_MEM_UNDEFINED(memory, size)
#define TAINT_CLEAR(memory, size) (void)VALGRIND_MAKE_MEM_DEFINED(memory, size)
#else
#define TAINT_MARK(memory, size) ((void)(memory), (void)(size))
#define TAINT_CLEAR(memory, size) ((void)(memory), (void)(size))
#endif

/*
 * MemorySanitizer cannot see into assembly, so it gets C; Valgrind checks the assembly. Without
 * optimisation a compiler finds no registers for it.
 */
#if defined(TAINT_BY_MSAN) || !defined(__OPTIMIZE__)
#define ASSEMBLY_ALLOWED 0
#else
#define ASSEMBLY_ALLOWED 1
#endif

static inline void classify(const void *memory, size_t size)
{
    TAINT_MARK(memory, size);
}

/* States that a value computed from secrets is public. Each call needs a reason. */
static inline void declassify(const void *memory, size_t size)
{
    TAINT_CLEAR(memory, size);
}

static inline bool declassify_bool(bool value)
{
    declassify(&value, sizeof value);
    return value;
}

#endif
