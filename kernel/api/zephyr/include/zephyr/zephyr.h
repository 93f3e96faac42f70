/* The name of kernel.h before Zephyr 3.2. */
#include "kernel.h"
