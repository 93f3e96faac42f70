/* Here so that programs can include it. */
#include "driver/gpio.h"
