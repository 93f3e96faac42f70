// A case runs in the main thread, at priority 5.
#ifndef TESTS_SOURCE_FIRMWARE_PROGRAMS_ZEPHYR_CASES_H
#define TESTS_SOURCE_FIRMWARE_PROGRAMS_ZEPHYR_CASES_H

#define CONFIG_MAIN_THREAD_PRIORITY 5

#include "cases.h"

#include <zephyr/kernel.h>

typedef void job(void);

K_SEM_DEFINE(sem, 0, 1);
K_MUTEX_DEFINE(mutex);

static void run_job(void *function, void *name, void *unused)
{
    ARG_UNUSED(unused);
    k_thread_name_set(NULL, name);
    ((job *)function)();
}

static inline k_tid_t spawn_after(const char *name, int priority, job *function, k_timeout_t delay)
{
    static K_THREAD_STACK_ARRAY_DEFINE(stacks, 8, 512);
    static struct k_thread threads[8];
    static size_t count;
    size_t index = count++;
    return k_thread_create(&threads[index], stacks[index], K_THREAD_STACK_SIZEOF(stacks[index]),
                           run_job, (void *)function, (void *)name, NULL, priority, 0, delay);
}

static inline k_tid_t spawn(const char *name, int priority, job *function)
{
    return spawn_after(name, priority, function, K_NO_WAIT);
}

static inline const char *own_name(void)
{
    return k_thread_name_get(k_current_get());
}

static inline void note_name(void)
{
    note("%s", own_name());
}

static inline void note_result(int result)
{
    note("%s=%s", own_name(),
         result == 0          ? "0"
         : result == -EAGAIN  ? "EAGAIN"
         : result == -EPERM   ? "EPERM"
         : result == -EDEADLK ? "EDEADLK"
                              : "?");
}

static inline void take_for_5(void)
{
    note_result(k_sem_take(&sem, K_MSEC(5)));
}

static inline void give(void)
{
    k_sem_give(&sem);
}

int main(int count, char **arguments)
{
    run_case(choose_case(count, arguments));
}

#endif
