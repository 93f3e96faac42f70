// The RT-Thread API: configuration, objects, the scheduler, time, the heap and the console.
#include "kernel/api/rtthread/private.h"

#include "kernel/behaviour.h"
#include "kernel/behaviour/own_calls.h"

enum {
    IDLE_HOOK_COUNT = 4
};

static struct {
    struct semsim_rtthread_config config;
    rt_uint8_t interrupt_nest;
    void (*idle_hooks[IDLE_HOOK_COUNT])(void);
} self;

static void configure(api_settings *settings)
{
    const struct semsim_rtthread_config *config = &self.config;
    semsim_rtthread_configure(&self.config);
    *settings = (api_settings){.traits = &rtthread_behaviour.traits,
                               .ticks_per_second = config->tick_rate,
                               .level_count = config->priority_count,
                               .lowest_priority = config->priority_count - 1,
                               .slice_ticks = RTTHREAD_MAIN_SLICE_TICKS,
                               .tick_hook = rtthread_wake_timer_thread,
                               .missing_header = config->has_config ? NULL : "rtconfig.h",
                               .source_file = config->source_file};
}

const api_layer api_linked = {.configure = configure,
                              .find_semaphore = rtthread_find_semaphore,
                              .show_task = rtthread_show_task,
                              .show_semaphore = rtthread_show_semaphore,
                              .boot = rtthread_boot};

const struct semsim_rtthread_config *rtthread_config(void)
{
    return &self.config;
}

void semsim_rtthread_fail(const char *condition, const char *file, int line)
{
    api_fail_assertion(condition, file, line);
}

kernel_priority rtthread_level_of(int priority)
{
    if (priority >= self.config.priority_count)
        board_fault("out_of_range", NULL,
                    "priority %d is not below RT_THREAD_PRIORITY_MAX, which is %d", priority,
                    self.config.priority_count);
    return self.config.priority_count - 1 - priority;
}

rt_uint8_t rtthread_priority_of(kernel_priority level)
{
    return (rt_uint8_t)(self.config.priority_count - 1 - level);
}

void *rtthread_allocate(size_t bytes)
{
    api_require(board_where() != CONTEXT_HANDLER, "an interrupt handler cannot create an object");
    return board_keep(bytes);
}

struct rt_object rtthread_object(const char *name, int type, bool is_static, rt_uint8_t flag)
{
    struct rt_object object = {
        .type = (rt_uint8_t)(type | (is_static ? RT_Object_Class_Static : 0)), .flag = flag};
    api_copy_name(object.name, sizeof object.name, name);
    return object;
}

void *rtthread_inner(const void *object, int type)
{
    const struct rt_object *head = object;
    api_require(head && (head->type & ~RT_Object_Class_Static) == type,
                "the object has not been made, is gone, or is of another kind");
    return head->semsim_inner;
}

void *rtthread_inner_to_end(const void *object, int type, bool is_static)
{
    void *inner = rtthread_inner(object, type);
    bool was_static = ((const struct rt_object *)object)->type & RT_Object_Class_Static;
    api_require(was_static == is_static, was_static
                                             ? "an object made with _init must end with _detach"
                                             : "an object made with _create must end with _delete");
    return inner;
}

void rtthread_require_scheduler(void)
{
    if (!self.config.checks_context)
        return;
    if (board_where() == CONTEXT_HANDLER)
        board_fault("wait_in_handler", NULL,
                    "an interrupt handler cannot make a call that can wait, even with no timeout");
    if (board_where() == CONTEXT_TASK && board_kernel()->running->lock_depth)
        board_fault("wait_in_critical_section", NULL,
                    "a thread cannot make a call that can wait while the scheduler is locked");
}

bool rtthread_can_wait(void)
{
    api_require_preemptible();
    return api_caller()->task->state != TASK_ENDED;
}

void rt_schedule(void)
{
    kernel_reschedule(board_enter(CALL_GIVE));
}

static rt_uint16_t critical_level(void)
{
    const api_task *running = api_running();
    return (rt_uint16_t)(board_kernel()->handler_lock_depth +
                         (running ? running->task->lock_depth : 0));
}

rt_uint16_t rt_critical_level(void)
{
    board_enter(CALL_PLAIN);
    return critical_level();
}

rt_base_t rt_enter_critical(void)
{
    kernel *k = board_enter(CALL_TIMED);
    if (board_where() == CONTEXT_TASK)
        kernel_lock_scheduler(k);
    else
        rtthread_lock_in_handler(k, true);
    return critical_level();
}

// One call too many does nothing.
void rt_exit_critical(void)
{
    kernel *k = board_enter(CALL_PLAIN);
    if (board_where() != CONTEXT_TASK)
        rtthread_lock_in_handler(k, false);
    else if (k->running->lock_depth)
        kernel_unlock_scheduler(k);
}

rt_base_t rt_hw_interrupt_disable(void)
{
    return (rt_base_t)kernel_mask(board_enter(CALL_TIMED));
}

