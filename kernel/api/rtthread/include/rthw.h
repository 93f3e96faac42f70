/* semsim keeps interrupt masking in rtthread.h. */
#include "rtthread.h"
