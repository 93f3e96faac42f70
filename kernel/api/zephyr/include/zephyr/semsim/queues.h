/* Part of kernel.h: message queues, FIFOs, LIFOs and stacks. */
#if defined(ZEPHYR_INCLUDE_KERNEL_H_) && !defined(ZEPHYR_INCLUDE_SEMSIM_QUEUES_H_)
#define ZEPHYR_INCLUDE_SEMSIM_QUEUES_H_

struct k_msgq {
    struct semsim_zephyr_object semsim_object;
    size_t msg_size;
    uint32_t max_msgs, used_msgs;
};

struct k_msgq_attrs {
    size_t msg_size;
    uint32_t max_msgs, used_msgs;
};

#define K_MSGQ_DEFINE(name, msg_size, max_msgs, align)                                             \
    struct k_msgq name = {SEMSIM_DEFINED(name), msg_size, max_msgs, 0}

void k_msgq_init(struct k_msgq *msgq, char *buffer, size_t msg_size, uint32_t max_msgs);
int k_msgq_alloc_init(struct k_msgq *msgq, size_t msg_size, uint32_t max_msgs);
int k_msgq_cleanup(struct k_msgq *msgq);
int k_msgq_put(struct k_msgq *msgq, const void *data, k_timeout_t timeout);
int k_msgq_get(struct k_msgq *msgq, void *data, k_timeout_t timeout);
int k_msgq_peek(struct k_msgq *msgq, void *data);
int k_msgq_peek_at(struct k_msgq *msgq, void *data, uint32_t idx);
void k_msgq_purge(struct k_msgq *msgq);
uint32_t k_msgq_num_used_get(struct k_msgq *msgq);
uint32_t k_msgq_num_free_get(struct k_msgq *msgq);
void k_msgq_get_attrs(struct k_msgq *msgq, struct k_msgq_attrs *attrs);

/* The first word of an item is the kernel's, except with the _alloc_ calls. */
struct k_queue {
    struct semsim_zephyr_object semsim_object;
    bool semsim_is_lifo;
};

struct k_fifo {
    struct k_queue _queue;
};

struct k_lifo {
    struct k_queue _queue;
};

#define K_QUEUE_DEFINE(name) struct k_queue name = {SEMSIM_DEFINED(name), false}
#define K_FIFO_DEFINE(name) struct k_fifo name = {{SEMSIM_DEFINED(name), false}}
#define K_LIFO_DEFINE(name) struct k_lifo name = {{SEMSIM_DEFINED(name), true}}

void k_queue_init(struct k_queue *queue);
void k_queue_append(struct k_queue *queue, void *data);
void k_queue_prepend(struct k_queue *queue, void *data);
void k_queue_insert(struct k_queue *queue, void *prev, void *data);
int32_t k_queue_alloc_append(struct k_queue *queue, void *data);
int32_t k_queue_alloc_prepend(struct k_queue *queue, void *data);
int k_queue_append_list(struct k_queue *queue, void *head, void *tail);
int k_queue_merge_slist(struct k_queue *queue, sys_slist_t *list);
bool k_queue_unique_append(struct k_queue *queue, void *data);
bool k_queue_remove(struct k_queue *queue, void *data);
void *k_queue_get(struct k_queue *queue, k_timeout_t timeout);
void *k_queue_peek_head(struct k_queue *queue);
void *k_queue_peek_tail(struct k_queue *queue);
int k_queue_is_empty(struct k_queue *queue);
void k_queue_cancel_wait(struct k_queue *queue);

#define k_fifo_init(fifo) k_queue_init(&(fifo)->_queue)
#define k_fifo_put(fifo, data) k_queue_append(&(fifo)->_queue, data)
#define k_fifo_alloc_put(fifo, data) k_queue_alloc_append(&(fifo)->_queue, data)
#define k_fifo_put_list(fifo, head, tail) k_queue_append_list(&(fifo)->_queue, head, tail)
#define k_fifo_put_slist(fifo, list) k_queue_merge_slist(&(fifo)->_queue, list)
#define k_fifo_get(fifo, timeout) k_queue_get(&(fifo)->_queue, timeout)
#define k_fifo_peek_head(fifo) k_queue_peek_head(&(fifo)->_queue)
#define k_fifo_peek_tail(fifo) k_queue_peek_tail(&(fifo)->_queue)
#define k_fifo_is_empty(fifo) k_queue_is_empty(&(fifo)->_queue)
#define k_fifo_cancel_wait(fifo) k_queue_cancel_wait(&(fifo)->_queue)

void k_lifo_init(struct k_lifo *lifo);
#define k_lifo_put(lifo, data) k_queue_prepend(&(lifo)->_queue, data)
#define k_lifo_alloc_put(lifo, data) k_queue_alloc_prepend(&(lifo)->_queue, data)
#define k_lifo_get(lifo, timeout) k_queue_get(&(lifo)->_queue, timeout)

typedef uintptr_t stack_data_t;

struct k_stack {
    struct semsim_zephyr_object semsim_object;
    uint32_t semsim_limit;
};

#define K_STACK_DEFINE(name, num_entries) struct k_stack name = {SEMSIM_DEFINED(name), num_entries}

void k_stack_init(struct k_stack *stack, stack_data_t *buffer, uint32_t num_entries);
int32_t k_stack_alloc_init(struct k_stack *stack, uint32_t num_entries);
int k_stack_cleanup(struct k_stack *stack);
int k_stack_push(struct k_stack *stack, stack_data_t data);
int k_stack_pop(struct k_stack *stack, stack_data_t *data, k_timeout_t timeout);

#endif
