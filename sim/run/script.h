// An actor's nested steps, laid out flat with jumps, so that one loop runs them all.
#ifndef SIM_RUN_SCRIPT_H
#define SIM_RUN_SCRIPT_H

#include "kernel/semaphore.h"
#include "sim/scenario/scenario.h"

typedef enum {
    CUE_WORK,
    CUE_CALL, // any call of the kernel. A take jumps if it fails

    // The commonest calls of a task, known well enough to skip most tests. No take has a limit.
    CUE_TAKE,
    CUE_TAKE_NEXT_JOB, // of a signal, by a task whose jobs go from wait to wait
    CUE_GIVE,
    CUE_LOCK,
    CUE_UNLOCK,

    CUE_JUMP,
    CUE_REPEAT, // begins a finite loop
    CUE_ROUND,  // ends a round of it, and jumps back if there is another
    CUE_LAP,    // ends a round of "forever", and jumps back
    CUE_END, // of a job, and jumps back; or of a handler
} cue_kind;

typedef struct {
    uint8_t kind;
    bool is_wait;   // a sleep, or a take of a signal that may wait
    bool is_last;   // nothing follows it, if it succeeds in the last round of its loops
    int32_t step;   // its index in the scenario
    int32_t jump;   // how many cues on, or back
    int32_t ahead;  // of a take: a semaphore that is worth fetching for a later one, or NONE
    int64_t amount; // as in the step, but a timeout is the kernel's
    kernel_semaphore *semaphore;
} cue;

typedef ARRAY(cue) script;

typedef enum {
    PART_HANDLER,
    PART_TASK_BY_PASS,
    PART_TASK_BY_WAIT,
} script_part;

// Returns the index of the first of the cues that it adds. `semaphores` are those of the plan.
size_t script_add(script *out, const scenario *plan, step_list steps, script_part part,
                  kernel_semaphore *semaphores);

#endif
