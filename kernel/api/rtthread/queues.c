// The RT-Thread API: mailboxes and message queues. The items are not kept in the program's pool,
// since one sized for a board's words is too small for the host's.
#include "kernel/api/rtthread/private.h"

#include "kernel/objects/queue.h"

typedef struct {
    rt_uint16_t length;
    unsigned char bytes[];
} message;

static void open_queue(struct rt_object *head, semaphore_kind kind, size_t item_bytes, size_t limit)
{
    api_require(head->flag <= RT_IPC_FLAG_PRIO && limit <= RT_UINT16_MAX,
                "a mailbox or a message queue needs fewer than 65536 places, and RT_IPC_FLAG_FIFO "
                "or RT_IPC_FLAG_PRIO");
    api_semaphore *object =
        api_new_object(head->name, kind, (uint32_t)limit, head->flag == RT_IPC_FLAG_FIFO, head);
    kernel_queue *queue = board_keep(sizeof *queue);
    queue_init(queue, &object->semaphore, board_keep(item_bytes * limit), item_bytes);
    head->semsim_inner = queue;
}

static rt_err_t end(const void *handle, int type, bool is_static)
{
    kernel *k = board_enter(CALL_STEP);
    queue_delete(k, rtthread_inner_to_end(handle, type, is_static));
    return RT_EOK;
}

static rt_err_t control(const void *handle, int type, int cmd)
{
    kernel *k = board_enter(CALL_STEP);
    kernel_queue *queue = rtthread_inner(handle, type);
    if (cmd != RT_IPC_CMD_RESET)
        return -RT_ERROR;
    queue_reset(k, queue);
    return RT_EOK;
}

static bool may_go_on(rt_int32_t timeout, bool would_wait)
{
    if (timeout != 0)
        rtthread_require_scheduler();
    return timeout == 0 || !would_wait || rtthread_can_wait();
}

static rt_err_t send(kernel_queue *queue, const void *item, queue_place place, rt_int32_t timeout)
{
    if (!may_go_on(timeout, queue->object->count == queue->object->limit))
        return -RT_ERROR;
    return rtthread_object_error(
        queue_send(board_kernel(), queue, item, place, rtthread_wait_ticks(timeout)));
}

static rt_err_t receive(kernel_queue *queue, void *item, rt_int32_t timeout)
{
    if (!may_go_on(timeout, queue->object->count == 0))
        return -RT_ERROR;
    return rtthread_object_error(
        queue_receive(board_kernel(), queue, item, rtthread_wait_ticks(timeout)));
}

static rt_mailbox_t create_mb(rt_mailbox_t mb, const char *name, rt_size_t size, rt_uint8_t flag,
                              bool is_static)
{
    board_enter(CALL_PLAIN);
    api_require(mb != NULL, "NULL cannot be initialised");
    *mb = (struct rt_mailbox){.parent.parent =
                                  rtthread_object(name, RT_Object_Class_MailBox, is_static, flag),
                              .size = (rt_uint16_t)size};
    open_queue(&mb->parent.parent, OBJECT_MAILBOX, sizeof(rt_ubase_t), size);
    return mb;
}

rt_mailbox_t rt_mb_create(const char *name, rt_size_t size, rt_uint8_t flag)
{
    return create_mb(rtthread_allocate(sizeof(struct rt_mailbox)), name, size, flag, false);
}

rt_err_t rt_mb_init(rt_mailbox_t mb, const char *name, void *msgpool, rt_size_t size,
                    rt_uint8_t flag)
{
    create_mb(mb, name, size, flag, true)->msg_pool = msgpool;
    return RT_EOK;
}

rt_err_t rt_mb_delete(rt_mailbox_t mb)
{
    return end(mb, RT_Object_Class_MailBox, false);
}

rt_err_t rt_mb_detach(rt_mailbox_t mb)
{
    return end(mb, RT_Object_Class_MailBox, true);
}

rt_err_t rt_mb_send_wait(rt_mailbox_t mb, rt_ubase_t value, rt_int32_t timeout)
{
    board_enter(timeout ? CALL_STEP : CALL_GIVE);
    return send(rtthread_inner(mb, RT_Object_Class_MailBox), &value, QUEUE_BACK, timeout);
}

rt_err_t rt_mb_send(rt_mailbox_t mb, rt_ubase_t value)
{
    return rt_mb_send_wait(mb, value, RT_WAITING_NO);
}

rt_err_t rt_mb_urgent(rt_mailbox_t mb, rt_ubase_t value)
{
    board_enter(CALL_GIVE);
    return send(rtthread_inner(mb, RT_Object_Class_MailBox), &value, QUEUE_FRONT, RT_WAITING_NO);
}

