/* semsim's own header for the RT-Thread 5 API: atomic variables. A change returns the old value. */
#ifndef __RT_ATOMIC_H__
#define __RT_ATOMIC_H__

#include "rtdef.h"

#define rt_atomic_load(ptr) __atomic_load_n(ptr, __ATOMIC_SEQ_CST)
#define rt_atomic_store(ptr, value) __atomic_store_n(ptr, value, __ATOMIC_SEQ_CST)
#define rt_atomic_exchange(ptr, value) __atomic_exchange_n(ptr, value, __ATOMIC_SEQ_CST)
#define rt_atomic_add(ptr, value) __atomic_fetch_add(ptr, value, __ATOMIC_SEQ_CST)
#define rt_atomic_sub(ptr, value) __atomic_fetch_sub(ptr, value, __ATOMIC_SEQ_CST)
#define rt_atomic_and(ptr, value) __atomic_fetch_and(ptr, value, __ATOMIC_SEQ_CST)
#define rt_atomic_or(ptr, value) __atomic_fetch_or(ptr, value, __ATOMIC_SEQ_CST)
#define rt_atomic_xor(ptr, value) __atomic_fetch_xor(ptr, value, __ATOMIC_SEQ_CST)
#define rt_atomic_flag_clear(ptr) rt_atomic_store(ptr, 0)
#define rt_atomic_flag_test_and_set(ptr) rt_atomic_exchange(ptr, 1)
#define rt_atomic_compare_exchange_strong(ptr, expected, desired)                                  \
    __atomic_compare_exchange_n(ptr, expected, desired, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)
#define rt_atomic_dec_and_test(ptr) (rt_atomic_sub(ptr, 1) == 1)
#define rt_atomic_add_unless(ptr, value, unless)                                                   \
    (rt_atomic_fetch_add_unless(ptr, value, unless) != (unless))
#define rt_atomic_inc_not_zero(ptr) rt_atomic_add_unless(ptr, 1, 0)

/* NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it */
static __inline__ rt_atomic_t rt_atomic_fetch_add_unless(volatile rt_atomic_t *ptr,
                                                         rt_atomic_t value, rt_atomic_t unless)
{
    rt_atomic_t old = rt_atomic_load(ptr);
    while (old != unless && !rt_atomic_compare_exchange_strong(ptr, &old, old + value))
        continue;
    return old;
}

#endif
