/* Often included without need. It adds no calls, unless the program has one of this name. */
#if __has_include_next(<board.h>)
#include_next <board.h>
#else
#include "rtthread.h"
#endif
