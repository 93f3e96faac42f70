// A set of small numbers, 32 to a word.
#ifndef KERNEL_BITS_H
#define KERNEL_BITS_H

#include <stdbool.h>
#include <stdint.h>

// The largest number in a word that is not 0.
static inline int32_t bits_highest(uint32_t word)
{
    return 31 - __builtin_clz(word);
}

static inline void bits_add(uint32_t *words, uint32_t number)
{
    words[number / 32] |= UINT32_C(1) << number % 32;
}

static inline void bits_remove(uint32_t *words, uint32_t number)
{
    words[number / 32] &= ~(UINT32_C(1) << number % 32);
}

#endif
