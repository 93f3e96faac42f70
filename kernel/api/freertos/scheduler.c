// The FreeRTOS API: configuration, the scheduler, critical sections, time and the heap.
#include "kernel/api/freertos/private.h"
#include "kernel/behaviour.h"

static struct {
    struct semsim_freertos_config config;
    uint32_t critical_depth;
    uint32_t taskless_suspensions; // by main or the idle hook, from which nothing could switch
} self;

// The headers of CMSIS-RTOS define it.
__attribute__((weak)) extern char semsim_uses_cmsis;

// As in a new STM32Cube project.
static void use_cmsis_defaults(struct semsim_freertos_config *config)
{
    config->priority_count = config->priority_count > 56 ? config->priority_count : 56;
    config->timer_priority = config->has_timer_task ? config->timer_priority : 2;
}

static void configure(api_settings *settings)
{
    const struct semsim_freertos_config *config = &self.config;
    semsim_freertos_configure(&self.config);
    if (&semsim_uses_cmsis && !config->has_config)
        use_cmsis_defaults(&self.config);
    *settings =
        (api_settings){.traits = &freertos_behaviour.traits,
                       .ticks_per_second = (int64_t)config->tick_rate,
                       .level_count = (int32_t)config->priority_count,
                       .cooperative_count = config->preempts ? 0 : (int32_t)config->priority_count,
                       .slice_ticks = config->preempts && config->slices,
                       .tick_hook = config->tick_hook,
                       .idle_hook = config->idle_hook,
                       .missing_header = config->has_config ? NULL : "FreeRTOSConfig.h",
                       .source_file = config->source_file};
}

const api_layer api_linked = {.configure = configure, .find_semaphore = freertos_find_semaphore};

const struct semsim_freertos_config *freertos_config(void)
{
    return &self.config;
}

void semsim_freertos_fail(const char *condition, const char *file, int line)
{
    api_fail_assertion(condition, file, line);
}

kernel *freertos_enter(board_call call, const char *name)
{
    kernel *k = board_enter(call);
    if (board_where() == CONTEXT_HANDLER)
        board_fault("task_call_in_handler", NULL,
                    "an interrupt handler cannot call %s, only the FromISR calls", name);
    return k;
}

freertos_hold freertos_begin_from_isr(kernel *k)
{
    uint32_t mask = port_mask(k);
    return (freertos_hold){mask, kernel_hold_switch(k)};
}

void freertos_end_from_isr(kernel *k, freertos_hold hold, BaseType_t *woken)
{
    bool wants_switch = kernel_end_hold(k, hold.was_held_back);
    port_unmask(k, hold.mask);
    if (wants_switch)
        board_owes_yield(true);
    if (wants_switch && woken)
        *woken = pdTRUE;
}

void freertos_yield_if_pending(kernel *k)
{
    if (k->switch_held_back && board_where() == CONTEXT_TASK && self.config.preempts)
        kernel_reschedule(k);
}

// The size's type is the program's choice.
typedef void memory_callback(StaticTask_t **task, StackType_t **stack, void *size);
__attribute__((weak)) memory_callback vApplicationGetIdleTaskMemory, vApplicationGetTimerTaskMemory;

// Neither task needs the memory here, but a board would not start without it.
static void ask_for_memory(memory_callback *callback, const char *name)
{
    if (!callback || !self.config.asks_for_memory)
        return;
    StaticTask_t *task = NULL;
    StackType_t *stack = NULL;
    uint64_t size = 0;
    callback(&task, &stack, &size);
    if (!task || !stack)
        board_fault("bad_argument", NULL, "%s must supply both of its buffers", name);
}

void vTaskStartScheduler(void)
{
    kernel *k = board_enter(CALL_PLAIN);
    ask_for_memory(vApplicationGetIdleTaskMemory, "vApplicationGetIdleTaskMemory");
    if (self.config.has_timer_task)
        ask_for_memory(vApplicationGetTimerTaskMemory, "vApplicationGetTimerTaskMemory");
    freertos_start_tasks(k);
    self.critical_depth = self.taskless_suspensions = 0;
    board_run();
}

