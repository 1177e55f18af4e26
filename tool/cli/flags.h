#include "tool/cli/shared_flags.h"
