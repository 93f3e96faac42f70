/* semsim offers no co-routines. Many programs include this and use none. */
#include "task.h"
