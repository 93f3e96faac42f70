// What a kernel offers and how it counts, so that no other code has to ask which kernel it is.
#ifndef KERNEL_TRAITS_H
#define KERNEL_TRAITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    RESULT_OK,
    RESULT_BUSY,
    RESULT_TIMEOUT,
    RESULT_FULL,
    RESULT_NOT_OWNER,
    RESULT_RESET,
    RESULT_DELETED,
    RESULT_ABORTED, // another task cut the wait short; only the C APIs can
    RESULT_COUNT
} kernel_result;

typedef enum {
    SEMAPHORE_BINARY,
    SEMAPHORE_COUNTING,
    SEMAPHORE_MUTEX,
    SEMAPHORE_RECURSIVE_MUTEX,
    SEMAPHORE_KIND_COUNT,

    // The objects that only borrow a semaphore's wait queue: see kernel/objects/object.h.
    OBJECT_QUEUE = SEMAPHORE_KIND_COUNT,
    OBJECT_QUEUE_SET,
    OBJECT_MAILBOX,
    OBJECT_FIFO,
    OBJECT_LIFO,
    OBJECT_STACK, // the last that counts items
    OBJECT_STREAM_BUFFER,
    OBJECT_MESSAGE_BUFFER,
    OBJECT_FLAGS,
    OBJECT_NOTIFICATION,
    OBJECT_CONDITION,
    OBJECT_POLL,
    OBJECT_POLL_SIGNAL,
    OBJECT_WORK_QUEUE,
    OBJECT_WORK_ITEM,
    OBJECT_TIMER,
    OBJECT_KIND_COUNT
} semaphore_kind;

typedef enum {
    PROTOCOL_NONE,
    PROTOCOL_INHERIT,
    PROTOCOL_CEILING,
    PROTOCOL_IMMEDIATE_CEILING,
    PROTOCOL_NON_PREEMPTIVE,
    PROTOCOL_COUNT
} kernel_protocol;

typedef struct {
    const char *name;    // as in a scenario: "rtthread"
    const char *title;   // as its makers write it: "RT-Thread"
    const char *follows; // the upstream version, or NULL
    bool smallest_is_urgent;
    uint32_t default_slice_ticks;
    uint32_t extra_wait_ticks; // added to every sleep and timeout
    bool has_protocols;
    bool has_fifo;
    bool has_ceilings;
    bool has_cooperative;
    bool has_negative_priorities;
    bool has_slice_length; // otherwise slicing is only on or off
    bool has_reset_value;
    bool has_delete;
    bool has_manual_yield;       // an ISR must ask for the switch, and can forget to
    bool plain_mutex_nests;      // otherwise its holder waits on itself
    bool inheritance_chains;     // a boost is passed on to whoever the holder waits for
    bool inheritance_recomputes; // a boost ends exactly when its reason does
    bool mutex_is_handed_over;   // otherwise a woken waiter tries again
    bool semaphore_is_handed_over;
    bool queue_is_handed_over;
    bool flags_wake_last_first;
    bool loses_masked_ticks; // of those that come while interrupts are masked, it counts one
    bool waits_in_sections;  // a task that waits takes its mask or scheduler lock with it
    bool defers_masked_stop; // a sleep or a suspend of itself there takes effect at the unmask
    bool defers_own_suspend; // to the end of either kind of section
    bool defers_masked_wake; // a task woken under a mask may not run until the next tick
    bool resume_ends_any_wait;
    bool lock_forbids_timeouts; // under a scheduler lock, even in a take that need not wait
    bool lock_forbids_mutexes;  // likewise, even a free one
} kernel_traits;

enum {
    KERNEL_TEXTBOOK = 0, // the default
    KERNEL_COUNT = 4
};

// Any context. NULL from KERNEL_COUNT on.
const kernel_traits *kernel_traits_at(size_t index);

static inline bool kernel_minds_ceilings(const kernel_traits *traits, kernel_protocol protocol)
{
    if (!traits->has_protocols)
        return traits->has_ceilings;
    return protocol == PROTOCOL_CEILING || protocol == PROTOCOL_IMMEDIATE_CEILING;
}

static inline bool semaphore_kind_is_mutex(semaphore_kind kind)
{
    return kind == SEMAPHORE_MUTEX || kind == SEMAPHORE_RECURSIVE_MUTEX;
}

static inline bool semaphore_kind_is_object(semaphore_kind kind)
{
    return kind >= SEMAPHORE_KIND_COUNT;
}

// Whether its count is a word of bits.
static inline bool object_kind_holds_word(semaphore_kind kind)
{
    return kind == OBJECT_FLAGS || kind == OBJECT_NOTIFICATION;
}

#endif
