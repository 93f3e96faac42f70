// The Zephyr API: threads, and how a program starts.
#include "kernel/api/zephyr/private.h"

#include "kernel/api/zephyr/include/zephyr/init.h"
#include "kernel/behaviour/own_calls.h"
#include "kernel/line.h"

enum {
    ORDER_OF_THREADS = 1000 // after every SYS_INIT
};

typedef struct semsim_zephyr_thread {
    struct k_thread *outer;
    api_task *task;
    k_thread_entry_t entry;
    void *parameters[3];
    size_t stack_bytes;
    int priority;
    uint32_t options;
    int32_t delay_ms; // of K_THREAD_DEFINE
    kernel_timer start;
    kernel_line joiners;
    bool is_started;           // it may still have its start delay to wait for
    bool was_resumed_sleeping; // which Zephyr takes for the end of a suspension, but not of a sleep
    const char *defined_name;
    zephyr_waits waits;
} thread_record;

static struct {
    struct k_thread thread, idle;
    api_main *function;
    int count;
    char **arguments;
} main_thread = {.idle.name = "idle"};

kernel_priority zephyr_level_of(int priority)
{
    int most = -zephyr_config()->cooperative_count, least = zephyr_config()->preemptible_count - 1;
    if (priority < most || priority > least)
        board_fault("out_of_range", NULL, "priority %d is not from %d to %d", priority, most,
                    least);
    return least - priority;
}

void zephyr_show_task(const api_task *task)
{
    k_tid_t thread = task->handle;
    if (task->task->state != TASK_ENDED)
        thread->base.prio = zephyr_config()->preemptible_count - 1 - task->task->priority;
}

static thread_record *find(k_tid_t thread)
{
    if (thread == &k_sys_work_q.thread)
        zephyr_make_system_queue();
    api_require(thread && thread->semsim_inner, "a thread must be created before it is used");
    return thread->semsim_inner;
}

zephyr_waits *zephyr_waits_of_caller(void)
{
    return &find(api_caller()->handle)->waits;
}

static void end(thread_record *record)
{
    if (record->options & K_ESSENTIAL)
        board_fault("essential_thread_ended", NULL, "a K_ESSENTIAL thread must not end");
    kernel *k = board_kernel();
    uint32_t before = port_mask(k);
    bool is_alive = record->task->task->state != TASK_ENDED;
    kernel_timer_stop(k, &record->start);
    while (line_wake(k, &record->joiners))
        continue;
    api_end_task(record->task);
    if (is_alive)
        zephyr_pick(k, true);
    port_unmask(k, before);
}

static void run(void *handle)
{
    thread_record *record = find(handle);
    record->entry(record->parameters[0], record->parameters[1], record->parameters[2]);
    end(record);
}

static void start_late(kernel *k, kernel_timer *timer)
{
    thread_record *record = CONTAINER_OF(timer, thread_record, start);
    record->is_started = true;
    task_start(k, record->task->task);
}

static thread_record *keep(thread_record record)
{
    api_require(record.outer && record.entry, "a thread needs a struct k_thread and a function");
    thread_record *kept = board_keep(sizeof record);
    *kept = record;
    kept->start.expire = start_late;
    line_init(&kept->joiners);
    return kept;
}

static void create(thread_record *record, const char *name)
{
    struct k_thread *thread = record->outer;
    *thread =
        (struct k_thread){.base = {record->priority, record->options}, .semsim_inner = record};
    api_copy_name(thread->name, sizeof thread->name, name);
    record->task =
        api_new_task(name, zephyr_level_of(record->priority), record->stack_bytes, run, thread);
}

api_task *zephyr_new_service(struct k_thread *thread, const char *name, size_t stack_bytes,
                             k_thread_entry_t entry, void *parameter, int priority,
                             uint32_t options)
{
    thread_record *record = keep((thread_record){.outer = thread,
                                                 .entry = entry,
                                                 .parameters = {parameter},
                                                 .stack_bytes = stack_bytes,
                                                 .priority = priority,
                                                 .options = options,
                                                 .is_started = true});
    create(record, name);
    return record->task;
}

