#include "provider/core/retype.h"

#include "arith/point.h"

#include <pthread.h>

struct retype_slot *retype_post(struct retype_board *board, struct retype_request *request)
{
    for (size_t i = 0; i < RETYPE_SLOTS; i++) {
        uintptr_t nobody = 0;
        if (atomic_compare_exchange_strong(&board->slots[i].thread, &nobody,
                                           (uintptr_t)pthread_self())) {
            board->slots[i].request = request;
            return &board->slots[i];
        }
    }
    return NULL;
}

void retype_withdraw(struct retype_slot *slot)
{
    atomic_store(&slot->thread, 0);
}

static bool is_for(const struct retype_request *request, const struct key *key)
{
    return key->has_point && key->secret == NULL &&
           compact_curve_is(request->scheme, key->domain) &&
           ec_point_equal_vartime(&request->key->point, &key->point);
}

const struct compact_curve *retype_grant(const struct retype_board *board, const struct key *key)
{
    const uintptr_t self = (uintptr_t)pthread_self();
    for (size_t i = 0; i < RETYPE_SLOTS; i++) {
        const struct retype_slot *slot = &board->slots[i];
        if (atomic_load_explicit(&slot->thread, memory_order_relaxed) == self &&
            is_for(slot->request, key)) {
            slot->request->granted = true;
            return slot->request->scheme;
        }
    }
    return NULL;
}
