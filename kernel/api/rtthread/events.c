// The RT-Thread API: events.
#include "kernel/api/rtthread/private.h"

#include "kernel/objects/flags.h"

static kernel_semaphore *find(rt_event_t event)
{
    return &((api_semaphore *)rtthread_inner(event, RT_Object_Class_Event))->semaphore;
}

static rt_event_t create(rt_event_t event, const char *name, rt_uint8_t flag, bool is_static)
{
    board_enter(CALL_PLAIN);
    api_require(event && flag <= RT_IPC_FLAG_PRIO,
                "an event needs a struct rt_event, and RT_IPC_FLAG_FIFO or RT_IPC_FLAG_PRIO");
    *event = (struct rt_event){.parent.parent =
                                   rtthread_object(name, RT_Object_Class_Event, is_static, flag)};
    event->parent.parent.semsim_inner =
        api_new_object(name, OBJECT_FLAGS, 1, flag == RT_IPC_FLAG_FIFO, event);
    return event;
}

rt_event_t rt_event_create(const char *name, rt_uint8_t flag)
{
    return create(rtthread_allocate(sizeof(struct rt_event)), name, flag, false);
}

rt_err_t rt_event_init(rt_event_t event, const char *name, rt_uint8_t flag)
{
    create(event, name, flag, true);
    return RT_EOK;
}

static rt_err_t end(rt_event_t event, bool is_static)
{
    kernel *k = board_enter(CALL_STEP);
    rtthread_inner_to_end(event, RT_Object_Class_Event, is_static);
    uint32_t before = object_enter(k, find(event), 0);
    object_delete(k, find(event));
    port_unmask(k, before);
    return RT_EOK;
}

rt_err_t rt_event_delete(rt_event_t event)
{
    return end(event, false);
}

rt_err_t rt_event_detach(rt_event_t event)
{
    return end(event, true);
}

rt_err_t rt_event_send(rt_event_t event, rt_uint32_t set)
{
    kernel *k = board_enter(CALL_GIVE);
    kernel_semaphore *flags = find(event);
    if (set == 0)
        return -RT_ERROR;
    uint32_t before = port_mask(k);
    flags_change(k, flags, 0, set);
    event->set = flags->count;
    port_unmask(k, before);
    return RT_EOK;
}

rt_err_t rt_event_recv(rt_event_t event, rt_uint32_t set, rt_uint8_t option, rt_int32_t timeout,
                       rt_uint32_t *recved)
{
    kernel *k = board_enter(CALL_STEP);
    kernel_semaphore *flags = find(event);
    rtthread_require_scheduler();
    if (set == 0)
        return -RT_ERROR;
    api_require(option & (RT_EVENT_FLAG_AND | RT_EVENT_FLAG_OR),
                "rt_event_recv needs RT_EVENT_FLAG_AND or RT_EVENT_FLAG_OR");
    flags_wish wish = {.bits = set,
                       .wants_all = option & RT_EVENT_FLAG_AND,
                       .clears = option & RT_EVENT_FLAG_CLEAR};
    if (timeout != 0 && !flags_satisfy(flags->count, &wish) && !rtthread_can_wait())
        return -RT_ERROR;
    kernel_result result = flags_wait(k, flags, &wish, rtthread_wait_ticks(timeout));
    if (result == RESULT_OK && recved)
        *recved = wish.seen & set;
    return rtthread_object_error(result);
}

rt_err_t rt_event_control(rt_event_t event, int cmd, void *arg)
{
    (void)arg;
    kernel *k = board_enter(CALL_STEP);
    kernel_semaphore *flags = find(event);
    if (cmd != RT_IPC_CMD_RESET)
        return -RT_ERROR;
    uint32_t before = port_mask(k);
    flags_change(k, flags, UINT32_MAX, 0);
    object_wake_all(k, flags, WAKE_RESET);
    kernel_reschedule(k);
    port_unmask(k, before);
    return RT_EOK;
}