rt_err_t rt_mb_recv(rt_mailbox_t mb, rt_ubase_t *value, rt_int32_t timeout)
{
    board_enter(CALL_STEP);
    return receive(rtthread_inner(mb, RT_Object_Class_MailBox), value, timeout);
}

rt_err_t rt_mb_control(rt_mailbox_t mb, int cmd, void *arg)
{
    (void)arg;
    return control(mb, RT_Object_Class_MailBox, cmd);
}

static rt_mq_t create_mq(rt_mq_t mq, const char *name, rt_size_t msg_size, rt_size_t max_msgs,
                         rt_uint8_t flag, bool is_static)
{
    board_enter(CALL_PLAIN);
    api_require(mq && msg_size <= RT_UINT16_MAX,
                "a message queue needs a struct rt_messagequeue, and messages below 64 KiB");
    *mq = (struct rt_messagequeue){
        .parent.parent = rtthread_object(name, RT_Object_Class_MessageQueue, is_static, flag),
        .msg_size = (rt_uint16_t)msg_size,
        .max_msgs = (rt_uint16_t)max_msgs};
    open_queue(&mq->parent.parent, OBJECT_QUEUE, sizeof(message) + msg_size, max_msgs);
    return mq;
}

rt_mq_t rt_mq_create(const char *name, rt_size_t msg_size, rt_size_t max_msgs, rt_uint8_t flag)
{
    return create_mq(rtthread_allocate(sizeof(struct rt_messagequeue)), name, msg_size, max_msgs,
                     flag, false);
}

rt_err_t rt_mq_init(rt_mq_t mq, const char *name, void *msgpool, rt_size_t msg_size,
                    rt_size_t pool_size, rt_uint8_t flag)
{
    size_t slot_bytes =
        RT_ALIGN(msg_size, rtthread_config()->align_size) + sizeof(struct rt_mq_message);
    if (pool_size < slot_bytes)
        return -RT_EINVAL;
    create_mq(mq, name, msg_size, pool_size / slot_bytes, flag, true)->msg_pool = msgpool;
    return RT_EOK;
}

rt_err_t rt_mq_delete(rt_mq_t mq)
{
    return end(mq, RT_Object_Class_MessageQueue, false);
}

rt_err_t rt_mq_detach(rt_mq_t mq)
{
    return end(mq, RT_Object_Class_MessageQueue, true);
}

static rt_err_t send_message(rt_mq_t mq, const void *buffer, rt_size_t size, queue_place place,
                             rt_int32_t timeout)
{
    board_enter(timeout ? CALL_STEP : CALL_GIVE);
    kernel_queue *queue = rtthread_inner(mq, RT_Object_Class_MessageQueue);
    api_require(buffer && size, "a message needs a buffer and at least one byte");
    if (size > mq->msg_size)
        return -RT_ERROR;
    message *sent = __builtin_memset(__builtin_alloca(queue->item_bytes), 0, queue->item_bytes);
    sent->length = (rt_uint16_t)size;
    __builtin_memcpy(sent->bytes, buffer, size);
    return send(queue, sent, place, timeout);
}

rt_err_t rt_mq_send_wait(rt_mq_t mq, const void *buffer, rt_size_t size, rt_int32_t timeout)
{
    return send_message(mq, buffer, size, QUEUE_BACK, timeout);
}

rt_err_t rt_mq_send(rt_mq_t mq, const void *buffer, rt_size_t size)
{
    return send_message(mq, buffer, size, QUEUE_BACK, RT_WAITING_NO);
}

rt_err_t rt_mq_urgent(rt_mq_t mq, const void *buffer, rt_size_t size)
{
    return send_message(mq, buffer, size, QUEUE_FRONT, RT_WAITING_NO);
}

// Returns the length copied. A buffer that is too small loses the rest.
rt_ssize_t rt_mq_recv(rt_mq_t mq, void *buffer, rt_size_t size, rt_int32_t timeout)
{
    board_enter(CALL_STEP);
    kernel_queue *queue = rtthread_inner(mq, RT_Object_Class_MessageQueue);
    api_require(buffer && size, "a message needs a buffer and at least one byte");
    message *received = __builtin_alloca(queue->item_bytes);
    rt_err_t error = receive(queue, received, timeout);
    if (error != RT_EOK)
        return error;
    size_t length = received->length < size ? received->length : size;
    __builtin_memcpy(buffer, received->bytes, length);
    return (rt_ssize_t)length;
}

rt_err_t rt_mq_control(rt_mq_t mq, int cmd, void *arg)
{
    (void)arg;
    return control(mq, RT_Object_Class_MessageQueue, cmd);
}
