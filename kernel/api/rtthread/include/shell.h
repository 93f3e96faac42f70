/* Often included without need. It adds no calls, unless the program has one of this name. */
#if __has_include_next(<shell.h>)
#include_next <shell.h>
#else
#include "rtthread.h"
#endif
