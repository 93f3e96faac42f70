/* Where programs from before Zephyr 3.1 look for it, unless they have one of their own. */
#if __has_include_next(<arch/cpu.h>)
#include_next <arch/cpu.h>
#else
#include <zephyr/arch/cpu.h>
#endif
