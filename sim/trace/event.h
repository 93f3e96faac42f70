// What happens in a run. Everything that semsim reports or draws is made from these.
#ifndef SIM_TRACE_EVENT_H
#define SIM_TRACE_EVENT_H

#include "kernel/observer.h"
#include "sim/support/times.h"

enum {
    NONE = -1
}; // in place of an actor, a semaphore, a step or a count

// A board's events say a little more:
// - EVENT_RUN with no actor has `detail` 1 if it is not known who runs.
// - EVENT_RUN, EVENT_GAP and EVENT_END have the ticks since the last of them, which are not told
// one
//   by one: `number` of them took `value` ns from whoever had the CPU. other: their interrupt.
// - EVENT_RUN, EVENT_WAKE and EVENT_TIMEOUT have `op` 1 while the kernel is on its way to a switch.
// - EVENT_SLEEP has `op` 1 if what the task waits for is not known. Its `value`, and that of
//   EVENT_BLOCK, may be TIME_UNKNOWN.
//
// Each kind uses the fields named beside it. Unused indexes are NONE and the other fields 0.
typedef enum {
    EVENT_CREATE, // actor or object, which the declarations already hold
    EVENT_UPDATE, // object: the declarations have a new name or role for it (C programs only)
    EVENT_RUN,    // actor gets the CPU; NONE is idle

    // A call takes effect. `number` is then the count, or how deeply a mutex is held.
    // A take's `value` is 1 if the call had a time limit, and 0 if it would wait forever. Its
    // `detail` is 1 if it drains a signal: it would not wait, and a wait for that has timed out.
    EVENT_TAKE,   // actor, object, number, step; other: who handed it over, or NONE
    EVENT_GIVE,   // actor, object, number, step; detail: kernel_result. Before any handing over
    EVENT_RESET,  // actor, object, number, step
    EVENT_DELETE, // actor, object, step
    EVENT_RETURN, // actor, op, object, step; detail: kernel_result; number: the count or NONE

    // A call on an object that is no semaphore takes effect or fails. actor, object; op:
    // object_use; detail: kernel_result; number: what it then holds. If that is a word of bits,
    // `value` is the word, and `number` is 1 if any is set.
    EVENT_USE,

    // actor waits for object; detail: wait_purpose; step; value: when it times out, or TIME_NEVER;
    // other: the mutex whose ceiling blocks it and in whose queue it stands, or NONE; number: its
    // place there, from 0
    EVENT_BLOCK,
    EVENT_REQUEUE, // a waiting actor moves: object, other and number as for EVENT_BLOCK
    EVENT_TIMEOUT, // actor's wait for object ran out, and it is ready
    // actor, step; detail: sleep_reason; value: until when, or TIME_NEVER; other: whom it joins
    EVENT_SLEEP,
    EVENT_WAKE,  // actor is ready; detail: wake_reason; object and other (by whom), or NONE
    EVENT_YIELD, // actor, step
    EVENT_EXIT,  // actor, a task, has ended

    // actor's effective priority goes from `value` to `number`; detail: priority_cause;
    // other: because of which actor, object: over which mutex, either or both NONE
    EVENT_PRIORITY,
    EVENT_BASE, // actor's base priority goes from `value` to `number`; other: who set it

    // actor, step: the ends of its outermost critical section, and of its outermost scheduler lock.
    // Either holds others back only while that actor has the CPU.
    EVENT_MASK,
    EVENT_UNMASK,
    EVENT_LOCK_SCHEDULER,
    EVENT_UNLOCK_SCHEDULER,

    // A call on the task `actor`, before its effects. other: the caller, or NONE; step: the
    // caller's; `value` is 1 if it changes nothing. A task that ends itself has no EVENT_KILL.
    EVENT_SUSPEND,
    EVENT_RESUME,
    EVENT_KILL,

    // `value` is the job's number, from 0.
    EVENT_RELEASE,  // actor, value. A late periodic task has several jobs open; the oldest runs
    EVENT_COMPLETE, // actor, value
    EVENT_WITHDRAW, // actor, value: the task had not got past its wait, so that was no job
    EVENT_MISS,     // actor, value: now is its deadline

    EVENT_RAISE, // actor, an interrupt, is pending
    EVENT_LOST,  // actor was raised while still pending

    // actor closed it; number: index into the declarations' deadlocks; value: when it formed, or
    // TIME_NEVER if that is now
    EVENT_DEADLOCK,
    // Just before the end, what the source knows of actor's wait and the events do not show.
    // detail: hang_kind; other, value and object: the cause, is_spent and barrier of a `hang`
    EVENT_VERDICT,
    EVENT_FAULT, // actor, object and step where known; see fault_rule in the declarations
    EVENT_END,   // detail: end_reason

    // Of a C program. `number` is an index into the declarations' texts.
    EVENT_MARK, // actor or NONE, step; detail: mark_kind; number: its text; value: a pin's level
    // actor, at step, overwrote what `other` had written at the step `value` or NONE;
    // number: the variable
    EVENT_LOST_UPDATE,

    // Of a board. Packets were lost: all that was known of tasks and objects is forgotten, and so
    // is who runs. A task is known again from its next EVENT_WAKE, which is a WAKE_START.
    EVENT_GAP,
    EVENT_UNKNOWN, // object: its holders and its count are no longer known
    EVENT_KIND_COUNT
} event_kind;

typedef enum {
    OP_TAKE,
    OP_GIVE,
    OP_RESET,
    OP_DELETE,
    OP_COUNT
} event_op;

typedef enum {
    MARK_NOTE, // from semsim_mark
    MARK_PRINT,
    MARK_PIN, // the text is the pin's name
    MARK_KIND_COUNT
} mark_kind;

typedef enum {
    HANG_NONE,
    HANG_STUCK,
    HANG_PROBABLY_STUCK,
    HANG_KIND_COUNT
} hang_kind;

typedef enum {
    END_DURATION,
    END_FINISHED,
    END_DEADLOCK,
    END_FAULT,
    END_STOPPED,
    END_INTERRUPTED,
    END_CUT_SHORT, // made up by the reader for a trace that has no last line
    END_RECORDING, // a board runs on after it
    END_REASON_COUNT
} end_reason;

// Whether the last state would last forever.
static inline bool end_is_at_rest(end_reason reason)
{
    return reason == END_FINISHED || reason == END_DEADLOCK;
}

// Priorities are in the file's own numbering: compare them through urgency_of.
typedef struct {
    int64_t t_ns;
    int64_t value;
    int32_t actor, object, other, step; // indexes into the declarations
    int32_t number;
    uint8_t kind, op, detail;
} event;

// The trace reader refuses an event of any other kind that has no actor.
static inline bool event_may_lack_actor(event_kind kind)
{
    return kind == EVENT_CREATE || kind == EVENT_UPDATE || kind == EVENT_RUN || kind == EVENT_GAP ||
           kind == EVENT_UNKNOWN || kind == EVENT_MARK || kind == EVENT_FAULT || kind == EVENT_END;
}

static inline event event_make(event_kind kind, int64_t t_ns, int32_t actor, int32_t object)
{
    return (event){.t_ns = t_ns,
                   .kind = (uint8_t)kind,
                   .actor = actor,
                   .object = object,
                   .other = NONE,
                   .step = NONE};
}

#endif
