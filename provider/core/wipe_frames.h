#ifndef PROVIDER_CORE_WIPE_FRAMES_H
#define PROVIDER_CORE_WIPE_FRAMES_H

/*
 * Clears the stack below the caller. Code that merely copies or converts a private key has parts of
 * it in registers, which any function that it calls may save. So each call that makes a key, or
 * moves one in or out, ends with this. arith/ clears its own frames, which lie deeper.
 */
void wipe_frames(void);

#endif
