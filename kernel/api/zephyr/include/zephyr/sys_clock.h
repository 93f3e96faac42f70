/* semsim's own header for the Zephyr 3.7 API: timeouts and units of time. */
#ifndef ZEPHYR_INCLUDE_SYS_CLOCK_H_
#define ZEPHYR_INCLUDE_SYS_CLOCK_H_

#include "autoconf.h"
#include "types.h"

#define NSEC_PER_USEC 1000U
#define NSEC_PER_MSEC 1000000U
#define NSEC_PER_SEC 1000000000U
#define USEC_PER_MSEC 1000U
#define USEC_PER_SEC 1000000U
#define MSEC_PER_SEC 1000U
#define SEC_PER_MIN 60U
#define MIN_PER_HOUR 60U

typedef int64_t k_ticks_t;

/* From 0 up it is relative, -1 is for ever, and below that it counts down from tick 0 at -2. */
typedef struct {
    k_ticks_t ticks;
} k_timeout_t;

#define SEMSIM_HZ CONFIG_SYS_CLOCK_TICKS_PER_SEC
#define SEMSIM_CYCLE_HZ CONFIG_SYS_CLOCK_HW_CYCLES_PER_SEC

/* Whole seconds are set apart so that nothing overflows. `up` is 1 to round up. */
#define SEMSIM_SCALED(t, from, to, up)                                                             \
    ((t) / (from) * (to) + ((t) % (from) * (to) + (up) * ((from)-1)) / (from))

static __inline__ int64_t semsim_zephyr_scale(int64_t semsim_time, int64_t semsim_from,
                                              int64_t semsim_to, int semsim_up)
{
    return semsim_time > 0 ? SEMSIM_SCALED(semsim_time, semsim_from, semsim_to, semsim_up) : 0;
}

/* A constant stays one, and anything else is evaluated once. */
#define SEMSIM_SCALE(t, from, to, up)                                                              \
    (__builtin_constant_p(t)                                                                       \
         ? ((int64_t)(t) > 0 ? SEMSIM_SCALED((int64_t)(t), from, to, (int64_t)(up)) : 0)           \
         : semsim_zephyr_scale((int64_t)(t), from, to, up))

#define k_ms_to_ticks_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000, SEMSIM_HZ, 1))
#define k_ms_to_ticks_floor64(t) ((uint64_t)SEMSIM_SCALE(t, 1000, SEMSIM_HZ, 0))
#define k_us_to_ticks_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000, SEMSIM_HZ, 1))
#define k_ns_to_ticks_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_HZ, 1))
#define k_cyc_to_ticks_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, SEMSIM_HZ, 1))
#define k_ticks_to_ms_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000, 0))
#define k_ticks_to_us_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000, 0))
#define k_cyc_to_ms_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000, 0))
#define k_cyc_to_us_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000, 0))
#define k_cyc_to_ns_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000000, 0))
#define k_ms_to_ticks_ceil32(t) ((uint32_t)k_ms_to_ticks_ceil64(t))
#define k_ms_to_ticks_floor32(t) ((uint32_t)k_ms_to_ticks_floor64(t))
#define k_us_to_ticks_ceil32(t) ((uint32_t)k_us_to_ticks_ceil64(t))
#define k_ticks_to_ms_floor32(t) ((uint32_t)k_ticks_to_ms_floor64(t))
#define k_ticks_to_us_floor32(t) ((uint32_t)k_ticks_to_us_floor64(t))
#define k_cyc_to_ms_floor32(t) ((uint32_t)k_cyc_to_ms_floor64(t))
#define k_cyc_to_us_floor32(t) ((uint32_t)k_cyc_to_us_floor64(t))
#define sys_clock_hw_cycles_per_sec() SEMSIM_CYCLE_HZ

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
