// ESP-IDF: the GPIO driver.
#include "kernel/api/espidf/private.h"

static bool has_isr_service;

// For a bad number it gives a pin that is connected to nothing, and `finish` reports the error.
static espidf_pin *begin(gpio_num_t number)
{
    static espidf_pin spare;
    board_enter(CALL_TIMED);
    return number >= 0 && number < GPIO_NUM_MAX ? espidf_find_pin(number) : &spare;
}

static esp_err_t finish(gpio_num_t number)
{
    if (number < 0 || number >= GPIO_NUM_MAX)
        return ESP_ERR_INVALID_ARG;
    espidf_settle(espidf_find_pin(number));
    return ESP_OK;
}

static esp_err_t configure(gpio_num_t number, const gpio_config_t *config)
{
    espidf_pin *pin = begin(number);
    pin->mode = config->mode;
    pin->pulls_up = config->pull_up_en;
    pin->pulls_down = config->pull_down_en;
    pin->trigger = config->intr_type;
    pin->is_enabled = config->intr_type != GPIO_INTR_DISABLE;
    return finish(number);
}

esp_err_t gpio_config(const gpio_config_t *pGPIOConfig)
{
    uint64_t mask = pGPIOConfig->pin_bit_mask;
    if (mask == 0 || mask >> GPIO_NUM_MAX)
        return ESP_ERR_INVALID_ARG;
    for (gpio_num_t number = GPIO_NUM_0; number < GPIO_NUM_MAX; number++)
        if (mask >> number & 1)
            configure(number, pGPIOConfig);
    return ESP_OK;
}

esp_err_t gpio_reset_pin(gpio_num_t gpio_num)
{
    return configure(gpio_num, &(gpio_config_t){.pull_up_en = GPIO_PULLUP_ENABLE});
}

esp_err_t gpio_set_direction(gpio_num_t gpio_num, gpio_mode_t mode)
{
    begin(gpio_num)->mode = mode;
    return finish(gpio_num);
}

esp_err_t gpio_set_level(gpio_num_t gpio_num, uint32_t level)
{
    begin(gpio_num)->output = level != 0;
    return finish(gpio_num);
}

// A pin that is only an output reads 0.
int gpio_get_level(gpio_num_t gpio_num)
{
    espidf_poll();
    const espidf_pin *pin = begin(gpio_num);
    return pin->mode & GPIO_MODE_INPUT && pin->level;
}

esp_err_t gpio_set_pull_mode(gpio_num_t gpio_num, gpio_pull_mode_t pull)
{
    espidf_pin *pin = begin(gpio_num);
    pin->pulls_up = pull == GPIO_PULLUP_ONLY || pull == GPIO_PULLUP_PULLDOWN;
    pin->pulls_down = pull == GPIO_PULLDOWN_ONLY || pull == GPIO_PULLUP_PULLDOWN;
    return finish(gpio_num);
}

esp_err_t gpio_pullup_en(gpio_num_t gpio_num)
{
    begin(gpio_num)->pulls_up = true;
    return finish(gpio_num);
}

esp_err_t gpio_pullup_dis(gpio_num_t gpio_num)
{
    begin(gpio_num)->pulls_up = false;
    return finish(gpio_num);
}

esp_err_t gpio_pulldown_en(gpio_num_t gpio_num)
{
    begin(gpio_num)->pulls_down = true;
    return finish(gpio_num);
}

esp_err_t gpio_pulldown_dis(gpio_num_t gpio_num)
{
    begin(gpio_num)->pulls_down = false;
    return finish(gpio_num);
}

// All pins have one level of interrupt, whatever the flags say.
esp_err_t gpio_install_isr_service(int intr_alloc_flags)
{
    (void)intr_alloc_flags;
    bool had_service = has_isr_service;
    has_isr_service = true;
    return had_service ? ESP_ERR_INVALID_STATE : ESP_OK;
}

esp_err_t gpio_isr_handler_add(gpio_num_t gpio_num, gpio_isr_t isr_handler, void *args)
{
    if (!has_isr_service)
        return ESP_ERR_INVALID_STATE;
    espidf_pin *pin = begin(gpio_num);
    pin->handler = isr_handler;
    pin->argument = args;
    pin->is_enabled = isr_handler != NULL;
    return finish(gpio_num);
}

esp_err_t gpio_isr_handler_remove(gpio_num_t gpio_num)
{
    return gpio_isr_handler_add(gpio_num, NULL, NULL);
}

esp_err_t gpio_set_intr_type(gpio_num_t gpio_num, gpio_int_type_t intr_type)
{
    begin(gpio_num)->trigger = intr_type;
    return finish(gpio_num);
}

esp_err_t gpio_intr_enable(gpio_num_t gpio_num)
{
    begin(gpio_num)->is_enabled = true;
    return finish(gpio_num);
}

esp_err_t gpio_intr_disable(gpio_num_t gpio_num)
{
    begin(gpio_num)->is_enabled = false;
    return finish(gpio_num);
}
