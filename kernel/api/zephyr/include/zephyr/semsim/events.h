/* Part of kernel.h: condition variables, events and k_poll. */
#if defined(ZEPHYR_INCLUDE_KERNEL_H_) && !defined(ZEPHYR_INCLUDE_SEMSIM_EVENTS_H_)
#define ZEPHYR_INCLUDE_SEMSIM_EVENTS_H_

struct k_condvar {
    struct semsim_zephyr_object semsim_object;
};

#define Z_CONDVAR_INITIALIZER(name)                                                                \
    {                                                                                              \
        SEMSIM_DEFINED(name)                                                                       \
    }
#define K_CONDVAR_DEFINE(name) struct k_condvar name = Z_CONDVAR_INITIALIZER(name)

int k_condvar_init(struct k_condvar *condvar);
int k_condvar_signal(struct k_condvar *condvar);
int k_condvar_broadcast(struct k_condvar *condvar);
int k_condvar_wait(struct k_condvar *condvar, struct k_mutex *mutex, k_timeout_t timeout);

struct k_event {
    struct semsim_zephyr_object semsim_object;
    uint32_t events;
};

#define K_EVENT_DEFINE(name) struct k_event name = {SEMSIM_DEFINED(name), 0}

void k_event_init(struct k_event *event);
uint32_t k_event_post(struct k_event *event, uint32_t events);
uint32_t k_event_set(struct k_event *event, uint32_t events);
uint32_t k_event_set_masked(struct k_event *event, uint32_t events, uint32_t events_mask);
uint32_t k_event_clear(struct k_event *event, uint32_t events);
uint32_t k_event_wait(struct k_event *event, uint32_t events, bool reset, k_timeout_t timeout);
uint32_t k_event_wait_all(struct k_event *event, uint32_t events, bool reset, k_timeout_t timeout);
uint32_t k_event_test(struct k_event *event, uint32_t events_mask);

#define K_POLL_TYPE_IGNORE 0
#define K_POLL_TYPE_SIGNAL 1
#define K_POLL_TYPE_SEM_AVAILABLE 2
#define K_POLL_TYPE_DATA_AVAILABLE 4
#define K_POLL_TYPE_FIFO_DATA_AVAILABLE K_POLL_TYPE_DATA_AVAILABLE
#define K_POLL_TYPE_MSGQ_DATA_AVAILABLE 16

#define K_POLL_STATE_NOT_READY 0
#define K_POLL_STATE_SIGNALED K_POLL_TYPE_SIGNAL
#define K_POLL_STATE_SEM_AVAILABLE K_POLL_TYPE_SEM_AVAILABLE
#define K_POLL_STATE_DATA_AVAILABLE K_POLL_TYPE_DATA_AVAILABLE
#define K_POLL_STATE_FIFO_DATA_AVAILABLE K_POLL_TYPE_DATA_AVAILABLE
#define K_POLL_STATE_CANCELLED 8
#define K_POLL_STATE_MSGQ_DATA_AVAILABLE K_POLL_TYPE_MSGQ_DATA_AVAILABLE

enum k_poll_modes {
    K_POLL_MODE_NOTIFY_ONLY
};

struct k_poll_signal {
    struct semsim_zephyr_object semsim_object;
    unsigned int signaled;
    int result;
};

struct k_poll_event {
    uint32_t tag, type, state, mode;
    __extension__ union {
        void *obj;
        struct k_poll_signal *signal;
        struct k_sem *sem;
        struct k_fifo *fifo;
        struct k_queue *queue;
        struct k_msgq *msgq;
    };
};

#define K_POLL_SIGNAL_INITIALIZER(name)                                                            \
    {                                                                                              \
        SEMSIM_DEFINED(name), 0, 0                                                                 \
    }
#define K_POLL_EVENT_STATIC_INITIALIZER(type, mode, obj, tag)                                      \
    {                                                                                              \
        tag, type, K_POLL_STATE_NOT_READY, mode,                                                   \
        {                                                                                          \
            obj                                                                                    \
        }                                                                                          \
    }
#define K_POLL_EVENT_INITIALIZER(type, mode, obj)                                                  \
    K_POLL_EVENT_STATIC_INITIALIZER(type, mode, obj, 0)

void k_poll_event_init(struct k_poll_event *event, uint32_t type, int mode, void *obj);
int k_poll(struct k_poll_event *events, int num_events, k_timeout_t timeout);
void k_poll_signal_init(struct k_poll_signal *sig);
void k_poll_signal_reset(struct k_poll_signal *sig);
void k_poll_signal_check(struct k_poll_signal *sig, unsigned int *signaled, int *result);
int k_poll_signal_raise(struct k_poll_signal *sig, int result);

#endif
