/* Where programs from before Zephyr 3.1 look for it. */
#include "../zephyr/sys/__assert.h"
