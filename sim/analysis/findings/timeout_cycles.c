// Tasks that wait for each other in a cycle, which would be a deadlock but for a time limit.
#include "sim/analysis/findings/detectors.h"

#include <stdlib.h>

// The one task that could end a wait for it: a lock's holder, or all who have given a signal.
static int32_t releaser_of(const finding_list *self, const run_state *state, int32_t semaphore)
{
    const semaphore_state *now = &state->semaphores.items[semaphore];
    const giver_history *givers = &self->semaphores.items[semaphore].givers;
    if (now->is_lock)
        return now->holds.count == 1 && now->count == 0 ? now->holds.items[0].task : NONE;
    return givers->is_given && !givers->has_many_givers ? givers->giver : NONE;
}

// Takes over the cycle, whose first task timed out.
static void note_cycle(finding_list *self, lock_cycle cycle, int64_t t_ns)
{
    finding seen =
        finding_make(FINDING_TIMEOUT_CYCLE, t_ns, NONE, cycle.items[0].task, cycle.items[0].wanted);
    if (self->actors.items[seen.victim].slots[seen.kind]) {
        free(cycle.items);
    } else {
        lock_cycle *kept = memory_zeroed(1, sizeof *kept);
        *kept = cycle;
        ARRAY_PUSH(self->kept_cycles, kept);
        seen.cycle = kept;
    }
    findings_note(self, seen);
}

// How many tasks are on a cycle through the wait that has timed out, or 0. Looping tasks that wait
// only for each other's signals, with a limit, are just taking turns.
static size_t cycle_length(const finding_list *self, const run_state *state, const event *timeout)
{
    int32_t wanted = timeout->object;
    bool has_lock = false, runs_once = true;
    for (size_t length = 1; length <= state->actors.count; length++) {
        has_lock |= state->semaphores.items[wanted].is_lock;
        int32_t next = releaser_of(self, state, wanted);
        runs_once &= next != NONE && self->actors.items[next].runs_once;
        if (next == timeout->actor)
            return has_lock || (length > 1 && runs_once) ? length : 0;
        if (next == NONE || state->actors.items[next].status != STATUS_BLOCKED)
            break;
        wanted = state->actors.items[next].wants;
    }
    return 0;
}

// Who gives a signal may show only afterwards, when a task that was locked out goes on to give it.
static void suspect_waiters(finding_list *self, const run_state *state, const event *timeout)
{
    const actor_state *holder = &state->actors.items[timeout->actor];
    for (size_t index = 0; index < holder->held.count; index++) {
        const index_list *waiters = &state->semaphores.items[holder->held.items[index]].waiters;
        for (size_t at = 0; at < waiters->count; at++) {
            actor_history *waiter = &self->actors.items[waiters->items[at]];
            waiter->standoff =
                (standoff){.is_open = true,
                           .partner = timeout->actor,
                           .lock = holder->held.items[index],
                           .signal = timeout->object,
                           .t_ns = timeout->t_ns,
                           .asked_ns = state->actors.items[waiters->items[at]].wants_since_ns,
                           .partner_asked_ns = holder->wants_since_ns,
                           .rests = waiter->requests.rests};
        }
    }
}

// The same, where it is the task that was locked out that gives up.
static void suspect_locked_out(finding_list *self, const run_state *state, const event *timeout)
{
    int32_t partner = releaser_of(self, state, timeout->object);
    const actor_state *holder = partner == NONE ? NULL : &state->actors.items[partner];
    if (!holder || holder->status != STATUS_BLOCKED || holder->wants == NONE ||
        state->semaphores.items[holder->wants].is_lock)
        return;
    actor_history *waiter = &self->actors.items[timeout->actor];
    waiter->standoff = (standoff){.is_open = true,
                                  .is_own_timeout = true,
                                  .partner = partner,
                                  .lock = timeout->object,
                                  .signal = holder->wants,
                                  .t_ns = timeout->t_ns,
                                  .asked_ns = state->actors.items[timeout->actor].wants_since_ns,
                                  .partner_asked_ns = holder->wants_since_ns,
                                  .rests = waiter->requests.rests};
}

// A task that runs once gives a signal straight after its timeout. Those that waited for it all
// along were in the place of a lock's waiters.
static void suspect_signalled(finding_list *self, const run_state *state, const event *give)
{
    const actor_history *giver = &self->actors.items[give->actor];
    const index_list *waiters = &state->semaphores.items[give->object].waiters;
    if (!giver->standoff.is_before_give || giver->standoff.rests != giver->requests.rests)
        return;
    for (size_t at = 0; at < waiters->count; at++) {
        actor_history *waiter = &self->actors.items[waiters->items[at]];
        int64_t asked_ns = state->actors.items[waiters->items[at]].wants_since_ns;
        if (waiter->runs_once && asked_ns < giver->standoff.t_ns)
            waiter->standoff = (standoff){.is_open = true,
                                          .partner = give->actor,
                                          .lock = give->object,
                                          .signal = giver->standoff.signal,
                                          .t_ns = giver->standoff.t_ns,
                                          .asked_ns = asked_ns,
                                          .partner_asked_ns = giver->standoff.asked_ns,
                                          .rests = waiter->requests.rests};
    }
}

