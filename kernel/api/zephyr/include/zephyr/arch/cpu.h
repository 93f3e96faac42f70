/* semsim has one CPU, and no calls of its own for it. */
#include "../kernel.h"