// A thread runs once it has been started and no start delay is left.
static void start_if_due(thread_record *record)
{
    if (record->is_started && !kernel_timer_is_running(&record->start))
        task_start(board_kernel(), record->task->task);
}

static void start_after(thread_record *record, k_timeout_t delay)
{
    if (K_TIMEOUT_EQ(delay, K_NO_WAIT))
        start_late(board_kernel(), &record->start);
    else if (!K_TIMEOUT_EQ(delay, K_FOREVER))
        kernel_timer_start(board_kernel(), &record->start, zephyr_end_of(delay));
}

// Zephyr knows an owner by its address, so a new thread owns what the last one there left locked.
static void take_over_mutexes(const thread_record *record)
{
    kernel *k = board_kernel();
    for (const list_node *node = k->locked.next; node != &k->locked; node = node->next) {
        kernel_semaphore *mutex = CONTAINER_OF(node, kernel_semaphore, locked_link);
        if (board_task_of(mutex->owner)->handle == record->outer)
            zephyr_change_owner(k, mutex, record->task->task);
    }
}

k_tid_t k_thread_create(struct k_thread *new_thread, k_thread_stack_t *stack, size_t stack_size,
                        k_thread_entry_t entry, void *p1, void *p2, void *p3, int prio,
                        uint32_t options, k_timeout_t delay)
{
    board_enter(CALL_STEP);
    api_require(board_where() != CONTEXT_HANDLER, "an interrupt handler cannot create a thread");
    api_require(stack != NULL, "a thread needs a stack");
    api_require(!api_is_task_handle(new_thread),
                "a struct k_thread cannot be reused before its thread ends");
    thread_record *record = keep((thread_record){.outer = new_thread,
                                                 .entry = entry,
                                                 .parameters = {p1, p2, p3},
                                                 .stack_bytes = stack_size,
                                                 .priority = prio,
                                                 .options = options});
    create(record, NULL);
    take_over_mutexes(record);
    start_after(record, delay);
    return new_thread;
}

void semsim_zephyr_add_thread(const char *name, struct k_thread *thread, size_t stack_size,
                              void (*entry)(void), void *p1, void *p2, void *p3, int prio,
                              uint32_t options, int32_t delay_ms)
{
    thread_record *record = keep((thread_record){.outer = thread,
                                                 .entry = (k_thread_entry_t)entry,
                                                 .parameters = {p1, p2, p3},
                                                 .stack_bytes = stack_size,
                                                 .priority = prio,
                                                 .options = options,
                                                 .delay_ms = delay_ms,
                                                 .defined_name = name});
    size_t size = (size_t)api_format(NULL, 0, "%s_", name) + 1;
    char *section = board_keep(size);
    api_format(section, size, "%s_", name);
    api_add_startup((api_startup){.order = ORDER_OF_THREADS, .name = section, .object = record});
}

void semsim_zephyr_add_init(int order, const char *name, int (*function)(void))
{
    api_add_startup(
        (api_startup){.order = order, .name = name, .function = (void (*)(void))function});
}

// They are made and started as Zephyr's linker sorts them: by name, with an underscore after it.
static void start_defined_threads(const api_startup *first)
{
    for (const api_startup *next = first; next; next = next->next)
        create(next->object, ((thread_record *)next->object)->defined_name);
    for (const api_startup *next = first; next; next = next->next) {
        thread_record *record = next->object;
        if (record->delay_ms != SYS_FOREVER_MS)
            start_after(record, K_TICKS(zephyr_ticks_from(record->delay_ms, 1000)));
    }
}

