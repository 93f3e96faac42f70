// What the parts of the Arduino core share.
#ifndef KERNEL_API_ARDUINO_PRIVATE_H
#define KERNEL_API_ARDUINO_PRIVATE_H

#include "kernel/api/arduino/include/semsim_arduino.h"
#include "kernel/api/espidf/private.h"

// A sketch that includes Arduino_FreeRTOS.h defines it.
__attribute__((weak)) extern char semsim_arduino_is_avr;

static inline bool arduino_is_avr(void)
{
    return &semsim_arduino_is_avr != NULL;
}

#endif
