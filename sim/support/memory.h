// Allocation that never returns NULL: with no memory left, it says so and aborts.
#ifndef SIM_SUPPORT_MEMORY_H
#define SIM_SUPPORT_MEMORY_H

#include <stddef.h>

_Noreturn void memory_exhausted(void);

void *memory_zeroed(size_t count, size_t size);
char *memory_copy_text(const char *text);

// Returns `items` with room for at least `needed` of them. New room is zeroed.
void *memory_grow(void *items, size_t *capacity, size_t needed, size_t size);

// A growing array. All zeroes is an empty one; free(array.items) ends it.
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }

#define ARRAY_PUSH(array, ...)                                                                     \
    do {                                                                                           \
        if ((array).count == (array).capacity)                                                     \
            (array).items = memory_grow((array).items, &(array).capacity, (array).count + 1,       \
                                        sizeof(__typeof__(*(array).items)));                       \
        (array).items[(array).count] = (__VA_ARGS__);                                              \
        (array).count++;                                                                           \
    } while (0)

// Items that are added are zeroes, or what an earlier, longer use left there.
#define ARRAY_RESIZE(array, new_count)                                                             \
    do {                                                                                           \
        (array).count = (new_count);                                                               \
        (array).items = memory_grow((array).items, &(array).capacity, (array).count,               \
                                    sizeof(__typeof__(*(array).items)));                           \
    } while (0)

#define COUNT_OF(array) (sizeof(array) / sizeof(__typeof__((array)[0])))

#endif