static void run_main(void *p1, void *p2, void *p3)
{
    (void)p1, (void)p2, (void)p3;
    const api_startup *next = api_startups();
    for (; next && next->order < ORDER_OF_THREADS; next = next->next)
        ((int (*)(void))next->function)();
    if (next) {
        kernel_lock_scheduler(board_kernel());
        start_defined_threads(next);
        kernel_unlock_scheduler(board_kernel());
    }
    if (main_thread.function)
        main_thread.function(main_thread.count, main_thread.arguments);
    main_thread.thread.semsim_inner->options = 0; // it is essential only until main returns
}

void zephyr_boot(api_main *main, int count, char **arguments)
{
    const api_startup *first = api_startups();
    if (!main && !first)
        board_refuse("the program has neither a main nor a K_THREAD_DEFINE");
    main_thread.function = main;
    main_thread.count = count;
    main_thread.arguments = arguments;
    k_sys_work_q.thread.base.prio = zephyr_config()->work_priority;
    main_thread.idle.base.prio = zephyr_config()->preemptible_count;
    if (!main && first->order == ORDER_OF_THREADS) {
        start_defined_threads(first);
        return;
    }
    thread_record *record = keep((thread_record){.outer = &main_thread.thread,
                                                 .entry = run_main,
                                                 .stack_bytes = zephyr_config()->main_stack_size,
                                                 .priority = zephyr_config()->main_priority,
                                                 .options = K_ESSENTIAL});
    create(record, "main");
    start_after(record, K_NO_WAIT);
}

void k_thread_start(k_tid_t thread)
{
    kernel *k = board_enter(CALL_STEP);
    thread_record *record = find(thread);
    if (record->is_started)
        return;
    record->is_started = true;
    start_if_due(record);
    kernel_reschedule(k);
}

int k_thread_join(struct k_thread *thread, k_timeout_t timeout)
{
    kernel *k = board_enter(CALL_STEP);
    thread_record *record = find(thread);
    const api_task *other = record->task;
    if (other->task->state == TASK_ENDED)
        return 0;
    if (K_TIMEOUT_EQ(timeout, K_NO_WAIT))
        return -EBUSY;
    if (other == api_caller() || line_holds(&find(api_caller()->handle)->joiners, other->task))
        return -EDEADLK;
    record->joiners.joined = other->task;
    return line_sleep(k, &record->joiners, zephyr_end_of(timeout), SLEEP_JOIN) ? 0 : -EAGAIN;
}

void k_thread_abort(k_tid_t thread)
{
    thread_record *record = find(thread);
    board_enter(record->task == api_running() ? CALL_GIVE : CALL_STEP);
    end(record);
}

static bool is_sleeping(const kernel_task *task)
{
    return task->state == TASK_WAITING && !task->queued_at && !task->is_suspended;
}

// Zephyr 3.7 marks a sleeping thread as suspended too.
static bool is_marked_suspended(const thread_record *record)
{
    const kernel_task *task = record->task->task;
    return task->is_suspended || (is_sleeping(task) && !record->was_resumed_sleeping);
}

void k_thread_suspend(k_tid_t thread)
{
    kernel *k = board_enter(CALL_STEP);
    thread_record *record = find(thread);
    uint32_t before = port_mask(k);
    bool picks = !is_marked_suspended(record) && record->task->task->state != TASK_READY;
    kernel_timer_stop(k, &record->start);
    api_suspend(record->task);
    if (picks)
        zephyr_pick(k, true);
    port_unmask(k, before);
}

void k_thread_resume(k_tid_t thread)
{
    kernel *k = board_enter(CALL_STEP);
    thread_record *record = find(thread);
    uint32_t before = port_mask(k);
    bool was_marked = is_marked_suspended(record);
    record->was_resumed_sleeping = true;
    task_resume(k, record->task->task);
    if (was_marked) {
        start_if_due(record);
        kernel_reschedule(k);
    }
    port_unmask(k, before);
}

