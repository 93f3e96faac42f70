// What the parts of the RT-Thread API share.
#ifndef KERNEL_API_RTTHREAD_PRIVATE_H
#define KERNEL_API_RTTHREAD_PRIVATE_H

#define SEMSIM_LIBRARY
#include "kernel/api/objects.h"
#include "kernel/api/rtthread/include/rtthread.h"

enum {
    RTTHREAD_MAIN_SLICE_TICKS = 20
};

const struct semsim_rtthread_config *rtthread_config(void);

kernel_priority rtthread_level_of(int priority);
rt_uint8_t rtthread_priority_of(kernel_priority level);

// For the _create calls, which a handler cannot make.
void *rtthread_allocate(size_t bytes);
struct rt_object rtthread_object(const char *name, int type, bool is_static, rt_uint8_t flag);

// Each is a fault unless the object is of that class. The second also checks that an object made
// with _create ends with _delete, and one made with _init with _detach.
void *rtthread_inner(const void *object, int type);
void *rtthread_inner_to_end(const void *object, int type, bool is_static);

// With context checks on, a fault in a handler or a critical section: for calls that can wait.
void rtthread_require_scheduler(void);

// The caller is about to wait. False if it has been deleted, and so cannot.
bool rtthread_can_wait(void);

static inline int64_t rtthread_wait_ticks(rt_int32_t timeout)
{
    return timeout < 0 ? KERNEL_FOREVER : timeout;
}

// What a call on a semaphore or a mutex returns, and on any other object.
rt_err_t rtthread_error(kernel_result result);
rt_err_t rtthread_object_error(kernel_result result);

void rtthread_wake_timer_thread(void);

// Makes one of the kernel's own threads, but does not start it.
rt_thread_t rtthread_new_service(const char *name, void (*entry)(void *), int priority);

void rtthread_boot(api_main *main, int count, char **arguments);
void rtthread_show_task(const api_task *task);
void rtthread_show_semaphore(const api_semaphore *semaphore);
api_semaphore *rtthread_find_semaphore(void *handle);

#endif
