#include "arith/budget.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>

struct budget {
    atomic_size_t references;
    bool limited;
    uint32_t units;
    uint64_t limit;
    _Atomic uint64_t spent;
};

struct budget *budget_new(void)
{
    struct budget *budget = calloc(1, sizeof *budget);
    return budget != NULL ? budget_retain(budget) : NULL;
}

struct budget *budget_retain(struct budget *budget)
{
    atomic_fetch_add(&budget->references, 1);
    return budget;
}

void budget_release(struct budget *budget)
{
    if (budget != NULL && atomic_fetch_sub(&budget->references, 1) == 1)
        free(budget);
}

void budget_limit(struct budget *budget, uint32_t units, uint64_t nanoseconds_each)
{
    budget->limited = true;
    budget->units = units;
    if (__builtin_mul_overflow(units, nanoseconds_each, &budget->limit))
        budget->limit = UINT64_MAX;
}

bool budget_spend(struct budget *budget, size_t count, size_t nanoseconds_each, struct fault *fault)
{
    if (budget == NULL || !budget->limited)
        return true;
    const uint64_t price = (uint64_t)count * nanoseconds_each;
    return atomic_fetch_add(&budget->spent, price) + price <= budget->limit ||
           fault_set(fault, FAULT_BUDGET,
                     "the budget of %" PRIu32 " units of work on curves without a name is used up",
                     budget->units);
}
