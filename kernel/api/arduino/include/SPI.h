/* Often included without need. It adds no calls, unless the program has stubs under this name. */
#if __has_include_next(<SPI.h>)
#include_next <SPI.h>
#endif
