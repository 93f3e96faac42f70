/* semsim's own header for ESP-IDF: error codes. */
#ifndef SEMSIM_ESP_ERR_H
#define SEMSIM_ESP_ERR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int esp_err_t;

#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERR_NO_MEM 0x101
#define ESP_ERR_INVALID_ARG 0x102
#define ESP_ERR_INVALID_STATE 0x103
#define ESP_ERR_INVALID_SIZE 0x104
#define ESP_ERR_NOT_FOUND 0x105
#define ESP_ERR_NOT_SUPPORTED 0x106
#define ESP_ERR_TIMEOUT 0x107

const char *esp_err_to_name(esp_err_t code);

void semsim_espidf_check(esp_err_t, const char *, const char *, int);
#define ESP_ERROR_CHECK(call) semsim_espidf_check(call, #call, __FILE__, __LINE__)

#ifdef __cplusplus
}
#endif

/* Every program needs the kernel's settings, even one that makes no call of it. */
#if !defined(SEMSIM_LIBRARY) && !defined(ARDUINO_ARCH_AVR)
#include "freertos/FreeRTOS.h"
#endif

#endif