static void suspect(finding_list *self, const run_state *state, const event *timeout)
{
    actor_history *task = &self->actors.items[timeout->actor];
    if (state->semaphores.items[timeout->object].is_lock) {
        suspect_locked_out(self, state, timeout);
    } else if (!self->semaphores.items[timeout->object].givers.is_given) {
        suspect_waiters(self, state, timeout);
        task->standoff = (standoff){.is_before_give = task->runs_once,
                                    .signal = timeout->object,
                                    .t_ns = timeout->t_ns,
                                    .asked_ns = state->actors.items[timeout->actor].wants_since_ns,
                                    .rests = task->requests.rests};
    }
}

static void note_timeout(finding_list *self, const run_state *state, const event *timeout)
{
    size_t length = cycle_length(self, state, timeout);
    if (length == 0) {
        suspect(self, state, timeout);
        return;
    }
    lock_cycle cycle = {0};
    lock_pair link = {.task = timeout->actor, .held = NONE, .wanted = timeout->object};
    do {
        link.t_ns = state->actors.items[link.task].wants_since_ns;
        link.step = self->actors.items[link.task].call_step;
        ARRAY_PUSH(cycle, link);
        int32_t next = releaser_of(self, state, link.wanted);
        link = (lock_pair){next, link.wanted, state->actors.items[next].wants, 0, NONE};
    } while (cycle.count < length);
    cycle.items[0].held = link.held;
    note_cycle(self, cycle, timeout->t_ns);
}

static void note_give(finding_list *self, const run_state *state, const event *give)
{
    giver_history *givers = &self->semaphores.items[give->object].givers;
    if (givers->is_given) {
        givers->has_many_givers |= givers->giver != give->actor;
        return;
    }
    *givers = (giver_history){.is_given = true, .giver = give->actor};
    suspect_signalled(self, state, give);
    const actor_history *giver = &self->actors.items[give->actor];
    const standoff *was = &giver->standoff;
    if (!was->is_open || was->signal != give->object || was->rests != giver->requests.rests)
        return;
    lock_cycle cycle = {0};
    lock_pair links[2] = {{was->partner, was->lock, was->signal, was->partner_asked_ns, NONE},
                          {give->actor, was->signal, was->lock, was->asked_ns, NONE}};
    ARRAY_PUSH(cycle, links[was->is_own_timeout]);
    ARRAY_PUSH(cycle, links[!was->is_own_timeout]);
    note_cycle(self, cycle, was->t_ns);
}

static void tell_cycle(const finding *found, const finding_names *name, text *out)
{
    const lock_cycle *cycle = found->cycle;
    int64_t closed_ns = 0;
    for (size_t index = 0; index < cycle->count; index++) {
        const lock_pair *link = &cycle->items[index];
        const char *next =
            name_of_actor(name->decls, cycle->items[(index + 1) % cycle->count].task);
        bool is_lock = name->decls->semaphores.items[link->wanted].is_lock;
        text_printf(out, "%s%s waited for %s, which %s %s", index ? "; " : "",
                    name_of_actor(name->decls, link->task),
                    name_of_semaphore(name->decls, link->wanted), next, is_lock ? "held" : "gives");
        closed_ns = link->t_ns > closed_ns ? link->t_ns : closed_ns;
    }
    text_printf(out, ". From %s %s go on, until %s's wait timed out at %s.", TIME_TEXT(closed_ns),
                cycle->count > 1 ? "none of them could" : "it could not", name->victim,
                name->at.chars);
    finding_add_times(found, out);
}

static void add_cycle(const finding *found, const measures *figures, finding_parties *parties)
{
    (void)figures;
    for (size_t index = 0; index < found->cycle->count; index++) {
        finding_add_party(&parties->actors, found->cycle->items[index].task);
        finding_add_party(&parties->semaphores, found->cycle->items[index].wanted);
    }
}

// A task may wait for a semaphore that it has taken, if another gives it. And with no lock on the
// cycle, a signal whose waits time out at other times too is only being polled.
static bool is_no_idiom(const finding_list *self, const declarations *decls, const finding *found)
{
    if (found->cycle->count == 1)
        return !self->semaphores.items[found->semaphore].was_given_for_another;
    bool is_polled = false;
    for (size_t index = 0; index < found->cycle->count; index++) {
        int32_t wanted = found->cycle->items[index].wanted;
        if (decls->semaphores.items[wanted].is_lock)
            return true;
        is_polled |= self->semaphores.items[wanted].reply.in_all.timeouts > found->count;
    }
    return !is_polled;
}

static void reword_cycle(const finding *found, const char **title, const char **advice)
{
    (void)title;
    if (found->cycle->count == 1)
        *advice = "Give the lock before taking it again, or use a recursive mutex.";
}

const finding_family family_timeout_cycles = {
    .rows[FINDING_TIMEOUT_CYCLE] =
        {"timeout_cycle", SEVERITY_WARNING, PER_VICTIM, "Deadlock broken by a timeout", tell_cycle,
         .advice = "Take the locks in one order, and give a lock back before waiting for a task "
                   "that needs it. A longer timeout only makes the stall longer.",
         .reword = reword_cycle, .stands = is_no_idiom, .add_parties = add_cycle},
    .on[EVENT_TIMEOUT] = note_timeout,
    .on[EVENT_GIVE] = note_give,
};