void k_wakeup(k_tid_t thread)
{
    kernel *k = board_enter(CALL_STEP);
    thread_record *record = find(thread);
    kernel_task *task = record->task->task;
    uint32_t before = port_mask(k);
    bool is_only_suspended = task->is_suspended && record->is_started && !task->queued_at;
    if (is_sleeping(task)) {
        task_wake(k, task);
    } else if (is_only_suspended || kernel_timer_is_running(&record->start)) {
        kernel_timer_stop(k, &record->start);
        if (task->is_suspended)
            task_resume(k, task);
        start_if_due(record);
        kernel_reschedule(k);
    }
    port_unmask(k, before);
}

int k_thread_priority_get(k_tid_t thread)
{
    board_enter(CALL_PLAIN);
    return thread->base.prio;
}

void k_thread_priority_set(k_tid_t thread, int prio)
{
    kernel *k = board_enter(CALL_STEP);
    api_require(board_where() != CONTEXT_HANDLER, "an interrupt handler cannot set a priority");
    kernel_task *task = find(thread)->task->task;
    kernel_priority level = zephyr_level_of(prio);
    if (task->state == TASK_ENDED)
        thread->base.prio = prio;
    task_set_priority(k, task, level);
}

k_tid_t k_current_get(void)
{
    board_enter(CALL_PLAIN);
    return api_running() ? api_running()->handle : &main_thread.idle;
}

int k_thread_name_set(k_tid_t thread, const char *str)
{
    k_tid_t current = k_current_get();
    thread_record *record = find(thread ? thread : current);
    api_copy_name(record->outer->name, sizeof record->outer->name, str);
    board_name_task(record->task, str);
    return 0;
}

const char *k_thread_name_get(k_tid_t thread)
{
    board_enter(CALL_PLAIN);
    return thread->name;
}

int k_thread_name_copy(k_tid_t thread, char *buf, size_t size)
{
    const char *name = k_thread_name_get(thread);
    for (size_t index = 0; index < size; index++) {
        buf[index] = *name; // as strncpy does, so a name that is cut has no final zero
        name += *name != '\0';
    }
    return 0;
}

int k_thread_stack_space_get(const struct k_thread *thread, size_t *unused_ptr)
{
    board_enter(CALL_PLAIN);
    *unused_ptr = api_unused_stack(find((k_tid_t)thread)->stack_bytes);
    return 0;
}

void k_yield(void)
{
    board_enter(CALL_STEP);
    api_sleep(0);
}

// Returns the ticks that were left when it was woken.
static int64_t sleep_for(k_timeout_t timeout)
{
    bool is_absolute = zephyr_is_absolute(timeout);
    kernel *k = board_enter(is_absolute ? CALL_GIVE : CALL_STEP);
    find(api_caller()->handle)->was_resumed_sleeping = false;
    int64_t asked_tick = is_absolute ? -2 - timeout.ticks : zephyr_end_of(timeout) - 1;
    if (is_absolute)
        api_sleep_until(zephyr_end_of(timeout), SLEEP_PERIOD);
    else
        api_sleep(timeout.ticks);
    return MAX(asked_tick - kernel_ticks(k), 0);
}

int32_t k_sleep(k_timeout_t timeout)
{
    if (!K_TIMEOUT_EQ(timeout, K_FOREVER))
        return (int32_t)zephyr_ticks_to(sleep_for(timeout), 1000, true);
    board_enter(CALL_STEP);
    api_suspend(api_caller());
    return (int32_t)K_TICKS_FOREVER;
}

int32_t k_msleep(int32_t ms)
{
    return k_sleep(K_TICKS(zephyr_ticks_from(ms, 1000)));
}

int32_t k_usleep(int32_t us)
{
    int64_t left_ticks = sleep_for(K_TICKS(zephyr_ticks_from(us, USEC_PER_SEC)));
    return (int32_t)zephyr_ticks_to(left_ticks, USEC_PER_SEC, true);
}
