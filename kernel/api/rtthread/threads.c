// The RT-Thread API: threads, and how a program starts.
#include "kernel/api/rtthread/private.h"

#include "kernel/behaviour/own_calls.h"

enum {
    SERVICE_SLICE_TICKS = 10
};

static struct {
    struct rt_thread thread, idle;
    api_main *function;
    const api_startup *command;
    int count;
    char **arguments;
    void (*scheduler_hook)(struct rt_thread *from, struct rt_thread *to);
} main_thread = {.idle.parent.name = "tidle0"};

static api_task *find(rt_thread_t thread)
{
    return rtthread_inner(thread, RT_Object_Class_Thread);
}

void rtthread_show_task(const api_task *task)
{
    rt_thread_t thread = task->handle;
    if (task->task->state != TASK_ENDED) {
        thread->current_priority = rtthread_priority_of(task->task->priority);
        thread->init_priority = rtthread_priority_of(task->task->key);
    }
}

static void run(void *handle)
{
    rt_thread_t thread = handle;
    api_task *task = find(thread);
    thread->entry(thread->parameter);
    if (task->task->runs_on)
        task_exit(board_kernel());
    api_end_task(task);
}

static rt_thread_t create(rt_thread_t thread, const char *name, bool is_static,
                          struct rt_thread wanted)
{
    api_require(thread && wanted.entry, "a thread needs a struct rt_thread and a function");
    api_require(wanted.init_tick > 0, "a thread's time slice must be at least one tick");
    *thread = wanted;
    thread->parent = rtthread_object(name, RT_Object_Class_Thread, is_static, 0);
    thread->current_priority = wanted.init_priority;
    api_task *task =
        api_new_task(name, rtthread_level_of(wanted.init_priority), wanted.stack_size, run, thread);
    task_set_slice(task->task, (uint32_t)wanted.init_tick);
    thread->parent.semsim_inner = task;
    return thread;
}

static struct rt_thread describe(void (*entry)(void *), void *parameter, rt_uint32_t stack_size,
                                 int priority, rt_uint32_t tick)
{
    return (struct rt_thread){.entry = entry,
                              .parameter = parameter,
                              .stack_size = stack_size,
                              .init_priority = (rt_uint8_t)priority,
                              .init_tick = tick};
}

rt_thread_t rt_thread_create(const char *name, void (*entry)(void *), void *parameter,
                             rt_uint32_t stack_size, rt_uint8_t priority, rt_uint32_t tick)
{
    board_enter(CALL_PLAIN);
    return create(rtthread_allocate(sizeof(struct rt_thread)), name, false,
                  describe(entry, parameter, stack_size, priority, tick));
}

rt_err_t rt_thread_init(struct rt_thread *thread, const char *name, void (*entry)(void *),
                        void *parameter, void *stack_start, rt_uint32_t stack_size,
                        rt_uint8_t priority, rt_uint32_t tick)
{
    board_enter(CALL_PLAIN);
    api_require(stack_start != NULL, "a thread needs a stack");
    api_require(!api_is_task_handle(thread),
                "a struct rt_thread cannot be reused before its thread ends");
    create(thread, name, true, describe(entry, parameter, stack_size, priority, tick));
    return RT_EOK;
}

rt_thread_t rtthread_new_service(const char *name, void (*entry)(void *), int priority)
{
    return create(board_keep(sizeof(struct rt_thread)), name, true,
                  describe(entry, NULL, 0, priority, SERVICE_SLICE_TICKS));
}

rt_err_t rt_thread_startup(rt_thread_t thread)
{
    kernel *k = board_enter(CALL_STEP);
    api_require(find(thread)->task->state == TASK_CREATED, "a thread can be started only once");
    task_start(k, find(thread)->task);
    return RT_EOK;
}

void semsim_rtthread_export(int order, const char *name, void (*function)(void))
{
    api_add_startup((api_startup){.order = order, .name = name, .function = function});
}

