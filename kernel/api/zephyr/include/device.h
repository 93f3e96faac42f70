/* Where programs from before Zephyr 3.1 look for it, unless they have one of their own. */
#if __has_include_next(<device.h>)
#include_next <device.h>
#else
#include <zephyr/device.h>
#endif
