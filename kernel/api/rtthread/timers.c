// The RT-Thread API: timers. A hard one runs in the tick, and a soft one in the timer thread.
#include "kernel/api/rtthread/private.h"

#include "kernel/line.h"

typedef struct {
    kernel_timer timer; // for a soft one, this only keeps its tick from being skipped
    list_node soft_link;
    int64_t due_tick;
    rt_timer_t outer;
    uint32_t changes; // tells whether its own function has stopped or restarted it
} timer_record;

static struct {
    rt_thread_t thread;
    kernel_line idle;
    list_node running; // the soonest first
} soft = {.running = {&soft.running, &soft.running}};

static bool is_soft(const struct rt_timer *timer)
{
    return timer->parent.flag & RT_TIMER_FLAG_SOFT_TIMER && rtthread_config()->has_soft_timers;
}

static timer_record *soft_at(const list_node *node)
{
    return CONTAINER_OF(node, timer_record, soft_link);
}

static void unlist(timer_record *record)
{
    kernel_timer_stop(board_kernel(), &record->timer);
    list_remove(&record->soft_link);
    list_init(&record->soft_link);
}

static void halt(timer_record *record)
{
    kernel *k = board_kernel();
    uint32_t before = port_mask(k);
    unlist(record);
    record->changes++;
    record->outer->parent.flag &= (rt_uint8_t)~RT_TIMER_FLAG_ACTIVATED;
    port_unmask(k, before);
}

static void arm(timer_record *record, rt_tick_t ticks)
{
    kernel *k = board_kernel();
    rt_timer_t timer = record->outer;
    api_require(ticks < RT_TICK_MAX / 2, "a timer must be shorter than 2^31 ticks");
    uint32_t before = port_mask(k);
    halt(record);
    record->due_tick = kernel_ticks(k) + ticks;
    timer->timeout_tick = (rt_tick_t)record->due_tick;
    timer->parent.flag |= RT_TIMER_FLAG_ACTIVATED;
    kernel_timer_start(k, &record->timer, record->due_tick);
    if (is_soft(timer)) {
        list_node *behind = soft.running.next;
        while (behind != &soft.running && soft_at(behind)->due_tick <= record->due_tick)
            behind = behind->next;
        list_insert_before(behind, &record->soft_link);
    }
    port_unmask(k, before);
}

// A period counts from the end of the function.
static void fire(timer_record *record)
{
    enum {
        REPEATS = RT_TIMER_FLAG_PERIODIC | RT_TIMER_FLAG_ACTIVATED
    };
    rt_timer_t timer = record->outer;
    if (!(timer->parent.flag & RT_TIMER_FLAG_PERIODIC))
        halt(record);
    uint32_t changes = record->changes;
    timer->timeout_func(timer->parameter);
    if (record->changes == changes && (timer->parent.flag & REPEATS) == REPEATS)
        arm(record, timer->init_tick ? timer->init_tick : 1);
}

static bool soft_is_due(void)
{
    return !list_is_empty(&soft.running) &&
           soft_at(soft.running.next)->due_tick <= kernel_ticks(board_kernel());
}

static timer_record *await_due(void)
{
    kernel *k = board_kernel();
    uint32_t before = port_mask(k);
    while (!soft_is_due())
        line_sleep(k, &soft.idle, KERNEL_FOREVER, SLEEP_SUSPENDED);
    timer_record *record = soft_at(soft.running.next);
    unlist(record);
    port_unmask(k, before);
    return record;
}

static void run_soft_timers(void *unused)
{
    (void)unused;
    for (;;)
        fire(await_due());
}

static kernel_task *timer_thread(void)
{
    return ((api_task *)soft.thread->parent.semsim_inner)->task;
}

// The tick does this before it ends any wait. The thread starts when it is first needed, so a
// program with no soft timer has no lane for it.
void rtthread_wake_timer_thread(void)
{
    if (!soft_is_due())
        return;
    kernel *k = board_kernel();
    if (line_wake(k, &soft.idle))
        kernel_reschedule(k);
    task_start(k, timer_thread());
}

static void expire(kernel *k, kernel_timer *expired)
{
    timer_record *record = CONTAINER_OF(expired, timer_record, timer);
    if (!is_soft(record->outer))
        fire(record);
    else if (timer_thread()->state == TASK_CREATED || line_holds(&soft.idle, timer_thread()))
        kernel_timer_start(k, expired, kernel_ticks(k) + 1); // its time was 0
}