// The command sees its own name first, as from the shell.
static void run_shell(void *unused)
{
    (void)unused;
    bool is_named = main_thread.count > 1;
    char *alone[] = {(char *)main_thread.command->name, NULL};
    ((api_main *)main_thread.command->function)(is_named ? main_thread.count - 1 : 1,
                                                is_named ? main_thread.arguments + 1 : alone);
}

static void run_main(void *unused)
{
    (void)unused;
    const api_startup *next = api_startups();
    for (; next && next->order < SEMSIM_COMMAND_STAGE; next = next->next)
        ((int (*)(void))next->function)();
    if (main_thread.command)
        rt_thread_startup(
            rtthread_new_service("tshell", run_shell, rtthread_config()->shell_priority));
    if (main_thread.function)
        main_thread.function(main_thread.count, main_thread.arguments);
}

_Noreturn static void ask_for_command(const api_startup *commands)
{
    char message[1000];
    size_t length =
        (size_t)api_format(message, sizeof message,
                           "name a command to run, as an argument or with -DSEMSIM_COMMAND=NAME:");
    for (; commands && length < sizeof message; commands = commands->next)
        length +=
            (size_t)api_format(message + length, sizeof message - length, " %s", commands->name);
    board_refuse(message);
}

// With nothing else to run, a program's only command need not be named.
static const api_startup *choose_command(const char *typed)
{
    typed = typed ? typed : rtthread_config()->command;
    const api_startup *commands = api_startups();
    while (commands && commands->order < SEMSIM_COMMAND_STAGE)
        commands = commands->next;
    bool has_other_work = main_thread.function || commands != api_startups();
    if (!commands && !has_other_work)
        board_refuse("the program has no main, INIT_APP_EXPORT or MSH_CMD_EXPORT");
    if (commands && !typed && has_other_work)
        board_warn("no shell command runs; to run one, compile with -DSEMSIM_COMMAND=%s",
                   commands->name);
    if (!commands || (!typed && has_other_work))
        return NULL;
    for (const api_startup *next = commands; next; next = next->next)
        if (typed ? api_compare_names(next->name, typed) == 0 : !commands->next)
            return next;
    ask_for_command(commands);
}

void rtthread_boot(api_main *main, int count, char **arguments)
{
    const struct semsim_rtthread_config *config = rtthread_config();
    main_thread.function = main;
    main_thread.count = count;
    main_thread.arguments = arguments;
    main_thread.command = choose_command(count > 1 ? arguments[1] : NULL);
    main_thread.idle.current_priority = rtthread_priority_of(0);
    rt_thread_startup(create(&main_thread.thread, "main", false,
                             describe(run_main, NULL, config->main_stack_size,
                                      config->main_priority, RTTHREAD_MAIN_SLICE_TICKS)));
}

static rt_err_t end(rt_thread_t thread, bool is_static)
{
    api_task *task = rtthread_inner_to_end(thread, RT_Object_Class_Thread, is_static);
    kernel *k = board_enter(task == api_running() ? CALL_GIVE : CALL_STEP);
    if (task == api_running() && !task->task->runs_on) {
        list_remove(&task->link);
        rtthread_delete_running(k);
    } else {
        api_end_task(task);
    }
    return RT_EOK;
}

rt_err_t rt_thread_delete(rt_thread_t thread)
{
    return end(thread, false);
}

rt_err_t rt_thread_detach(rt_thread_t thread)
{
    return end(thread, true);
}

rt_err_t rt_thread_suspend(rt_thread_t thread)
{
    board_enter(CALL_STEP);
    api_task *task = find(thread);
    if (task->task->state != TASK_READY && task->task->state != TASK_WAITING)
        return -RT_ERROR;
    api_suspend(task);
    return RT_EOK;
}

rt_err_t rt_thread_resume(rt_thread_t thread)
{
    kernel *k = board_enter(CALL_STEP);
    return task_resume(k, find(thread)->task) ? RT_EOK : -RT_EINVAL;
}

