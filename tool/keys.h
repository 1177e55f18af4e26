#include "tool/io/key_file.h"
