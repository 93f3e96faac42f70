/* semsim's own header for ESP-IDF: pins. semsim_inputs.h drives them from outside. */
#ifndef SEMSIM_DRIVER_GPIO_H
#define SEMSIM_DRIVER_GPIO_H

#include "../esp_system.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SEMSIM_TEN(name)                                                                           \
    name##0, name##1, name##2, name##3, name##4, name##5, name##6, name##7, name##8, name##9

typedef enum {
    GPIO_NUM_NC = -1,
    SEMSIM_TEN(GPIO_NUM_),
    SEMSIM_TEN(GPIO_NUM_1),
    SEMSIM_TEN(GPIO_NUM_2),
    SEMSIM_TEN(GPIO_NUM_3),
    SEMSIM_TEN(GPIO_NUM_4),
    GPIO_NUM_MAX
} gpio_num_t;

typedef enum {
    GPIO_MODE_DISABLE = 0,
    GPIO_MODE_INPUT = 1,
    GPIO_MODE_OUTPUT = 2,
    GPIO_MODE_INPUT_OUTPUT = 3,
    GPIO_MODE_OUTPUT_OD = 6,
    GPIO_MODE_INPUT_OUTPUT_OD = 7
} gpio_mode_t;

#define GPIO_MODE_DEF_INPUT GPIO_MODE_INPUT
#define GPIO_MODE_DEF_OUTPUT GPIO_MODE_OUTPUT

typedef enum {
    GPIO_PULLUP_DISABLE,
    GPIO_PULLUP_ENABLE
} gpio_pullup_t;

typedef enum {
    GPIO_PULLDOWN_DISABLE,
    GPIO_PULLDOWN_ENABLE
} gpio_pulldown_t;

typedef enum {
    GPIO_PULLUP_ONLY,
    GPIO_PULLDOWN_ONLY,
    GPIO_PULLUP_PULLDOWN,
    GPIO_FLOATING
} gpio_pull_mode_t;

typedef enum {
    GPIO_INTR_DISABLE,
    GPIO_INTR_POSEDGE,
    GPIO_INTR_NEGEDGE,
    GPIO_INTR_ANYEDGE,
    GPIO_INTR_LOW_LEVEL,
    GPIO_INTR_HIGH_LEVEL
} gpio_int_type_t;

#define GPIO_PIN_INTR_DISABLE GPIO_INTR_DISABLE
#define GPIO_PIN_INTR_POSEDGE GPIO_INTR_POSEDGE
#define GPIO_PIN_INTR_NEGEDGE GPIO_INTR_NEGEDGE

typedef struct {
    uint64_t pin_bit_mask;
    gpio_mode_t mode;
    gpio_pullup_t pull_up_en;
    gpio_pulldown_t pull_down_en;
    gpio_int_type_t intr_type;
} gpio_config_t;

typedef void (*gpio_isr_t)(void *arg);

esp_err_t gpio_config(const gpio_config_t *pGPIOConfig);
esp_err_t gpio_reset_pin(gpio_num_t gpio_num);
esp_err_t gpio_set_direction(gpio_num_t gpio_num, gpio_mode_t mode);
esp_err_t gpio_set_level(gpio_num_t gpio_num, uint32_t level);
int gpio_get_level(gpio_num_t gpio_num);
esp_err_t gpio_set_pull_mode(gpio_num_t gpio_num, gpio_pull_mode_t pull);
esp_err_t gpio_pullup_en(gpio_num_t gpio_num);
esp_err_t gpio_pullup_dis(gpio_num_t gpio_num);
esp_err_t gpio_pulldown_en(gpio_num_t gpio_num);
esp_err_t gpio_pulldown_dis(gpio_num_t gpio_num);

/* No pin has another function here, so it is a GPIO already. */
#define esp_rom_gpio_pad_select_gpio(pin) ((void)(pin))
#define gpio_pad_select_gpio esp_rom_gpio_pad_select_gpio

esp_err_t gpio_install_isr_service(int intr_alloc_flags);
esp_err_t gpio_isr_handler_add(gpio_num_t gpio_num, gpio_isr_t isr_handler, void *args);
esp_err_t gpio_isr_handler_remove(gpio_num_t gpio_num);
esp_err_t gpio_set_intr_type(gpio_num_t gpio_num, gpio_int_type_t intr_type);
esp_err_t gpio_intr_enable(gpio_num_t gpio_num);
esp_err_t gpio_intr_disable(gpio_num_t gpio_num);

#ifdef __cplusplus
}
#endif

#endif
