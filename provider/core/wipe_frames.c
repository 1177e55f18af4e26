#include "provider/core/wipe_frames.h"

#include "arith/integer/work.h"

enum {
    /* Past the deepest frame of provider/ and codecs/, and within the stack's limit. */
    FRAMES_OCTETS = 6144
};

DEFINE_STACK_WIPER(wipe_below, FRAMES_OCTETS)

void wipe_frames(void)
{
    wipe_below();
}
