/* Leaks that each check must flag on every run, or its silence would mean nothing. */
#ifndef TEST_TRUST_PLANTED_H
#define TEST_TRUST_PLANTED_H

#include "test/trust/subjects.h"

operation_fn planted_branch, planted_index, planted_division, planted_residue;

#endif
