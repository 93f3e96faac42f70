// ESP-IDF: hardware timers.
#include "kernel/api/espidf/private.h"

// value * times / per, where the product may not fit.
static uint64_t scale(uint64_t value, uint64_t times, uint64_t per)
{
    return value / per * times + value % per * times / per;
}

static int64_t counts_to_ns(gptimer_handle_t timer, uint64_t counts)
{
    if (counts / timer->frequency >= BOARD_NEVER / ESPIDF_SECOND_NS)
        return BOARD_NEVER;
    return (int64_t)scale(counts, ESPIDF_SECOND_NS, timer->frequency);
}

// The counts from one alarm to the next, or 0 if it does not repeat.
static uint64_t period_of(gptimer_handle_t timer)
{
    const gptimer_alarm_config_t *alarm = &timer->alarm;
    bool repeats = timer->is_armed && alarm->flags.auto_reload_on_alarm &&
                   alarm->alarm_count > alarm->reload_count;
    return repeats ? alarm->alarm_count - alarm->reload_count : 0;
}

static uint64_t count_now(gptimer_handle_t timer)
{
    uint64_t passed_ns = timer->is_running ? (uint64_t)(board_now_ns() - timer->since_ns) : 0;
    uint64_t count = timer->count + scale(passed_ns, timer->frequency, ESPIDF_SECOND_NS);
    uint64_t period = period_of(timer);
    if (period == 0 || count < timer->alarm.alarm_count)
        return count;
    return timer->alarm.reload_count + (count - timer->alarm.alarm_count) % period;
}

uint64_t espidf_timer_count(gptimer_handle_t timer)
{
    espidf_poll();
    return count_now(timer);
}

void espidf_begin_timer_change(gptimer_handle_t timer)
{
    board_enter(CALL_TIMED);
    timer->count = count_now(timer);
    timer->since_ns = board_now_ns();
}

static void run_callback(void *argument)
{
    gptimer_handle_t timer = argument;
    gptimer_alarm_event_data_t event = {count_now(timer), timer->alarm.alarm_count};
    timer->is_armed = period_of(timer) > 0;
    if (timer->callback)
        portYIELD_FROM_ISR(timer->callback(timer, &event, timer->argument));
}

// An alarm that the count has passed comes at once.
void espidf_end_timer_change(gptimer_handle_t timer)
{
    if (timer->callback && !timer->interrupt)
        timer->interrupt = board_new_interrupt("timer", timer->level, run_callback, timer);
    if (!timer->interrupt)
        return;
    uint64_t alarm = timer->alarm.alarm_count;
    if (timer->count > alarm && period_of(timer))
        timer->count = alarm;
    int64_t left_ns = counts_to_ns(timer, timer->count < alarm ? alarm - timer->count : 0);
    bool will_come = timer->is_running && timer->is_armed && timer->callback;
    board_plan_interrupt(timer->interrupt, will_come ? board_now_ns() + left_ns : BOARD_NEVER,
                         counts_to_ns(timer, period_of(timer)));
}

esp_err_t gptimer_new_timer(const gptimer_config_t *config, gptimer_handle_t *ret_timer)
{
    if (!config || !ret_timer || !config->resolution_hz || config->intr_priority < 0 ||
        config->intr_priority > 3 || config->direction != GPTIMER_COUNT_UP)
        return ESP_ERR_INVALID_ARG;
    *ret_timer = board_keep(sizeof **ret_timer);
    (*ret_timer)->frequency = config->resolution_hz;
    (*ret_timer)->level = config->intr_priority ? config->intr_priority : 1;
    return ESP_OK;
}

static esp_err_t require_state(gptimer_handle_t timer, bool is_enabled, bool is_running)
{
    if (!timer)
        return ESP_ERR_INVALID_ARG;
    return timer->is_enabled == is_enabled && timer->is_running == is_running
               ? ESP_OK
               : ESP_ERR_INVALID_STATE;
}

esp_err_t gptimer_del_timer(gptimer_handle_t timer)
{
    return require_state(timer, false, false);
}

esp_err_t gptimer_register_event_callbacks(gptimer_handle_t timer,
                                           const gptimer_event_callbacks_t *cbs, void *user_data)
{
    esp_err_t error = cbs ? require_state(timer, false, false) : ESP_ERR_INVALID_ARG;
    if (error)
        return error;
    timer->callback = cbs->on_alarm;
    timer->argument = user_data;
    return ESP_OK;
}

esp_err_t gptimer_set_alarm_action(gptimer_handle_t timer, const gptimer_alarm_config_t *config)
{
    if (!timer || (config && config->flags.auto_reload_on_alarm &&
                   config->alarm_count == config->reload_count))
        return ESP_ERR_INVALID_ARG;
    espidf_begin_timer_change(timer);
    timer->is_armed = config != NULL;
    if (config)
        timer->alarm = *config;
    espidf_end_timer_change(timer);
    return ESP_OK;
}

static esp_err_t set_enabled(gptimer_handle_t timer, bool is_enabled)
{
    esp_err_t error = require_state(timer, !is_enabled, false);
    if (!error)
        timer->is_enabled = is_enabled;
    return error;
}

esp_err_t gptimer_enable(gptimer_handle_t timer)
{
    return set_enabled(timer, true);
}

esp_err_t gptimer_disable(gptimer_handle_t timer)
{
    return set_enabled(timer, false);
}

static esp_err_t set_running(gptimer_handle_t timer, bool is_running)
{
    esp_err_t error = require_state(timer, true, !is_running);
    if (error)
        return error;
    espidf_begin_timer_change(timer);
    timer->is_running = is_running;
    espidf_end_timer_change(timer);
    return ESP_OK;
}

esp_err_t gptimer_start(gptimer_handle_t timer)
{
    return set_running(timer, true);
}

esp_err_t gptimer_stop(gptimer_handle_t timer)
{
    return set_running(timer, false);
}

esp_err_t gptimer_set_raw_count(gptimer_handle_t timer, uint64_t value)
{
    if (!timer)
        return ESP_ERR_INVALID_ARG;
    espidf_begin_timer_change(timer);
    timer->count = value;
    espidf_end_timer_change(timer);
    return ESP_OK;
}

esp_err_t gptimer_get_raw_count(gptimer_handle_t timer, uint64_t *value)
{
    if (!timer || !value)
        return ESP_ERR_INVALID_ARG;
    *value = espidf_timer_count(timer);
    return ESP_OK;
}
