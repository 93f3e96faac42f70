// The ways in which a run or a task stops forever: a fault, a deadlock, or being stuck.
#include "sim/analysis/describe.h"
#include "sim/analysis/describe_hangs.h"
#include "sim/analysis/findings/detectors.h"

static void finish_hangs(finding_list *self, const measures *figures)
{
    const run_state *state = &figures->state;
    if (figures->has_fault) {
        const event *fault = &figures->fault;
        finding seen = finding_make(FINDING_FAULT, fault->t_ns, fault->actor, NONE, fault->object);
        seen.step = fault->step;
        findings_note(self, seen);
    }
    for (size_t index = 0; index < figures->deadlock_ns.count; index++) {
        const declared_deadlock *cycle = &state->decls->deadlocks.items[index];
        finding seen = finding_make(FINDING_DEADLOCK, figures->deadlock_ns.items[index], NONE,
                                    cycle->count ? cycle->links[0].task : NONE, NONE);
        seen.deadlock = cycle;
        if (seen.t_ns != NONE)
            findings_note(self, seen);
    }
    for (int32_t id = 0; (size_t)id < state->actors.count; id++) {
        const hang *verdict = &figures->actors.items[id].verdict;
        if (verdict->kind != HANG_NONE)
            findings_note(
                self,
                finding_make(verdict->kind == HANG_STUCK ? FINDING_STUCK : FINDING_PROBABLY_STUCK,
                             measures_waiting_since_ns(figures, id, verdict->object),
                             verdict->is_spent ? NONE : verdict->cause, id, verdict->object));
    }
}

static void tell_fault(const finding *found, const finding_names *name, text *out)
{
    describe_event(out, &name->figures->state, &name->figures->fault);
    text_printf(out, " That ended the run at %s.", TIME_TEXT(found->t_ns));
}

static void tell_deadlock(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "Deadlock at %s: ", name->at.chars);
    describe_deadlock(out, &name->figures->state, found->deadlock);
    text_add(out, ".");
}

static void add_deadlocked(const finding *found, const measures *figures, finding_parties *parties)
{
    (void)figures;
    for (size_t index = 0; index < found->deadlock->count; index++) {
        finding_add_party(&parties->actors, found->deadlock->links[index].task);
        finding_add_party(&parties->semaphores, found->deadlock->links[index].lock);
    }
}

static void tell_stuck(const finding *found, const finding_names *name, text *out)
{
    const run_state *state = &name->figures->state;
    const char *how = found->kind == FINDING_STUCK ? "stuck"
                      : name->figures->actors.items[found->victim].verdict.cycle == NONE
                          ? "probably stuck"
                          : "probably deadlocked";
    text_printf(out, "%s is %s: it has ", name->victim, how);
    if (found->semaphore != NONE) {
        text_add(out, "waited for ");
        describe_awaited(out, state, found->victim, found->semaphore);
    } else {
        text_add(out, state->actors.items[found->victim].is_suspended ? "been suspended"
                      : state->actors.items[found->victim].is_unknown
                          ? "waited for something that was not recorded"
                          : "slept with no time limit");
    }
    text_printf(out, " since %s, and ", name->at.chars);
    describe_chain(out, name->figures, found->victim);
    text_add(out, ".");
}

const finding_family family_hangs = {
    .rows[FINDING_DEADLOCK] = {"deadlock", SEVERITY_ERROR, EACH_ALONE, "Deadlock", tell_deadlock,
                               .add_parties = add_deadlocked},
    .rows[FINDING_FAULT] = {"fault", SEVERITY_ERROR, EACH_ALONE, "Fault", .describe = tell_fault},
    .rows[FINDING_STUCK] = {"stuck", SEVERITY_ERROR, PER_VICTIM, "Stuck task",
                            .describe = tell_stuck},
    .rows[FINDING_PROBABLY_STUCK] = {"probably_stuck", SEVERITY_WARNING, PER_VICTIM,
                                     "Task probably stuck", .describe = tell_stuck},
    .finish = finish_hangs,
};
