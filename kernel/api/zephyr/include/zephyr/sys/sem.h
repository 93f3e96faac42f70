/* semsim's own header for the Zephyr 3.7 API: sys_sem, which with no user mode is a k_sem. */
#ifndef ZEPHYR_INCLUDE_SYS_SEM_H_
#define ZEPHYR_INCLUDE_SYS_SEM_H_

#include "../kernel.h"

struct sys_sem {
    struct k_sem kernel_sem;
};

#define SYS_SEM_DEFINE(name, initial_count, limit)                                                 \
    struct sys_sem name = {Z_SEM_INITIALIZER(name, initial_count, limit)}
#define sys_sem_init(sem, initial_count, limit) k_sem_init(&(sem)->kernel_sem, initial_count, limit)
#define sys_sem_count_get(sem) k_sem_count_get(&(sem)->kernel_sem)

static __inline__ int sys_sem_give(struct sys_sem *semsim_sem)
{
    k_sem_give(&semsim_sem->kernel_sem);
    return 0;
}

static __inline__ int sys_sem_take(struct sys_sem *semsim_sem, k_timeout_t timeout)
{
    return k_sem_take(&semsim_sem->kernel_sem, timeout) == 0 ? 0 : -ETIMEDOUT;
}

#endif
