// What the steps of one actor do to other tasks: suspend, resume, kill, set_priority, and wakes.
#include "sim/tools/analyze/demand.h"

#include "sim/support/numbers.h"

#include <stdlib.h>

static void spoil_locks(demand *out, int32_t task, obstacle why)
{
    for (size_t index = 0; index < out->sections.count; index++) {
        const section *held = &out->sections.items[index];
        if (held->task == task)
            obstacle_note(&out->locks[held->lock].misuse, why.kind, why.actor, held->lock);
    }
}

static void read_set_priority(demand *out, const scenario *plan, const step *call)
{
    int32_t urgency = int_max(demand_urgency(plan, (int32_t)call->amount),
                              demand_task_urgency(plan, call->target));
    obstacle why = {OBSTACLE_SETS_PRIORITY, call->actor, NONE, NONE};
    if (plan->negative_is_cooperative && call->amount < 0)
        urgency = INT32_MAX;
    if (!out->sets_priority.kind || urgency > out->highest_set) {
        out->sets_priority = why;
        out->highest_set = urgency;
    }
    spoil_locks(out, call->target, why);
}

static void read_call(demand *out, const scenario *plan, const step *call)
{
    bool stops = call->kind == STEP_SUSPEND || call->kind == STEP_KILL;
    if (call->kind == STEP_SET_PRIORITY) {
        read_set_priority(out, plan, call);
    } else if (stops && call->target != call->actor) {
        actor_demand *target = &out->actors[call->target];
        obstacle_note(call->kind == STEP_KILL ? &target->killed : &target->suspended,
                      OBSTACLE_CONTROL, call->target, NONE);
        spoil_locks(out, call->target, (obstacle){OBSTACLE_CONTROL, call->target, NONE, NONE});
    } else if (call->kind == STEP_RESUME) {
        out->actors[call->target].is_woken_late |= scenario_actor(plan, call->actor)->forgets_yield;
        out->actors[call->target].is_woken_early = plan->kernel->resume_ends_any_wait;
        if (plan->kernel->resume_ends_any_wait)
            spoil_locks(out, call->target, (obstacle){OBSTACLE_CONTROL, call->target, NONE, NONE});
    }
}

static void read_forgotten_yields(demand *out, const scenario *plan)
{
    bool *is_late = memory_zeroed(plan->semaphores.count, sizeof(bool));
    for (size_t index = 0; index < plan->steps.count; index++) {
        const step *each = &plan->steps.items[index];
        if (each->kind == STEP_GIVE && scenario_actor(plan, each->actor)->forgets_yield)
            is_late[each->target] = true;
    }
    for (size_t index = 0; index < plan->steps.count; index++) {
        const step *each = &plan->steps.items[index];
        if (each->kind == STEP_TAKE && each->amount != 0 && is_late[each->target])
            out->actors[each->actor].is_woken_late = true;
    }
    free(is_late);
}

void demand_read_control(demand *out, const scenario *plan)
{
    for (size_t index = 0; index < plan->steps.count; index++)
        read_call(out, plan, &plan->steps.items[index]);
    read_forgotten_yields(out, plan);
}
