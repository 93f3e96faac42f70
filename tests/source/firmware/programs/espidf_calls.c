// ESP-IDF's own calls. The cases bring a main of their own, in place of the library's.
#define _DEFAULT_SOURCE

#include "freertos_cases.h"

#include <driver/gpio.h>
#include <driver/gptimer.h>
#include <esp_timer.h>
#include <semsim_inputs.h>
#include <unistd.h>

static portMUX_TYPE mux = portMUX_INITIALIZER_UNLOCKED;

static void note_argument(void *argument)
{
    note("%s", (char *)argument);
}

static void give_in_section(void)
{
    portENTER_CRITICAL_ISR(&mux);
    portENTER_CRITICAL(&mux);
    xSemaphoreGiveFromISR(sem, NULL);
    portEXIT_CRITICAL(&mux);
    portEXIT_CRITICAL_ISR(&mux);
    portYIELD_FROM_ISR(pdFALSE);
    note("isr");
}

static void yield_always(void)
{
    portYIELD_FROM_ISR();
}

static void a_spinlock_masks_and_a_bare_yield_switches(void)
{
    sem = xSemaphoreCreateBinary();
    spawn("high", 3, take_for_ever);
    handler_at_us(1000, give_in_section);
    handler_at_us(3000, yield_always);
    taskENTER_CRITICAL(&mux);
    esp_rom_delay_us(2000);
    taskEXIT_CRITICAL(&mux);
    esp_rom_delay_us(2000);
    EXPECT_NOTES("isr@2 high=1@3");
}

static void sleep_and_polling_take_simulated_time(void)
{
    while (esp_timer_get_time() < 500) {
    }
    usleep(500);
    note("busy");
    usleep(11000);
    note("ticks");
    sleep(1);
    note("second");
    EXPECT_NOTES("busy@1 ticks@20 second@1020");
}

static void a_pin_interrupts_on_its_edge(void)
{
    gpio_reset_pin(GPIO_NUM_4);
    gpio_set_direction(GPIO_NUM_4, GPIO_MODE_INPUT);
    gpio_set_intr_type(GPIO_NUM_4, GPIO_INTR_NEGEDGE);
    EXPECT_IS(gpio_isr_handler_add(GPIO_NUM_4, note_argument, "edge"), ESP_ERR_INVALID_STATE);
    gpio_install_isr_service(0);
    gpio_isr_handler_add(GPIO_NUM_4, note_argument, "edge");
    semsim_drive_pin(4, 0, 3000);
    semsim_drive_pin(4, 0, 1000);
    semsim_drive_pin(4, 1, 2000);
    while (gpio_get_level(GPIO_NUM_4)) {
    }
    work_ms(3);
    gpio_intr_disable(GPIO_NUM_4);
    semsim_drive_pin(4, 1, 0);
    semsim_drive_pin(4, 0, 0);
    gpio_isr_handler_remove(GPIO_NUM_4);
    EXPECT_NOTES("edge@1 edge@3");
}

static void count_to_three(void *count)
{
    if (++*(int *)count == 3)
        gpio_intr_disable(GPIO_NUM_5);
}

static void an_interrupt_on_a_level_repeats(void)
{
    int count = 0;
    gpio_install_isr_service(0);
    gpio_isr_handler_add(GPIO_NUM_5, count_to_three, &count);
    gpio_intr_enable(GPIO_NUM_5);
    gpio_set_intr_type(GPIO_NUM_5, GPIO_INTR_LOW_LEVEL);
    EXPECT_IS(count, 3);
}

static void a_pin_follows_its_mode_and_pulls(void)
{
    gpio_num_t pin = GPIO_NUM_2;
    gpio_set_direction(pin, GPIO_MODE_OUTPUT);
    gpio_set_level(pin, 1);
    EXPECT_IS(gpio_get_level(pin), 0);
    gpio_set_direction(pin, GPIO_MODE_INPUT_OUTPUT);
    EXPECT_IS(gpio_get_level(pin), 1);
    gpio_set_direction(pin, GPIO_MODE_INPUT_OUTPUT_OD);
    gpio_pulldown_en(pin);
    EXPECT_IS(gpio_get_level(pin), 0);
    gpio_pulldown_dis(pin);
    gpio_pullup_en(pin);
    EXPECT_IS(gpio_get_level(pin), 1);
    gpio_pullup_dis(pin);
    EXPECT_IS(gpio_get_level(pin), 0);
    gpio_set_pull_mode(pin, GPIO_PULLUP_ONLY);
    EXPECT_IS(gpio_get_level(pin), 1);
    EXPECT_IS(gpio_set_level(GPIO_NUM_NC, 1), ESP_ERR_INVALID_ARG);
}

