// Lab: an interrupt that does not yield, under ESP-IDF. The button is pressed at 12 ms, but the LED
// comes on only at the next tick, and ESP-IDF's ticks are 10 ms apart.
//
//     semsim view espidf_button.c
//
// Exercise: end the ISR with portYIELD_FROM_ISR(woken), and see when the LED comes on then.
#include "driver/gpio.h"
#include "esp_log.h"
#include "esp_timer.h"
#include "freertos/FreeRTOS.h"
#include "freertos/semphr.h"
#include "freertos/task.h"

#include <semsim_inputs.h>

#define BUTTON GPIO_NUM_0
#define LED GPIO_NUM_2

static SemaphoreHandle_t pressed;

static void IRAM_ATTR on_press(void *argument)
{
    (void)argument;
    BaseType_t woken = pdFALSE;
    xSemaphoreGiveFromISR(pressed, &woken);
}

static void light(void *argument)
{
    (void)argument;
    xSemaphoreTake(pressed, portMAX_DELAY);
    gpio_set_level(LED, 1);
    ESP_LOGI("light", "on at %d ms", (int)(esp_timer_get_time() / 1000));
    vTaskDelete(NULL);
}

void app_main(void)
{
    pressed = xSemaphoreCreateBinary();
    gpio_set_direction(LED, GPIO_MODE_OUTPUT);
    gpio_config(&(gpio_config_t){.pin_bit_mask = BIT64(BUTTON),
                                 .mode = GPIO_MODE_INPUT,
                                 .pull_up_en = GPIO_PULLUP_ENABLE,
                                 .intr_type = GPIO_INTR_NEGEDGE});
    ESP_ERROR_CHECK(gpio_install_isr_service(0));
    ESP_ERROR_CHECK(gpio_isr_handler_add(BUTTON, on_press, NULL));
    xTaskCreate(light, "light", 2048, NULL, 5, NULL);
    semsim_drive_pin(BUTTON, 0, 12000);
    esp_rom_delay_us(25000); // other work
}
