// Decides whether a scenario with nothing periodic comes to an end by itself. A "forever" loop
// does if each pass waits for a signal whose gives run out: they lie outside such loops, or in
// loops that end too.
#include "sim/source/scenario/loader.h"

#include <stdlib.h>

// One for each step. Links are indexes of steps, or NONE.
typedef struct {
    int32_t loop;         // the innermost "forever" around it
    int32_t next;         // the loop's next give, or the semaphore's next wait
    int32_t first_supply; // of a loop
    bool takes_time, ends;
} step_facts;

typedef struct {
    int32_t endless_supplies; // gives and resets in loops that are not known to end
    int32_t first_wait;       // a take that every pass of its loop must get past
} signal_facts;

typedef struct {
    const scenario *plan;
    step_facts *steps;
    signal_facts *signals;
    ARRAY(int32_t) run_dry; // semaphores whose waiting loops have yet to be marked
} loop_search;

// Each task's resumes count as one more signal, after the semaphores.
static int32_t signal_of(const scenario *plan, const step *call)
{
    return call->target + (step_uses_semaphore(call->kind) ? 0 : (int32_t)plan->semaphores.count);
}

static size_t signal_count(const scenario *plan)
{
    return plan->semaphores.count + plan->tasks.count;
}

static bool waits_for_signal(const scenario *plan, const step *call)
{
    if (call->kind == STEP_SUSPEND || call->kind == STEP_KILL)
        return call->target == call->actor;
    return call->kind == STEP_TAKE && call->amount == STEP_FOREVER &&
           !semaphore_kind_is_mutex(plan->semaphores.items[call->target].declared.kind);
}

static void note_step(loop_search *self, int32_t index, int32_t loop, bool is_sure)
{
    const step *call = &self->plan->steps.items[index];
    step_facts *facts = &self->steps[index], *around = &self->steps[loop];
    facts->loop = loop;
    if (call->kind == STEP_WORK || call->kind == STEP_SLEEP || call->kind == STEP_TAKE)
        around->takes_time |= call->amount > 0;
    if (call->target == NONE)
        return;
    if (call->kind == STEP_GIVE || call->kind == STEP_RESET || call->kind == STEP_RESUME) {
        self->signals[signal_of(self->plan, call)].endless_supplies++;
        facts->next = around->first_supply;
        around->first_supply = index;
    } else if (is_sure && waits_for_signal(self->plan, call)) {
        signal_facts *awaited = &self->signals[signal_of(self->plan, call)];
        facts->next = awaited->first_wait;
        awaited->first_wait = index;
    }
}

static void walk(loop_search *self, step_list list, int32_t loop, bool is_sure)
{
    for (int32_t index = list.first; index < list.first + list.count; index++) {
        const step *call = &self->plan->steps.items[index];
        if (call->kind == STEP_REPEAT && call->amount == STEP_FOREVER) {
            self->steps[index].first_supply = NONE;
            walk(self, call->body, index, true);
            return;
        }
        if (loop != NONE)
            note_step(self, index, loop, is_sure);
        if ((call->kind == STEP_REPEAT && call->amount > 0) || step_is_section(call->kind))
            walk(self, call->body, loop, is_sure);
        if (call->kind == STEP_EITHER || call->kind == STEP_BRANCH)
            walk(self, call->body, loop, false);
        if (call->kind == STEP_TAKE) {
            walk(self, call->body, loop, is_sure && call->amount == STEP_FOREVER);
            walk(self, call->otherwise, loop, false);
        }
    }
}

static void mark_as_ending(loop_search *self, step_facts *loop)
{
    if (loop->ends)
        return;
    loop->ends = true;
    for (int32_t give = loop->first_supply; give != NONE; give = self->steps[give].next) {
        int32_t target = signal_of(self->plan, &self->plan->steps.items[give]);
        if (--self->signals[target].endless_supplies == 0)
            ARRAY_PUSH(self->run_dry, target);
    }
}

static void mark_ending_loops(loop_search *self)
{
    for (size_t index = 0; index < signal_count(self->plan); index++)
        if (self->signals[index].endless_supplies == 0)
            ARRAY_PUSH(self->run_dry, (int32_t)index);
    while (self->run_dry.count > 0) {
        const signal_facts *dry = &self->signals[self->run_dry.items[--self->run_dry.count]];
        for (int32_t take = dry->first_wait; take != NONE; take = self->steps[take].next)
            mark_as_ending(self, &self->steps[self->steps[take].loop]);
    }
}

const step *loader_find_endless_loop(const scenario *plan)
{
    loop_search search = {.plan = plan,
                          .steps = memory_zeroed(plan->steps.count, sizeof(step_facts)),
                          .signals = memory_zeroed(signal_count(plan), sizeof(signal_facts))};
    for (size_t index = 0; index < signal_count(plan); index++)
        search.signals[index].first_wait = NONE;
    for (size_t index = 0; index < plan->tasks.count; index++)
        walk(&search, plan->tasks.items[index].steps, NONE, true);
    mark_ending_loops(&search);

    // A loop that takes no time cannot keep the clock going: it blocks forever, or is a fault.
    const step *endless = NULL;
    for (size_t index = 0; index < plan->steps.count && !endless; index++)
        if (search.steps[index].takes_time && !search.steps[index].ends)
            endless = &plan->steps.items[index];
    free(search.steps);
    free(search.signals);
    free(search.run_dry.items);
    return endless;
}
