// The Zephyr API: message queues and stacks.
#include "kernel/api/zephyr/private.h"

#include "kernel/objects/queue.h"

// The items are not kept in the program's buffer, which may be sized for a board's smaller words.
static kernel_queue *find(zephyr_object *outer, semaphore_kind kind, size_t item_bytes,
                          uint32_t limit)
{
    if (!outer->inner) {
        kernel_queue *queue = board_keep(sizeof *queue);
        queue_init(queue, zephyr_new_object(outer, kind, limit), board_keep(item_bytes * limit),
                   item_bytes);
        outer->inner = queue;
    }
    return outer->inner;
}

static kernel_queue *find_msgq(struct k_msgq *msgq)
{
    zephyr_require_initialised(msgq, "a message queue");
    return find(&msgq->semsim_object, OBJECT_QUEUE, msgq->msg_size, msgq->max_msgs);
}

kernel_semaphore *zephyr_object_of_msgq(struct k_msgq *msgq)
{
    return find_msgq(msgq)->object;
}

int k_msgq_alloc_init(struct k_msgq *msgq, size_t msg_size, uint32_t max_msgs)
{
    *msgq = (struct k_msgq){zephyr_renew(msgq, SEMSIM_ZEPHYR_OTHER), msg_size, max_msgs, 0};
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is Zephyr's
void k_msgq_init(struct k_msgq *msgq, char *buffer, size_t msg_size, uint32_t max_msgs)
{
    api_require(buffer || max_msgs == 0, "a message queue needs a buffer");
    k_msgq_alloc_init(msgq, msg_size, max_msgs);
}

int k_msgq_cleanup(struct k_msgq *msgq)
{
    board_enter(CALL_PLAIN);
    const kernel_queue *queue = find_msgq(msgq);
    return queue->object->waiter_count || queue->senders.waiter_count ? -EBUSY : 0;
}

static int msgq_error(kernel_result result)
{
    return result == RESULT_OK ? 0 : result == RESULT_TIMEOUT ? -EAGAIN : -ENOMSG;
}

// A poller hears of a message that no receiver took, but that is no switch point.
int k_msgq_put(struct k_msgq *msgq, const void *data, k_timeout_t timeout)
{
    kernel *k = board_enter(K_TIMEOUT_EQ(timeout, K_NO_WAIT) ? CALL_GIVE : CALL_STEP);
    kernel_queue *queue = find_msgq(msgq);
    uint32_t before = port_mask(k);
    bool stays = queue->object->waiter_count == 0 && queue->object->count < msgq->max_msgs;
    kernel_result result = queue_send(k, queue, data, QUEUE_BACK, zephyr_wait_ticks(timeout));
    if (stays)
        zephyr_tell_poller(queue->object, K_POLL_STATE_MSGQ_DATA_AVAILABLE);
    port_unmask(k, before);
    return msgq_error(result);
}

int k_msgq_get(struct k_msgq *msgq, void *data, k_timeout_t timeout)
{
    kernel *k = board_enter(CALL_STEP);
    return msgq_error(queue_receive(k, find_msgq(msgq), data, zephyr_wait_ticks(timeout)));
}

int k_msgq_peek_at(struct k_msgq *msgq, void *data, uint32_t idx)
{
    board_enter(CALL_TIMED);
    const kernel_queue *queue = find_msgq(msgq);
    if (idx >= queue->object->count)
        return -ENOMSG;
    __builtin_memcpy(data, queue_item_at(queue, idx), queue->item_bytes);
    return 0;
}

int k_msgq_peek(struct k_msgq *msgq, void *data)
{
    return k_msgq_peek_at(msgq, data, 0);
}

void k_msgq_purge(struct k_msgq *msgq)
{
    kernel *k = board_enter(CALL_STEP);
    queue_reset(k, find_msgq(msgq));
}

uint32_t k_msgq_num_used_get(struct k_msgq *msgq)
{
    board_enter(CALL_PLAIN);
    return find_msgq(msgq)->object->count;
}

uint32_t k_msgq_num_free_get(struct k_msgq *msgq)
{
    uint32_t used = k_msgq_num_used_get(msgq);
    return msgq->max_msgs - used;
}

void k_msgq_get_attrs(struct k_msgq *msgq, struct k_msgq_attrs *attrs)
{
    uint32_t used = k_msgq_num_used_get(msgq);
    *attrs = (struct k_msgq_attrs){msgq->msg_size, msgq->max_msgs, used};
}

static kernel_queue *find_stack(struct k_stack *stack)
{
    zephyr_require_initialised(stack, "a stack");
    return find(&stack->semsim_object, OBJECT_STACK, sizeof(stack_data_t), stack->semsim_limit);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is Zephyr's
void k_stack_init(struct k_stack *stack, stack_data_t *buffer, uint32_t num_entries)
{
    api_require(buffer != NULL, "a stack needs a buffer");
    *stack = (struct k_stack){zephyr_renew(stack, SEMSIM_ZEPHYR_OTHER), num_entries};
}

int32_t k_stack_alloc_init(struct k_stack *stack, uint32_t num_entries)
{
    *stack = (struct k_stack){zephyr_renew(stack, SEMSIM_ZEPHYR_OTHER), num_entries};
    return 0;
}

int k_stack_cleanup(struct k_stack *stack)
{
    board_enter(CALL_PLAIN);
    return find_stack(stack)->object->waiter_count ? -EAGAIN : 0;
}

int k_stack_push(struct k_stack *stack, stack_data_t data)
{
    kernel *k = board_enter(CALL_GIVE);
    return queue_send(k, find_stack(stack), &data, QUEUE_FRONT, 0) == RESULT_OK ? 0 : -ENOMEM;
}

int k_stack_pop(struct k_stack *stack, stack_data_t *data, k_timeout_t timeout)
{
    kernel *k = board_enter(CALL_STEP);
    return zephyr_error_of(queue_receive(k, find_stack(stack), data, zephyr_wait_ticks(timeout)));
}
