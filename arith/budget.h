/*
 * The work that a context and its unnamed domains may still do. It is counted, not timed: a step
 * is priced beforehand, as so many products at about their nanoseconds on a slow CPU. For arith/
 * alone.
 */
#ifndef ARITH_BUDGET_H
#define ARITH_BUDGET_H

#include "arith/fault.h"

#include <stddef.h>
#include <stdint.h>

struct budget;

/* Without a limit. A counted reference, or NULL if out of memory. */
struct budget *budget_new(void);
struct budget *budget_retain(struct budget *budget);
void budget_release(struct budget *budget); /* NULL is allowed */

void budget_limit(struct budget *budget, uint32_t units, uint64_t nanoseconds_each);

/* FAULT_BUDGET if so much is not left, and from then on. A NULL budget allows everything. */
bool budget_spend(struct budget *budget, size_t count, size_t nanoseconds_each,
                  struct fault *fault);

#endif
