// What the parts of ESP-IDF share. Arduino stands on the same pins, timers and clock.
#ifndef KERNEL_API_ESPIDF_PRIVATE_H
#define KERNEL_API_ESPIDF_PRIVATE_H

#include "kernel/api/freertos/private.h"

// After the above, which defines SEMSIM_LIBRARY.
#include "kernel/api/espidf/include/driver/gpio.h"
#include "kernel/api/espidf/include/driver/gptimer.h"
#include "kernel/api/espidf/include/esp_log.h"
#include "kernel/api/espidf/include/esp_timer.h"
#include "kernel/api/espidf/include/freertos/FreeRTOS.h"
#include "kernel/api/espidf/include/semsim_inputs.h"

#define ESPIDF_SECOND_NS UINT64_C(1000000000)

static inline int64_t espidf_ns(uint64_t us)
{
    return us < BOARD_NEVER / 1000 ? (int64_t)us * 1000 : BOARD_NEVER;
}

// The start of a call that a program may repeat until its answer changes. A run of such calls at
// one instant begins to take time, so that the loop ends even where code takes none.
void espidf_poll(void);

// Formats as the board does, where a long has 32 bits. Free the result with board_free.
char *espidf_format(const char *format, va_list arguments);
int espidf_print(const char *format, ...) __attribute__((format(printf, 1, 2)));

void espidf_seed(uint64_t seed);

enum {
    PIN_COUNT = 70 // an Arduino Mega has the most
};

typedef struct {
    gpio_mode_t mode;
    gpio_int_type_t trigger;
    bool pulls_up, pulls_down, output, is_driven, is_enabled;
    bool level;  // as last seen
    int outside; // the value with which it is driven
    gpio_isr_t handler;
    void *argument;
    board_interrupt *interrupt;
} espidf_pin;

espidf_pin *espidf_find_pin(int number); // NULL if there is none

// After any change to a pin: marks a new level, and raises the pin's interrupt if it is due.
void espidf_settle(espidf_pin *pin);

// A counter with an alarm.
struct gptimer_t {
    uint32_t frequency;
    uint64_t count; // at since_ns
    int64_t since_ns;
    gptimer_alarm_config_t alarm;
    bool is_enabled, is_running, is_armed;
    gptimer_alarm_cb_t callback;
    void *argument;
    int level;
    board_interrupt *interrupt;
};

uint64_t espidf_timer_count(gptimer_handle_t timer);

// Around any change to its fields.
void espidf_begin_timer_change(gptimer_handle_t timer);
void espidf_end_timer_change(gptimer_handle_t timer);

#endif
