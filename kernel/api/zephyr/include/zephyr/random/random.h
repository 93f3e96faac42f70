/* semsim's own header for the Zephyr 3.7 API: random numbers, the same ones on every run. */
#ifndef ZEPHYR_INCLUDE_RANDOM_RANDOM_H_
#define ZEPHYR_INCLUDE_RANDOM_RANDOM_H_

#include "../kernel.h"

#ifdef __cplusplus
extern "C" {
#endif

uint32_t sys_rand32_get(void);

#ifdef __cplusplus
}
#endif

#endif
