/* Often included without need. It adds no calls, unless the program has stubs under this name. */
#if __has_include_next(<esp_event.h>)
#include_next <esp_event.h>
#endif
