// An actor's nested steps, laid out flat with jumps, so that one loop runs them all.
#ifndef SIM_SOURCE_SCENARIO_RUN_INSTRUCTIONS_H
#define SIM_SOURCE_SCENARIO_RUN_INSTRUCTIONS_H

#include "kernel/semaphore.h"
#include "sim/source/scenario/scenario.h"

typedef enum {
    DO_WORK,
    DO_RANGE,  // work whose length is a choice
    DO_EITHER, // goes to one of the jumps that follow it, one for each branch
    DO_ENTER,  // a critical section or a scheduler lock
    DO_LEAVE,
    DO_CALL, // any call of the kernel. A take jumps if it fails
    DO_JUMP,
    DO_REPEAT, // begins a finite loop
    DO_ROUND,  // ends a round of it, and jumps back if there is another
    DO_LAP,    // ends a round of "forever", and jumps back
    DO_END,    // of an ISR; or of a job, and jumps back
} instruction_kind;

typedef struct {
    instruction_kind kind;
    step_kind step_kind;
    bool is_wait;   // a sleep, a suspend of itself, or a take of a signal that may wait
    bool is_last;   // it ends a job, if it succeeds in the last round of its loops; not an exit
    int32_t step;   // its index in the scenario
    int32_t jump;   // how many instructions forward, or back if negative
    int64_t amount; // as in the step, but a timeout is the kernel's
    kernel_semaphore *semaphore;
} instruction;

// All zeroes needs instructions_reset. free(instructions.items) ends it.
typedef struct {
    ARRAY(instruction) instructions;
    const scenario *plan;
    kernel_semaphore *semaphores; // one for each of the plan's
} compiled_steps;

void instructions_reset(compiled_steps *out, const scenario *plan, kernel_semaphore *semaphores);

// Returns the index of the first instruction that it adds. `is_one_job` says that the last step
// ends a job.
size_t instructions_add(compiled_steps *out, step_list steps, bool is_one_job);

#endif