static rt_timer_t create(rt_timer_t timer, struct rt_object head, void (*timeout)(void *),
                         void *parameter, rt_tick_t time)
{
    api_require(timer && timeout, "a timer needs a struct rt_timer and a function");
    timer_record *record = board_keep(sizeof *record);
    *record = (timer_record){.timer.expire = expire, .outer = timer};
    list_init(&record->soft_link);
    head.flag &= (rt_uint8_t)~RT_TIMER_FLAG_ACTIVATED;
    head.semsim_inner = record;
    *timer = (struct rt_timer){head, timeout, parameter, time, 0};
    if (is_soft(timer) && !soft.thread) {
        line_init(&soft.idle);
        soft.thread =
            rtthread_new_service("timer", run_soft_timers, rtthread_config()->timer_priority);
    }
    return timer;
}

rt_timer_t rt_timer_create(const char *name, void (*timeout)(void *), void *parameter,
                           rt_tick_t time, rt_uint8_t flag)
{
    board_enter(CALL_PLAIN);
    return create(rtthread_allocate(sizeof(struct rt_timer)),
                  rtthread_object(name, RT_Object_Class_Timer, false, flag), timeout, parameter,
                  time);
}

void rt_timer_init(rt_timer_t timer, const char *name, void (*timeout)(void *), void *parameter,
                   rt_tick_t time, rt_uint8_t flag)
{
    board_enter(CALL_PLAIN);
    create(timer, rtthread_object(name, RT_Object_Class_Timer, true, flag), timeout, parameter,
           time);
}

static rt_err_t end(rt_timer_t timer, bool is_static)
{
    board_enter(CALL_TIMED);
    halt(rtthread_inner_to_end(timer, RT_Object_Class_Timer, is_static));
    timer->parent.type = RT_Object_Class_Null;
    return RT_EOK;
}

rt_err_t rt_timer_delete(rt_timer_t timer)
{
    return end(timer, false);
}

rt_err_t rt_timer_detach(rt_timer_t timer)
{
    return end(timer, true);
}

static timer_record *enter(rt_timer_t timer)
{
    board_enter(CALL_TIMED);
    return rtthread_inner(timer, RT_Object_Class_Timer);
}

rt_err_t rt_timer_start(rt_timer_t timer)
{
    timer_record *record = enter(timer);
    arm(record, timer->init_tick);
    return RT_EOK;
}

rt_err_t rt_timer_stop(rt_timer_t timer)
{
    timer_record *record = enter(timer);
    if (!(timer->parent.flag & RT_TIMER_FLAG_ACTIVATED))
        return -RT_ERROR;
    halt(record);
    return RT_EOK;
}

static void read_setting(const struct rt_timer *timer, int cmd, void *arg)
{
    if (cmd == RT_TIMER_CTRL_GET_TIME)
        *(rt_tick_t *)arg = timer->init_tick;
    else if (cmd == RT_TIMER_CTRL_GET_STATE)
        *(rt_uint32_t *)arg = timer->parent.flag & RT_TIMER_FLAG_ACTIVATED;
    else if (cmd == RT_TIMER_CTRL_GET_REMAIN_TIME) // despite its name, the tick of the expiry
        *(rt_tick_t *)arg = timer->timeout_tick;
    else if (cmd == RT_TIMER_CTRL_GET_FUNC)
        *(rt_timer_func_t *)arg = timer->timeout_func;
    else if (cmd == RT_TIMER_CTRL_GET_PARM)
        *(void **)arg = timer->parameter;
    else
        api_require(false, "rt_timer_control has no such command");
}

rt_err_t rt_timer_control(rt_timer_t timer, int cmd, void *arg)
{
    timer_record *record = enter(timer);
    if (cmd == RT_TIMER_CTRL_SET_TIME)
        halt(record);
    if (cmd == RT_TIMER_CTRL_SET_TIME)
        timer->init_tick = *(rt_tick_t *)arg;
    else if (cmd == RT_TIMER_CTRL_SET_ONESHOT)
        timer->parent.flag &= (rt_uint8_t)~RT_TIMER_FLAG_PERIODIC;
    else if (cmd == RT_TIMER_CTRL_SET_PERIODIC)
        timer->parent.flag |= RT_TIMER_FLAG_PERIODIC;
    else if (cmd == RT_TIMER_CTRL_SET_FUNC)
        timer->timeout_func = (rt_timer_func_t)arg;
    else if (cmd == RT_TIMER_CTRL_SET_PARM)
        timer->parameter = arg;
    else
        read_setting(timer, cmd, arg);
    return RT_EOK;
}
