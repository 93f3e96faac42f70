// Warnings about the parts of a scenario that its run can never come to.
#include "sim/source/scenario/loader.h"

#include "sim/support/times.h"

static const step *check_steps(const loader *self, step_list list);

static const step *check_branches(const loader *self, step_list branches)
{
    const step *stop = NULL;
    bool all_stop = true;
    for (int32_t index = 0; index < branches.count; index++) {
        stop = check_steps(self, self->plan->steps.items[branches.first + index].body);
        all_stop &= stop != NULL;
    }
    return all_stop ? stop : NULL;
}

// Returns the "forever" repeat or the kill that no way through `list` gets past, or NULL.
static const step *check_steps(const loader *self, step_list list)
{
    for (int32_t index = 0; index < list.count; index++) {
        const step *next = &self->plan->steps.items[list.first + index];
        const step *loop = next->kind == STEP_EITHER ? check_branches(self, next->body)
                                                     : check_steps(self, next->body);
        const step *other_loop = check_steps(self, next->otherwise);
        if ((next->kind == STEP_REPEAT && next->amount == STEP_FOREVER) ||
            (next->kind == STEP_KILL && next->target == next->actor))
            loop = next;
        bool is_sure = next->kind == STEP_TAKE ? other_loop != NULL
                                               : next->kind != STEP_REPEAT || next->amount != 0;
        if (!loop || !is_sure)
            continue;
        if (index + 1 < list.count)
            json_warning(&self->in, next[1].at, "%s never gets to this step: %s before it %s",
                         JSON_QUOTE(scenario_actor(self->plan, next->actor)->name), loop->path,
                         loop->kind == STEP_KILL ? "ends the task" : "repeats forever");
        return loop;
    }
    return NULL;
}

static void check_start(const loader *self, const declared_actor *actor, place at, int64_t start_ns)
{
    if (!self->plan->duration_is_default && start_ns >= self->plan->duration_ns)
        json_warning(&self->in, at, "%s never runs: it %s at %s, and the run ends at %s",
                     JSON_QUOTE(actor->name), actor->is_interrupt ? "is first due" : "starts",
                     TIME_TEXT(start_ns), TIME_TEXT(self->plan->duration_ns));
}

void loader_warn_of_unreached(const loader *self)
{
    const scenario *plan = self->plan;
    for (size_t index = 0; index < plan->tasks.count; index++) {
        const scenario_task *task = &plan->tasks.items[index];
        check_start(self, &task->declared, task->at, task->start_ns);
        check_steps(self, task->steps);
    }
    for (size_t index = 0; index < plan->interrupts.count; index++) {
        const scenario_interrupt *interrupt = &plan->interrupts.items[index];
        check_start(self, &interrupt->declared, interrupt->at,
                    interrupt->at_count > 0 ? interrupt->at_ns[0] : interrupt->start_ns);
    }
}
