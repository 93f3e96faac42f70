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

// How many tasks are on a cycle through the wait that has timed out, or 0. Tasks that wait only for
// each other's signals, with a limit, are just taking turns.
static size_t cycle_length(const finding_list *self, const run_state *state, const event *timeout)
{
    int32_t wanted = timeout->object;
    bool has_lock = false;
    for (size_t length = 1; length <= state->actors.count; length++) {
        has_lock |= state->semaphores.items[wanted].is_lock;
        int32_t next = releaser_of(self, state, wanted);
        if (next == timeout->actor)
            return has_lock && length > 1 ? length : 0;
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

static void note_timeout(finding_list *self, const run_state *state, const event *timeout)
{
    size_t length = cycle_length(self, state, timeout);
    if (length == 0) {
        if (!state->semaphores.items[timeout->object].is_lock &&
            !self->semaphores.items[timeout->object].givers.is_given)
            suspect_waiters(self, state, timeout);
        return;
    }
    lock_cycle cycle = {0};
    lock_pair link = {.task = timeout->actor, .held = NONE, .wanted = timeout->object};
    do {
        link.t_ns = state->actors.items[link.task].wants_since_ns;
        ARRAY_PUSH(cycle, link);
        int32_t next = releaser_of(self, state, link.wanted);
        link = (lock_pair){next, link.wanted, state->actors.items[next].wants, 0};
    } while (cycle.count < length);
    cycle.items[0].held = link.held;
    note_cycle(self, cycle, timeout->t_ns);
}

static void note_give(finding_list *self, const run_state *state, const event *give)
{
    (void)state;
    giver_history *givers = &self->semaphores.items[give->object].givers;
    if (givers->is_given) {
        givers->has_many_givers |= givers->giver != give->actor;
        return;
    }
    *givers = (giver_history){.is_given = true, .giver = give->actor};
    const actor_history *giver = &self->actors.items[give->actor];
    const standoff *was = &giver->standoff;
    if (!was->is_open || was->signal != give->object || was->rests != giver->requests.rests)
        return;
    lock_cycle cycle = {0};
    ARRAY_PUSH(cycle, (lock_pair){was->partner, was->lock, was->signal, was->partner_asked_ns});
    ARRAY_PUSH(cycle, (lock_pair){give->actor, was->signal, was->lock, was->asked_ns});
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
    text_printf(out, ". From %s none of them could go on, until %s's wait timed out at %s.",
                TIME_TEXT(closed_ns), name->victim, name->at.chars);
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

const finding_family family_timeout_cycles = {
    .rows[FINDING_TIMEOUT_CYCLE] =
        {"timeout_cycle", SEVERITY_WARNING, PER_VICTIM, "Deadlock broken by a timeout", tell_cycle,
         .advice = "Take the locks in one order, and give a lock back before waiting for a task "
                   "that needs it. A longer timeout only makes the stall longer.",
         .add_parties = add_cycle},
    .on[EVENT_TIMEOUT] = note_timeout,
    .on[EVENT_GIVE] = note_give,
};
