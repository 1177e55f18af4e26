#include "provider/core/wipe_frames.h"

#include <stdint.h>
#include <string.h>

enum {
    /* Past the frames of provider/ and codecs/, and within the stack's limit. */
    FRAMES_OCTETS = 6144
};

__attribute__((noinline)) void wipe_frames(void)
{
    uint8_t area[FRAMES_OCTETS];
    explicit_bzero(area, sizeof area); /* OPENSSL_cleanse would take a word at a time */
}
