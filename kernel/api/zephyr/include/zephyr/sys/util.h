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
#define SEMSIM_STRING(x) #x
#define STRINGIFY(x) SEMSIM_STRING(x)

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
