// The ways in which a run or a task stops forever: a fault, a deadlock, or being stuck.
#include "sim/analysis/describe.h"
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
        findings_note(self, seen);
    }
    for (int32_t id = 0; (size_t)id < state->actors.count; id++) {
        const actor_state *task = &state->actors.items[id];
        if (figures->actors.items[id].is_stuck && task->wants != NONE)
            findings_note(self, finding_make(FINDING_STUCK, task->wants_since_ns,
                                             cause_of_wait(state, id).holder, id, task->wants));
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
    describe_deadlock(out, name->decls, found->deadlock);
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
    text_printf(out, "%s is stuck: it has waited for %s since %s", name->victim, name->semaphore,
                name->at.chars);
    if (found->actor == NONE) {
        text_add(out, ", and nobody is left to give it.");
        return;
    }
    const actor_state *holder = &name->figures->state.actors.items[found->actor];
    text_printf(out, ", and %s, which is in its way, %s.", name->actor,
                holder->status == STATUS_ENDED ? "has ended"
                : holder->is_deadlocked        ? "is deadlocked"
                                               : "will never go on");
}

const finding_family family_hangs = {
    .rows[FINDING_DEADLOCK] = {"deadlock", SEVERITY_ERROR, EACH_ALONE, "Deadlock", tell_deadlock,
                               .add_parties = add_deadlocked},
    .rows[FINDING_FAULT] = {"fault", SEVERITY_ERROR, EACH_ALONE, "Fault", .describe = tell_fault},
    .rows[FINDING_STUCK] = {"stuck", SEVERITY_ERROR, PER_VICTIM, "Stuck task",
                            .describe = tell_stuck},
    .finish = finish_hangs,
};
