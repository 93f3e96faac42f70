/* What is special to an Uno with the FreeRTOS library. Programs include Arduino_FreeRTOS.h. */
#ifndef SEMSIM_AVR_H
#define SEMSIM_AVR_H

#include <event_groups.h>
#include <message_buffer.h>
#include <semphr.h>

#ifdef __cplusplus
extern "C" {
#endif
__attribute__((__weak__)) char semsim_arduino_is_avr = 1;
#ifdef __cplusplus
}
#endif

#define F_CPU 16000000UL
#define LED_BUILTIN 13
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;

/* Interrupts 0 and 1 are on pins 2 and 3. A Mega's other four are on pins 21 to 18. */
#define NOT_AN_INTERRUPT (-1)
#define digitalPinToInterrupt(pin)                                                                 \
    ((pin) == 2 || (pin) == 3     ? (pin)-2                                                        \
     : (pin) >= 18 && (pin) <= 21 ? 23 - (pin)                                                     \
                                  : NOT_AN_INTERRUPT)

/* With no argument it always yields. */
#undef portYIELD_FROM_ISR
#define portYIELD_FROM_ISR(...)                                                                    \
    semsim_freertos_yield_if(sizeof #__VA_ARGS__ == 1 || (__VA_ARGS__ + 0))

/* Functions, since the board's macros would break the host's C++ headers. */
#ifdef __cplusplus
template <class A, class B> auto min(A one, B other) -> decltype(one + other)
{
    return one < other ? one : other;
}

template <class A, class B> auto max(A one, B other) -> decltype(one + other)
{
    return one > other ? one : other;
}
#endif

#endif
