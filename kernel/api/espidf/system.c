// ESP-IDF: cores, critical sections, errors, the clock and random numbers.
#include "kernel/api/espidf/private.h"

enum {
    FREE_POLLS = 100,
    POLL_NS = 1000,
};

static struct {
    char pinned[2][32]; // the name of the first task on each core, or ""
    bool has_warned;
    uint32_t handler_depth; // of critical sections in an ISR
    UBaseType_t handler_mask;
    int64_t polled_ns;
    int poll_count;
    uint64_t random;
} self;

static void pin_to_core(const char *name, BaseType_t core)
{
    if (core == tskNO_AFFINITY)
        return;
    api_require(core == 0 || core == 1, "a task's core must be 0, 1 or tskNO_AFFINITY");
    if (!*self.pinned[core])
        api_copy_name(self.pinned[core], sizeof *self.pinned, name && *name ? name : "task");
    if (self.has_warned || !*self.pinned[!core])
        return;
    self.has_warned = true;
    board_warn("\"%s\" is pinned to core 0 and \"%s\" to core 1, but semsim has one core: tasks "
               "that would run at the same time take turns here",
               self.pinned[0], self.pinned[1]);
}

BaseType_t xTaskCreatePinnedToCore(TaskFunction_t pxTaskCode, const char *pcName,
                                   uint32_t ulStackDepth, void *pvParameters,
                                   UBaseType_t uxPriority, TaskHandle_t *pxCreatedTask,
                                   BaseType_t xCoreID)
{
    pin_to_core(pcName, xCoreID);
    return xTaskCreate(pxTaskCode, pcName, ulStackDepth, pvParameters, uxPriority, pxCreatedTask);
}

TaskHandle_t xTaskCreateStaticPinnedToCore(TaskFunction_t pxTaskCode, const char *pcName,
                                           uint32_t ulStackDepth, void *pvParameters,
                                           UBaseType_t uxPriority, StackType_t *puxStackBuffer,
                                           StaticTask_t *pxTaskBuffer, BaseType_t xCoreID)
{
    pin_to_core(pcName, xCoreID);
    return xTaskCreateStatic(pxTaskCode, pcName, ulStackDepth, pvParameters, uxPriority,
                             puxStackBuffer, pxTaskBuffer);
}

// Unlike FreeRTOS's own, these work in an ISR too.
void semsim_espidf_enter_critical(const volatile portMUX_TYPE *mux)
{
    api_require(mux != NULL, "a critical section needs a spinlock");
    if (board_where() != CONTEXT_HANDLER) {
        vPortEnterCritical();
        return;
    }
    UBaseType_t before = semsim_freertos_mask();
    if (self.handler_depth++ == 0)
        self.handler_mask = before;
}

void semsim_espidf_exit_critical(const volatile portMUX_TYPE *mux)
{
    api_require(mux != NULL, "a critical section needs a spinlock");
    if (self.handler_depth == 0)
        vPortExitCritical();
    else if (--self.handler_depth == 0)
        semsim_freertos_unmask(self.handler_mask);
}

const char *esp_err_to_name(esp_err_t code)
{
    static const char *const names[] = {"ESP_ERR_NO_MEM",        "ESP_ERR_INVALID_ARG",
                                        "ESP_ERR_INVALID_STATE", "ESP_ERR_INVALID_SIZE",
                                        "ESP_ERR_NOT_FOUND",     "ESP_ERR_NOT_SUPPORTED",
                                        "ESP_ERR_TIMEOUT"};
    if (code >= ESP_ERR_NO_MEM && code <= ESP_ERR_TIMEOUT)
        return names[code - ESP_ERR_NO_MEM];
    return code == ESP_OK ? "ESP_OK" : code == ESP_FAIL ? "ESP_FAIL" : "ERROR";
}

void semsim_espidf_check(esp_err_t code, const char *call, const char *file, int line)
{
    if (code != ESP_OK)
        board_fault("assertion", NULL, "ESP_ERROR_CHECK failed at %s:%d: %s gave %s", file, line,
                    call, esp_err_to_name(code));
}

void esp_restart(void)
{
    board_warn("the program asked for a restart, so the run ends here");
    board_end();
}

void espidf_poll(void)
{
    board_enter(CALL_TIMED);
    if (board_now_ns() != self.polled_ns)
        self.poll_count = 0;
    if (self.poll_count < FREE_POLLS)
        self.poll_count++;
    else
        board_work_ns(POLL_NS);
    self.polled_ns = board_now_ns();
}

int64_t esp_timer_get_time(void)
{
    espidf_poll();
    return board_now_ns() / 1000;
}

void esp_rom_delay_us(uint32_t us)
{
    board_spin_ns(espidf_ns(us));
}

// These two take the place of the host's. A wait of less than a tick is a busy one.
int usleep(unsigned us)
{
    uint64_t tick_us = 1000000 / freertos_config()->tick_rate;
    if (us < tick_us)
        esp_rom_delay_us(us);
    else
        vTaskDelay((TickType_t)((us + tick_us - 1) / tick_us));
    return 0;
}

unsigned sleep(unsigned seconds)
{
    vTaskDelay((TickType_t)(seconds * freertos_config()->tick_rate));
    return 0;
}

uint32_t esp_get_free_heap_size(void)
{
    return (uint32_t)xPortGetFreeHeapSize();
}

void espidf_seed(uint64_t seed)
{
    self.random = seed;
}

uint32_t esp_random(void)
{
    return api_random(&self.random);
}

void esp_fill_random(void *buffer, size_t length)
{
    for (uint8_t *byte = buffer; length > 0; length--)
        *byte++ = (uint8_t)esp_random();
}
