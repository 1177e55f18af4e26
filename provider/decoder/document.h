/*
 * The decoder that takes input of unknown format. libcrypto's file store follows only chains that
 * end in DER, so this one is named DER and hands its key over (see decoder.h). It sees every key
 * that any program loads, and declines what is not ours without reading further than libcrypto's
 * own decoders do.
 */
#ifndef PROVIDER_DECODER_SEARCH_H
#define PROVIDER_DECODER_SEARCH_H

#include "provider/coder/coder.h"

OSSL_FUNC_decoder_decode_fn search_decode;

void search_free(struct search *search); /* NULL is allowed */

#endif