static esp_timer_handle_t new_timer(const char *name, esp_timer_dispatch_t method)
{
    esp_timer_handle_t timer;
    esp_timer_create(&(esp_timer_create_args_t){note_argument, (void *)name, method, name, false},
                     &timer);
    return timer;
}

static void microsecond_timers_come_between_ticks(void)
{
    esp_timer_handle_t every = new_timer("every", ESP_TIMER_TASK);
    esp_timer_handle_t once = new_timer("once", ESP_TIMER_ISR);
    esp_timer_start_periodic(every, 1500);
    esp_timer_start_once(once, 100);
    EXPECT_IS(esp_timer_start_once(once, 100), ESP_ERR_INVALID_STATE);
    esp_timer_restart(once, 2000);
    work_ms(4);
    EXPECT(esp_timer_is_active(every) && !esp_timer_is_active(once));
    EXPECT_IS(esp_timer_delete(every), ESP_ERR_INVALID_STATE);
    EXPECT_IS(esp_timer_stop(every) | esp_timer_delete(every), ESP_OK);
    work_ms(4);
    EXPECT_NOTES("every@1.5 once@2 every@3");
}

static bool give_on_alarm(gptimer_handle_t timer, const gptimer_alarm_event_data_t *event,
                          void *unused)
{
    (void)timer, (void)unused;
    note("%d", (int)event->alarm_value);
    BaseType_t woken = pdFALSE;
    xSemaphoreGiveFromISR(sem, &woken);
    return woken;
}

static void a_hardware_timer_reloads_and_yields(void)
{
    gptimer_handle_t timer;
    uint64_t count;
    sem = xSemaphoreCreateBinary();
    spawn("high", 3, take_for_ever);
    gptimer_new_timer(&(gptimer_config_t){.direction = GPTIMER_COUNT_UP, .resolution_hz = 10000},
                      &timer);
    gptimer_register_event_callbacks(timer, &(gptimer_event_callbacks_t){give_on_alarm}, NULL);
    gptimer_set_alarm_action(timer, &(gptimer_alarm_config_t){25, 5, {true}});
    gptimer_set_raw_count(timer, 10);
    EXPECT_IS(gptimer_start(timer), ESP_ERR_INVALID_STATE);
    EXPECT_IS(gptimer_enable(timer), ESP_OK);
    gptimer_start(timer);
    work_ms(4);
    gptimer_stop(timer);
    work_ms(4);
    gptimer_get_raw_count(timer, &count);
    EXPECT_IS(count, 10);
    gptimer_disable(timer);
    EXPECT_IS(gptimer_del_timer(timer), ESP_OK);
    EXPECT_NOTES("25@1.5 high=1@1.5 25@3.5");
}

static void an_error_is_checked(void)
{
    ESP_ERROR_CHECK(gpio_config(&(gpio_config_t){0}));
}

static void there_is_no_third_core(void)
{
    xTaskCreateStaticPinnedToCore(run_job, "task", 1024, NULL, 1, NULL, NULL, 2);
}

static void all_heaps_are_one(void)
{
    heap_caps_free(heap_caps_malloc(8, MALLOC_CAP_DMA));
    EXPECT_IS(esp_get_minimum_free_heap_size(), 1 << 20);
    EXPECT_IS(heap_caps_get_largest_free_block(MALLOC_CAP_8BIT), 1 << 20);
}

const test_case cases[] = {
    PASSES(all_heaps_are_one),
    PASSES(a_spinlock_masks_and_a_bare_yield_switches),
    PASSES(sleep_and_polling_take_simulated_time),
    PASSES(a_pin_interrupts_on_its_edge),
    PASSES(an_interrupt_on_a_level_repeats),
    PASSES(a_pin_follows_its_mode_and_pulls),
    PASSES(microsecond_timers_come_between_ticks),
    PASSES(a_hardware_timer_reloads_and_yields),
    FAULTS(an_error_is_checked, "gave ESP_ERR_INVALID_ARG"),
    FAULTS(there_is_no_third_core, "0, 1 or tskNO_AFFINITY"),
    {0},
};
