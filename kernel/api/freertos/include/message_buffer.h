/* semsim offers no message buffers. Many programs include this and use none. */
#include "task.h"
