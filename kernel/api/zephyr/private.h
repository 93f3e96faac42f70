// What the parts of the Zephyr API share.
#ifndef KERNEL_API_ZEPHYR_PRIVATE_H
#define KERNEL_API_ZEPHYR_PRIVATE_H

#define SEMSIM_LIBRARY
#include "kernel/api/objects.h"
#include "kernel/api/zephyr/include/zephyr/kernel.h"
#include "kernel/objects/poll.h"
#include "kernel/objects/work.h"

typedef struct semsim_zephyr_object zephyr_object;

const struct semsim_zephyr_config *zephyr_config(void);
void zephyr_apply_options(struct semsim_zephyr_config *config);

// The header's conversions have the program's tick rate built in, so the library uses these.
int64_t zephyr_ticks_from(int64_t time, int64_t units_per_second); // rounds up
int64_t zephyr_ticks_to(int64_t ticks, int64_t units_per_second, bool rounds_up);

// The tick at which a wait that begins now ends: the next one at the soonest, or KERNEL_FOREVER.
int64_t zephyr_end_of(k_timeout_t timeout);

// As a timeout for the kernel's calls.
int64_t zephyr_wait_ticks(k_timeout_t timeout);

static inline int zephyr_error_of(kernel_result result)
{
    return result == RESULT_OK ? 0 : result == RESULT_BUSY ? -EBUSY : -EAGAIN;
}

static inline bool zephyr_is_absolute(k_timeout_t timeout)
{
    return timeout.ticks < K_TICKS_FOREVER;
}

// A DEFINE macro points `self` at the object, and an init call one byte further. So an init call
// never takes what an earlier one left on a stack, perhaps half overwritten, for a defined name.
static inline const void *zephyr_init_mark(const void *object)
{
    return (const char *)object + 1;
}

static inline bool zephyr_is_initialised(const struct semsim_zephyr_object *object)
{
    return object && (object->self == object || object->self == zephyr_init_mark(object));
}

// `outer` is any struct that begins with a zephyr_object, and `what` is "a message queue".
void zephyr_require_initialised(const void *outer, const char *what);

// The head of an object that an init call makes. One that a DEFINE macro has named keeps its name.
zephyr_object zephyr_renew(const void *outer, int kind);

// An object enters the kernel at its first use. The second keeps it as `inner`, and makes it once.
kernel_semaphore *zephyr_new_object(zephyr_object *outer, semaphore_kind kind, uint32_t limit);
kernel_semaphore *zephyr_plain_object(zephyr_object *outer, semaphore_kind kind);

kernel_semaphore *zephyr_object_of_msgq(struct k_msgq *msgq);
kernel_semaphore *zephyr_object_of_queue(struct k_queue *queue);

// Masked. As poll_tell, with a K_POLL_STATE_ value.
bool zephyr_tell_poller(const kernel_semaphore *object, uint32_t state);

// What a waiting thread leaves in the kernel's lists. It is not on its stack, which an abort frees.
typedef struct {
    work_place place;
    poll_watch *watches;
    size_t watch_capacity;
} zephyr_waits;

zephyr_waits *zephyr_waits_of_caller(void);

kernel_priority zephyr_level_of(int priority);

// Makes the thread of a work queue, which the kernel starts.
api_task *zephyr_new_service(struct k_thread *thread, const char *name, size_t stack_bytes,
                             k_thread_entry_t entry, void *parameter, int priority,
                             uint32_t options);
void zephyr_make_system_queue(void);

void zephyr_boot(api_main *main, int count, char **arguments);
void zephyr_show_task(const api_task *task);
void zephyr_show_semaphore(const api_semaphore *semaphore);
api_semaphore *zephyr_find_semaphore(void *handle);

// Before a give of a semaphore, and a task's take with no time limit. They may show its period.
void zephyr_tell_timers_of_give(const api_semaphore *given);
void zephyr_tell_timers_of_wait(const api_semaphore *wanted);

#endif
