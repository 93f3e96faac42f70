#include "sim/tools/explore/trial.h"

#include "sim/source/scenario/programs.h"
#include "sim/tools/expect/failure.h"
#include "sim/tools/expect/moment.h"
#include "sim/tools/expect/strict.h"
#include "sim/tools/explore/programs.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEW_FLAWS = 64
};

void trial_start(trial *self, const space *grid, const run_options *options, bool is_strict)
{
    *self = (trial){.machine = runner_new(), .options = *options, .is_strict = is_strict};
    variant_start(&self->timing, grid);
}

static uint64_t key_of(const trial *self, const finding *found)
{
    if (found->severity == SEVERITY_NOTE)
        return 0;
    return self->timing.plan.program ? programs_identity(found, self->figures->state.decls)
                                     : finding_identity(found);
}

static void add_flaw(trial *self, flaw seen)
{
    // Looking through them all is for the few kinds that come twice under one key.
    bool may_repeat = seen.severity == SEVERITY_NOTE || seen.kind == FINDING_DEADLOCK ||
                      self->flaws.count < FEW_FLAWS;
    if (may_repeat && trial_has_flaw(self, seen))
        return;
    ARRAY_PUSH(self->flaws, seen);
    self->has_failed |= seen.fails;
}

// A probe's delay is made up, so of a scenario only a deadlock says anything about the design.
static bool counts_in_probe(const trial *self, const int64_t *point, const finding *found)
{
    if (!self->timing.plan.program)
        return found->kind == FINDING_DEADLOCK;
    return programs_probe_counts(self->timing.grid, point, found, self->figures->state.decls);
}

static void list_findings(trial *self, const int64_t *point)
{
    const finding_list *findings = findings_of(self->figures);
    for (size_t i = 0; i < findings_count(findings); i++) {
        const finding *found = findings_at(findings, i);
        if (self->is_probe && !counts_in_probe(self, point, found))
            continue;
        bool fails =
            found->severity == SEVERITY_ERROR ||
            (self->is_strict && strict_fails(found, self->figures, self->timing.plan.expect));
        add_flaw(self, (flaw){found->kind, found->severity, key_of(self, found), fails});
    }
}

// Another timing may rightly push a moment past the end of the run. The file's own may not.
static void list_expectations(trial *self, const int64_t *point)
{
    if (self->check.failed == 0)
        return;
    bool has_moved = space_distance(self->timing.grid, point) > 0;
    for (size_t i = 0; i < self->check.written; i++) {
        const verdict *judged = &self->check.verdicts.items[i];
        if (!judged->holds && !(judged->is_cut_off && has_moved))
            add_flaw(self, (flaw){FLAW_EXPECTATION, SEVERITY_ERROR, i, true});
    }
}

static void check_and_mark(void *context, const declarations *decls, const event *happened)
{
    trial *self = context;
    marker_add(&self->watch, decls, happened);
    if (self->checking.receive)
        self->checking.receive(self->checking.context, decls, happened);
}

// False if it was stopped.
static bool run_and_check(trial *self, mark_list *marks, int64_t focus_ns)
{
    checker_start(&self->check, self->renumbered ? self->renumbered : &self->timing.plan,
                  runner_measures(self->machine));
    self->options.sink = self->checking = checker_sink(&self->check);
    if (marks) {
        marker_start(&self->watch, marks, focus_ns);
        self->options.sink = (event_sink){check_and_mark, self};
    }
    self->figures = runner_run(self->machine, &self->timing.plan, &self->options);
    if (self->figures->end == END_INTERRUPTED)
        return false;
    if (!self->is_probe)
        checker_finish(&self->check);
    return true;
}

