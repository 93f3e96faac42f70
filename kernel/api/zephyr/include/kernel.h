/* Where programs from before Zephyr 3.1 look for it, unless they have one of their own. */
#if __has_include_next(<kernel.h>)
#include_next <kernel.h>
#else
#include <zephyr/kernel.h>
#endif
