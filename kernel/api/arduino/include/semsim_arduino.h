/* The calls of the Arduino core that the library has. Programs include Arduino.h. */
#ifndef SEMSIM_ARDUINO_H
#define SEMSIM_ARDUINO_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LOW 0
#define HIGH 1

#ifdef ARDUINO_ARCH_AVR
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define CHANGE 1
#define RISING 3
#else
#define INPUT 1
#define OUTPUT 3
#define INPUT_PULLUP 5
#define INPUT_PULLDOWN 9
#define RISING 1
#define CHANGE 3
#define ONLOW 4
#define ONHIGH 5
#endif
#define FALLING 2

void setup(void);
void loop(void);
__attribute__((__weak__)) void serialEvent(void); /* after loop, while Serial has input */

unsigned long millis(void);
unsigned long micros(void);
void delay(uint32_t ms);
void delayMicroseconds(uint32_t us);
void yield(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t value);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int value);
void attachInterrupt(uint8_t interrupt, void (*handler)(void), int mode);
void attachInterruptArg(uint8_t interrupt, void (*handler)(void *), void *argument, int mode);
void detachInterrupt(uint8_t interrupt);

void randomSeed(unsigned long seed);
long semsim_arduino_random(long semsim_bound);

typedef struct semsim_hw_timer hw_timer_t;

hw_timer_t *semsim_arduino_new_timer(uint32_t semsim_frequency);
void timerEnd(hw_timer_t *timer);
void timerStart(hw_timer_t *timer);
void timerStop(hw_timer_t *timer);
void timerWrite(hw_timer_t *timer, uint64_t value);
uint64_t timerRead(hw_timer_t *timer);
void timerAttachInterrupt(hw_timer_t *timer, void (*handler)(void));
void timerDetachInterrupt(hw_timer_t *timer);
void timerAlarm(hw_timer_t *timer, uint64_t alarm_value, bool autoreload, uint64_t reload_count);
void timerAlarmWrite(hw_timer_t *timer, uint64_t alarm_value, bool autoreload);
void timerAlarmEnable(hw_timer_t *timer);
void timerAlarmDisable(hw_timer_t *timer);

/* For Serial. Reading waits for up to that many milliseconds, and gives -1 if nothing came. */
void semsim_serial_begin(unsigned long semsim_baud);
void semsim_serial_write(const uint8_t *semsim_bytes, size_t semsim_count);
void semsim_serial_flush(void);
int semsim_serial_available(void);
int semsim_serial_read(unsigned long semsim_timeout_ms, bool semsim_removes);

/* The result is to be freed. */
char *semsim_arduino_format(const char *semsim_format, va_list semsim_arguments);

#ifdef __cplusplus
}
#endif

#endif
