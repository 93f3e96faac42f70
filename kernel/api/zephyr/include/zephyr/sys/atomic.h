/* semsim's own header for the Zephyr 3.7 API: atomic variables. Each change returns the old value.
 */
#ifndef ZEPHYR_INCLUDE_SYS_ATOMIC_H_
#define ZEPHYR_INCLUDE_SYS_ATOMIC_H_

#include "util.h"

typedef long atomic_t;
typedef void *atomic_ptr_t;
typedef atomic_t atomic_val_t;

#define ATOMIC_INIT(value) (value)
#define atomic_get(target) __atomic_load_n(target, __ATOMIC_SEQ_CST)
#define atomic_set(target, value) __atomic_exchange_n(target, value, __ATOMIC_SEQ_CST)
#define atomic_add(target, value) __atomic_fetch_add(target, value, __ATOMIC_SEQ_CST)
#define atomic_sub(target, value) __atomic_fetch_sub(target, value, __ATOMIC_SEQ_CST)
#define atomic_or(target, value) __atomic_fetch_or(target, value, __ATOMIC_SEQ_CST)
#define atomic_and(target, value) __atomic_fetch_and(target, value, __ATOMIC_SEQ_CST)
#define atomic_xor(target, value) __atomic_fetch_xor(target, value, __ATOMIC_SEQ_CST)
#define atomic_nand(target, value) __atomic_fetch_nand(target, value, __ATOMIC_SEQ_CST)
#define atomic_cas(target, old, value) __sync_bool_compare_and_swap(target, old, value)
#define atomic_inc(target) atomic_add(target, 1)
#define atomic_dec(target) atomic_sub(target, 1)
#define atomic_clear(target) atomic_set(target, 0)

#define ATOMIC_PTR_INIT(value) (value)
#define atomic_ptr_get atomic_get
#define atomic_ptr_set atomic_set
#define atomic_ptr_cas atomic_cas
#define atomic_ptr_clear(target) atomic_set(target, NULL)

#define ATOMIC_BITS BITS_PER_LONG
#define ATOMIC_MASK(bit) ((atomic_val_t)BIT((bit) % ATOMIC_BITS))
#define ATOMIC_ELEM(bits, bit) ((bits) + (bit) / ATOMIC_BITS)
#define ATOMIC_DEFINE(name, count) atomic_t name[DIV_ROUND_UP(count, ATOMIC_BITS)]

static __inline__ bool atomic_test_bit(const atomic_t *target, int bit)
{
    return (atomic_get(ATOMIC_ELEM(target, bit)) & ATOMIC_MASK(bit)) != 0;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it */
static __inline__ bool atomic_test_and_set_bit(atomic_t *target, int bit)
{
    return (atomic_or(ATOMIC_ELEM(target, bit), ATOMIC_MASK(bit)) & ATOMIC_MASK(bit)) != 0;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it */
static __inline__ bool atomic_test_and_clear_bit(atomic_t *target, int bit)
{
    return (atomic_and(ATOMIC_ELEM(target, bit), ~ATOMIC_MASK(bit)) & ATOMIC_MASK(bit)) != 0;
}

#define atomic_set_bit(target, bit) ((void)atomic_test_and_set_bit(target, bit))
#define atomic_clear_bit(target, bit) ((void)atomic_test_and_clear_bit(target, bit))
#define atomic_set_bit_to(target, bit, set)                                                        \
    ((set) ? atomic_set_bit(target, bit) : atomic_clear_bit(target, bit))

#endif
