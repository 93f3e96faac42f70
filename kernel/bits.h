// A set of small numbers, 32 to a word.
#ifndef KERNEL_BITS_H
#define KERNEL_BITS_H

#include <stdbool.h>
#include <stdint.h>

static inline bool bits_has(const uint32_t *words, uint32_t number)
{
    return words[number / 32] >> number % 32 & 1;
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
