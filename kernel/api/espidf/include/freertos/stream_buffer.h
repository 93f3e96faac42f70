/* Here so that programs can include it. */
#include "FreeRTOS.h"
