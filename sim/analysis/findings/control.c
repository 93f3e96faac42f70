// Pitfalls of one task controlling another: a resume that comes too soon, and a kill at a bad time.
#include "sim/analysis/findings/detectors.h"

static void note_resume(finding_list *self, const run_state *state, const event *resume)
{
    (void)state;
    actor_history *task = &self->actors.items[resume->actor];
    task->resume = (early_resume){.is_open = resume->value && resume->other != resume->actor,
                                  .resumer = resume->other,
                                  .t_ns = resume->t_ns,
                                  .rests = task->requests.rests};
}

// The resume was meant for this suspend if the task has begun no other wait between the two.
static void note_suspend(finding_list *self, const run_state *state, const event *suspend)
{
    (void)state;
    actor_history *task = &self->actors.items[suspend->actor];
    if (task->resume.is_open && suspend->other == suspend->actor &&
        task->resume.rests == task->requests.rests) {
        finding seen = finding_make(FINDING_LOST_RESUME, task->resume.t_ns, task->resume.resumer,
                                    suspend->actor, NONE);
        seen.other_ns = suspend->t_ns;
        findings_note(self, seen);
    }
    task->resume.is_open = false;
}

static void note_kill(finding_list *self, const run_state *state, const event *kill)
{
    const index_list *held = &state->actors.items[kill->actor].held;
    for (size_t index = 0; index < held->count && !kill->value; index++)
        findings_note(self, finding_make(FINDING_KILLED_HOLDING, kill->t_ns, kill->other,
                                         kill->actor, held->items[index]));
}

static void tell_lost_resume(const finding *found, const finding_names *name, text *out)
{
    text_printf(out,
                "At %s %s resumed %s, which was not suspended yet, so that did nothing. At %s %s "
                "suspended itself to wait for it.",
                name->at.chars, found->actor == NONE ? "something" : name->actor, name->victim,
                TIME_TEXT(found->other_ns), name->victim);
    finding_add_times(found, out);
}

static void tell_killed(const finding *found, const finding_names *name, text *out)
{
    const run_state *state = &name->figures->state;
    const semaphore_state *lock = &state->semaphores.items[found->semaphore];
    bool is_kept = false;
    for (size_t index = 0; index < lock->holds.count; index++)
        is_kept |= lock->holds.items[index].task == found->victim;
    text_printf(out, "At %s %s deleted %s, which held %s. %s", name->at.chars,
                found->actor == NONE ? "something" : name->actor, name->victim, name->semaphore,
                is_kept ? "It was never given back."
                        : "It was freed, but what it guards may be half changed.");
    finding_add_times(found, out);
}

const finding_family family_control = {
    .rows[FINDING_LOST_RESUME] =
        {"lost_resume", SEVERITY_WARNING, PER_VICTIM, "Resume lost", tell_lost_resume,
         .advice = "Wake the task with a semaphore, which keeps a give that comes early."},
    .rows[FINDING_KILLED_HOLDING] =
        {"killed_holding", SEVERITY_WARNING, PER_SEMAPHORE, "Task deleted while it held a lock",
         tell_killed,
         .advice = "Ask the task to end by itself, or take the lock before deleting it."},
    .on[EVENT_RESUME] = note_resume,
    .on[EVENT_SUSPEND] = note_suspend,
    .on[EVENT_KILL] = note_kill,
};
