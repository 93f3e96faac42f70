// What a trace from a real board could not record, so that nothing is concluded from its absence.
#ifndef SIM_TRACE_RECORDING_H
#define SIM_TRACE_RECORDING_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    UNRECORDED_TIME,         // the clock never ran
    UNRECORDED_CLOCK,        // its rate is assumed
    UNRECORDED_SWITCHES,     // there is none, so no call has a caller
    UNRECORDED_OTHER_CORES,  // a task's state is known only while it runs on this one
    UNRECORDED_CALLS,        // there is no take or give
    UNRECORDED_WAITS,        // what a task waits for is inferred from how the wait ends
    UNRECORDED_TAKE_RESULTS, // they are inferred
    UNRECORDED_GIVE_RESULTS, // a lost give looks like a good one
    UNRECORDED_TIME_LIMITS,  // of takes
    UNRECORDED_BOOSTS,       // inheritance is assumed to follow the rule
    UNRECORDED_WAKES,        // a task may be ready before that is written
    UNRECORDED_PRIORITIES,   // of some tasks, which are inferred
    UNRECORDED_INTERRUPTS,   // their time counts as the task's
    UNRECORDED_TICK,         // its length is assumed
    UNRECORDED_COUNT
} unrecorded;

#define LACKS(what) (1U << UNRECORDED_##what)

// All zeroes is a simulated run, in which nothing is missing.
typedef struct {
    const char *recorder; // "SystemView, with the hooks of FreeRTOS 10"
    uint32_t lacks;       // a bit for each `unrecorded`
} recording_info;

static inline bool recording_lacks(const recording_info *recording, unrecorded what)
{
    return recording->lacks >> what & 1;
}

#endif
