// Events that nobody will ever handle: a give at the limit, or an interrupt that was still pending.
#include "sim/analysis/findings/detectors.h"
#include "sim/support/numbers.h"

static closed_stretch *stretch_for(finding_list *self, finding_origin origin)
{
    return origin == ORIGIN_MASKED ? &self->masked : &self->scheduler_locked;
}

static void note_stretch_begins(finding_list *self, const run_state *state, const event *happened)
{
    if (state_is_task(state, happened->actor))
        *(happened->kind == EVENT_MASK ? &self->masked : &self->scheduler_locked) =
            (closed_stretch){happened->actor, happened->t_ns, TIME_NEVER, false};
}

// How long a stretch lasts is not yet known when an event is lost in it.
static void note_stretch_ends(finding_list *self, const run_state *state, const event *happened)
{
    (void)state;
    finding_origin origin =
        happened->kind == EVENT_UNMASK ? ORIGIN_MASKED : ORIGIN_SCHEDULER_LOCKED;
    closed_stretch *stretch = stretch_for(self, origin);
    if (stretch->actor != happened->actor)
        return;
    stretch->until_ns = happened->t_ns;
    for (size_t index = 0; stretch->is_blamed && index < self->found.count; index++) {
        finding *found = &self->found.items[index];
        if (found->origin == origin && found->other_ns == stretch->since_ns)
            found->lasted_ns = stretch->until_ns - stretch->since_ns;
    }
}

static void blame(finding_list *self, finding *seen, finding_origin origin)
{
    closed_stretch *stretch = stretch_for(self, origin);
    stretch->is_blamed = true;
    seen->origin = origin;
    seen->intruder = stretch->actor;
    seen->other_ns = stretch->since_ns;
    seen->lasted_ns = int64_min(stretch->until_ns, seen->t_ns) - stretch->since_ns;
}

// Whether it took up most of the time in which the token before could have been taken, or held that
// token's give back until just before this one.
static bool explains(const closed_stretch *stretch, int64_t given_ns, int64_t lost_ns)
{
    int64_t until_ns = int64_min(stretch->until_ns, lost_ns);
    int64_t length_ns = until_ns - stretch->since_ns;
    return length_ns > 0 && lost_ns - until_ns < length_ns &&
           (until_ns - int64_max(stretch->since_ns, given_ns) >= (lost_ns - given_ns) / 2 ||
            lost_ns - given_ns < length_ns / 2);
}

static void note_give(finding_list *self, const run_state *state, const event *give)
{
    give_history *gives = &self->semaphores.items[give->object].gives;
    const actor_measures *giver = &measures_of(state)->actors.items[give->actor];
    // The runs of its handler that have begun. A task has none.
    int64_t run = giver->raised - giver->lost - state->actors.items[give->actor].is_pending;
    if (run && gives->run == run && gives->giver == give->actor) {
        gives->is_given_twice = true;
        gives->double_giver = give->actor;
    }
    gives->giver = give->actor;
    gives->run = run;
    if (give->detail != RESULT_FULL) {
        gives->given_ns = give->t_ns;
        return;
    }
    finding seen = finding_make(FINDING_LOST_GIVE, give->t_ns, give->actor, NONE, give->object);
    if (explains(&self->scheduler_locked, gives->given_ns, give->t_ns))
        blame(self, &seen, ORIGIN_SCHEDULER_LOCKED);
    else if (explains(&self->masked, gives->given_ns, give->t_ns))
        blame(self, &seen, ORIGIN_MASKED);
    findings_note(self, seen);
}

static void note_lost_interrupt(finding_list *self, const run_state *state, const event *lost)
{
    finding seen = finding_make(FINDING_LOST_INTERRUPT, lost->t_ns, lost->actor, NONE, NONE);
    if (state->running == lost->actor)
        seen.origin = ORIGIN_OWN_HANDLER;
    else if (state_is_task(state, state_masker(state)) ||
             (self->masked.until_ns == lost->t_ns && self->masked.since_ns < lost->t_ns))
        blame(self, &seen, ORIGIN_MASKED);
    findings_note(self, seen);
}

static void finish_losses(finding_list *self, const measures *figures)
{
    (void)figures;
    for (size_t id = 0; id < self->semaphores.count; id++) {
        const semaphore_history *signal = &self->semaphores.items[id];
        if (!signal->slots[FINDING_LOST_GIVE] || !signal->gives.is_given_twice)
            continue;
        finding *lost = &self->found.items[signal->slots[FINDING_LOST_GIVE] - 1];
        lost->origin = ORIGIN_GIVEN_TWICE;
        lost->intruder = signal->gives.double_giver;
        lost->lasted_ns = 0;
    }
}

static void add_origin(const finding *found, const finding_names *name, text *out)
{
    if (found->origin == ORIGIN_GIVEN_TWICE)
        text_printf(out, " One run of %s gives twice.", name->intruder);
    else if (found->origin == ORIGIN_OWN_HANDLER)
        text_add(out, " It was still in its ISR for an earlier event.");
    else if (found->origin != ORIGIN_USUAL)
        text_printf(out, " %s %s for %s, from %s.", name->intruder,
                    found->origin == ORIGIN_MASKED ? "masked interrupts" : "locked the scheduler",
                    name->lasted.chars, TIME_TEXT(found->other_ns));
    finding_add_times(found, out);
}

static void reword_loss(const finding *found, const char **title, const char **advice)
{
    (void)title;
    if (found->origin == ORIGIN_GIVEN_TWICE)
        *advice = "Give once for each event. A second give also ends the next wait too early.";
    else if (found->origin == ORIGIN_OWN_HANDLER)
        *advice = "Shorten its ISR, and leave the rest of the work to a task.";
    else if (found->origin == ORIGIN_MASKED)
        *advice = "Shorten the critical section, or guard the data with a mutex instead.";
    else if (found->origin == ORIGIN_SCHEDULER_LOCKED)
        *advice = "Lock the scheduler for less long, or guard the data with a mutex instead.";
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
    add_origin(found, name, out);
}

static void tell_lost_interrupt(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "At %s %s was raised again before its ISR had begun, so that event was lost.",
                name->at.chars, name->actor);
    add_origin(found, name, out);
}

const finding_family family_losses = {
    .rows[FINDING_LOST_GIVE] =
        {"lost_give", SEVERITY_WARNING, PER_SEMAPHORE, "Events lost at the limit", tell_lost_give,
         .advice = "Use a counting semaphore whose limit covers the longest burst, or "
                   "handle all that is waiting at each wake.",
         .reword = reword_loss, .stands = is_a_lost_event},
    .rows[FINDING_LOST_INTERRUPT] = {"lost_interrupt", SEVERITY_WARNING, PER_ACTOR,
                                     "Interrupts lost", tell_lost_interrupt,
                                     .advice =
                                         "Shorten the ISRs that run before it, or raise its level.",
                                     .reword = reword_loss},
    .on[EVENT_GIVE] = note_give,
    .on[EVENT_MASK] = note_stretch_begins,
    .on[EVENT_LOCK_SCHEDULER] = note_stretch_begins,
    .on[EVENT_UNMASK] = note_stretch_ends,
    .on[EVENT_UNLOCK_SCHEDULER] = note_stretch_ends,
    .finish = finish_losses,
    .on[EVENT_LOST] = note_lost_interrupt,
};