rt_err_t rt_thread_control(rt_thread_t thread, int cmd, void *arg)
{
    const api_task *task = find(thread);
    if (cmd == RT_THREAD_CTRL_STARTUP)
        return rt_thread_startup(thread);
    if (cmd == RT_THREAD_CTRL_CLOSE) {
        end(thread, thread->parent.type & RT_Object_Class_Static);
        kernel_reschedule(board_kernel());
        return RT_EOK;
    }
    kernel *k = board_enter(CALL_STEP);
    if (cmd == RT_THREAD_CTRL_BIND_CPU)
        return -RT_EINVAL; // as in any build for one core
    api_require(cmd == RT_THREAD_CTRL_CHANGE_PRIORITY || cmd == RT_THREAD_CTRL_RESET_PRIORITY,
                "semsim does not offer that command of rt_thread_control");
    api_require(arg != NULL, "rt_thread_control needs a pointer to the new priority");
    rtthread_overwrite_priority(k, task->task, rtthread_level_of(*(rt_uint8_t *)arg),
                                cmd == RT_THREAD_CTRL_RESET_PRIORITY);
    rtthread_show_task(task);
    return RT_EOK;
}

static rt_thread_t thread_of(kernel_task *task)
{
    return task ? board_task_of(task)->handle : &main_thread.idle;
}

// A handler sees the thread that a reschedule has chosen, before that has the CPU.
rt_thread_t rt_thread_self(void)
{
    const kernel *k = board_enter(CALL_PLAIN);
    return thread_of(board_where() == CONTEXT_HANDLER ? k->chosen : k->running);
}

rt_thread_t rt_thread_idle_gethandler(void)
{
    return &main_thread.idle;
}

static void call_scheduler_hook(kernel_task *from, kernel_task *to)
{
    main_thread.scheduler_hook(thread_of(from), thread_of(to));
}

void rt_scheduler_sethook(void (*hook)(struct rt_thread *from, struct rt_thread *to))
{
    board_enter(CALL_PLAIN)->switch_hook = hook ? call_scheduler_hook : NULL;
    main_thread.scheduler_hook = hook;
}

rt_thread_t rt_thread_find(const char *name)
{
    board_enter(CALL_PLAIN);
    for (api_task *next = api_next_task(NULL); next && name; next = api_next_task(next))
        if (api_compare_names(((rt_thread_t)next->handle)->parent.name, name) == 0)
            return next->handle;
    return NULL;
}

rt_err_t rt_thread_get_name(rt_thread_t thread, char *name, rt_uint8_t name_size)
{
    board_enter(CALL_PLAIN);
    if (!thread || !name || name_size == 0)
        return -RT_EINVAL;
    api_copy_name(name, name_size, thread->parent.name);
    return RT_EOK;
}

rt_err_t rt_thread_yield(void)
{
    board_enter(CALL_STEP);
    api_sleep(0);
    return RT_EOK;
}

rt_err_t rt_thread_delay(rt_tick_t tick)
{
    board_enter(CALL_STEP);
    if (tick == 0)
        return -RT_EINVAL;
    if (!rtthread_can_wait())
        return -RT_ERROR;
    api_require(tick < RT_TICK_MAX / 2 || !rtthread_config()->has_assertions,
                "a delay must be shorter than 2^31 ticks, so it cannot be RT_WAITING_FOREVER");
    api_sleep(tick == RT_TICK_MAX ? KERNEL_FOREVER : tick);
    return RT_EOK;
}

rt_err_t rt_thread_mdelay(rt_int32_t ms)
{
    return rt_thread_delay(rt_tick_from_millisecond(ms));
}

// A thread that is late counts its next period from now.
rt_err_t rt_thread_delay_until(rt_tick_t *tick, rt_tick_t inc_tick)
{
    int64_t now = kernel_ticks(board_enter(CALL_GIVE));
    api_require(tick != NULL, "rt_thread_delay_until needs the tick of the last wake");
    rt_tick_t passed = (rt_tick_t)now - *tick;
    rt_tick_t left = passed < inc_tick ? inc_tick - passed : 0;
    api_require(left == 0 || rtthread_can_wait(), "a thread that has been deleted cannot sleep");
    *tick = (rt_tick_t)now + left;
    board_period_ends(api_caller(), now - passed, inc_tick, now + left);
    api_sleep_until(now + left, SLEEP_PERIOD);
    return RT_EOK;
}
