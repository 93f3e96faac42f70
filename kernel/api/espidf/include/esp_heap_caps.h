/* Here so that programs can include it. */
#include "esp_system.h"
