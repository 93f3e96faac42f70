/* semsim's own header for the Zephyr 3.7 API: atomic variables. Each change returns the old value.
 */
#ifndef ZEPHYR_INCLUDE_SYS_ATOMIC_H_
#define ZEPHYR_INCLUDE_SYS_ATOMIC_H_

typedef long atomic_t;
typedef atomic_t atomic_val_t;

#define ATOMIC_INIT(value) (value)
#define atomic_get(target) __atomic_load_n(target, __ATOMIC_SEQ_CST)
#define atomic_set(target, value) __atomic_exchange_n(target, value, __ATOMIC_SEQ_CST)
#define atomic_add(target, value) __atomic_fetch_add(target, value, __ATOMIC_SEQ_CST)
#define atomic_sub(target, value) __atomic_fetch_sub(target, value, __ATOMIC_SEQ_CST)
#define atomic_or(target, value) __atomic_fetch_or(target, value, __ATOMIC_SEQ_CST)
#define atomic_and(target, value) __atomic_fetch_and(target, value, __ATOMIC_SEQ_CST)
#define atomic_cas(target, old, value) __sync_bool_compare_and_swap(target, old, value)
#define atomic_inc(target) atomic_add(target, 1)
#define atomic_dec(target) atomic_sub(target, 1)
#define atomic_clear(target) atomic_set(target, 0)

#endif
