/* semsim's own header for the Zephyr 3.7 API: the macros that most programs use. */
#ifndef ZEPHYR_INCLUDE_SYS_UTIL_H_
#define ZEPHYR_INCLUDE_SYS_UTIL_H_

#include "../autoconf.h"
#include "../types.h"

#define ARG_UNUSED(x) (void)(x)
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define BIT(n) (1UL << (n))
#define CODE_UNREACHABLE __builtin_unreachable()
#define DIV_ROUND_UP(n, d) (((n) + (d)-1) / (d))
#define INT_TO_POINTER(x) ((void *)(intptr_t)(x))
#define POINTER_TO_INT(x) ((intptr_t)(x))
#define POINTER_TO_UINT(x) ((uintptr_t)(x))
#define UINT_TO_POINTER(x) ((void *)(uintptr_t)(x))
#define STRINGIFY(x) SEMSIM_STRING(x)

#define BIT64(n) ((uint64_t)1 << (n))
#define BIT_MASK(n) (BIT(n) - 1UL)
#define BIT64_MASK(n) (BIT64(n) - 1)
#define BITS_PER_LONG (__CHAR_BIT__ * __SIZEOF_LONG__)

#define GENMASK(high, low) (~0UL << (low) & ~0UL >> (BITS_PER_LONG - 1 - (high)))
#define LSB_GET(value) ((value) & -(value))
#define FIELD_GET(mask, value) (((value) & (mask)) / LSB_GET(mask))
#define FIELD_PREP(mask, value) (((value)*LSB_GET(mask)) & (mask))
#define WRITE_BIT(variable, bit, set)                                                              \
    ((variable) = (set) ? (variable) | BIT(bit) : (variable) & ~BIT(bit))
#define IS_BIT_SET(value, bit) (((value) >> (bit)&1) != 0)
#define IS_POWER_OF_TWO(x) ((x) != 0 && ((x) & ((x)-1)) == 0)
#define IN_RANGE(value, low, high) ((value) >= (low) && (value) <= (high))
#define ROUND_UP(x, align) (DIV_ROUND_UP((unsigned long)(x), (unsigned long)(align)) * (align))
#define ROUND_DOWN(x, align) ((unsigned long)(x) / (unsigned long)(align) * (align))
#define KB(x) ((size_t)(x) << 10)
#define MB(x) (KB(x) << 10)
#define KHZ(x) ((x)*1000)
#define MHZ(x) (KHZ(x) * 1000)
#define ARRAY_INDEX(array, element) ((element) - (array))
#define ARRAY_FOR_EACH(array, index) for (size_t index = 0; (index) < ARRAY_SIZE(array); (index)++)
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define ARRAY_FOR_EACH_PTR(array, element)                                                         \
    for (__typeof__(*(array)) *element = (array); (element) < (array) + ARRAY_SIZE(array);         \
         (element)++)
/* NOLINTEND(bugprone-macro-parentheses) */
#define ALWAYS_INLINE __inline__ __attribute__((__always_inline__))
#define FUNC_NORETURN __attribute__((__noreturn__))
#define compiler_barrier() __asm__ __volatile__("" ::: "memory")

#ifndef likely
#define likely(x) __builtin_expect(!!(x), 1)
#endif
#ifndef unlikely
#define unlikely(x) __builtin_expect(!!(x), 0)
#endif
#ifndef __weak
#define __weak __attribute__((__weak__))
#endif
#ifndef __used
#define __used __attribute__((__used__))
#endif
#ifndef __noinline
#define __noinline __attribute__((__noinline__))
#endif
#ifndef __fallthrough
#define __fallthrough __attribute__((__fallthrough__))
#endif
#ifndef CONTAINER_OF
#define CONTAINER_OF(pointer, type, field)                                                         \
    ((type *)(void *)((char *)(pointer)-offsetof(type, field)))
#endif
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef MAX
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#ifndef CLAMP
#define CLAMP(value, low, high) ((value) <= (low) ? (low) : MIN(value, high))
#endif
#ifndef __aligned
#define __aligned(bytes) __attribute__((__aligned__(bytes)))
#endif
#ifndef __packed
#define __packed __attribute__((__packed__))
#endif
#ifndef __maybe_unused
#define __maybe_unused __attribute__((__unused__))
#endif

#ifdef __cplusplus
#define BUILD_ASSERT(condition, ...) static_assert(condition, "" __VA_ARGS__)
#else
#define BUILD_ASSERT(condition, ...) __extension__ _Static_assert(condition, "" __VA_ARGS__)
#endif

/* 1 for an option defined as 1, whose marker brings in a comma, and 0 for any other. */
#define SEMSIM_MARKER_1 ,
#define SEMSIM_SECOND_OF(first, second, ...) second
/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define SEMSIM_SPLIT(words) SEMSIM_SECOND_OF(words 1, 0, 0)
#define SEMSIM_MARK(value) SEMSIM_SPLIT(SEMSIM_MARKER_##value)
#define IS_ENABLED(option) SEMSIM_MARK(option)

#endif
