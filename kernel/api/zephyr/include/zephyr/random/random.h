/* semsim's own header for the Zephyr 3.7 API: random numbers, the same ones on every run. */
#ifndef ZEPHYR_INCLUDE_RANDOM_RANDOM_H_
#define ZEPHYR_INCLUDE_RANDOM_RANDOM_H_

#include "../kernel.h"

#ifdef __cplusplus
extern "C" {
#endif

uint32_t sys_rand32_get(void);
void sys_rand_get(void *dst, size_t len);

#define sys_rand8_get() ((uint8_t)sys_rand32_get())
#define sys_rand16_get() ((uint16_t)sys_rand32_get())

#ifdef __cplusplus
}
#endif

#endif
