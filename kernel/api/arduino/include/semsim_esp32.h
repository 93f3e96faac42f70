/* What is special to the ESP32's Arduino core. Programs include Arduino.h. */
#ifndef SEMSIM_ESP32_H
#define SEMSIM_ESP32_H

#include <driver/gpio.h>
#include <esp_log.h>
#include <esp_timer.h>

#define ESP32 1
#define ARDUINO_ARCH_ESP32 1
#define ARDUINO_ISR_ATTR
#ifndef ARDUINO_RUNNING_CORE
#define ARDUINO_RUNNING_CORE 0
#endif
#define xTaskCreateUniversal(code, name, depth, parameter, priority, task, core)                   \
    xTaskCreatePinnedToCore(code, name, depth, parameter, priority, task,                          \
                            (core) < 0 ? tskNO_AFFINITY : (core))

/* A constant, since many sketches define a macro of that name. */
static const uint8_t LED_BUILTIN = 2;
static const uint8_t A0 = 36, A3 = 39, A4 = 32, A5 = 33, A6 = 34, A7 = 35;
#define digitalPinToInterrupt(pin) (pin)

/* CORE_DEBUG_LEVEL, 0 by default, says which of these print. */
#ifndef CORE_DEBUG_LEVEL
#define CORE_DEBUG_LEVEL 0
#endif
#define log_e(...) semsim_espidf_log(ESP_LOG_ERROR, CORE_DEBUG_LEVEL, __func__, __VA_ARGS__)
#define log_w(...) semsim_espidf_log(ESP_LOG_WARN, CORE_DEBUG_LEVEL, __func__, __VA_ARGS__)
#define log_i(...) semsim_espidf_log(ESP_LOG_INFO, CORE_DEBUG_LEVEL, __func__, __VA_ARGS__)
#define log_d(...) semsim_espidf_log(ESP_LOG_DEBUG, CORE_DEBUG_LEVEL, __func__, __VA_ARGS__)
#define log_v(...) semsim_espidf_log(ESP_LOG_VERBOSE, CORE_DEBUG_LEVEL, __func__, __VA_ARGS__)

#define timerRestart(timer) timerWrite(timer, 0)

#ifdef __cplusplus
using std::max;
using std::min;

inline hw_timer_t *timerBegin(uint32_t frequency)
{
    return semsim_arduino_new_timer(frequency);
}

/* The next two are from before version 3 of the core. Its timers divide a clock of 80 MHz. */
inline hw_timer_t *timerBegin(uint8_t, uint16_t divider, bool counts_up)
{
    configASSERT(counts_up && divider > 0);
    return semsim_arduino_new_timer(80000000U / divider);
}

inline void timerAttachInterrupt(hw_timer_t *timer, void (*handler)(void), bool)
{
    timerAttachInterrupt(timer, handler);
}

struct EspClass {
    uint32_t getFreeHeap()
    {
        return esp_get_free_heap_size();
    }

    uint32_t getMinFreeHeap()
    {
        return esp_get_free_heap_size();
    }

    uint32_t getHeapSize()
    {
        return esp_get_free_heap_size();
    }

    void restart()
    {
        esp_restart();
    }
};

static EspClass ESP __attribute__((__unused__));
#endif

#endif
