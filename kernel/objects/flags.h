// Event flags: a word of bits, for any or all of which tasks wait. The object's count is the word.
#ifndef KERNEL_OBJECTS_FLAGS_H
#define KERNEL_OBJECTS_FLAGS_H

#include "kernel/objects/object.h"

typedef struct {
    uint32_t bits;
    bool wants_all;
    bool clears;   // the wanted bits, when the wait succeeds
    uint32_t seen; // set by the wait: the whole word when it was decided, before any clearing
} flags_wish;

static inline bool flags_satisfy(uint32_t word, const flags_wish *wish)
{
    return wish->wants_all ? (word & wish->bits) == wish->bits : (word & wish->bits) != 0;
}

// Task, where it may block; ISR, if `timeout_ticks` is 0. It blocks once at most.
// OK; BUSY if it would have had to wait; TIMEOUT; RESET, DELETED or ABORTED if that ended the wait.
kernel_result flags_wait(kernel *k, kernel_semaphore *flags, flags_wish *wish,
                         int64_t timeout_ticks);

// Task or ISR; may switch. Clears, then sets. Every waiter is judged by the new word, and only then
// are the bits cleared that they ask to clear. Returns the word as it was before the call.
uint32_t flags_change(kernel *k, kernel_semaphore *flags, uint32_t to_clear, uint32_t to_set);

// Task; may switch. Every waiter's wait returns DELETED.
void flags_delete(kernel *k, kernel_semaphore *flags);

#endif
