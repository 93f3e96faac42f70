// A reply that comes after its waiter gave up, and is then taken for the reply to a later request.
#include "sim/analysis/findings/detectors.h"

#include <string.h>

// One that starts with tokens is a pool.
static bool may_carry_replies(const run_state *state, int32_t semaphore)
{
    const declared_semaphore *declared = &state->decls->semaphores.items[semaphore];
    return !declared->is_lock && declared->initial == 0;
}

static void note_wait(finding_list *self, const run_state *state, int32_t task, int32_t signal)
{
    request_history *requests = &self->actors.items[task].requests;
    requests->cpu_at_wait_ns = measures_of(state)->actors.items[task].cpu_ns;
    requests->gives_at_wait = requests->gives;
    requests->waited_for = signal;
    requests->has_waited = true;
}

static void note_sleep(finding_list *self, const run_state *state, const event *sleep)
{
    self->actors.items[sleep->actor].requests.rests++;
    note_wait(self, state, sleep->actor, NONE);
}

// A wait with which a task begins its job or its loop is for an event, and asks for nothing.
static bool follows_a_request(const finding_list *self, const run_state *state, const event *block)
{
    const request_history *requests = &self->actors.items[block->actor].requests;
    const declared_actor *declared = &state->decls->actors.items[block->actor];
    if (declared->runs_once || state->actors.items[block->actor].held.count)
        return true;
    bool has_given = requests->gives > requests->gives_at_wait;
    if (!declared->period_ns && (!requests->has_waited || requests->waited_for == block->object))
        return has_given && requests->signals_before_wait;
    return has_given ||
           measures_of(state)->actors.items[block->actor].cpu_ns > requests->cpu_at_wait_ns;
}

static void note_block(finding_list *self, const run_state *state, const event *block)
{
    if (state->semaphores.items[block->object].is_lock)
        return;
    request_history *requests = &self->actors.items[block->actor].requests;
    requests->expects_reply = block->value != TIME_NEVER && follows_a_request(self, state, block);
    requests->rests++;
    note_wait(self, state, block->actor, block->object);
    self->actors.items[block->actor].blocked_step = block->step;
}

static void note_timeout(finding_list *self, const run_state *state, const event *timeout)
{
    const actor_history *waiter = &self->actors.items[timeout->actor];
    self->semaphores.items[timeout->object].reply.in_all.timeouts++;
    if (!waiter->requests.expects_reply || !may_carry_replies(state, timeout->object))
        return;
    self->semaphores.items[timeout->object].reply =
        (reply_history){.in_all = self->semaphores.items[timeout->object].reply.in_all,
                        .stage = REPLY_OWED,
                        .waiter = timeout->actor,
                        .step = waiter->blocked_step,
                        .timeout_ns = timeout->t_ns,
                        .job = state->actors.items[timeout->actor].jobs_released,
                        .rests = waiter->requests.rests,
                        .gives = waiter->requests.gives,
                        .signals = waiter->requests.signals,
                        .cpu_ns = measures_of(state)->actors.items[timeout->actor].cpu_ns,
                        .request = waiter->requests.signals ? waiter->requests.gave : NONE};
}

// Whether the give may as well answer a request that was made after the timeout.
static bool may_be_fresh(const finding_list *self, const run_state *state,
                         const reply_history *reply, int32_t giver)
{
    const request_history *waiter = &self->actors.items[reply->waiter].requests;
    const actor_state *now = &state->actors.items[reply->waiter];
    bool is_resting = now->status == STATUS_SLEEPING || now->status == STATUS_BETWEEN_JOBS;
    if (state_is_task(state, giver) && waiter->signals > reply->signals &&
        self->actors.items[giver].requests.took_ns >= reply->timeout_ns)
        return reply->stage == REPLY_OWED || !is_resting;
    return !is_resting && (reply->stage == REPLY_BEHIND || waiter->rests > reply->rests);
}

static bool is_server(const finding_list *self, const reply_history *reply, int32_t giver)
{
    const request_history *server = &self->actors.items[giver].requests;
    return server->has_taken && server->took == reply->request;
}

// The waiter has asked again, while the server is still on the request that timed out.
static bool answers_old_request(const finding_list *self, const reply_history *reply, int32_t giver)
{
    const request_history *waiter = &self->actors.items[reply->waiter].requests;
    const request_history *server = &self->actors.items[giver].requests;
    return reply->stage == REPLY_OWED && waiter->signals > reply->signals &&
           waiter->gave == reply->request && is_server(self, reply, giver) &&
           server->took_ns < reply->timeout_ns;
}

static void note_late_give(finding_list *self, const run_state *state, const event *give)
{
    reply_history *reply = &self->semaphores.items[give->object].reply;
    const actor_state *waiter = &state->actors.items[reply->waiter];
    bool is_stream = state->decls->semaphores.items[give->object].limit > 1 &&
                     state->decls->actors.items[give->actor].period_ns;
    bool is_in_doubt = state->semaphores.items[give->object].waiters.count ||
                       waiter->wants == give->object ||
                       may_be_fresh(self, state, reply, give->actor);
    if (is_stream || give->actor == reply->waiter) {
        reply->stage = REPLY_NONE;
    } else if (is_in_doubt && !answers_old_request(self, reply, give->actor)) {
        reply->stage = reply->stage == REPLY_OWED ? REPLY_BEHIND : REPLY_NONE;
    } else {
        reply->stage = REPLY_LYING;
        reply->is_from_server = is_server(self, reply, give->actor);
        reply->giver = give->actor;
        reply->given_ns = give->t_ns;
    }
}

