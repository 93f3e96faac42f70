#include "sim/analysis/measures.h"

#include "sim/analysis/describe_objects.h"
#include "sim/analysis/hindsight.h"
#include "sim/analysis/inversion.h"
#include "sim/support/numbers.h"

#include <stdlib.h>

void measures_reset(measures *figures, const declarations *decls)
{
    state_reset(&figures->state, decls);
    figures->actors.count = figures->semaphores.count = figures->deadlock_ns.count = 0;
    figures->by_priority.count = figures->habits.actors.count = figures->habits.objects.count = 0;
    figures->is_ranked = false;
    figures->has_fault = false;
    figures->end = END_CUT_SHORT;
    figures->events = figures->switches = figures->gaps = figures->unknown_ns = 0;
}

void measures_free(measures *figures)
{
    state_free(&figures->state);
    free(figures->actors.items);
    free(figures->semaphores.items);
    free(figures->deadlock_ns.items);
    free(figures->habits.actors.items);
    free(figures->habits.objects.items);
    free(figures->by_priority.items);
    free(figures->exposed.items);
    *figures = (measures){0};
}

static void keep_longest(int64_t *longest_ns, int64_t length_ns)
{
    if (length_ns > *longest_ns)
        *longest_ns = length_ns;
}

void measures_pass_time(measures *figures, int64_t to_ns)
{
    run_state *state = &figures->state;
    int64_t length_ns = to_ns - state->now_ns;
    if (length_ns > 0 && state->running != NONE) {
        figures->actors.items[state->running].cpu_ns += length_ns;
        if (state_is_task(state, state->running))
            inversion_pass_time(figures, length_ns);
    } else if (state->is_running_unknown) {
        figures->unknown_ns += length_ns;
    }
    state->now_ns = to_ns;
}

// The wait or hold may go on, and is then measured again.
static void measure_wait(measures *figures, const actor_state *task, int64_t now_ns)
{
    if (task->wants != NONE)
        keep_longest(&figures->semaphores.items[task->wants].longest_wait_ns,
                     now_ns - task->wants_since_ns);
}

static void measure_hold(measures *figures, int32_t id, int64_t now_ns)
{
    const semaphore_state *lock = &figures->state.semaphores.items[id];
    if (lock->holds.count)
        keep_longest(&figures->semaphores.items[id].longest_hold_ns,
                     now_ns - lock->holds.items[0].since_ns);
}

static void create(measures *figures, int32_t actor, int32_t semaphore)
{
    while ((int64_t)figures->actors.count <= actor) {
        ARRAY_PUSH(figures->actors,
                   (actor_measures){.verdict = hang_none(), .worst_response_ns = NONE});
        figures->is_ranked = false;
    }
    while ((int64_t)figures->semaphores.count <= semaphore)
        ARRAY_PUSH(figures->semaphores, (semaphore_measures){0});
}

static void count_give(measures *figures, const event *happened)
{
    semaphore_measures *semaphore = &figures->semaphores.items[happened->object];
    measure_hold(figures, happened->object, happened->t_ns);
    semaphore->gives += happened->detail == RESULT_OK;
    if (happened->detail == RESULT_FULL && semaphore->lost_gives++ == 0)
        semaphore->first_lost_ns = happened->t_ns;
}

static void count_job(const event *happened, const actor_state *state, actor_measures *task)
{
    if (task->inversion.total_ns)
        task->inversion = (job_inversion){0};
    if (happened->kind != EVENT_COMPLETE || !state_has_job(state))
        return;
    if (happened->t_ns - state->release_ns > task->worst_response_ns) {
        task->worst_response_ns = happened->t_ns - state->release_ns;
        task->worst_job = state->jobs_closed;
        task->worst_release_ns = state->release_ns;
    }
}

int64_t measures_waiting_since_ns(const measures *figures, int32_t task, int32_t object)
{
    return object == NONE ? figures->habits.actors.items[task].stopped_ns
                          : figures->state.actors.items[task].wants_since_ns;
}

