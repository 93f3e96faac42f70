// The RT-Thread API: semaphores and mutexes.
#include "kernel/api/rtthread/private.h"

#include "kernel/behaviour/own_calls.h"

enum {
    NO_CEILING = 0xFF
};

static api_semaphore *find(const void *handle, int type)
{
    api_semaphore *found = rtthread_inner(handle, type);
    api_require_alive(found);
    return found;
}

api_semaphore *rtthread_find_semaphore(void *handle)
{
    const struct rt_object *head = handle;
    bool is_mutex = head && (head->type & ~RT_Object_Class_Static) == RT_Object_Class_Mutex;
    return find(handle, is_mutex ? RT_Object_Class_Mutex : RT_Object_Class_Semaphore);
}

void rtthread_show_semaphore(const api_semaphore *semaphore)
{
    const kernel_semaphore *inner = &semaphore->semaphore;
    if (semaphore_kind_is_mutex(inner->kind)) {
        rt_mutex_t mutex = semaphore->handle;
        mutex->owner = api_owner(semaphore);
        mutex->hold = (rt_uint8_t)inner->depth;
    } else if (inner->kind == OBJECT_FLAGS) {
        ((rt_event_t)semaphore->handle)->set = inner->count;
    } else if (inner->kind == OBJECT_MAILBOX) {
        ((rt_mailbox_t)semaphore->handle)->entry = (rt_uint16_t)inner->count;
    } else if (inner->kind == OBJECT_QUEUE) {
        ((rt_mq_t)semaphore->handle)->entry = (rt_uint16_t)inner->count;
    } else {
        ((rt_sem_t)semaphore->handle)->value = (rt_uint16_t)api_count(semaphore);
    }
}

static rt_sem_t create_sem(rt_sem_t sem, const char *name, rt_uint32_t value, rt_uint8_t flag,
                           bool is_static)
{
    board_enter(CALL_PLAIN);
    api_require(sem && value <= RT_SEM_VALUE_MAX && flag <= RT_IPC_FLAG_PRIO,
                "a semaphore needs a value below 65536, and RT_IPC_FLAG_FIFO or RT_IPC_FLAG_PRIO");
    *sem = (struct rt_semaphore){
        .parent.parent = rtthread_object(name, RT_Object_Class_Semaphore, is_static, flag),
        .value = (rt_uint16_t)value,
        .max_value = RT_SEM_VALUE_MAX};
    semaphore_config config = {.kind = SEMAPHORE_COUNTING,
                               .initial = value,
                               .limit = RT_SEM_VALUE_MAX,
                               .is_fifo = flag == RT_IPC_FLAG_FIFO};
    sem->parent.parent.semsim_inner = board_new_semaphore(name, config, sem);
    return sem;
}

rt_sem_t rt_sem_create(const char *name, rt_uint32_t value, rt_uint8_t flag)
{
    return create_sem(rtthread_allocate(sizeof(struct rt_semaphore)), name, value, flag, false);
}

rt_err_t rt_sem_init(rt_sem_t sem, const char *name, rt_uint32_t value, rt_uint8_t flag)
{
    create_sem(sem, name, value, flag, true);
    return RT_EOK;
}

static rt_mutex_t create_mutex(rt_mutex_t mutex, const char *name, bool is_static)
{
    board_enter(CALL_PLAIN);
    api_require(mutex != NULL, "NULL cannot be initialised");
    *mutex = (struct rt_mutex){
        .parent.parent = rtthread_object(name, RT_Object_Class_Mutex, is_static, RT_IPC_FLAG_PRIO),
        .ceiling_priority = NO_CEILING};
    mutex->parent.parent.semsim_inner =
        board_new_semaphore(name, (semaphore_config){.kind = SEMAPHORE_MUTEX}, mutex);
    return mutex;
}

// RT-Thread queues for a mutex by priority, whatever the flag says.
rt_mutex_t rt_mutex_create(const char *name, rt_uint8_t flag)
{
    (void)flag;
    return create_mutex(rtthread_allocate(sizeof(struct rt_mutex)), name, false);
}

rt_err_t rt_mutex_init(rt_mutex_t mutex, const char *name, rt_uint8_t flag)
{
    (void)flag;
    create_mutex(mutex, name, true);
    return RT_EOK;
}

static rt_err_t end(const void *handle, int type, bool is_static)
{
    board_enter(CALL_STEP);
    api_require(is_static || board_where() != CONTEXT_HANDLER,
                "an interrupt handler cannot delete an object");
    api_delete(rtthread_inner_to_end(handle, type, is_static));
    return RT_EOK;
}

rt_err_t rt_sem_delete(rt_sem_t sem)
{
    return end(sem, RT_Object_Class_Semaphore, false);
}

rt_err_t rt_sem_detach(rt_sem_t sem)
{
    return end(sem, RT_Object_Class_Semaphore, true);
}

rt_err_t rt_mutex_delete(rt_mutex_t mutex)
{
    return end(mutex, RT_Object_Class_Mutex, false);
}

