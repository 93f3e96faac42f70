/* semsim keeps MSH_CMD_EXPORT in rtthread.h. */
#include "rtthread.h"
