#include "test/trust/painted.h"

#include "test/trust/verdict.h"

#include <string.h>
#include <ucontext.h>

enum {
    PAINT = 0xa5
};

const uint8_t *run_on_painted_stack(void (*function)(void))
{
    static uint8_t stack[PAINTED_OCTETS];
    static ucontext_t start, caller;
    /* Every run begins with the same registers, as the function will save them on the stack. */
    if (start.uc_link == NULL) {
        REQUIRE(getcontext(&start) == 0);
        start.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
        start.uc_link = &caller;
    }
    memset(stack, PAINT, sizeof stack);
    makecontext(&start, function, 0);
    REQUIRE(swapcontext(&caller, &start) == 0);
    REQUIRE(stack[0] == PAINT);
    return stack;
}

size_t painted_depth(const uint8_t *stack)
{
    size_t untouched = 0;
    while (untouched < PAINTED_OCTETS && stack[untouched] == PAINT)
        untouched++;
    return PAINTED_OCTETS - untouched;
}