rt_err_t rt_mutex_detach(rt_mutex_t mutex)
{
    return end(mutex, RT_Object_Class_Mutex, true);
}

rt_err_t rtthread_error(kernel_result result)
{
    static const int8_t errors[RESULT_COUNT] = {
        [RESULT_BUSY] = -RT_ETIMEOUT, [RESULT_TIMEOUT] = -RT_ETIMEOUT,
        [RESULT_FULL] = -RT_EFULL,    [RESULT_NOT_OWNER] = -RT_ERROR,
        [RESULT_RESET] = -RT_ERROR,   [RESULT_DELETED] = -RT_ERROR,
        [RESULT_ABORTED] = -RT_EINTR};
    return errors[result];
}

// RT-Thread leaves out the minus sign when a reset or a delete ends the wait.
rt_err_t rtthread_object_error(kernel_result result)
{
    return result == RESULT_RESET || result == RESULT_DELETED ? RT_ERROR : rtthread_error(result);
}

static rt_err_t take(api_semaphore *semaphore, rt_int32_t timeout)
{
    bool is_mutex = semaphore_kind_is_mutex(semaphore->semaphore.kind);
    if (board_where() == CONTEXT_TASK || (timeout == 0 && !is_mutex)) // else the kernel objects
        rtthread_require_scheduler();
    bool waits = timeout != 0 && board_where() == CONTEXT_TASK && api_would_wait(semaphore);
    if (waits && !rtthread_can_wait())
        return -RT_ERROR;
    return rtthread_error(api_take(semaphore, rtthread_wait_ticks(timeout)));
}

rt_err_t rt_sem_take(rt_sem_t sem, rt_int32_t timeout)
{
    board_enter(CALL_STEP);
    return take(find(sem, RT_Object_Class_Semaphore), timeout);
}

rt_err_t rt_sem_trytake(rt_sem_t sem)
{
    return rt_sem_take(sem, RT_WAITING_NO);
}

rt_err_t rt_sem_release(rt_sem_t sem)
{
    board_enter(CALL_GIVE);
    return rtthread_error(api_give(find(sem, RT_Object_Class_Semaphore)));
}

static void reset_above_limit(api_semaphore *semaphore, uint32_t value)
{
    uint32_t before = port_mask(board_kernel()), limit = semaphore->semaphore.limit;
    semaphore->semaphore.limit = value;
    api_reset(semaphore, value);
    semaphore->semaphore.limit = limit;
    port_unmask(board_kernel(), before);
}

// Neither command keeps the count within the limit, which only stops releases.
rt_err_t rt_sem_control(rt_sem_t sem, int cmd, void *arg)
{
    board_enter(CALL_STEP);
    api_semaphore *found = find(sem, RT_Object_Class_Semaphore);
    rt_uint16_t value = (rt_uint16_t)(rt_uintptr_t)arg;
    if (cmd == RT_IPC_CMD_SET_VLIMIT) {
        if (value == 0)
            return -RT_EINVAL;
        found->semaphore.limit = sem->max_value = value;
        board_semaphore_changed(found);
    } else if (cmd == RT_IPC_CMD_RESET) {
        (value > sem->max_value ? reset_above_limit : api_reset)(found, value);
    } else {
        return -RT_ERROR;
    }
    return RT_EOK;
}

rt_err_t rt_mutex_take(rt_mutex_t mutex, rt_int32_t timeout)
{
    board_enter(CALL_STEP);
    api_semaphore *found = find(mutex, RT_Object_Class_Mutex);
    if (mutex->hold == RT_MUTEX_HOLD_MAX && !api_would_wait(found))
        return -RT_EFULL;
    return take(found, timeout);
}

rt_err_t rt_mutex_trytake(rt_mutex_t mutex)
{
    return rt_mutex_take(mutex, RT_WAITING_NO);
}

rt_err_t rt_mutex_release(rt_mutex_t mutex)
{
    board_enter(CALL_GIVE);
    return rtthread_error(api_give(find(mutex, RT_Object_Class_Mutex)));
}

// RT-Thread has no command for it.
rt_err_t rt_mutex_control(rt_mutex_t mutex, int cmd, void *arg)
{
    (void)mutex, (void)cmd, (void)arg;
    board_enter(CALL_PLAIN);
    return -RT_EINVAL;
}

rt_uint8_t rt_mutex_setprioceiling(rt_mutex_t mutex, rt_uint8_t priority)
{
    kernel *k = board_enter(CALL_STEP);
    if (!mutex || priority >= rtthread_config()->priority_count)
        return NO_CEILING;
    api_semaphore *found = find(mutex, RT_Object_Class_Mutex);
    rt_uint8_t before = mutex->ceiling_priority;
    mutex->ceiling_priority = priority;
    rtthread_set_ceiling(k, &found->semaphore, rtthread_level_of(priority));
    board_semaphore_changed(found);
    return before;
}

rt_uint8_t rt_mutex_getprioceiling(rt_mutex_t mutex)
{
    board_enter(CALL_PLAIN);
    find(mutex, RT_Object_Class_Mutex);
    return mutex->ceiling_priority;
}
