/* semsim's own header for ESP-IDF: attributes, bits, busy waits, the heap and random numbers. */
#ifndef SEMSIM_ESP_SYSTEM_H
#define SEMSIM_ESP_SYSTEM_H

#include "esp_err.h"

#ifdef __cplusplus
extern "C" {
#endif

/* There is only one kind of memory here. */
#define IRAM_ATTR
#define DRAM_ATTR
#define RTC_DATA_ATTR

#define BIT(number) (1UL << (number))
#define BIT64(number) (1ULL << (number))
#define BIT0 (1U << 0)
#define BIT1 (1U << 1)
#define BIT2 (1U << 2)
#define BIT3 (1U << 3)
#define BIT4 (1U << 4)
#define BIT5 (1U << 5)
#define BIT6 (1U << 6)
#define BIT7 (1U << 7)
#define BIT8 (1U << 8)
#define BIT9 (1U << 9)
#define BIT10 (1U << 10)
#define BIT11 (1U << 11)
#define BIT12 (1U << 12)
#define BIT13 (1U << 13)
#define BIT14 (1U << 14)
#define BIT15 (1U << 15)

#define ESP_INTR_FLAG_LEVEL1 (1 << 1)
#define ESP_INTR_FLAG_LEVEL2 (1 << 2)
#define ESP_INTR_FLAG_LEVEL3 (1 << 3)
#define ESP_INTR_FLAG_LOWMED (ESP_INTR_FLAG_LEVEL1 | ESP_INTR_FLAG_LEVEL2 | ESP_INTR_FLAG_LEVEL3)
#define ESP_INTR_FLAG_SHARED (1 << 8)
#define ESP_INTR_FLAG_EDGE (1 << 9)
#define ESP_INTR_FLAG_IRAM (1 << 10)

void esp_rom_delay_us(uint32_t us);
int esp_rom_printf(const char *format, ...);
#define ets_delay_us esp_rom_delay_us
#define ets_printf esp_rom_printf

uint32_t esp_get_free_heap_size(void);
#define esp_get_minimum_free_heap_size() esp_get_free_heap_size()
#define esp_get_free_internal_heap_size() esp_get_free_heap_size()

#define MALLOC_CAP_32BIT (1 << 1)
#define MALLOC_CAP_8BIT (1 << 2)
#define MALLOC_CAP_DMA (1 << 3)
#define MALLOC_CAP_SPIRAM (1 << 10)
#define MALLOC_CAP_INTERNAL (1 << 11)
#define MALLOC_CAP_DEFAULT (1 << 12)
#define heap_caps_malloc(size, caps) ((void)(caps), malloc(size))
#define heap_caps_calloc(count, size, caps) ((void)(caps), calloc(count, size))
#define heap_caps_free(memory) free(memory)
#define heap_caps_get_free_size(caps) ((void)(caps), xPortGetFreeHeapSize())
#define heap_caps_get_minimum_free_size heap_caps_get_free_size
#define heap_caps_get_largest_free_block heap_caps_get_free_size
#define heap_caps_get_total_size heap_caps_get_free_size

/* The same numbers in every run. */
uint32_t esp_random(void);
void esp_fill_random(void *buffer, size_t length);

/* Ends the run, with a warning. */
__attribute__((__noreturn__)) void esp_restart(void);

#ifdef __cplusplus
}
#endif

#endif
