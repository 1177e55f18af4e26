/* A key's table, built once it pays. For arith/ alone. */
#ifndef ARITH_KEY_MEMO_H
#define ARITH_KEY_MEMO_H

#include "arith/domain_internal.h"
#include "arith/ecdsa.h"

/* Counts a use of the key (x, y), and gives its table if it has one. `memo` may be NULL. */
const struct table *key_memo_table_vartime(struct ecdsa_key_memo *memo,
                                           const struct ec_domain *domain, const limb *x,
                                           const limb *y);

#endif
