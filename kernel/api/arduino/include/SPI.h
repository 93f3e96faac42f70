/* Here so that programs can include it. */
#include "Arduino.h"