void rt_hw_interrupt_enable(rt_base_t level)
{
    kernel_unmask(board_enter(CALL_PLAIN), (uint32_t)level);
}

rt_base_t rt_spin_lock_irqsave(struct rt_spinlock *lock)
{
    rt_base_t level = rt_hw_interrupt_disable();
    rt_spin_lock(lock);
    return level;
}

void rt_spin_unlock_irqrestore(struct rt_spinlock *lock, rt_base_t level)
{
    rt_spin_unlock(lock);
    rt_hw_interrupt_enable(level);
}

void rt_interrupt_enter(void)
{
    board_enter(CALL_PLAIN);
    self.interrupt_nest++;
}

void rt_interrupt_leave(void)
{
    board_enter(CALL_PLAIN);
    api_require(self.interrupt_nest > 0, "rt_interrupt_leave must follow an rt_interrupt_enter");
    self.interrupt_nest--;
}

// The tick's handler is not the program's, so it has made no call of rt_interrupt_enter here.
rt_uint8_t rt_interrupt_get_nest(void)
{
    board_enter(CALL_PLAIN);
    return self.interrupt_nest ? self.interrupt_nest : board_where() == CONTEXT_HANDLER;
}

static void run_idle_hooks(void)
{
    for (size_t index = 0; index < IDLE_HOOK_COUNT; index++)
        if (self.idle_hooks[index])
            self.idle_hooks[index]();
}

static bool replace_idle_hook(void (*old)(void), void (*new)(void))
{
    board_enter(CALL_PLAIN);
    bool is_done = false, has_any = false;
    for (size_t index = 0; index < IDLE_HOOK_COUNT; index++) {
        if (!is_done && self.idle_hooks[index] == old) {
            self.idle_hooks[index] = new;
            is_done = true;
        }
        has_any |= self.idle_hooks[index] != NULL;
    }
    board_set_idle_hook(has_any ? run_idle_hooks : NULL);
    return is_done;
}

rt_err_t rt_thread_idle_sethook(void (*hook)(void))
{
    return replace_idle_hook(NULL, hook) ? RT_EOK : -RT_EFULL;
}

rt_err_t rt_thread_idle_delhook(void (*hook)(void))
{
    return replace_idle_hook(hook, NULL) ? RT_EOK : -RT_ENOSYS;
}

rt_tick_t rt_tick_get(void)
{
    return (rt_tick_t)kernel_ticks(board_enter(CALL_TIMED));
}

rt_tick_t rt_tick_get_millisecond(void)
{
    return (rt_tick_t)((int64_t)rt_tick_get() * 1000 / self.config.tick_rate);
}

rt_tick_t rt_tick_from_millisecond(rt_int32_t ms)
{
    if (ms < 0)
        return (rt_tick_t)RT_WAITING_FOREVER;
    return (rt_tick_t)(((int64_t)ms * self.config.tick_rate + 999) / 1000);
}

void rt_hw_us_delay(rt_uint32_t us)
{
    board_work_ns((int64_t)us * 1000);
}

static void enter_heap(void)
{
    board_enter(CALL_PLAIN);
    api_require(board_where() != CONTEXT_HANDLER, "an interrupt handler cannot use the heap");
}

void *rt_malloc(rt_size_t size)
{
    enter_heap();
    return size ? board_allocate(size) : NULL;
}

void *rt_calloc(rt_size_t count, rt_size_t size)
{
    return api_allocate_zeroed(rt_malloc, count, size);
}

void *rt_realloc(void *ptr, rt_size_t newsize)
{
    enter_heap();
    if (newsize)
        return board_reallocate(ptr, newsize);
    board_free(ptr);
    return NULL;
}

void rt_free(void *ptr)
{
    enter_heap();
    board_free(ptr);
}

void rt_memory_info(rt_size_t *total, rt_size_t *used, rt_size_t *max_used)
{
    enter_heap();
    size_t bytes = api_free_heap_bytes();
    if (total)
        *total = bytes;
    if (used)
        *used = 0;
    if (max_used)
        *max_used = 0;
}

int rt_kprintf(const char *fmt, ...)
{
    board_enter(CALL_PLAIN);
    va_list arguments;
    va_start(arguments, fmt);
    int length = board_print(fmt, arguments);
    va_end(arguments);
    return length;
}

void rt_kputs(const char *str)
{
    rt_kprintf("%s", str ? str : "");
}

int rt_vsnprintf(char *buf, rt_size_t size, const char *fmt, va_list args)
{
    return board_format(buf, size, fmt, args);
}

int rt_snprintf(char *buf, rt_size_t size, const char *fmt, ...)
{
    va_list arguments;
    va_start(arguments, fmt);
    int length = rt_vsnprintf(buf, size, fmt, arguments);
    va_end(arguments);
    return length;
}

int rt_sprintf(char *buf, const char *format, ...)
{
    va_list measured, written;
    va_start(measured, format);
    va_copy(written, measured);
    int length = board_format(NULL, 0, format, measured);
    board_format(buf, (size_t)length + 1, format, written);
    va_end(written);
    va_end(measured);
    return length;
}
