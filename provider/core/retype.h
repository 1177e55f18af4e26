/*
 * A request that one certificate's key be of a scheme's type. A store loader can hand libcrypto a
 * certificate only as octets, and libcrypto passes a copy of their key to a decoder that it makes
 * afresh, so the request waits here. It lasts for that one callback, and holds only for the same
 * point on the same thread. No other key changes, and nothing is locked.
 */
#ifndef PROVIDER_CORE_RETYPE_H
#define PROVIDER_CORE_RETYPE_H

#include "codecs/key.h"
#include "provider/core/compact_curves.h"

#include <stdatomic.h>

enum {
    RETYPE_SLOTS = 64 /* threads that may be inside such a callback at once */
};

struct retype_request {
    const struct key *key;
    const struct compact_curve *scheme;
    bool granted;
};

/* Zeroed, it is empty. Only the thread that holds a slot touches its request. */
struct retype_board {
    struct retype_slot {
        atomic_uintptr_t thread;
        struct retype_request *request;
    } slots[RETYPE_SLOTS];
};

/* NULL if no slot is free. */
struct retype_slot *retype_post(struct retype_board *board, struct retype_request *request);
void retype_withdraw(struct retype_slot *slot);

/* The scheme that this thread has requested for the key, or NULL. */
const struct compact_curve *retype_grant(const struct retype_board *board, const struct key *key);

#endif
