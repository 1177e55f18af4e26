/* The kernels for aarch64, beside its rows. */
#ifndef ARITH_ARM_KERNELS_H
#define ARITH_ARM_KERNELS_H

#include "arith/curve/lookup.h"
#include "arith/kernels.h"

lookup_fn lookup_neon;
void binary_field_use_pmull(struct binary_field *binary);
void ladder_use_pmull(struct curve *curve);

#endif
