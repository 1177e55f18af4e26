/* The list of encoders: the format table's, and all that the default provider has for EC. */
#ifndef PROVIDER_ENCODER_H
#define PROVIDER_ENCODER_H

#include "provider/context.h"

/* NULL with an error raised. */
struct encoders *encoders_new(const struct provider *provider);
void encoders_free(struct encoders *encoders); /* NULL is allowed */

#endif
