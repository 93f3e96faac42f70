/* semsim keeps the bit macros in util.h. */
#include "util.h"
