/*
 * What a back end puts in place of the portable code. Fields and curves are built portable first,
 * and then offered to it. It leaves alone what it has no kernel for. For arith/ alone.
 */
#ifndef ARITH_KERNELS_H
#define ARITH_KERNELS_H

#include "arith/backend.h"
#include "arith/integer/work.h"

struct binary_field;
struct curve;
struct field_shape;
struct large_extension;
struct prime_field;
struct small_extension;

enum {
    /* How deep below an operation on a secret the frames reach, unless a back end says more. */
    KERNEL_STACK_OCTETS = 3072
};

/* Any member may be NULL. */
struct kernels {
    void (*tune_prime)(struct prime_field *prime);
    void (*tune_binary)(struct binary_field *binary);
    void (*tune_small_extension)(struct small_extension *small);
    /* An element's words, padded with zeros to whole vectors, if a kernel fits. Otherwise 0. */
    size_t (*large_extension_words)(const struct field_shape *shape);
    void (*tune_large_extension)(struct large_extension *large, struct work work);
    bool (*tune_curve)(struct curve *curve, struct work work); /* false if out of memory */
    void (*wipe_stack)(void);
};

const struct kernels *kernels_of(enum backend backend);

/* Clears the stack below the caller, as deep as this back end's kernels reach. */
void kernels_wipe_stack(const struct kernels *kernels);

/* The folder of the CPU that is built for supplies these, and backend_best. */
extern const struct kernels *const tuned_kernels[BACKEND_COUNT];

#endif
