// Copies facts that only the steps show into the declarations, so that a saved trace gives the same
// findings as its run.
#include "sim/source/scenario/loader.h"

#include <stdlib.h>

// `taker` is the last actor seen to take it, and `taken_at` the number of that take.
typedef struct {
    int32_t taker;
    int64_t taken_at;
    bool is_given, can_open, is_shared;
    bool spans_a_wait; // for another signal, between a take and a give
} lock_use;

typedef struct {
    lock_use *uses;
    int64_t takes, signal_taken_at;
} step_reader;

static void note_take(const scenario *plan, const step *take, step_reader *self)
{
    lock_use *use = &self->uses[take->target];
    use->is_shared |= use->taker != NONE && use->taker != take->actor;
    use->taker = take->actor;
    use->taken_at = ++self->takes;
    if (!plan->semaphores.items[take->target].declared.is_lock)
        self->signal_taken_at = self->takes;
}

// A task that alone takes it, and gives it only after another signal, is waiting for its own reply.
static bool is_meant_as_lock(const lock_use *use)
{
    return use->is_given && !use->can_open && (use->is_shared || !use->spans_a_wait);
}

static void read_steps(const scenario *plan, step_list steps, step_reader *self)
{
    lock_use *uses = self->uses;
    for (int32_t index = 0; index < steps.count; index++) {
        const step *next = &plan->steps.items[steps.first + index];
        read_steps(plan, next->otherwise, self);
        if (next->kind == STEP_TAKE) {
            note_take(plan, next, self);
        } else if (next->kind == STEP_GIVE) {
            uses[next->target].is_given = true;
            uses[next->target].spans_a_wait |= self->signal_taken_at > uses[next->target].taken_at;
            uses[next->target].can_open |= uses[next->target].taker != next->actor;
        } else if (next->kind == STEP_RESET) {
            uses[next->target].can_open |= next->amount > 0;
        }
        read_steps(plan, next->body, self);
    }
}

void loader_note_step_facts(scenario *plan)
{
    lock_use *uses = memory_zeroed(plan->semaphores.count, sizeof *uses);
    step_reader reader = {.uses = uses};
    for (size_t index = 0; index < plan->semaphores.count; index++)
        uses[index].taker = NONE;
    for (size_t index = 0; index < plan->tasks.count; index++) {
        scenario_task *task = &plan->tasks.items[index];
        task->declared.runs_once = !task->repeats_forever && !task->declared.period_ns;
        read_steps(plan, task->steps, &reader);
    }
    for (size_t index = 0; index < plan->interrupts.count; index++)
        read_steps(plan, plan->interrupts.items[index].steps, &reader);
    for (size_t index = 0; index < plan->semaphores.count; index++) {
        declared_semaphore *lock = &plan->semaphores.items[index].declared;
        lock->starts_taken = lock->initial == 0 && is_meant_as_lock(&uses[index]);
    }
    free(uses);
}