void vTaskEndScheduler(void)
{
    board_enter(CALL_PLAIN);
    api_require(board_where() != CONTEXT_MAIN, "vTaskEndScheduler needs a running scheduler");
    board_end();
}

void vTaskSuspendAll(void)
{
    kernel *k = freertos_enter(CALL_TIMED, "vTaskSuspendAll");
    if (board_where() == CONTEXT_TASK)
        kernel_lock_scheduler(k);
    else
        self.taskless_suspensions++;
}

static bool is_suspended(void)
{
    const api_task *running = api_running();
    return self.taskless_suspensions || (running && running->task->lock_depth);
}

BaseType_t xTaskResumeAll(void)
{
    kernel *k = freertos_enter(CALL_GIVE, "xTaskResumeAll");
    api_require(is_suspended(), "xTaskResumeAll must follow a vTaskSuspendAll");
    if (board_where() == CONTEXT_TASK)
        return kernel_unlock_scheduler(k);
    self.taskless_suspensions--;
    return pdFALSE;
}

BaseType_t xTaskGetSchedulerState(void)
{
    board_enter(CALL_PLAIN);
    if (board_where() == CONTEXT_MAIN)
        return taskSCHEDULER_NOT_STARTED;
    return is_suspended() ? taskSCHEDULER_SUSPENDED : taskSCHEDULER_RUNNING;
}

void semsim_freertos_yield_if(int wanted)
{
    if (!wanted)
        return;
    kernel_reschedule(board_enter(CALL_PLAIN));
    board_owes_yield(false);
}

void vPortYield(void)
{
    if (board_where() == CONTEXT_TASK)
        task_yield(board_enter(CALL_STEP));
    else
        semsim_freertos_yield_if(true);
}

BaseType_t xPortIsInsideInterrupt(void)
{
    board_enter(CALL_PLAIN);
    return board_where() == CONTEXT_HANDLER;
}

UBaseType_t semsim_freertos_mask(void)
{
    return kernel_mask(board_enter(CALL_TIMED));
}

void semsim_freertos_disable(const char *file, int line)
{
    semsim_freertos_mask();
    board_may_halt(file, line);
}

void semsim_freertos_unmask(UBaseType_t before)
{
    kernel *k = board_enter(CALL_PLAIN);
    if (board_where() != CONTEXT_MAIN)
        kernel_unmask(k, (uint32_t)before);
}

void vPortEnterCritical(void)
{
    kernel_mask(freertos_enter(CALL_TIMED, "taskENTER_CRITICAL"));
    self.critical_depth++;
}

// The outermost exit enables interrupts, however they were before the entry.
void vPortExitCritical(void)
{
    kernel *k = board_enter(CALL_PLAIN);
    api_require(self.critical_depth > 0, "taskEXIT_CRITICAL must follow a taskENTER_CRITICAL");
    if (--self.critical_depth == 0 && board_where() != CONTEXT_MAIN)
        kernel_unmask(k, 0);
}

int64_t freertos_ticks(uint64_t ticks)
{
    return ticks < KERNEL_FOREVER ? (int64_t)ticks : KERNEL_FOREVER;
}

static void refuse_wait_of_idle_hook(void)
{
    TaskHandle_t task = board_where() == CONTEXT_TASK ? api_running()->handle : NULL;
    if (task && task->must_not_wait)
        board_fault("no_task", NULL, "%s runs in the idle hook, which cannot wait", task->name);
}

int64_t freertos_timeout(uint64_t ticks, bool would_wait)
{
    if (ticks == 0)
        return 0;
    if (board_where() == CONTEXT_MAIN && would_wait)
        board_fault("no_task", NULL, "main cannot wait while no scheduler runs");
    if (would_wait) {
        refuse_wait_of_idle_hook();
        api_require_preemptible();
    } else if (board_where() != CONTEXT_TASK) {
        return 0;
    }
    return ticks == self.config.tick_mask ? KERNEL_FOREVER : freertos_ticks(ticks);
}

void freertos_check_timeout(uint64_t ticks)
{
    if (ticks > 0 && board_where() == CONTEXT_TASK && board_kernel()->running->lock_depth)
        api_require_preemptible();
}