int64_t measures_hung_since_ns(const measures *figures, int32_t task)
{
    const actor_state *last = &figures->state.actors.items[task];
    const actor_measures *of = &figures->actors.items[task];
    if (last->is_deadlocked)
        return figures->deadlock_ns.items[last->deadlock];
    return of->is_stuck ? measures_waiting_since_ns(figures, task, of->verdict.object) : TIME_NEVER;
}

bool measures_has_deadlock(const measures *figures)
{
    for (size_t index = 0; index < figures->deadlock_ns.count; index++)
        if (figures->deadlock_ns.items[index] != NONE)
            return true;
    return false;
}

static void note_deadlock(measures *figures, const event *deadlock)
{
    while (figures->deadlock_ns.count <= (size_t)deadlock->number)
        ARRAY_PUSH(figures->deadlock_ns, NONE);
    int64_t *formed_ns = &figures->deadlock_ns.items[deadlock->number];
    if (*formed_ns == NONE)
        *formed_ns = deadlock->value < deadlock->t_ns ? deadlock->value : deadlock->t_ns;
}

static void note_verdict(actor_measures *task, const event *given)
{
    task->has_verdict = true;
    task->verdict = (hang){.kind = (hang_kind)given->detail,
                           .cause = given->other,
                           .is_spent = given->value,
                           .barrier = given->object,
                           .cycle = NONE};
}

static void settle_verdicts(measures *figures, end_reason reason)
{
    if (!hangs_are_possible(&figures->state))
        return;
    hang *hangs = hindsight_judge(figures, reason);
    for (size_t id = 0; id < figures->state.actors.count; id++) {
        const actor_state *last = &figures->state.actors.items[id];
        actor_measures *task = &figures->actors.items[id];
        if (task->has_verdict && (task_needs_resume(last) || last->status == STATUS_BLOCKED))
            task->verdict.object = task_needs_resume(last) ? NONE : last->queued_at;
        else
            task->verdict = hangs[id];
        task->is_stuck = task->verdict.kind == HANG_STUCK;
    }
    free(hangs);
}

static void measure_all_open(measures *figures, int64_t now_ns)
{
    const run_state *state = &figures->state;
    for (size_t id = 0; id < state->actors.count; id++)
        measure_wait(figures, &state->actors.items[id], now_ns);
    for (int32_t id = 0; (size_t)id < state->semaphores.count; id++)
        measure_hold(figures, id, now_ns);
}

// A board's ticks are not told one by one, so their time has been counted as that of who ran.
static void count_ticks(measures *figures, const event *happened)
{
    const run_state *state = &figures->state;
    if (happened->other == NONE || (size_t)happened->other >= figures->actors.count)
        return;
    actor_measures *tick = &figures->actors.items[happened->other];
    bool is_idle = state->running == NONE && !state->is_running_unknown;
    int64_t *from_ns = state->running != NONE ? &figures->actors.items[state->running].cpu_ns
                                              : &figures->unknown_ns;
    int64_t moved_ns =
        int64_min(happened->value, is_idle ? state->now_ns - tick->cpu_ns : *from_ns);
    if (!is_idle)
        *from_ns -= moved_ns;
    tick->cpu_ns += moved_ns;
    tick->raised += happened->number;
}

static void end(measures *figures, end_reason reason, int64_t now_ns)
{
    const run_state *state = &figures->state;
    figures->end = reason;
    settle_verdicts(figures, reason);
    for (int32_t id = 0; (size_t)id < state->actors.count; id++) {
        const actor_state *task = &state->actors.items[id];
        figures->actors.items[id].jobs = task->jobs_closed;
        figures->actors.items[id].unfinished = task->jobs_released - task->jobs_closed;
    }
    measure_all_open(figures, now_ns);
}

static void count_use(semaphore_measures *object, const event *use)
{
    object->takes += use->detail == RESULT_OK && use_is_take(use);
    object->gives += use->detail == RESULT_OK && use_is_give(use);
    object->timeouts += use->detail == RESULT_TIMEOUT;
}

