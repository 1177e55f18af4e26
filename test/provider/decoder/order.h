/* The fixture, and the other order of the two providers, which decides whose decoder runs first. */
#ifndef TEST_PROVIDER_DECODER_ORDER_H
#define TEST_PROVIDER_DECODER_ORDER_H

#include "test/provider/fixture.h"

#include <openssl/provider.h>
#include <stdlib.h>

static void put_ours_first(void)
{
    close_library();
    library.context = OSSL_LIB_CTX_new();
    cr_assert(OSSL_PROVIDER_set_default_search_path(library.context, getenv("ECCWIRE_BUILD")) &&
              library_load(&library));
    library.stock = OSSL_PROVIDER_load(library.context, "default");
    ours.context = stock.context = library.context;
}

#endif
