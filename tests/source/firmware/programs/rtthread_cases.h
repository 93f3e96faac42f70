// A case runs in the main thread, at priority 10.
#ifndef TESTS_SOURCE_FIRMWARE_PROGRAMS_RTTHREAD_CASES_H
#define TESTS_SOURCE_FIRMWARE_PROGRAMS_RTTHREAD_CASES_H

#include "cases.h"

#include <rtthread.h>

typedef void job(void);

static rt_sem_t sem;
static rt_mutex_t mutex;

static void run_job(void *function)
{
    ((job *)function)();
}

static inline rt_thread_t spawn_sliced(const char *name, rt_uint8_t priority, job *function,
                                       rt_uint32_t slice)
{
    rt_thread_t thread = rt_thread_create(name, run_job, (void *)function, 512, priority, slice);
    EXPECT_IS(rt_thread_startup(thread), RT_EOK);
    return thread;
}

static inline rt_thread_t spawn(const char *name, rt_uint8_t priority, job *function)
{
    return spawn_sliced(name, priority, function, 10);
}

static inline void note_name(void)
{
    note("%s", rt_thread_self()->parent.name);
}

static inline void note_result(rt_err_t result)
{
    note("%s=%ld", rt_thread_self()->parent.name, result);
}

static inline void take_for_5(void)
{
    note_result(rt_sem_take(sem, 5));
}

static inline void lock_for_5(void)
{
    note_result(rt_mutex_take(mutex, 5));
}

static inline int own_priority(void)
{
    return RT_SCHED_PRIV(rt_thread_self()).current_priority;
}

int main(int count, char **arguments)
{
    sem = rt_sem_create("sem", 0, RT_IPC_FLAG_PRIO);
    mutex = rt_mutex_create("mutex", RT_IPC_FLAG_PRIO);
    run_case(choose_case(count, arguments));
}

#endif
