/* semsim offers no event groups. Many programs include this and use none. */
#include "task.h"
