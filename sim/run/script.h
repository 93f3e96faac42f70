// An actor's nested steps, laid out flat with jumps, so that one loop runs them all.
#ifndef SIM_RUN_SCRIPT_H
#define SIM_RUN_SCRIPT_H

#include "sim/scenario/scenario.h"

typedef enum {
    CUE_WORK,
    CUE_TAKE, // jumps if it fails
    CUE_GIVE,
    CUE_OTHER_CALL,
    CUE_JUMP,
    CUE_REPEAT, // begins a finite loop
    CUE_ROUND,  // ends a round of it, and jumps back if there is another
    CUE_LAP,    // ends a round of "forever", and jumps back
    CUE_END,
} cue_kind;

typedef struct {
    cue_kind kind;
    int32_t step; // its index in the scenario
    int32_t target;
    int32_t jump;   // how many cues on, or back
    int64_t amount; // as in the step, but a timeout is the kernel's
    int32_t ahead;  // of a take: a semaphore that is worth fetching for a later one, or NONE
    bool is_wait;   // a sleep, or a take of a signal that may wait
    bool is_last;   // nothing follows it, if it succeeds in the last round of its loops
} cue;

typedef ARRAY(cue) script;

// Returns the index of the first of the cues that it adds.
size_t script_add(script *out, const scenario *plan, step_list steps);

#endif
