// Arduino: pins, their interrupts, and the ESP32's timers.
#include "kernel/api/arduino/private.h"

enum {
    AVR_FIRST_ANALOG_PIN = 14,
    AVR_ANALOG_NS = 100000,
    ESP32_ANALOG_NS = 10000,
    HALF_DUTY = 128,
};

static void (*pin_handlers[PIN_COUNT])(void);

// A pin that the board does not have is connected to nothing.
static espidf_pin *find(int number)
{
    static espidf_pin spare;
    board_enter(CALL_TIMED);
    spare = (espidf_pin){0};
    return espidf_find_pin(number) ? espidf_find_pin(number) : &spare;
}

static void settle(int number)
{
    if (espidf_find_pin(number))
        espidf_settle(espidf_find_pin(number));
}

// The two boards give different numbers to a mode. This file uses those of the ESP32.
static uint8_t esp32_mode(uint8_t mode)
{
    static const uint8_t of_avr[] = {INPUT, OUTPUT, INPUT_PULLUP};
    return arduino_is_avr() ? of_avr[mode < sizeof of_avr ? mode : 1] : mode;
}

static gpio_int_type_t trigger_of(int mode)
{
    static const gpio_int_type_t of_avr[] = {ONLOW, CHANGE, FALLING, RISING};
    return arduino_is_avr() ? of_avr[mode & 3] : (gpio_int_type_t)mode;
}

void pinMode(uint8_t pin, uint8_t mode)
{
    espidf_pin *found = find(pin);
    mode = esp32_mode(mode);
    found->mode = mode == OUTPUT ? GPIO_MODE_INPUT_OUTPUT : GPIO_MODE_INPUT;
    found->pulls_up = mode == INPUT_PULLUP;
    found->pulls_down = mode == INPUT_PULLDOWN;
    settle(pin);
}

// On an AVR, writing to an input switches its pull-up.
void digitalWrite(uint8_t pin, uint8_t value)
{
    espidf_pin *found = find(pin);
    found->output = value != LOW;
    if (arduino_is_avr())
        found->pulls_up = found->output;
    settle(pin);
}

int digitalRead(uint8_t pin)
{
    espidf_poll();
    return find(pin)->level;
}

// An AVR also takes 0 for A0.
int analogRead(uint8_t pin)
{
    bool is_channel = arduino_is_avr() && pin < AVR_FIRST_ANALOG_PIN;
    board_spin_ns(arduino_is_avr() ? AVR_ANALOG_NS : ESP32_ANALOG_NS);
    return find(is_channel ? pin + AVR_FIRST_ANALOG_PIN : pin)->outside;
}

// The pulses are not modelled: the pin has the level at which it would spend most of the time.
void analogWrite(uint8_t pin, int value)
{
    find(pin)->mode = GPIO_MODE_INPUT_OUTPUT;
    digitalWrite(pin, value >= HALF_DUTY);
}

static int pin_of(uint8_t interrupt)
{
    static const int avr_pins[] = {2, 3, 21, 20, 19, 18};
    if (!arduino_is_avr())
        return interrupt;
    return interrupt < sizeof avr_pins / sizeof *avr_pins ? avr_pins[interrupt] : -1;
}

void attachInterruptArg(uint8_t interrupt, void (*handler)(void *), void *argument, int mode)
{
    espidf_pin *found = find(pin_of(interrupt));
    found->handler = handler;
    found->argument = argument;
    found->trigger = trigger_of(mode);
    found->is_enabled = true;
    settle(pin_of(interrupt));
}

static void call_pin_handler(void *place)
{
    (*(void (**)(void))place)();
}

void attachInterrupt(uint8_t interrupt, void (*handler)(void), int mode)
{
    if (interrupt >= PIN_COUNT)
        return;
    pin_handlers[interrupt] = handler;
    attachInterruptArg(interrupt, handler ? call_pin_handler : NULL,
                       (void *)&pin_handlers[interrupt], mode);
}

void detachInterrupt(uint8_t interrupt)
{
    attachInterruptArg(interrupt, NULL, NULL, 0);
}

struct semsim_hw_timer {
    struct gptimer_t counter;
    void (*handler)(void);
};

static gptimer_handle_t counter_of(hw_timer_t *timer)
{
    api_require(timer != NULL, "a timer must come from timerBegin");
    return &timer->counter;
}

hw_timer_t *semsim_arduino_new_timer(uint32_t frequency)
{
    if (frequency == 0)
        return NULL;
    hw_timer_t *timer = board_keep(sizeof *timer);
    timer->counter = (struct gptimer_t){
        .frequency = frequency, .is_enabled = true, .level = 1, .argument = timer};
    timerStart(timer);
    return timer;
}

void timerEnd(hw_timer_t *timer)
{
    timerStop(timer);
}

void timerStart(hw_timer_t *timer)
{
    gptimer_start(counter_of(timer));
}

void timerStop(hw_timer_t *timer)
{
    gptimer_stop(counter_of(timer));
}

void timerWrite(hw_timer_t *timer, uint64_t value)
{
    gptimer_set_raw_count(counter_of(timer), value);
}

uint64_t timerRead(hw_timer_t *timer)
{
    return espidf_timer_count(counter_of(timer));
}

// The core never yields for the handler.
static bool call_timer_handler(gptimer_handle_t counter, const gptimer_alarm_event_data_t *event,
                               void *timer)
{
    (void)counter;
    (void)event;
    ((hw_timer_t *)timer)->handler();
    return false;
}

void timerAttachInterrupt(hw_timer_t *timer, void (*handler)(void))
{
    espidf_begin_timer_change(counter_of(timer));
    timer->handler = handler;
    timer->counter.callback = handler ? call_timer_handler : NULL;
    espidf_end_timer_change(&timer->counter);
}

void timerDetachInterrupt(hw_timer_t *timer)
{
    timerAttachInterrupt(timer, NULL);
}

void timerAlarm(hw_timer_t *timer, uint64_t alarm_value, bool autoreload, uint64_t reload_count)
{
    gptimer_set_alarm_action(counter_of(timer),
                             &(gptimer_alarm_config_t){alarm_value, reload_count, {autoreload}});
}

void timerAlarmWrite(hw_timer_t *timer, uint64_t alarm_value, bool autoreload)
{
    espidf_begin_timer_change(counter_of(timer));
    timer->counter.alarm = (gptimer_alarm_config_t){alarm_value, 0, {autoreload}};
    espidf_end_timer_change(&timer->counter);
}

void timerAlarmEnable(hw_timer_t *timer)
{
    gptimer_set_alarm_action(counter_of(timer), &timer->counter.alarm);
}

void timerAlarmDisable(hw_timer_t *timer)
{
    gptimer_set_alarm_action(counter_of(timer), NULL);
}
