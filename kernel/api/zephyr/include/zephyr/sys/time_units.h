/* semsim's own header for the Zephyr 3.7 API: conversions between units of time. */
#ifndef ZEPHYR_INCLUDE_TIME_UNITS_H_
#define ZEPHYR_INCLUDE_TIME_UNITS_H_

#include "../autoconf.h"
#include "../types.h"

#define SEMSIM_HZ CONFIG_SYS_CLOCK_TICKS_PER_SEC
#define SEMSIM_CYCLE_HZ CONFIG_SYS_CLOCK_HW_CYCLES_PER_SEC
#define sys_clock_hw_cycles_per_sec() SEMSIM_CYCLE_HZ

/* Whole seconds are set apart so that nothing overflows. `up` is 0 to round down, 1 to round up
 * and 2 for the nearest. */
#define SEMSIM_SCALED(t, from, to, up)                                                             \
    ((t) / (from) * (to) +                                                                         \
     ((t) % (from) * (to) + (up) % 2 * ((from)-1) + (up) / 2 * ((from) / 2)) / (from))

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

#define k_ms_to_cyc_floor32(t) ((uint32_t)SEMSIM_SCALE(t, 1000, SEMSIM_CYCLE_HZ, 0))
#define k_ms_to_cyc_floor64(t) ((uint64_t)SEMSIM_SCALE(t, 1000, SEMSIM_CYCLE_HZ, 0))
#define k_ms_to_cyc_near32(t) ((uint32_t)SEMSIM_SCALE(t, 1000, SEMSIM_CYCLE_HZ, 2))
#define k_ms_to_cyc_near64(t) ((uint64_t)SEMSIM_SCALE(t, 1000, SEMSIM_CYCLE_HZ, 2))
#define k_ms_to_cyc_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, 1000, SEMSIM_CYCLE_HZ, 1))
#define k_ms_to_cyc_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000, SEMSIM_CYCLE_HZ, 1))
#define k_ms_to_ticks_floor32(t) ((uint32_t)SEMSIM_SCALE(t, 1000, SEMSIM_HZ, 0))
#define k_ms_to_ticks_floor64(t) ((uint64_t)SEMSIM_SCALE(t, 1000, SEMSIM_HZ, 0))
#define k_ms_to_ticks_near32(t) ((uint32_t)SEMSIM_SCALE(t, 1000, SEMSIM_HZ, 2))
#define k_ms_to_ticks_near64(t) ((uint64_t)SEMSIM_SCALE(t, 1000, SEMSIM_HZ, 2))
#define k_ms_to_ticks_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, 1000, SEMSIM_HZ, 1))
#define k_ms_to_ticks_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000, SEMSIM_HZ, 1))

#define k_us_to_cyc_floor32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000, SEMSIM_CYCLE_HZ, 0))
#define k_us_to_cyc_floor64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000, SEMSIM_CYCLE_HZ, 0))
#define k_us_to_cyc_near32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000, SEMSIM_CYCLE_HZ, 2))
#define k_us_to_cyc_near64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000, SEMSIM_CYCLE_HZ, 2))
#define k_us_to_cyc_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000, SEMSIM_CYCLE_HZ, 1))
#define k_us_to_cyc_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000, SEMSIM_CYCLE_HZ, 1))
#define k_us_to_ticks_floor32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000, SEMSIM_HZ, 0))
#define k_us_to_ticks_floor64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000, SEMSIM_HZ, 0))
#define k_us_to_ticks_near32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000, SEMSIM_HZ, 2))
#define k_us_to_ticks_near64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000, SEMSIM_HZ, 2))
#define k_us_to_ticks_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000, SEMSIM_HZ, 1))
#define k_us_to_ticks_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000, SEMSIM_HZ, 1))

