// Tokens that lie waiting for a looping task. Its job begins only when its take returns, so no
// response shows that time.
#include "sim/analysis/findings/detectors.h"
#include "sim/support/numbers.h"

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

static finding finding_of(finding_kind kind, int32_t task, const token_wait *wait)
{
    finding seen = finding_make(kind, wait->given_ns, wait->giver, task, wait->semaphore);
    seen.lasted_ns = wait->waited_ns;
    return seen;
}

// A task that rests while another task's token lies there is in no hurry for it: a free slot.
static void check_deadline(finding_list *finder, const run_state *state, int32_t task,
                           const token_wait *wait)
{
    int64_t deadline_ns = state->decls->actors.items[task].deadline_ns;
    if (wait->waited_ns > 0 && deadline_ns && state->now_ns - wait->given_ns > deadline_ns &&
        !wait->is_spare)
        finding_count_occasion(finder, finding_of(FINDING_LATE_TOKEN, task, wait));
}

static token_wait note_wait(finding_list *finder, const run_state *state, int32_t task,
                            token_wait wait)
{
    finding_actor *taker = &finder->actors.items[task];
    wait.is_spare = state_is_task(state, wait.giver) && taker->rested_ns > wait.given_ns;
    if (wait.waited_ns > taker->longest_token.waited_ns)
        taker->longest_token = wait;
    return wait;
}

static void note_take(finding_list *finder, const run_state *state, const event *take)
{
    token_queue *queue = &finder->semaphores.items[take->object].tokens;
    const token_stamp *stamp = pop(queue);
    if (!state_is_task(state, take->actor) || state_has_job(&state->actors.items[take->actor]))
        return;
    queue->server = take->actor;
    if (stamp)
        finder->actors.items[take->actor].token =
            note_wait(finder, state, take->actor, wait_of(stamp, take->object, take->t_ns));
}

static void note_count(token_queue *queue, int32_t count)
{
    queue->stamps.count = queue->first = 0;
    queue->given = queue->taken + count;
    queue->growth = (token_growth){0};
}

void finding_tokens_watch(finding_list *finder, const run_state *state, const event *happened)
{
    if (happened->kind == EVENT_COMPLETE) {
        token_wait *served = &finder->actors.items[happened->actor].token;
        check_deadline(finder, state, happened->actor, served);
        served->waited_ns = 0;
        return;
    }
    if (happened->kind == EVENT_WAKE && !state_has_job(&state->actors.items[happened->actor]) &&
        happened->detail != WAKE_START)
        finder->actors.items[happened->actor].rested_ns = happened->t_ns;
    if (happened->object == NONE || !carries_events(state, happened->object))
        return;
    token_queue *queue = &finder->semaphores.items[happened->object].tokens;
    if (happened->kind == EVENT_GIVE && happened->detail == RESULT_OK)
        push(queue, happened);
    else if (happened->kind == EVENT_TAKE)
        note_take(finder, state, happened);
    else if (happened->kind == EVENT_BLOCK && !state_has_job(&state->actors.items[happened->actor]))
        queue->server = happened->actor;
    else if (happened->kind == EVENT_RESET || happened->kind == EVENT_DELETE)
        note_count(queue, happened->kind == EVENT_RESET ? happened->number : 0);
}

// It has gone on rising at its pace until now, and past any burst that was worked off before.
static bool keeps_growing(const token_queue *queue, int64_t now_ns)
{
    const token_growth *growth = &queue->growth;
    bool is_long = now_ns - growth->since_ns > now_ns / 2;
    return growth->rises >= (is_long ? FEW_RISES : MANY_RISES) && growth->peak > queue->absorbed &&
           (now_ns - growth->rose_ns) / 2 <= growth->longest_gap_ns;
}

static void finish_queue(finding_list *finder, const run_state *state, int32_t semaphore)
{
    token_queue *queue = &finder->semaphores.items[semaphore].tokens;
    finding_actor *server = &finder->actors.items[queue->server];
    // The job of a task that has been woken for a token has begun.
    if (server->woken_for == semaphore)
        pop(queue);
    if (queue->first == queue->stamps.count)
        return;
    token_wait oldest = wait_of(&queue->stamps.items[queue->first], semaphore, state->now_ns);
    if (state->actors.items[queue->server].status != STATUS_READY)
        server->rested_ns = state->now_ns;
    oldest = note_wait(finder, state, queue->server, oldest);
    check_deadline(finder, state, queue->server, &oldest);
    if (server->longest_token.semaphore == semaphore)
        server->longest_token.left = queue->given - queue->taken;
    if (!keeps_growing(queue, state->now_ns))
        return;
    finding seen = finding_of(FINDING_BACKLOG, queue->server, &oldest);
    seen.t_ns = queue->growth.since_ns;
    seen.left = queue->given - queue->taken;
    seen.other_ns = state->now_ns;
    finding_count_occasion(finder, seen);
}

void finding_tokens_finish(finding_list *finder, const run_state *state)
{
    for (int32_t task = 0; (size_t)task < finder->actors.count; task++)
        check_deadline(finder, state, task, &finder->actors.items[task].token);
    for (int32_t id = 0; (size_t)id < finder->semaphores.count; id++)
        if (finder->semaphores.items[id].tokens.server != NONE && carries_events(state, id))
            finish_queue(finder, state, id);
}

const token_wait *findings_token_wait(const finding_list *finder, int32_t task)
{
    if ((size_t)task >= finder->actors.count)
        return NULL;
    const token_wait *longest = &finder->actors.items[task].longest_token;
    return longest->waited_ns > 0 ? longest : NULL;
}
