/* semsim offers no stream buffers. Many programs include this and use none. */
#include "task.h"
