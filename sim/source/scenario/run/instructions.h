// An actor's nested steps, laid out flat with jumps, so that one loop runs them all.
#ifndef SIM_SOURCE_SCENARIO_RUN_INSTRUCTIONS_H
#define SIM_SOURCE_SCENARIO_RUN_INSTRUCTIONS_H

#include "kernel/semaphore.h"
#include "sim/source/scenario/scenario.h"

typedef enum {
    DO_WORK,
    DO_CALL, // any call of the kernel. A take jumps if it fails

    // The commonest calls, known well enough to skip most tests: by a task, in a scenario that
    // deletes nothing, with no time limit, and not the last step of a job.
    DO_TAKE,          // of a signal
    DO_TAKE_NEXT_JOB, // the same, by a task whose jobs go from wait to wait
    DO_GIVE,          // of a signal
    DO_LOCK,          // of a mutex
    DO_UNLOCK,

    DO_JUMP,
    DO_REPEAT, // begins a finite loop
    DO_ROUND,  // ends a round of it, and jumps back if there is another
    DO_LAP,    // ends a round of "forever", and jumps back
    DO_END,    // of a handler; or of a job, and jumps back
} instruction_kind;

typedef struct {
    uint8_t kind, step_kind;
    bool is_wait;   // a sleep, or a take of a signal that may wait
    bool is_last;   // it ends a job, if it succeeds in the last round of its loops
    int32_t step;   // its index in the scenario
    int32_t jump;   // how many cues on, or back
    int32_t ahead;  // of DO_LOCK among very many semaphores: one to fetch for later; or NONE
    int64_t amount; // as in the step, but a timeout is the kernel's
    kernel_semaphore *semaphore;
} instruction;

// All zeroes needs instructions_reset. free(cues.items) ends it.
typedef struct {
    ARRAY(instruction) instructions;
    const scenario *plan;
    kernel_semaphore *semaphores; // one for each of the plan's
    bool deletes;
} compiled_steps;

typedef enum {
    ROLE_HANDLER,
    ROLE_TASK_BY_PASS, // how its jobs are counted: see job_rule
    ROLE_TASK_BY_WAIT,
} actor_role;

void instructions_reset(compiled_steps *out, const scenario *plan, kernel_semaphore *semaphores);

// Returns the index of the first of the cues that it adds.
size_t instructions_add(compiled_steps *out, step_list steps, actor_role part);

#endif