void freertos_require_switch(void)
{
    refuse_wait_of_idle_hook();
    if (api_caller()->task->lock_depth || self.critical_depth == 0)
        api_require_preemptible();
}

static uint64_t tick_count(kernel *k)
{
    return (uint64_t)kernel_ticks(k) + self.config.first_tick;
}

uint64_t semsim_freertos_ticks(void)
{
    return tick_count(board_enter(CALL_TIMED));
}

void semsim_freertos_delay(uint64_t ticks)
{
    freertos_enter(CALL_STEP, "vTaskDelay");
    if (ticks > 0)
        freertos_require_switch();
    api_sleep(freertos_ticks(ticks));
}

// As at the end of a scenario's job, a tick that is due at this instant comes after the call.
BaseType_t semsim_freertos_delay_until(uint64_t previous, uint64_t increment)
{
    kernel *k = freertos_enter(CALL_GIVE, "vTaskDelayUntil");
    api_require(increment > 0, "vTaskDelayUntil needs an increment above 0");
    freertos_require_switch();
    uint64_t passed = (tick_count(k) - previous) & self.config.tick_mask;
    int64_t left = passed < increment ? freertos_ticks(increment - passed) : 0;
    int64_t now = kernel_ticks(k);
    if (passed <= INT32_MAX && increment <= INT32_MAX) {
        int64_t from = now - (int64_t)passed;
        board_period_ends(api_caller(), from, (int64_t)increment, from + (int64_t)increment);
    }
    api_sleep_until(left < KERNEL_FOREVER - now ? now + left : KERNEL_FOREVER, SLEEP_PERIOD);
    if (left == 0)
        kernel_reschedule(k);
    return left > 0;
}

BaseType_t semsim_freertos_catch_up(uint64_t xTicksToCatchUp)
{
    kernel *k = freertos_enter(CALL_STEP, "xTaskCatchUpTicks");
    api_require(
        !api_caller()->task->lock_depth && xTicksToCatchUp <= UINT32_MAX,
        "xTaskCatchUpTicks needs a scheduler that is not suspended, and ticks that fit in 32 bits");
    kernel_lock_scheduler(k);
    k->ticks_held_back += (uint32_t)xTicksToCatchUp;
    board_adds_ticks((int64_t)xTicksToCatchUp);
    return kernel_unlock_scheduler(k);
}

void vTaskSetTimeOutState(TimeOut_t *pxTimeOut)
{
    api_require(pxTimeOut != NULL, "vTaskSetTimeOutState needs a TimeOut_t");
    pxTimeOut->xTimeOnEntering = semsim_freertos_ticks();
}

BaseType_t semsim_freertos_check_time_out(TimeOut_t *pxTimeOut, uint64_t *pxTicksToWait)
{
    kernel *k = freertos_enter(CALL_TIMED, "xTaskCheckForTimeOut");
    if (k->running && k->running->was_aborted) {
        k->running->was_aborted = false;
        return pdTRUE;
    }
    if (*pxTicksToWait == self.config.tick_mask)
        return pdFALSE;
    uint64_t passed = tick_count(k) - pxTimeOut->xTimeOnEntering;
    *pxTicksToWait = passed < *pxTicksToWait ? *pxTicksToWait - passed : 0;
    if (*pxTicksToWait > 0)
        pxTimeOut->xTimeOnEntering += passed;
    return *pxTicksToWait == 0;
}

void *pvPortMalloc(size_t xWantedSize)
{
    freertos_enter(CALL_PLAIN, "pvPortMalloc");
    void *memory = xWantedSize ? board_allocate(xWantedSize) : NULL;
    if (!memory && self.config.malloc_failed_hook)
        self.config.malloc_failed_hook();
    return memory;
}

void *pvPortCalloc(size_t xNum, size_t xSize)
{
    return api_allocate_zeroed(pvPortMalloc, xNum, xSize);
}

void vPortFree(void *pv)
{
    freertos_enter(CALL_PLAIN, "vPortFree");
    board_free(pv);
}
