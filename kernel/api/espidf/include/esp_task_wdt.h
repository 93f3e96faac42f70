/* Often included without need. It adds no calls, unless the program has stubs under this name. */
#if __has_include_next(<esp_task_wdt.h>)
#include_next <esp_task_wdt.h>
#endif