// With another timing, a program may make its tasks and semaphores in another order.
static bool follow_names(trial *self)
{
    bool differs = false;
    for (size_t i = 0; i < self->check.written; i++)
        differs |= self->check.verdicts.items[i].how == SEEN_OTHER_NAMES;
    if (!differs)
        return false;
    scenario_free_renumbered(self->renumbered);
    self->renumbered = scenario_renumber(&self->timing.plan, self->figures->state.decls);
    return true;
}

bool trial_watch(trial *self, const int64_t *point, mark_list *marks, int64_t focus_ns)
{
    variant_move(&self->timing, point);
    self->is_probe = space_is_probe(self->timing.grid, point);
    self->flaws.count = 0;
    self->has_failed = false;
    if (!run_and_check(self, marks, focus_ns) ||
        (follow_names(self) && !run_and_check(self, marks, focus_ns)))
        return false;
    list_findings(self, point);
    if (!self->is_probe)
        list_expectations(self, point);
    return true;
}

bool trial_run(trial *self, const int64_t *point)
{
    return trial_watch(self, point, NULL, 0);
}

void trial_free(trial *self)
{
    runner_free(self->machine);
    checker_free(&self->check);
    marker_free(&self->watch);
    scenario_free_renumbered(self->renumbered);
    variant_free(&self->timing);
    free(self->flaws.items);
}

size_t trial_measure_count(const space *grid)
{
    return 2 * grid->task_count;
}

// A run of a program need not make the tasks that its first run made.
static bool has_task(const trial *self, size_t task)
{
    const declarations *decls = self->figures->state.decls;
    const scenario *plan = &self->timing.plan;
    return !plan->program ||
           (task < decls->actors.count && !decls->actors.items[task].is_interrupt &&
            strcmp(decls->actors.items[task].name, plan->tasks.items[task].declared.name) == 0);
}

reading trial_measure(const trial *self, size_t measure)
{
    if (self->is_probe || !has_task(self, measure / 2))
        return (reading){.value = NONE};
    const actor_measures *task = &self->figures->actors.items[measure / 2];
    if (measure % 2 == 1)
        return (reading){task->worst_inversion.total_ns, task->worst_inversion.first_ns, false};
    const run_state *state = &self->figures->state;
    int64_t release_ns = state->actors.items[measure / 2].release_ns;
    if (task->unfinished > 0 && state->now_ns - release_ns > task->worst_response_ns)
        return (reading){state->now_ns - release_ns, release_ns, true};
    return (reading){task->worst_response_ns, task->worst_release_ns, false};
}

int64_t trial_deadline_ns(const trial *self, size_t task)
{
    return has_task(self, task) ? self->figures->state.decls->actors.items[task].deadline_ns : 0;
}

bool trial_has_flaw(const trial *self, flaw sought)
{
    for (size_t i = 0; i < self->flaws.count; i++) {
        const flaw *each = &self->flaws.items[i];
        if (each->kind == sought.kind && each->key == sought.key &&
            each->severity == sought.severity && each->fails == sought.fails)
            return true;
    }
    return false;
}

const finding *trial_finding(const trial *self, flaw sought)
{
    const finding_list *findings = findings_of(self->figures);
    for (size_t i = 0; i < findings_count(findings); i++) {
        const finding *found = findings_at(findings, i);
        if (found->kind == sought.kind && found->severity == sought.severity &&
            key_of(self, found) == sought.key)
            return found;
    }
    return NULL;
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
    if (sought.kind == FLAW_EXPECTATION && trial_has_flaw(self, sought))
        return describe_expectation(&self->check, &self->check.verdicts.items[sought.key], out);
    const finding *found = trial_finding(self, sought);
    if (!found) {
        text_add(out, "It did not happen again with the same timing, so the program depends on "
                      "something of the host's, such as its clock or a file.");
        return 0;
    }
    finding_message(found, self->figures, out);
    if (found->step != NONE && !self->timing.plan.program && found->severity == SEVERITY_ERROR)
        text_printf(out, " The step is %s.", self->figures->state.decls->steps.items[found->step]);
    return found->t_ns;
}
