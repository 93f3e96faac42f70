// What a packet says, in the same terms for every recorder. Unlike an event, a fact names no
// caller, and may lack its object or its result.
#ifndef SIM_SOURCE_BOARD_FACTS_H
#define SIM_SOURCE_BOARD_FACTS_H

#include "sim/trace/event.h"

#define TICKS_FOREVER UINT32_MAX

typedef enum {
    FACT_ENTER, // the interrupt `who`
    FACT_LEAVE, // the innermost interrupt
    FACT_LOSS,  // packets are missing from now on
    FACT_END,

    FACT_RUN,     // who, or NONE for idle. From waits.c: `has_stopped`, `object`, `value`
    FACT_READY,   // who
    FACT_STOP,    // who, or NONE for the caller, is no longer ready
    FACT_DELAY,   // the caller asks to sleep
    FACT_SUSPEND, // who, or NONE for the caller
    FACT_EXIT,    // who

    // Each has `who`. `value` is the new priority, if `has_value`.
    FACT_BASE,       // it is set
    FACT_PRIORITY,   // it changes, for a reason that is not given
    FACT_INHERIT,    // it may rise to the caller's
    FACT_DISINHERIT, // it may fall back

    FACT_CREATE, // object; `value` is its count, if `has_value`
    FACT_ASK,    // a take of object begins; `value`: its ticks. From waits.c: `gives_up`
    // The take of object, or for NONE the one that is open, ends with `result`. `value` is the
    // count after it if `has_value`, and else the ticks that are left.
    FACT_TAKEN,
    FACT_GIVE,  // object; result; `value` is the count after it, if `has_value`
    FACT_GIVEN, // the give that is open ends with `result`
    FACT_RESET, // object
    FACT_DELETE,
    FACT_OTHER_CALL,
} fact_kind;

// Beside those of kernel_result.
enum {
    RESULT_UNSEEN = RESULT_COUNT,
    RESULT_TO_COME, // in a FACT_GIVEN
    RESULT_FAILED,  // in a way that the state has to tell
};

typedef struct {
    int64_t t_ns;
    int32_t who, object; // entities, or NONE
    uint32_t value;
    uint8_t kind, result;
    bool has_value : 1;
    bool is_from_interrupt : 1; // whether or not that interrupt was recorded
    bool gives_up : 1;          // this wait will end with no token
    bool has_stopped : 1;       // the task that loses the CPU is not ready, and waits for `object`
} fact;

#endif
