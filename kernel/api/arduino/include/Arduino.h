/* semsim's own header for the Arduino core: that of the ESP32, or with ARDUINO_ARCH_AVR that of an
 * Uno with the FreeRTOS library. */
#ifndef Arduino_h
#define Arduino_h

#include "semsim_arduino.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t byte;
typedef bool boolean;
typedef unsigned int word;

#ifdef __cplusplus
#include "Print.h"

#include <algorithm>

inline long random(long bound)
{
    return semsim_arduino_random(bound);
}

inline long random(long least, long bound)
{
    return least + semsim_arduino_random(bound - least);
}

inline char *ltoa(long value, char *out, int base)
{
    return strcpy(out, String(value, base).c_str());
}

inline char *itoa(int value, char *out, int base)
{
    return ltoa(value, out, base);
}

inline char *dtostrf(double value, int width, int places, char *out)
{
    sprintf(out, "%*.*f", width, places, value);
    return out;
}

inline long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    if (from_low == from_high)
        return -1;
    return (value - from_low) * (to_high - to_low) / (from_high - from_low) + to_low;
}
#endif

#ifdef ARDUINO_ARCH_AVR
#include "semsim_avr.h"
#else
#include "semsim_esp32.h"
#endif

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(x) ((x) * (x))
#define constrain(x, least, most) ((x) < (least) ? (least) : (x) > (most) ? (most) : (x))

#define bit(number) (1UL << (number))
#define _BV(number) bit(number)
#define bitRead(value, number) ((value) >> (number)&1)
#define bitSet(value, number) ((value) |= bit(number))
#define bitClear(value, number) ((value) &= ~bit(number))
#define bitWrite(value, number, is_set) ((is_set) ? bitSet(value, number) : bitClear(value, number))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))

#define isDigit(c) (isdigit(c) != 0)
#define isAlpha(c) (isalpha(c) != 0)
#define isSpace(c) (isspace(c) != 0)

#define noInterrupts() portDISABLE_INTERRUPTS()
#define interrupts() portENABLE_INTERRUPTS()
#define cli() noInterrupts()
#define sei() interrupts()

/* There is only one kind of memory here. */
#define PROGMEM
#define PSTR(text) (text)
#define F(text) (text)

#endif
