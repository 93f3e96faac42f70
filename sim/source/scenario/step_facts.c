// Copies facts that only the steps show into the declarations, so that a saved trace gives the same
// findings as its run.
#include "sim/source/scenario/loader.h"

#include <stdlib.h>

// `taker` is the last actor seen to take it.
typedef struct {
    int32_t taker;
    bool is_given, can_open;
} lock_use;

static void read_steps(const scenario *plan, step_list steps, lock_use *uses)
{
    for (int32_t index = 0; index < steps.count; index++) {
        const step *next = &plan->steps.items[steps.first + index];
        read_steps(plan, next->otherwise, uses);
        if (next->kind == STEP_TAKE) {
            uses[next->target].taker = next->actor;
        } else if (next->kind == STEP_GIVE) {
            uses[next->target].is_given = true;
            uses[next->target].can_open |= uses[next->target].taker != next->actor;
        } else if (next->kind == STEP_RESET) {
            uses[next->target].can_open |= next->amount > 0;
        }
        read_steps(plan, next->body, uses);
    }
}

void loader_note_step_facts(scenario *plan)
{
    lock_use *uses = memory_zeroed(plan->semaphores.count, sizeof *uses);
    for (size_t index = 0; index < plan->semaphores.count; index++)
        uses[index].taker = NONE;
    for (size_t index = 0; index < plan->tasks.count; index++) {
        scenario_task *task = &plan->tasks.items[index];
        task->declared.runs_once = !task->repeats_forever && !task->declared.period_ns;
        read_steps(plan, task->steps, uses);
    }
    for (size_t index = 0; index < plan->interrupts.count; index++)
        read_steps(plan, plan->interrupts.items[index].steps, uses);
    for (size_t index = 0; index < plan->semaphores.count; index++) {
        declared_semaphore *lock = &plan->semaphores.items[index].declared;
        lock->starts_taken = lock->initial == 0 && uses[index].is_given && !uses[index].can_open;
    }
    free(uses);
}
