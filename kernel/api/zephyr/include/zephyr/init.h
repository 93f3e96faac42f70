/* semsim's own header for the Zephyr 3.7 API: functions that run before main, in its thread. */
#ifndef ZEPHYR_INCLUDE_INIT_H_
#define ZEPHYR_INCLUDE_INIT_H_

#include "kernel.h"

#define SEMSIM_LEVEL_EARLY 0
#define SEMSIM_LEVEL_PRE_KERNEL_1 100
#define SEMSIM_LEVEL_PRE_KERNEL_2 200
#define SEMSIM_LEVEL_POST_KERNEL 300
#define SEMSIM_LEVEL_APPLICATION 400

#ifdef __cplusplus
extern "C" {
#endif

void semsim_zephyr_add_init(int, const char *, int (*)(void));

#ifdef __cplusplus
}
#endif

#define SYS_INIT(function, level, priority)                                                        \
    __attribute__((__constructor__)) static void semsim_add_##function(void)                       \
    {                                                                                              \
        semsim_zephyr_add_init(SEMSIM_LEVEL_##level + (priority), #function, function);            \
    }                                                                                              \
    struct semsim_semicolon

#endif
