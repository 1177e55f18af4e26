/* The four kinds of decoder, which list.c offers to libcrypto. */
#ifndef PROVIDER_DECODER_KINDS_H
#define PROVIDER_DECODER_KINDS_H

#include "provider/decoder/decoder.h"

/* A decoder of a named format has that format's index as its slot. These are DER's. */
enum {
    SLOT_UNWRAPPED = CODER_FORMAT_SLOTS, /* SEC 1, parameters and parcels */
    SLOT_WRAPPED /* SubjectPublicKeyInfo, then PKCS#8: of EC, then of each scheme */
};

struct decoders {
    struct coder_list *list;
    _Atomic(struct guess *) guesses;
    /*
     * There is no SLOT_UNWRAPPED, and EC's other two do its work. libcrypto then gives a SEC 1 key
     * to the default provider if the caller asks for PEM and names that structure.
     */
    bool merged;
};

/* recognise.c: input in whichever format, where the caller names none, or PEM. */
OSSL_FUNC_decoder_decode_fn decode_recognised;

/* der.c: keys and parameters in DER. libcrypto takes off PEM and decrypts. */
OSSL_FUNC_decoder_decode_fn decode_der;
enum der_structure structure_in_slot(size_t slot);

/* named.c: one format, which the caller names; and the decoder that keeps them out of a guess. */
OSSL_FUNC_decoder_decode_fn decode_named, note_guess;
#define NAMED_TRIED_LAST (&format_bind) /* as it serves the same selections as note_guess */

#endif
