// Events that nobody will ever handle: a give at the limit, or an interrupt that was still pending.
#include "sim/analysis/findings/detectors.h"

static void note_lost_give(finding_list *self, const run_state *state, const event *happened)
{
    (void)state;
    if (happened->detail == RESULT_FULL)
        findings_note(self, finding_make(FINDING_LOST_GIVE, happened->t_ns, happened->actor, NONE,
                                         happened->object));
}

static void note_lost_interrupt(finding_list *self, const run_state *state, const event *happened)
{
    (void)state;
    findings_note(
        self, finding_make(FINDING_LOST_INTERRUPT, happened->t_ns, happened->actor, NONE, NONE));
}

// A lock loses a give because it is given too often, and "not_owner" says that.
static bool is_a_lost_event(const finding_list *self, const declarations *decls,
                            const finding *found)
{
    return !finding_is_of_a_lock(self, decls, found) ||
           !self->semaphores.items[found->semaphore].slots[FINDING_NOT_OWNER];
}

static void tell_lost_give(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "At %s %s gave %s, which was at its limit of %d, so that event was lost.",
                name->at.chars, name->actor, name->semaphore,
                name->decls->semaphores.items[found->semaphore].limit);
    finding_add_times(found, out);
}

static void tell_lost_interrupt(const finding *found, const finding_names *name, text *out)
{
    text_printf(out,
                "At %s %s was raised again before its handler had begun, so that event was lost.",
                name->at.chars, name->actor);
    finding_add_times(found, out);
}

const finding_family family_losses = {
    .rows[FINDING_LOST_GIVE] =
        {"lost_give", SEVERITY_WARNING, PER_SEMAPHORE, "Events lost at the limit", tell_lost_give,
         .advice = "Use a counting semaphore whose limit covers the longest burst, or "
                   "handle all that is waiting at each wake.",
         .stands = is_a_lost_event},
    .rows[FINDING_LOST_INTERRUPT] =
        {"lost_interrupt", SEVERITY_WARNING, PER_ACTOR, "Interrupts lost", tell_lost_interrupt,
         .advice = "Shorten the handlers that run before it, or raise its level."},
    .on[EVENT_GIVE] = note_lost_give,
    .on[EVENT_LOST] = note_lost_interrupt,
};
