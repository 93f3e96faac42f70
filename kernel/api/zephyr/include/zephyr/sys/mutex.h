/* semsim's own header for the Zephyr 3.7 API: sys_mutex, which with no user mode is a k_mutex. */
#ifndef ZEPHYR_INCLUDE_SYS_MUTEX_H_
#define ZEPHYR_INCLUDE_SYS_MUTEX_H_

#include "../kernel.h"

struct sys_mutex {
    struct k_mutex kernel_mutex;
};

#define SYS_MUTEX_DEFINE(name) struct sys_mutex name = {Z_MUTEX_INITIALIZER(name)}
#define sys_mutex_init(mutex) ((void)k_mutex_init(&(mutex)->kernel_mutex))
#define sys_mutex_lock(mutex, timeout) k_mutex_lock(&(mutex)->kernel_mutex, timeout)
#define sys_mutex_unlock(mutex) k_mutex_unlock(&(mutex)->kernel_mutex)

#endif
