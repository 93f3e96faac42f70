// Tokens that lie waiting for a looping task. Its job begins only when its take returns, so no
// response shows that time.
#include "sim/analysis/findings/detectors.h"
#include "sim/support/numbers.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_STAMPS = 4096, // of a longer queue, only some tokens are timed
    FEW_RISES = 3,      // show growth if they span most of the run
    MANY_RISES = 10,
};

// One that starts with tokens is a pool, and they are meant to lie there.
static bool carries_events(const run_state *state, int32_t semaphore)
{
    const declared_semaphore *declared = &state->decls->semaphores.items[semaphore];
    return !declared->is_lock && declared->initial == 0;
}

static void note_peak(token_queue *queue, int64_t now_ns)
{
    token_growth *growth = &queue->growth;
    if (growth->peak == 0)
        growth->since_ns = growth->rose_ns = now_ns;
    if (queue->given - queue->taken <= growth->peak)
        return;
    growth->peak = queue->given - queue->taken;
    if (!growth->was_served)
        return;
    growth->was_served = false;
    growth->rises++;
    growth->longest_gap_ns = int64_max(growth->longest_gap_ns, now_ns - growth->rose_ns);
    growth->rose_ns = now_ns;
}

static void push(token_queue *queue, const event *give)
{
    if (queue->first > 0 && queue->first >= queue->stamps.count / 2) {
        queue->stamps.count -= queue->first;
        memmove(queue->stamps.items, &queue->stamps.items[queue->first],
                queue->stamps.count * sizeof(token_stamp));
        queue->first = 0;
    }
    if (queue->stamps.count - queue->first < MOST_STAMPS)
        ARRAY_PUSH(queue->stamps, (token_stamp){queue->given, give->t_ns, give->actor});
    queue->given++;
    note_peak(queue, give->t_ns);
}

// The oldest token's stamp, or NULL if it has none.
static const token_stamp *pop(token_queue *queue)
{
    if (queue->taken == queue->given)
        return NULL;
    int64_t serial = queue->taken++;
    queue->growth.was_served = true;
    if (queue->taken == queue->given) {
        queue->absorbed = int64_max(queue->absorbed, queue->growth.peak);
        queue->growth = (token_growth){0};
    }
    bool has_stamp =
        queue->first < queue->stamps.count && queue->stamps.items[queue->first].serial == serial;
    return has_stamp ? &queue->stamps.items[queue->first++] : NULL;
}

static token_wait wait_of(const token_stamp *stamp, int32_t semaphore, int64_t now_ns)
{
    return (token_wait){.semaphore = semaphore,
                        .giver = stamp->giver,
                        .given_ns = stamp->t_ns,
                        .waited_ns = now_ns - stamp->t_ns};
}

static finding finding_of_wait(finding_kind kind, int32_t task, const token_wait *wait)
{
    finding seen = finding_make(kind, wait->given_ns, wait->giver, task, wait->semaphore);
    seen.lasted_ns = wait->waited_ns;
    return seen;
}

// A task that rests while another task's token lies there is in no hurry for it: a free slot.
static void check_deadline(finding_list *self, const run_state *state, int32_t task,
                           const token_wait *wait)
{
    int64_t deadline_ns = state->decls->actors.items[task].deadline_ns;
    if (wait->waited_ns > 0 && deadline_ns && state->now_ns - wait->given_ns > deadline_ns &&
        !wait->is_spare)
        findings_note(self, finding_of_wait(FINDING_LATE_TOKEN, task, wait));
}

static token_wait note_wait(finding_list *self, const run_state *state, int32_t task,
                            token_wait wait)
{
    actor_history *taker = &self->actors.items[task];
    wait.is_spare = state_is_task(state, wait.giver) && taker->rested_ns > wait.given_ns;
    if (wait.waited_ns > 0 && taker->waiting_tokens++ == 0)
        taker->first_token_ns = wait.given_ns;
    if (wait.waited_ns > taker->longest_token.waited_ns)
        taker->longest_token = wait;
    return wait;
}

static void note_token_out(finding_list *self, const run_state *state, const event *take)
{
    if (!carries_events(state, take->object))
        return;
    token_queue *queue = &self->semaphores.items[take->object].tokens;
    const token_stamp *stamp = pop(queue);
    if (!state_is_task(state, take->actor) || state_has_job(&state->actors.items[take->actor]))
        return;
    queue->server = take->actor;
    if (stamp)
        self->actors.items[take->actor].token =
            note_wait(self, state, take->actor, wait_of(stamp, take->object, take->t_ns));
}

static void note_token_in(finding_list *self, const run_state *state, const event *happened)
{
    if (happened->detail == RESULT_OK && carries_events(state, happened->object))
        push(&self->semaphores.items[happened->object].tokens, happened);
}

static void note_server(finding_list *self, const run_state *state, const event *happened)
{
    if (!state_has_job(&state->actors.items[happened->actor]) &&
        carries_events(state, happened->object))
        self->semaphores.items[happened->object].tokens.server = happened->actor;
}

static void note_rested(finding_list *self, const run_state *state, const event *happened)
{
    if (!state_has_job(&state->actors.items[happened->actor]) && happened->detail != WAKE_START)
        self->actors.items[happened->actor].rested_ns = happened->t_ns;
}

static void note_served(finding_list *self, const run_state *state, const event *happened)
{
    token_wait *served = &self->actors.items[happened->actor].token;
    check_deadline(self, state, happened->actor, served);
    served->waited_ns = 0;
}