#define k_ns_to_cyc_floor32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_CYCLE_HZ, 0))
#define k_ns_to_cyc_floor64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_CYCLE_HZ, 0))
#define k_ns_to_cyc_near32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_CYCLE_HZ, 2))
#define k_ns_to_cyc_near64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_CYCLE_HZ, 2))
#define k_ns_to_cyc_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_CYCLE_HZ, 1))
#define k_ns_to_cyc_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_CYCLE_HZ, 1))
#define k_ns_to_ticks_floor32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_HZ, 0))
#define k_ns_to_ticks_floor64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_HZ, 0))
#define k_ns_to_ticks_near32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_HZ, 2))
#define k_ns_to_ticks_near64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_HZ, 2))
#define k_ns_to_ticks_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_HZ, 1))
#define k_ns_to_ticks_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, 1000000000, SEMSIM_HZ, 1))

#define k_cyc_to_ms_floor32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000, 0))
#define k_cyc_to_ms_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000, 0))
#define k_cyc_to_ms_near32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000, 2))
#define k_cyc_to_ms_near64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000, 2))
#define k_cyc_to_ms_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000, 1))
#define k_cyc_to_ms_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000, 1))
#define k_cyc_to_us_floor32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000, 0))
#define k_cyc_to_us_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000, 0))
#define k_cyc_to_us_near32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000, 2))
#define k_cyc_to_us_near64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000, 2))
#define k_cyc_to_us_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000, 1))
#define k_cyc_to_us_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000, 1))
#define k_cyc_to_ns_floor32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000000, 0))
#define k_cyc_to_ns_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000000, 0))
#define k_cyc_to_ns_near32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000000, 2))
#define k_cyc_to_ns_near64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000000, 2))
#define k_cyc_to_ns_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000000, 1))
#define k_cyc_to_ns_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, 1000000000, 1))
#define k_cyc_to_ticks_floor32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, SEMSIM_HZ, 0))
#define k_cyc_to_ticks_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, SEMSIM_HZ, 0))
#define k_cyc_to_ticks_near32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, SEMSIM_HZ, 2))
#define k_cyc_to_ticks_near64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, SEMSIM_HZ, 2))
#define k_cyc_to_ticks_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, SEMSIM_HZ, 1))
#define k_cyc_to_ticks_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_CYCLE_HZ, SEMSIM_HZ, 1))

#define k_ticks_to_ms_floor32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000, 0))
#define k_ticks_to_ms_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000, 0))
#define k_ticks_to_ms_near32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000, 2))
#define k_ticks_to_ms_near64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000, 2))
#define k_ticks_to_ms_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000, 1))
#define k_ticks_to_ms_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000, 1))
#define k_ticks_to_us_floor32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000, 0))
#define k_ticks_to_us_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000, 0))
#define k_ticks_to_us_near32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000, 2))
#define k_ticks_to_us_near64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000, 2))
#define k_ticks_to_us_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000, 1))
#define k_ticks_to_us_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000, 1))
#define k_ticks_to_ns_floor32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000000, 0))
#define k_ticks_to_ns_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000000, 0))
#define k_ticks_to_ns_near32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000000, 2))
#define k_ticks_to_ns_near64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000000, 2))
#define k_ticks_to_ns_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000000, 1))
#define k_ticks_to_ns_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, 1000000000, 1))
#define k_ticks_to_cyc_floor32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, SEMSIM_CYCLE_HZ, 0))
#define k_ticks_to_cyc_floor64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, SEMSIM_CYCLE_HZ, 0))
#define k_ticks_to_cyc_near32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, SEMSIM_CYCLE_HZ, 2))
#define k_ticks_to_cyc_near64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, SEMSIM_CYCLE_HZ, 2))
#define k_ticks_to_cyc_ceil32(t) ((uint32_t)SEMSIM_SCALE(t, SEMSIM_HZ, SEMSIM_CYCLE_HZ, 1))
#define k_ticks_to_cyc_ceil64(t) ((uint64_t)SEMSIM_SCALE(t, SEMSIM_HZ, SEMSIM_CYCLE_HZ, 1))

#endif
