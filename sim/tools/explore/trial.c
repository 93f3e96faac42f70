#include "sim/tools/explore/trial.h"

#include "sim/tools/expect/failure.h"
#include "sim/tools/expect/moment.h"

#include <stdlib.h>

void trial_start(trial *self, const space *grid, const run_options *options)
{
    *self = (trial){.machine = runner_new(), .options = *options};
    variant_start(&self->timing, grid);
}

static void list_flaws(trial *self)
{
    const finding_list *findings = findings_of(self->figures);
    self->flaws.count = 0;
    for (size_t i = 0; i < findings_count(findings); i++) {
        const finding *found = findings_at(findings, i);
        // A probe's delay is made up, so only a deadlock says anything about the design.
        if (found->severity != SEVERITY_ERROR ||
            (self->is_probe && found->kind != FINDING_DEADLOCK))
            continue;
        flaw seen = {found->kind, finding_identity(found)};
        if (!found->deadlock || !trial_has_flaw(self, seen))
            ARRAY_PUSH(self->flaws, seen);
    }
    if (self->is_probe)
        return;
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

int64_t trial_describe(const trial *self, flaw sought, text *out)
{
    if (sought.kind == FLAW_EXPECTATION)
        return describe_expectation(&self->check, &self->check.verdicts.items[sought.key], out);
    const finding_list *findings = findings_of(self->figures);
    const finding *found = findings_at(findings, 0);
    for (size_t i = 1; found->kind != sought.kind || finding_identity(found) != sought.key; i++)
        found = findings_at(findings, i);
    finding_message(found, self->figures, out);
    if (found->step != NONE)
        text_printf(out, " The step is %s.", self->figures->state.decls->steps.items[found->step]);
    return found->t_ns;
}
