// An actor's nested steps, laid out flat with jumps, so that one loop runs them all.
#ifndef SIM_RUN_SCRIPT_H
#define SIM_RUN_SCRIPT_H

#include "kernel/semaphore.h"
#include "sim/scenario/scenario.h"

typedef enum {
    CUE_WORK,
    CUE_CALL, // any call of the kernel. A take jumps if it fails

    // The commonest calls, known well enough to skip most tests: by a task, in a scenario that
    // deletes nothing, with no time limit, and not the last step of a job.
    CUE_TAKE,          // of a signal
    CUE_TAKE_NEXT_JOB, // the same, by a task whose jobs go from wait to wait
    CUE_GIVE,          // of a signal
    CUE_LOCK,          // of a mutex
    CUE_UNLOCK,

    CUE_JUMP,
    CUE_REPEAT, // begins a finite loop
    CUE_ROUND,  // ends a round of it, and jumps back if there is another
    CUE_LAP,    // ends a round of "forever", and jumps back
    CUE_END,    // of a handler; or of a job, and jumps back
} cue_kind;

typedef struct {
    uint8_t kind, step_kind;
    bool is_wait;   // a sleep, or a take of a signal that may wait
    bool is_last;   // it ends a job, if it succeeds in the last round of its loops
    int32_t step;   // its index in the scenario
    int32_t jump;   // how many cues on, or back
    int32_t ahead;  // of CUE_LOCK among very many semaphores: one to fetch for later; or NONE
    int64_t amount; // as in the step, but a timeout is the kernel's
    kernel_semaphore *semaphore;
} cue;

// All zeroes needs script_reset. free(cues.items) ends it.
typedef struct {
    ARRAY(cue) cues;
    const scenario *plan;
    kernel_semaphore *semaphores; // one for each of the plan's
    bool deletes;
} script;

typedef enum {
    PART_HANDLER,
    PART_TASK_BY_PASS, // how its jobs are counted: see job_rule
    PART_TASK_BY_WAIT,
} script_part;

void script_reset(script *out, const scenario *plan, kernel_semaphore *semaphores);

// Returns the index of the first of the cues that it adds.
size_t script_add(script *out, step_list steps, script_part part);

#endif