static void note_count(finding_list *self, const run_state *state, const event *happened)
{
    if (!carries_events(state, happened->object))
        return;
    token_queue *queue = &self->semaphores.items[happened->object].tokens;
    queue->stamps.count = queue->first = 0;
    queue->given = queue->taken + (happened->kind == EVENT_RESET ? happened->number : 0);
    queue->growth = (token_growth){0};
}

// It has gone on rising at its pace until now, and past any burst that was worked off before.
static bool keeps_growing(const token_queue *queue, int64_t now_ns)
{
    const token_growth *growth = &queue->growth;
    bool is_long = now_ns - growth->since_ns > now_ns / 2;
    return growth->rises >= (is_long ? FEW_RISES : MANY_RISES) && growth->peak > queue->absorbed &&
           (now_ns - growth->rose_ns) / 2 <= growth->longest_gap_ns;
}

static void finish_queue(finding_list *self, const run_state *state, int32_t semaphore)
{
    token_queue *queue = &self->semaphores.items[semaphore].tokens;
    actor_history *server = &self->actors.items[queue->server];
    // The job of a task that has been woken for a token has begun.
    if (server->woken_for == semaphore)
        pop(queue);
    if (queue->first == queue->stamps.count)
        return;
    token_wait oldest = wait_of(&queue->stamps.items[queue->first], semaphore, state->now_ns);
    if (state->actors.items[queue->server].status != STATUS_READY)
        server->rested_ns = state->now_ns;
    oldest = note_wait(self, state, queue->server, oldest);
    check_deadline(self, state, queue->server, &oldest);
    if (server->longest_token.semaphore == semaphore)
        server->longest_token.left = queue->given - queue->taken;
    if (!keeps_growing(queue, state->now_ns))
        return;
    finding seen = finding_of_wait(FINDING_BACKLOG, queue->server, &oldest);
    seen.t_ns = queue->growth.since_ns;
    seen.left = queue->given - queue->taken;
    seen.other_ns = state->now_ns;
    findings_note(self, seen);
}

static void finish_tokens(finding_list *self, const measures *figures)
{
    const run_state *state = &figures->state;
    for (int32_t task = 0; (size_t)task < self->actors.count; task++)
        check_deadline(self, state, task, &self->actors.items[task].token);
    for (int32_t id = 0; (size_t)id < self->semaphores.count; id++)
        if (self->semaphores.items[id].tokens.server != NONE && carries_events(state, id))
            finish_queue(self, state, id);
    for (int32_t task = 0; (size_t)task < self->actors.count; task++) {
        const actor_history *taker = &self->actors.items[task];
        if (!taker->waiting_tokens)
            continue;
        finding seen = finding_of_wait(FINDING_TOKEN_WAIT, task, &taker->longest_token);
        seen.t_ns = taker->first_token_ns;
        seen.other_ns = taker->longest_token.given_ns;
        seen.count = taker->waiting_tokens;
        seen.left = taker->longest_token.left;
        findings_note(self, seen);
    }
}

static bool is_of_a_signal(const finding_list *self, const declarations *decls,
                           const finding *found)
{
    return !finding_is_of_a_lock(self, decls, found);
}

static void tell_late_token(const finding *found, const finding_names *name, text *out)
{
    text_printf(out,
                "At %s %s gave %s, and the token lay there for %s. Counted from the give, %s "
                "missed its deadline of %s.",
                name->at.chars, name->actor, name->semaphore, name->lasted.chars, name->victim,
                TIME_TEXT(name->decls->actors.items[found->victim].deadline_ns));
    finding_add_times(found, out);
}

static void tell_backlog(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "From %s on, %s was given faster than %s took it. At %s it held ",
                name->at.chars, name->semaphore, name->victim, TIME_TEXT(found->other_ns));
    text_add_count(out, found->left, "token");
    text_printf(out, ", and one from %s had lain there for %s.", name->actor, name->lasted.chars);
}

static void tell_token_wait(const finding *found, const finding_names *name, text *out)
{
    text_printf(out,
                "Tokens of %s lay waiting for %s for up to %s (one that %s gave at %s), which no "
                "response counts.",
                name->semaphore, name->victim, name->lasted.chars, name->actor,
                TIME_TEXT(found->other_ns));
    if (found->left)
        text_printf(out, " %" PRId64 " %s left.", found->left, found->left == 1 ? "was" : "were");
}

const finding_family family_tokens = {
    .rows[FINDING_LATE_TOKEN] =
        {"late_token", SEVERITY_WARNING, PER_SEMAPHORE, "Event served too late", tell_late_token,
         .advice = "Raise the task's priority, or shorten what delays its take: its own work, "
                   "or another task's critical section.",
         .stands = is_of_a_signal},
    .rows[FINDING_BACKLOG] =
        {"backlog", SEVERITY_WARNING, PER_SEMAPHORE, "Backlog that keeps growing", tell_backlog,
         .advice = "Do less for each event, give the task more of the CPU, or slow the "
                   "source. A higher limit only puts off the loss."},
    .rows[FINDING_TOKEN_WAIT] = {"token_wait", SEVERITY_NOTE, PER_VICTIM, "Waiting tokens",
                                 .describe = tell_token_wait},
    .on[EVENT_GIVE] = note_token_in,
    .on[EVENT_TAKE] = note_token_out,
    .on[EVENT_BLOCK] = note_server,
    .on[EVENT_WAKE] = note_rested,
    .on[EVENT_COMPLETE] = note_served,
    .on[EVENT_RESET] = note_count,
    .on[EVENT_DELETE] = note_count,
    .finish = finish_tokens,
};
