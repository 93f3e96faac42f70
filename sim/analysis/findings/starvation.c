// Tasks that never get the CPU, or a lock that others keep getting.
#include "sim/analysis/findings/detectors.h"
#include "sim/support/numbers.h"

#include <inttypes.h>

enum {
    STARVING_TAKES = 3,  // how often others must get a lock first for its waiter to be starved
    STARVING_TICKS = 10, // a shorter wait says more about the run's length than about the task
};

static void count_passing(finding_list *self, int64_t now_ns)
{
    if (self->running != NONE && self->actors.items[self->running].runs_once)
        self->passing_ns += now_ns - self->counted_ns;
    self->counted_ns = now_ns;
}

static void note_ready(finding_list *self, int32_t actor, int64_t now_ns)
{
    count_passing(self, now_ns);
    if (actor == NONE)
        return;
    self->actors.items[actor].ready_since_ns = now_ns;
    self->actors.items[actor].passing_before_ns = self->passing_ns;
}

static void note_woken(finding_list *self, const run_state *state, const event *happened)
{
    (void)state;
    note_ready(self, happened->actor, happened->t_ns);
}

static void note_switch(finding_list *self, const run_state *state, const event *happened)
{
    (void)state;
    note_ready(self, self->running, happened->t_ns);
    self->running = happened->actor;
}

static void note_wait_begins(finding_list *self, const run_state *state, const event *happened)
{
    (void)state;
    actor_history *waiter = &self->actors.items[happened->actor];
    if (!waiter->is_waiting)
        waiter->takes_before = self->semaphores.items[happened->object].takes;
}

// A task has room for two streaks. A third semaphore takes the place of the shorter.
static void note_failure(finding_list *self, const run_state *state, const event *call)
{
    if ((call->detail != RESULT_BUSY && call->detail != RESULT_TIMEOUT) || call->op != OP_TAKE ||
        (!state->semaphores.items[call->object].is_lock &&
         state->decls->semaphores.items[call->object].initial == 0))
        return;
    failure_streak *both = self->actors.items[call->actor].failures;
    bool is_second = both[1].semaphore == call->object && both[1].count;
    bool is_first = both[0].semaphore == call->object && both[0].count;
    failure_streak *streak = &both[is_second || (!is_first && both[1].count < both[0].count)];
    if (!is_first && !is_second)
        *streak = (failure_streak){.semaphore = call->object,
                                   .first_ns = call->t_ns,
                                   .takes_before = self->semaphores.items[call->object].takes};
    streak->count++;
    streak->last_ns = call->t_ns;
}

static void note_success(finding_list *self, const run_state *state, const event *take)
{
    (void)state;
    failure_streak *both = self->actors.items[take->actor].failures;
    for (size_t index = 0; index < 2; index++)
        if (both[index].semaphore == take->object)
            both[index].count = 0;
}

// Starved if it has got nowhere for at least `patience_ns`.
static void check_starved(finding_list *self, const run_state *state, int32_t task,
                          int64_t patience_ns)
{
    const actor_state *now = &state->actors.items[task];
    const actor_history *history = &self->actors.items[task];
    finding seen = finding_make(FINDING_STARVED, history->ready_since_ns, NONE, task, NONE);
    if (now->wants != NONE && state->decls->semaphores.items[now->wants].is_lock &&
        self->semaphores.items[now->wants].takes >= history->takes_before + STARVING_TAKES) {
        seen.semaphore = now->wants;
        seen.t_ns = now->wants_since_ns;
    } else if (now->status != STATUS_READY || task == state->running) {
        return;
    } else if (!state->decls->actors.items[task].period_ns) {
        // Behind tasks that will end, its turn comes however early the run is stopped.
        count_passing(self, state->now_ns);
        patience_ns += self->passing_ns - history->passing_before_ns;
    }
    if (state->now_ns > seen.t_ns && state->now_ns - seen.t_ns >= patience_ns)
        findings_note_stretch(self, &seen, seen.t_ns, state->now_ns);
}

