/* A stack of one's own, to see what a function leaves on it. */
#ifndef TEST_TRUST_PAINTED_H
#define TEST_TRUST_PAINTED_H

#include <stddef.h>
#include <stdint.h>

enum {
    PAINTED_OCTETS = 256 * 1024
};

/* Paints the stack afresh, runs the function on it, and returns its PAINTED_OCTETS. */
const uint8_t *run_on_painted_stack(void (*function)(void));

/* How many of its octets were used. */
size_t painted_depth(const uint8_t *stack);

#endif
