/* semsim offers no list calls. Many programs include this and use none. */
#include "task.h"
