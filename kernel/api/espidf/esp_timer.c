// ESP-IDF: microsecond timers. One interrupt serves them all, and wakes the task esp_timer.
#include "kernel/api/espidf/private.h"

enum {
    TASK_PRIORITY = 22,
    TASK_STACK_BYTES = 3584,
    LEAST_PERIOD_US = 50,
};

struct esp_timer {
    struct esp_timer *next; // among the active ones, by time
    esp_timer_create_args_t args;
    int64_t due_ns, period_ns;
    bool is_active;
};

static struct {
    esp_timer_handle_t active[2]; // for each esp_timer_dispatch_t
    board_interrupt *interrupt;
    TaskHandle_t task;
    bool is_task_woken; // then it looks at its timers itself
} self;

static int64_t first_due_ns(esp_timer_dispatch_t method)
{
    return self.active[method] ? self.active[method]->due_ns : BOARD_NEVER;
}

static void plan(void)
{
    int64_t in_isr_ns = first_due_ns(ESP_TIMER_ISR);
    int64_t in_task_ns = self.is_task_woken ? BOARD_NEVER : first_due_ns(ESP_TIMER_TASK);
    board_plan_interrupt(self.interrupt, in_isr_ns < in_task_ns ? in_isr_ns : in_task_ns, 0);
}

static void add(esp_timer_handle_t timer, int64_t due_ns)
{
    esp_timer_handle_t *link = &self.active[timer->args.dispatch_method];
    while (*link && (*link)->due_ns <= due_ns)
        link = &(*link)->next;
    timer->next = *link;
    timer->due_ns = due_ns;
    timer->is_active = true;
    *link = timer;
}

static void take_out(esp_timer_handle_t timer)
{
    esp_timer_handle_t *link = &self.active[timer->args.dispatch_method];
    while (*link != timer)
        link = &(*link)->next;
    *link = timer->next;
    timer->is_active = false;
}

static void call_those_due(esp_timer_dispatch_t method)
{
    while (self.active[method] && self.active[method]->due_ns <= board_now_ns()) {
        esp_timer_handle_t timer = self.active[method];
        take_out(timer);
        bool skips = timer->args.skip_unhandled_events &&
                     board_now_ns() - timer->due_ns >= 2 * timer->period_ns;
        if (timer->period_ns)
            add(timer, (skips ? board_now_ns() : timer->due_ns) + timer->period_ns);
        timer->args.callback(timer->args.arg);
    }
}

static void serve(void *unused)
{
    (void)unused;
    for (;;) {
        ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
        call_those_due(ESP_TIMER_TASK);
        self.is_task_woken = false;
        plan();
    }
}

static void handle_alarm(void *unused)
{
    (void)unused;
    call_those_due(ESP_TIMER_ISR);
    BaseType_t woken = pdFALSE;
    if (!self.is_task_woken && first_due_ns(ESP_TIMER_TASK) <= board_now_ns()) {
        self.is_task_woken = true;
        vTaskNotifyGiveFromISR(self.task, &woken);
    }
    plan();
    portYIELD_FROM_ISR(woken);
}

esp_err_t esp_timer_create(const esp_timer_create_args_t *create_args,
                           esp_timer_handle_t *out_handle)
{
    if (!create_args || !create_args->callback || create_args->dispatch_method > ESP_TIMER_ISR ||
        !out_handle)
        return ESP_ERR_INVALID_ARG;
    if (!self.interrupt)
        self.interrupt = board_new_interrupt("esp_timer alarm", 1, handle_alarm, NULL);
    if (!self.task && create_args->dispatch_method == ESP_TIMER_TASK)
        xTaskCreate(serve, "esp_timer", TASK_STACK_BYTES, NULL, TASK_PRIORITY, &self.task);
    *out_handle = board_keep(sizeof **out_handle);
    (*out_handle)->args = *create_args;
    return ESP_OK;
}

static esp_err_t require_state(esp_timer_handle_t timer, bool is_active)
{
    board_enter(CALL_TIMED);
    if (!timer)
        return ESP_ERR_INVALID_ARG;
    api_require(timer->args.callback != NULL, "a timer cannot be used after it is deleted");
    return timer->is_active == is_active ? ESP_OK : ESP_ERR_INVALID_STATE;
}

static esp_err_t start(esp_timer_handle_t timer, uint64_t us, bool repeats)
{
    esp_err_t error = require_state(timer, false);
    if (error)
        return error;
    int64_t after_ns = espidf_ns(repeats && us < LEAST_PERIOD_US ? LEAST_PERIOD_US : us);
    timer->period_ns = repeats ? after_ns : 0;
    add(timer, board_now_ns() + after_ns);
    plan();
    return ESP_OK;
}

esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t timeout_us)
{
    return start(timer, timeout_us, false);
}

esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t period)
{
    return start(timer, period, true);
}

esp_err_t esp_timer_stop(esp_timer_handle_t timer)
{
    esp_err_t error = require_state(timer, true);
    if (error)
        return error;
    take_out(timer);
    plan();
    return ESP_OK;
}

esp_err_t esp_timer_restart(esp_timer_handle_t timer, uint64_t timeout_us)
{
    esp_err_t error = esp_timer_stop(timer);
    return error ? error : start(timer, timeout_us, timer->period_ns != 0);
}

esp_err_t esp_timer_delete(esp_timer_handle_t timer)
{
    esp_err_t error = require_state(timer, false);
    if (!error)
        timer->args.callback = NULL;
    return error;
}

bool esp_timer_is_active(esp_timer_handle_t timer)
{
    return require_state(timer, true) == ESP_OK;
}
