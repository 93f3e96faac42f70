#include "sim/tools/explore/trial.h"

#include "sim/analysis/describe.h"
#include "sim/support/hash.h"
#include "sim/tools/expect/failure.h"
#include "sim/tools/expect/moment.h"

#include <stdlib.h>

const char *const flaw_words[] = {"deadlock", "fault", "deadline_miss", "expectation", NULL};

void trial_start(trial *self, const space *grid, const run_options *options)
{
    *self = (trial){.machine = runner_new(), .options = *options};
    variant_start(&self->timing, grid);
}

// A sum, so that it makes no difference which task closed the cycle.
static uint64_t deadlock_key(const declared_deadlock *cycle)
{
    uint64_t key = 0;
    for (size_t i = 0; i < cycle->count; i++)
        key += hash_mix((uint64_t)cycle->links[i].task << 32 | (uint32_t)cycle->links[i].lock);
    return key;
}

static uint64_t fault_key(const measures *figures)
{
    uint64_t key = (uint64_t)figures->fault.actor << 32 | (uint32_t)figures->fault.step;
    for (const char *at = figures->state.decls->fault_rule; at && *at; at++)
        key = hash_mix(key) ^ (unsigned char)*at;
    return key;
}

static void list_flaws(trial *self)
{
    const measures *figures = self->figures;
    const declarations *decls = figures->state.decls;
    self->flaws.count = 0;
    for (size_t i = 0; i < decls->deadlocks.count; i++) {
        flaw found = {FLAW_DEADLOCK, deadlock_key(&decls->deadlocks.items[i])};
        if (!trial_has_flaw(self, found))
            ARRAY_PUSH(self->flaws, found);
    }
    if (self->is_probe)
        return;

    if (figures->has_fault)
        ARRAY_PUSH(self->flaws, (flaw){FLAW_FAULT, fault_key(figures)});
    for (size_t i = 0; i < self->timing.plan.tasks.count; i++)
        if (figures->actors.items[i].misses > 0)
            ARRAY_PUSH(self->flaws, (flaw){FLAW_MISS, i});
    checker_finish(&self->check);
    for (size_t i = 0; i < self->check.written; i++)
        if (!self->check.verdicts.items[i].holds && !self->check.verdicts.items[i].is_cut_off)
            ARRAY_PUSH(self->flaws, (flaw){FLAW_EXPECTATION, i});
}

bool trial_run(trial *self, const int64_t *point)
{
    variant_move(&self->timing, point);
    self->is_probe = space_is_probe(self->timing.grid, point);
    checker_start(&self->check, &self->timing.plan, runner_measures(self->machine));
    self->options.sink = checker_sink(&self->check);
    self->figures = runner_run(self->machine, &self->timing.plan, &self->options);
    if (self->figures->end == END_INTERRUPTED)
        return false;
    list_flaws(self);
    return true;
}

void trial_free(trial *self)
{
    runner_free(self->machine);
    checker_free(&self->check);
    variant_free(&self->timing);
    free(self->flaws.items);
}

size_t trial_measure_count(const scenario *plan)
{
    return 2 * plan->tasks.count;
}

int64_t trial_measure(const trial *self, size_t measure)
{
    if (self->is_probe)
        return NONE;
    const actor_measures *task = &self->figures->actors.items[measure / 2];
    return measure % 2 == 0 ? task->worst_response_ns : task->worst_inversion.total_ns;
}

bool trial_has_flaw(const trial *self, flaw sought)
{
    for (size_t i = 0; i < self->flaws.count; i++)
        if (self->flaws.items[i].kind == sought.kind && self->flaws.items[i].key == sought.key)
            return true;
    return false;
}

static int64_t describe_cycle(const measures *figures, uint64_t key, text *out)
{
    const declarations *decls = figures->state.decls;
    size_t index = 0;
    while (deadlock_key(&decls->deadlocks.items[index]) != key)
        index++;
    text_printf(out, "at %s ", TIME_TEXT(figures->deadlock_ns.items[index]));
    describe_deadlock(out, decls, &decls->deadlocks.items[index]);
    return figures->deadlock_ns.items[index];
}

static int64_t describe_fault(const measures *figures, text *out)
{
    const declarations *decls = figures->state.decls;
    text_printf(out, "at %s", TIME_TEXT(figures->fault.t_ns));
    if (figures->fault.actor != NONE)
        text_printf(out, " in %s", name_of_actor(decls, figures->fault.actor));
    if (figures->fault.step != NONE)
        text_printf(out, ", %s", decls->steps.items[figures->fault.step]);
    text_printf(out, ": %s", decls->fault_message);
    return figures->fault.t_ns;
}

static int64_t describe_expectation(const checker *check, const verdict *failed, text *out)
{
    text_printf(out, "%s:%d:%d: ", check->plan->path, failed->wanted->at.line,
                failed->wanted->at.column);
    failure_sentence(check, failed, out);
    moment found = {.failed = failed};
    moment_find(check, &found, 1);
    moment_free(&found);
    return found.t_ns;
}

int64_t trial_describe(const trial *self, flaw found, text *out)
{
    const measures *figures = self->figures;
    if (found.kind == FLAW_DEADLOCK)
        return describe_cycle(figures, found.key, out);
    if (found.kind == FLAW_FAULT)
        return describe_fault(figures, out);
    if (found.kind == FLAW_EXPECTATION)
        return describe_expectation(&self->check, &self->check.verdicts.items[found.key], out);

    int64_t miss_ns = figures->actors.items[found.key].first_miss_ns;
    text_printf(out, "at %s %s misses its deadline", TIME_TEXT(miss_ns),
                name_of_actor(figures->state.decls, (int32_t)found.key));
    return miss_ns;
}
