/* semsim's own header for the Zephyr 3.7 API: timeouts and units of time. */
#ifndef ZEPHYR_INCLUDE_SYS_CLOCK_H_
#define ZEPHYR_INCLUDE_SYS_CLOCK_H_

#include "sys/time_units.h"

#define NSEC_PER_USEC 1000U
#define NSEC_PER_MSEC 1000000U
#define NSEC_PER_SEC 1000000000U
#define USEC_PER_MSEC 1000U
#define USEC_PER_SEC 1000000U
#define MSEC_PER_SEC 1000U
#define SEC_PER_MIN 60U
#define MIN_PER_HOUR 60U

typedef int64_t k_ticks_t;

/* From 0 up it is relative, -1 is forever, and below that it counts down from tick 0 at -2. */
typedef struct {
    k_ticks_t ticks;
} k_timeout_t;

#define K_TICKS_FOREVER ((k_ticks_t)-1)
#define SYS_FOREVER_MS (-1)

#define K_TICKS(t) (__extension__(k_timeout_t){(k_ticks_t)(t)})
#define K_NO_WAIT K_TICKS(0)
#define K_FOREVER K_TICKS(K_TICKS_FOREVER)
#define K_CYC(t) K_TICKS(k_cyc_to_ticks_ceil64(t))
#define K_NSEC(t) K_TICKS(k_ns_to_ticks_ceil64(t))
#define K_USEC(t) K_TICKS(k_us_to_ticks_ceil64(t))
#define K_MSEC(t) K_TICKS(k_ms_to_ticks_ceil64(t))
#define K_SECONDS(t) K_MSEC((t) * (int64_t)1000)
#define K_MINUTES(t) K_SECONDS((t) * (int64_t)60)
#define K_HOURS(t) K_MINUTES((t) * (int64_t)60)
#define K_TIMEOUT_ABS_TICKS(t) K_TICKS(-2 - SEMSIM_SCALE(t, 1, 1, 0))
#define K_TIMEOUT_ABS_US(t) K_TICKS(-2 - (k_ticks_t)k_us_to_ticks_ceil64(t))
#define K_TIMEOUT_ABS_MS(t) K_TICKS(-2 - (k_ticks_t)k_ms_to_ticks_ceil64(t))
#define K_TIMEOUT_EQ(a, b) ((a).ticks == (b).ticks)
#define SYS_TIMEOUT_MS(ms) ((ms) == SYS_FOREVER_MS ? K_FOREVER : K_MSEC(ms))

#endif