static int64_t long_wait_ns(const run_state *state)
{
    int64_t tick_ns = int64_min(state->decls->tick_ns, TIME_LIMIT_NS / STARVING_TICKS);
    return int64_max(state->now_ns / 2 + 1, STARVING_TICKS * tick_ns);
}

// Behind one long hold of a task that will end, its turn comes however early the run is stopped.
static void check_polling(finding_list *self, const run_state *state, int32_t task,
                          const failure_streak *streak)
{
    if (streak->count < STARVING_TAKES ||
        streak->last_ns - streak->first_ns < long_wait_ns(state) ||
        self->actors.items[task].slots[FINDING_STARVED])
        return;
    const semaphore_state *lock = &state->semaphores.items[streak->semaphore];
    int32_t holder = lock->holds.count ? lock->holds.items[0].task : NONE;
    bool is_overtaken =
        self->semaphores.items[streak->semaphore].takes >= streak->takes_before + STARVING_TAKES;
    if (!is_overtaken && (holder == NONE || holder == task ||
                          (self->actors.items[holder].runs_once &&
                           state->actors.items[holder].status != STATUS_ENDED)))
        return;
    finding seen = finding_make(FINDING_STARVED, streak->first_ns, holder == task ? NONE : holder,
                                task, streak->semaphore);
    seen.origin = ORIGIN_POLLING;
    seen.left = streak->count;
    findings_note_stretch(self, &seen, streak->first_ns, streak->last_ns);
}

// A job that is merely late is a miss. One that has not moved for a period more is starved.
static int64_t patience_ns(const run_state *state, int32_t task)
{
    const declared_actor *declared = &state->decls->actors.items[task];
    if (declared->period_ns)
        return declared->deadline_ns + declared->period_ns;
    return int64_max(declared->deadline_ns, long_wait_ns(state));
}

static void note_miss(finding_list *self, const run_state *state, const event *happened)
{
    if (state->decls->actors.items[happened->actor].period_ns)
        check_starved(self, state, happened->actor, patience_ns(state, happened->actor));
}

static void finish_starvation(finding_list *self, const measures *figures)
{
    const run_state *state = &figures->state;
    for (int32_t task = 0; (size_t)task < state->actors.count && figures->end != END_FAULT; task++)
        if (state_is_task(state, task)) {
            check_starved(self, state, task, patience_ns(state, task));
            check_polling(self, state, task, &self->actors.items[task].failures[0]);
            check_polling(self, state, task, &self->actors.items[task].failures[1]);
        }
}

static void tell_starved(const finding *found, const finding_names *name, text *out)
{
    if (found->origin == ORIGIN_POLLING)
        text_printf(out, "%s tried to take %s %" PRId64 " times from %s on, and none succeeded",
                    name->victim, name->semaphore, found->left, name->at.chars);
    else if (name->semaphore)
        text_printf(out, "%s asked for %s at %s, and others kept getting it first", name->victim,
                    name->semaphore, name->at.chars);
    else
        text_printf(out, "%s was ready from %s on, and did not get the CPU", name->victim,
                    name->at.chars);
    text_printf(out, " for %s%s.", name->lasted.chars, found->count > 1 ? " in all" : "");
}

static void reword_starved(const finding *found, const char **title, const char **advice)
{
    (void)title;
    if (found->origin == ORIGIN_POLLING)
        *advice = "Wait for it instead of polling, and make its holder rest between two holds.";
    else if (found->semaphore != NONE)
        *advice = "Make those who get the lock rest or yield between a give and their next take, "
                  "and not while they hold it.";
}

const finding_family family_starvation = {
    .rows[FINDING_STARVED] =
        {"starved", SEVERITY_WARNING, PER_VICTIM, "Starved task", tell_starved,
         .advice = "Make the tasks ahead of it wait now and then, or raise its priority.",
         .reword = reword_starved},
    .on[EVENT_RETURN] = note_failure,
    .on[EVENT_TAKE] = note_success,
    .on[EVENT_RUN] = note_switch,
    .on[EVENT_WAKE] = note_woken,
    .on[EVENT_TIMEOUT] = note_woken,
    .on[EVENT_BLOCK] = note_wait_begins,
    .on[EVENT_MISS] = note_miss,
    .finish = finish_starvation,
};