static void count_actor_event(measures *figures, const event *happened)
{
    const actor_state *state = &figures->state.actors.items[happened->actor];
    actor_measures *actor = &figures->actors.items[happened->actor];
    switch (happened->kind) {
    case EVENT_TAKE:
        figures->semaphores.items[happened->object].takes++;
        if (state->status != STATUS_BLOCKED) // or else its wake follows
            measure_wait(figures, state, happened->t_ns);
        break;
    case EVENT_GIVE:
        count_give(figures, happened);
        break;
    case EVENT_USE:
        count_use(&figures->semaphores.items[happened->object], happened);
        break;
    case EVENT_RESET:
    case EVENT_DELETE:
        measure_hold(figures, happened->object, happened->t_ns);
        break;
    case EVENT_RETURN:
        if (happened->detail != RESULT_OK) {
            figures->semaphores.items[happened->object].timeouts +=
                happened->detail == RESULT_TIMEOUT;
            measure_wait(figures, state, happened->t_ns);
        }
        break;
    case EVENT_WAKE:
        if (state->is_deadlocked && happened->detail != WAKE_RESUMED) // so it was none
            figures->deadlock_ns.items[state->deadlock] = NONE;
        if (happened->detail != WAKE_RETRY)
            measure_wait(figures, state, happened->t_ns);
        inversion_expose(figures, happened->actor, true);
        break;
    case EVENT_TIMEOUT:
        measure_wait(figures, state, happened->t_ns);
        inversion_expose(figures, happened->actor, true);
        break;
    case EVENT_BLOCK:
        inversion_expose(figures, happened->actor,
                         figures->state.semaphores.items[happened->object].is_lock);
        break;
    case EVENT_SLEEP:
        inversion_expose(figures, happened->actor, false);
        break;
    case EVENT_EXIT:
        actor->ended_ns = happened->t_ns;
        measure_wait(figures, state, happened->t_ns);
        inversion_expose(figures, happened->actor, false);
        break;
    case EVENT_COMPLETE:
    case EVENT_WITHDRAW:
        count_job(happened, state, actor);
        break;
    case EVENT_RELEASE:
        if (state->status != STATUS_READY) // it may be overdue
            inversion_expose(figures, happened->actor, true);
        break;
    case EVENT_MISS:
        if (actor->misses++ == 0)
            actor->first_miss_ns = happened->t_ns;
        break;
    case EVENT_RAISE:
        actor->raised++;
        break;
    case EVENT_LOST:
        actor->raised++;
        if (actor->lost++ == 0)
            actor->first_lost_ns = happened->t_ns;
        break;
    default:
        break;
    }
}

// Each event is counted against the state before it.
void measures_add(measures *figures, const event *happened)
{
    if (happened->t_ns != figures->state.now_ns)
        measures_pass_time(figures, happened->t_ns);
    figures->events++;
    switch (happened->kind) {
    case EVENT_CREATE:
        create(figures, happened->actor, happened->object);
        break;
    case EVENT_RUN:
        figures->switches++;
        count_ticks(figures, happened);
        break;
    case EVENT_GAP:
        figures->gaps++;
        figures->is_ranked = false;
        count_ticks(figures, happened);
        measure_all_open(figures, happened->t_ns);
        break;
    case EVENT_UNKNOWN:
        break;
    case EVENT_BASE:
    case EVENT_UPDATE:
        figures->is_ranked = false;
        break;
    case EVENT_DEADLOCK:
        note_deadlock(figures, happened);
        break;
    case EVENT_VERDICT:
        note_verdict(&figures->actors.items[happened->actor], happened);
        break;
    case EVENT_MARK:
        break;
    case EVENT_FAULT:
        figures->has_fault = true;
        figures->fault = *happened;
        break;
    case EVENT_END:
        count_ticks(figures, happened);
        end(figures, (end_reason)happened->detail, happened->t_ns);
        break;
    default:
        count_actor_event(figures, happened);
    }
    if (habits_concern((event_kind)happened->kind))
        habits_add(&figures->habits, &figures->state, happened);
    state_apply(&figures->state, happened);
}
