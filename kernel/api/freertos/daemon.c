// The FreeRTOS daemon task. Until a program gives it something to do, a stand-in takes its first
// turn among the ready tasks, and the trace has nothing of it.
#include "kernel/api/freertos/daemon.h"

#include "kernel/behaviour/own_calls.h"
#include "kernel/notes.h"

static struct {
    freertos_stand_in daemon;
    kernel_queue commands;
    list_node timers; // by expiry, then by insertion
    bool has_waited;  // its stand-in has, so it begins by reading its queue
    bool may_start;   // the scheduler has
} self = {.timers = {&self.timers, &self.timers}};

static void tell(kernel *k, TimerHandle_t timer, object_use use, bool is_active)
{
    uint32_t before = port_mask(k);
    timer->inner->semaphore.count = is_active;
    note_use(k, &timer->inner->semaphore, use, RESULT_OK, false);
    port_unmask(k, before);
}

static TimerHandle_t timer_at(list_node *node)
{
    return node == &self.timers ? NULL : CONTAINER_OF(node, struct tmrTimerControl, link);
}

static void unlist(TimerHandle_t timer)
{
    list_remove(&timer->link);
    list_init(&timer->link);
}

// Lists it for one period after its last expiry, or returns false if that has already come.
static bool schedule_next(TimerHandle_t timer, int64_t now_tick)
{
    if (__builtin_add_overflow(timer->expiry_tick, timer->period_ticks, &timer->expiry_tick))
        timer->expiry_tick = KERNEL_FOREVER;
    if (timer->expiry_tick <= now_tick)
        return false;
    list_node *after = self.timers.previous;
    while (after != &self.timers && timer_at(after)->expiry_tick > timer->expiry_tick)
        after = after->previous;
    list_insert_before(after->next, &timer->link);
    return true;
}

static void call_back(kernel *k, TimerHandle_t timer, bool is_active)
{
    tell(k, timer, USE_RUN, is_active);
    timer->callback(timer);
}

// A late periodic timer is called once for each period that it has missed.
static void expire(kernel *k, TimerHandle_t timer, int64_t now_tick)
{
    bool reloads = timer->reloads;
    while (reloads && !schedule_next(timer, now_tick))
        call_back(k, timer, true);
    call_back(k, timer, reloads);
}

static void obey(kernel *k, const daemon_command *order)
{
    TimerHandle_t timer = order->timer;
    int64_t now_tick = kernel_ticks(k);
    api_require_alive(timer->inner);
    unlist(timer);
    if (order->command == SEMSIM_TIMER_STOP || order->command == SEMSIM_TIMER_DELETE) {
        tell(k, timer, USE_STOP, false);
        uint32_t before = port_mask(k);
        if (order->command == SEMSIM_TIMER_DELETE && !timer->is_static)
            object_delete(k, &timer->inner->semaphore);
        port_unmask(k, before);
        return;
    }
    bool has_period = order->command == SEMSIM_TIMER_PERIOD;
    if (has_period)
        timer->period_ticks = order->ticks;
    api_require(timer->period_ticks > 0, "a timer needs a period above 0");
    timer->expiry_tick = has_period ? now_tick : order->ticks;
    tell(k, timer, USE_START, true);
    if (!schedule_next(timer, now_tick))
        expire(k, timer, now_tick);
}

static void read_commands(void)
{
    for (kernel *k; (k = board_enter(CALL_TIMED)), self.commands.object->count > 0;) {
        daemon_command order;
        queue_receive(k, &self.commands, &order, 0);
        if (order.timer)
            obey(k, &order);
        else
            order.function(order.first, order.second);
    }
}

// With commands to read and no timer due it does not block, but it yields all the same.
static void expire_one_or_wait(void)
{
    kernel *k = board_enter(CALL_TIMED);
    TimerHandle_t first = timer_at(self.timers.next);
    int64_t now_tick = kernel_ticks(k);
    if (first && first->expiry_tick <= now_tick) {
        freertos_yield_if_pending(k);
        unlist(first);
        expire(k, first, now_tick);
        return;
    }
    api_require_preemptible();
    uint32_t before = port_mask(k);
    if (self.commands.object->count > 0)
        kernel_reschedule(k);
    else
        object_wait(k, self.commands.object, WAIT_WORK, NULL,
                    first ? first->expiry_tick : KERNEL_FOREVER);
    port_unmask(k, before);
}

static void serve(void *unused)
{
    (void)unused;
    if (freertos_config()->timer_hook)
        freertos_config()->timer_hook();
    if (self.has_waited)
        read_commands();
    for (;;) {
        expire_one_or_wait();
        read_commands();
    }
}

static void create_queue(void)
{
    size_t length = freertos_config()->timer_queue_length;
    api_require(length > 0, "configTIMER_QUEUE_LENGTH must be above 0");
    api_semaphore *queue = api_new_object("TmrQ", OBJECT_QUEUE, (uint32_t)length, false, NULL);
    queue_init(&self.commands, &queue->semaphore, board_keep(length * sizeof(daemon_command)),
               sizeof(daemon_command));
}

static UBaseType_t daemon_priority(void)
{
    return (UBaseType_t)freertos_config()->timer_priority;
}

TaskHandle_t freertos_daemon(void)
{
    return self.daemon.block.inner ? &self.daemon.block : NULL;
}

void freertos_need_daemon(void)
{
    kernel *k = board_kernel();
    TaskHandle_t task = &self.daemon.block;
    if (!self.commands.object)
        create_queue();
    if (!self.may_start || (task->inner && !freertos_is_stand_in(task)))
        return;
    uint32_t before = port_mask(k);
    bool has_turn = self.daemon.task.state == TASK_READY;
    self.has_waited = !has_turn && board_where() != CONTEXT_MAIN;
    freertos_create_task(task, serve, freertos_config()->timer_name, 0, NULL, daemon_priority());
    if (has_turn)
        freertos_replace_stand_in(k, &self.daemon.task, task->inner->task);
    else
        task_start(k, task->inner->task);
    port_unmask(k, before);
}

void freertos_start_daemon(kernel *k)
{
    const struct semsim_freertos_config *config = freertos_config();
    self.may_start = true;
    if (self.commands.object || config->timer_hook) {
        freertos_need_daemon();
    } else if (config->has_timer_task) {
        freertos_create_stand_in(&self.daemon, config->timer_name, daemon_priority());
        freertos_add_stand_in(k, &self.daemon.task);
    }
}

BaseType_t daemon_send(kernel *k, daemon_command command, uint64_t ticks)
{
    if (!self.commands.object)
        create_queue();
    const kernel_semaphore *queue = self.commands.object;
    int64_t timeout_ticks = freertos_queue_timeout(ticks, queue->count == queue->limit);
    uint32_t before = port_mask(k);
    kernel_result result = queue_send(k, &self.commands, &command, QUEUE_BACK, timeout_ticks);
    freertos_need_daemon();
    port_unmask(k, before);
    return freertos_queue_result(result);
}

TaskHandle_t xTimerGetTimerDaemonTaskHandle(void)
{
    board_enter(CALL_PLAIN);
    if (!freertos_daemon())
        freertos_need_daemon();
    api_require(freertos_daemon() != NULL, "the daemon exists only once the scheduler has started");
    return freertos_daemon();
}
