// The functions that gcc and clang call from code that is compiled with -fsanitize=thread and
// -fsanitize-coverage=trace-pc.
#include "sim/source/firmware/hooks/hooks.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define SITE __builtin_return_address(0)

// The compilers choose the names, and the macros' arguments are types.
// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses)

void __sanitizer_cov_trace_pc(void)
{
    semsim_code_block(SITE);
}

void __tsan_init(void)
{
}

void __tsan_func_entry(void *caller)
{
    (void)caller;
}

void __tsan_func_exit(void)
{
}

#define ACCESS(name, kind, size)                                                                   \
    void __tsan_##name(void *address)                                                              \
    {                                                                                              \
        semsim_code_##kind(SITE, address, size);                                                   \
    }

#define ACCESSES(size)                                                                             \
    ACCESS(read##size, read, size)                                                                 \
    ACCESS(write##size, write, size)                                                               \
    ACCESS(unaligned_read##size, read, size)                                                       \
    ACCESS(unaligned_write##size, write, size)

ACCESSES(1)
ACCESSES(2)
ACCESSES(4)
ACCESSES(8)
ACCESSES(16)
ACCESS(vptr_read, read, sizeof(void *))
ACCESS(vptr_update, write, sizeof(void *))

void __tsan_read_range(void *address, size_t size)
{
    semsim_code_read(SITE, address, size);
}

void __tsan_write_range(void *address, size_t size)
{
    semsim_code_write(SITE, address, size);
}

void *__tsan_memmove(void *to, const void *from, size_t size)
{
    semsim_code_write(SITE, to, size);
    return memmove(to, from, size);
}

void *__tsan_memcpy(void *to, const void *from, size_t size)
    __attribute__((alias("__tsan_memmove")));

void *__tsan_memset(void *to, int byte, size_t size)
{
    semsim_code_write(SITE, to, size);
    return memset(to, byte, size);
}

// An atomic operation is done here. Nothing switches after its time is spent, so plain C will do.
// A last argument, the memory order, means nothing on one CPU.

#define ATOMIC_CHANGE(bits, type, name, result)                                                    \
    type __tsan_atomic##bits##_##name(type *target, type value)                                    \
    {                                                                                              \
        semsim_code_write(SITE, target, sizeof(type));                                             \
        type old = *target;                                                                        \
        *target = (type)(result);                                                                  \
        return old;                                                                                \
    }

#define ATOMIC_COMPARE(bits, type, name)                                                           \
    bool __tsan_atomic##bits##_##name(type *target, type *expected, type value)                    \
    {                                                                                              \
        semsim_code_write(SITE, target, sizeof(type));                                             \
        bool is_equal = *target == *expected;                                                      \
        *expected = *target;                                                                       \
        *target = is_equal ? value : *target;                                                      \
        return is_equal;                                                                           \
    }

#define ATOMICS(bits, type)                                                                        \
    type __tsan_atomic##bits##_load(const type *target)                                            \
    {                                                                                              \
        semsim_code_read(SITE, target, sizeof(type));                                              \
        return *target;                                                                            \
    }                                                                                              \
    type __tsan_atomic##bits##_compare_exchange_val(type *target, type expected, type value)       \
    {                                                                                              \
        semsim_code_write(SITE, target, sizeof(type));                                             \
        type old = *target;                                                                        \
        *target = old == expected ? value : old;                                                   \
        return old;                                                                                \
    }                                                                                              \
    ATOMIC_CHANGE(bits, type, store, value)                                                        \
    ATOMIC_CHANGE(bits, type, exchange, value)                                                     \
    ATOMIC_CHANGE(bits, type, fetch_add, old + value)                                              \
    ATOMIC_CHANGE(bits, type, fetch_sub, old - value)                                              \
    ATOMIC_CHANGE(bits, type, fetch_and, (old & value))                                            \
    ATOMIC_CHANGE(bits, type, fetch_or, old | value)                                               \
    ATOMIC_CHANGE(bits, type, fetch_xor, old ^ value)                                              \
    ATOMIC_CHANGE(bits, type, fetch_nand, ~(old & value))                                          \
    ATOMIC_COMPARE(bits, type, compare_exchange_strong)                                            \
    ATOMIC_COMPARE(bits, type, compare_exchange_weak)

ATOMICS(8, uint8_t)
ATOMICS(16, uint16_t)
ATOMICS(32, uint32_t)
ATOMICS(64, uint64_t)
ATOMICS(128, __uint128_t)

void __tsan_atomic_thread_fence(void)
{
}

void __tsan_atomic_signal_fence(void)
{
}

// NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses)
