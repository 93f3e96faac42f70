// The compiler calls these to copy and clear structures. Leave this file out if there is a libc.
#include <stddef.h>

// Volatile, so that the compiler cannot turn either loop into a call of the function itself.
void *memset(void *to, int value, size_t size)
{
    for (volatile unsigned char *at = to; size > 0; size--)
        *at++ = (unsigned char)value;
    return to;
}

void *memcpy(void *restrict to, const void *restrict from, size_t size)
{
    const unsigned char *next = from;
    for (volatile unsigned char *at = to; size > 0; size--)
        *at++ = *next++;
    return to;
}
