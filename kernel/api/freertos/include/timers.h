/* semsim offers no software timers. Many programs include this and use none. */
#include "task.h"
