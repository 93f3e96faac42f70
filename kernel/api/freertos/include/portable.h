/* semsim keeps all of this in FreeRTOS.h. */
#include "FreeRTOS.h"
