/* A stack of one's own, to see what a function leaves on it. */
#ifndef TEST_TRUST_PAINTED_H
#define TEST_TRUST_PAINTED_H

#include <stdint.h>

enum {
    PAINTED_OCTETS = 256 * 1024
};

/* Paints the stack afresh, runs the function on it, and returns its PAINTED_OCTETS. */
const uint8_t *run_on_painted_stack(void (*function)(void));

#endif
