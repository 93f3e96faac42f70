// What the stress image reads and writes. Fixed widths give them one layout on host and target.
#ifndef TESTS_TARGET_STRESS_H
#define TESTS_TARGET_STRESS_H

#include <stdint.h>

typedef struct {
    uint32_t kernel_index, seed, interrupts;
    uint32_t only_polls; // one task that never waits, so that a race can spoil nothing but counts
} stress_request;

typedef enum {
    STRESS_EVENTS, // counting; waited for with timeouts
    STRESS_FLAG,   // binary; waited for without
    STRESS_POOL,   // counting; whoever takes a token gives it back
    STRESS_LOCK,   // a mutex
    STRESS_SEMAPHORE_COUNT
} stress_semaphore;

// What the fast interrupt found on the stack of the code that it interrupted.
typedef enum {
    LANDED_OUTSIDE, // of the kernel
    LANDED_IN_CALL, // in a task's kernel call, before its mask or after
    LANDED_AT_UNMASK,
    LANDED_BLOCKING, // in port_pause: the task is half way through a call that waits
    LANDED_IN_SWITCH,
    LANDED_IN_TICK,
    LANDED_IN_HANDLER_CALL, // in a kernel call of the slower interrupt
    LANDED_COUNT
} stress_landing;

// Counted from the results that callers got. The tokens at the start count as given.
typedef struct {
    uint32_t given, taken, timeouts, left;
} stress_tally;

typedef struct {
    stress_tally tallies[STRESS_SEMAPHORE_COUNT];
    uint32_t landings[LANDED_COUNT];
    uint32_t lock_overlaps;    // a task found another in the critical section
    uint32_t unfinished_tasks; // of those that should have ended
    uint32_t boosted_tasks;    // still above their base at the end
    uint32_t unasked_switches; // on some behaviours each would cost an equal task its turn
    uint32_t most_stack_bytes; // of any task
} stress_report;

#endif
