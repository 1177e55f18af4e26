/* A suite's fixture: one library with both providers. */
#ifndef TEST_PROVIDER_FIXTURE_H
#define TEST_PROVIDER_FIXTURE_H

#include "test/provider/evp.h"

#include <criterion/criterion.h>

static struct library library;
static struct side ours, stock;
static const struct octets message = {6, "sample"};

static void open_library(void)
{
    cr_assert(library_open(&library));
    ours = (struct side){library.context, OURS};
    stock = (struct side){library.context, STOCK};
}

static void close_library(void)
{
    library_close(&library);
}

#define PROVIDER_SUITE(name) TestSuite(name, .init = open_library, .fini = close_library)

#endif
