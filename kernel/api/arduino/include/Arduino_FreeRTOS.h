/* semsim's own header for the FreeRTOS library of AVR boards. */
#ifndef SEMSIM_ARDUINO_FREERTOS_H
#define SEMSIM_ARDUINO_FREERTOS_H

#ifndef ARDUINO_ARCH_AVR
#ifdef Arduino_h
#error "include Arduino_FreeRTOS.h before Arduino.h, or compile with -DARDUINO_ARCH_AVR"
#endif
#define ARDUINO_ARCH_AVR 1
#endif

#include "Arduino.h"

#endif