static void note_give(finding_list *self, const run_state *state, const event *give)
{
    request_history *requests = &self->actors.items[give->actor].requests;
    requests->gives++;
    if (state->semaphores.items[give->object].is_lock)
        return;
    self->semaphores.items[give->object].reply.in_all.gives++;
    requests->signals++;
    requests->gave = give->object;
    requests->signals_before_wait |= !requests->has_waited;
    reply_stage stage = self->semaphores.items[give->object].reply.stage;
    if ((stage == REPLY_OWED || stage == REPLY_BEHIND) && give->detail == RESULT_OK)
        note_late_give(self, state, give);
}

static bool is_after_other_steps(const run_state *state, int32_t step)
{
    if (!finding_is_scenario_step(state->decls, step))
        return false;
    const char *number = strrchr(state->decls->steps.items[step], '[');
    return number && strcmp(number, "[0]") != 0;
}

// A task that only tries the same wait again, or waits longer in its "else", still wants that
// reply.
static bool is_same_request(const finding_list *self, const run_state *state,
                            const reply_history *reply, const event *take)
{
    const request_history *taker = &self->actors.items[take->actor].requests;
    if (take->actor == reply->waiter && reply->is_from_server && taker->signals == reply->signals)
        return true;
    if (take->actor != reply->waiter || taker->gives > reply->gives)
        return false;
    const declared_actor *declared = &state->decls->actors.items[take->actor];
    if (declared->runs_once && (!take->value || (!reply->cpu_ns && !reply->gives)))
        return true; // it now waits for as long as it takes, or it had asked for nothing
    if (finding_is_scenario_step(state->decls, take->step) && reply->step != NONE &&
        take->step != reply->step) {
        const char *first = state->decls->steps.items[reply->step];
        const char *second = state->decls->steps.items[take->step];
        return strncmp(first, second, strlen(first)) == 0 &&
               strncmp(second + strlen(first), ".else", strlen(".else")) == 0;
    }
    if (declared->runs_once && is_after_other_steps(state, take->step) &&
        measures_of(state)->actors.items[take->actor].cpu_ns > reply->cpu_ns)
        return false; // the next round of a repeat, whose work is a new request
    return taker->rests == reply->rests &&
           (!declared->period_ns || state->actors.items[take->actor].jobs_released == reply->job);
}

static void note_take(finding_list *self, const run_state *state, const event *take)
{
    if (state->semaphores.items[take->object].is_lock)
        return;
    request_history *requests = &self->actors.items[take->actor].requests;
    requests->has_taken = true;
    requests->took = take->object;
    requests->took_ns = take->t_ns;
    reply_history *reply = &self->semaphores.items[take->object].reply;
    if (reply->stage == REPLY_LYING) {
        // A take with no wait is how a late token is thrown away.
        if (!take->detail && !is_same_request(self, state, reply, take)) {
            finding seen = finding_make(FINDING_STALE_TOKEN, take->t_ns, reply->giver, take->actor,
                                        take->object);
            seen.intruder = reply->waiter;
            seen.other_ns = reply->given_ns;
            seen.earlier_ns = reply->timeout_ns;
            findings_note(self, seen);
        }
        reply->stage = REPLY_NONE;
    }
    if (state->actors.items[take->actor].status != STATUS_BLOCKED && !take->detail)
        note_wait(self, state, take->actor, take->object);
}

// After a reset the reply may still be on its way, but one that had come is gone.
static void note_reset(finding_list *self, const run_state *state, const event *reset)
{
    (void)state;
    reply_history *reply = &self->semaphores.items[reset->object].reply;
    if (reply->stage != REPLY_OWED)
        reply->stage = REPLY_NONE;
}

// Most requests get a reply. A wait that mostly times out is a look for a rare event instead.
static bool carries_replies(const finding_list *self, const declarations *decls,
                            const finding *found)
{
    (void)decls;
    const reply_count *seen = &self->semaphores.items[found->semaphore].reply.in_all;
    return seen->timeouts <= 2 * seen->gives + 1;
}

static void tell_stale(const finding *found, const finding_names *name, text *out)
{
    text_printf(out,
                "%s's wait for %s timed out at %s, and %s gave it afterwards, at %s. That token "
                "ended a later take of %s at %s, before its own event had come.",
                name->intruder, name->semaphore, TIME_TEXT(found->earlier_ns), name->actor,
                TIME_TEXT(found->other_ns), name->victim, name->at.chars);
    finding_add_times(found, out);
}

const finding_family family_replies = {
    .rows[FINDING_STALE_TOKEN] =
        {"stale_token", SEVERITY_WARNING, PER_SEMAPHORE, "Stale token", tell_stale,
         .advice = "After a timeout, cancel the request, and reset the semaphore just before the "
                   "next one, or empty it with a take that does not wait.",
         .stands = carries_replies},
    .on[EVENT_SLEEP] = note_sleep,
    .on[EVENT_BLOCK] = note_block,
    .on[EVENT_TIMEOUT] = note_timeout,
    .on[EVENT_GIVE] = note_give,
    .on[EVENT_TAKE] = note_take,
    .on[EVENT_RESET] = note_reset,
};
