/* The name of random.h before Zephyr 3.5. */
#include "random.h"
