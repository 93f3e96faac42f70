#include "sim/tools/expect/observe.h"

static int64_t actor_figure(expect_kind kind, const measures *figures, size_t actor)
{
    const actor_measures *of = &figures->actors.items[actor];
    switch (kind) {
    case EXPECT_MISSES:
        return of->misses;
    case EXPECT_JOBS:
        return figures->state.actors.items[actor].jobs_closed;
    case EXPECT_UNFINISHED:
        return of->unfinished;
    case EXPECT_LOST:
        return of->lost;
    case EXPECT_RESPONSE:
        return of->worst_response_ns;
    default:
        return of->worst_inversion.total_ns;
    }
}

static int64_t semaphore_figure(expect_kind kind, const semaphore_measures *of)
{
    switch (kind) {
    case EXPECT_LOST_GIVES:
        return of->lost_gives;
    case EXPECT_TIMEOUTS:
        return of->timeouts;
    case EXPECT_TAKES:
        return of->takes;
    case EXPECT_WAIT:
        return of->longest_wait_ns;
    default:
        return of->longest_hold_ns;
    }
}

static int64_t total(expect_kind kind, const measures *figures)
{
    int64_t sum = 0;
    if (kind == EXPECT_LOST_GIVES || kind == EXPECT_TIMEOUTS) {
        for (size_t i = 0; i < figures->semaphores.count; i++)
            sum += semaphore_figure(kind, &figures->semaphores.items[i]);
    } else {
        for (size_t i = 0; i < figures->actors.count; i++)
            sum += actor_figure(kind, figures, i);
    }
    return sum;
}

const finding *observe_finding(const measures *figures, finding_kind kind, int32_t task)
{
    return findings_find(findings_of(figures), kind, task == ANY ? NONE : task);
}

static int64_t count_findings(const measures *figures, finding_kind kind, int32_t task)
{
    return findings_total(findings_of(figures), kind, task == ANY ? NONE : task);
}

static bool is_among(const index_list *list, int32_t id)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == id)
            return true;
    return id == ANY;
}

bool observe_concerns(const expectation *wanted, const finding *found, const measures *figures)
{
    // A stuck task's finding also names those in its way, who need not be stuck.
    if (found->kind == FINDING_STUCK && wanted->actor != ANY)
        return found->victim == wanted->actor;
    finding_parties parties = finding_parties_of(found, figures);
    bool concerns = is_among(&parties.actors, wanted->actor) &&
                    is_among(&parties.semaphores, wanted->semaphore);
    finding_parties_free(&parties);
    return concerns;
}

static const finding *next_counted(const expectation *wanted, const measures *figures,
                                   size_t *index)
{
    while (*index < findings_count(findings_of(figures))) {
        const finding *found = findings_at(findings_of(figures), (*index)++);
        if (found->kind == wanted->finding && observe_concerns(wanted, found, figures))
            return found;
    }
    return NULL;
}

const finding *observe_first_counted(const expectation *wanted, const measures *figures)
{
    return next_counted(wanted, figures, &(size_t){0});
}

static int64_t count_occasions(const expectation *wanted, const measures *figures)
{
    int64_t sum = 0;
    size_t index = 0;
    for (const finding *found; (found = next_counted(wanted, figures, &index));)
        sum += found->count;
    return sum;
}

int64_t observe_figure(const expectation *wanted, const measures *figures)
{
    if (wanted->kind == EXPECT_FINDING)
        return count_occasions(wanted, figures);
    if (wanted->kind == EXPECT_DEADLOCK)
        return count_findings(figures, FINDING_DEADLOCK, wanted->actor);
    if (wanted->kind == EXPECT_FAULT)
        return count_findings(figures, FINDING_FAULT, ANY);
    if (wanted->kind == EXPECT_STUCK)
        return count_findings(figures, FINDING_STUCK, wanted->actor);
    if (wanted->actor != ANY)
        return actor_figure(wanted->kind, figures, (size_t)wanted->actor);
    if (wanted->semaphore != ANY)
        return semaphore_figure(wanted->kind, &figures->semaphores.items[wanted->semaphore]);
    return total(wanted->kind, figures);
}

static expect_state task_state(const run_state *state, int32_t task)
{
    switch (state->actors.items[task].status) {
    case STATUS_UNSTARTED:
        return TASK_IS_UNSTARTED;
    case STATUS_READY:
        return state->running == task ? TASK_IS_RUNNING : TASK_IS_READY;
    case STATUS_BLOCKED:
        return TASK_IS_BLOCKED;
    case STATUS_ENDED:
        return TASK_IS_ENDED;
    default:
        return TASK_IS_SLEEPING;
    }
}

// A counting lock has several holders, and the expected one need only be among them.
static int32_t holder(const semaphore_state *lock, int64_t expected)
{
    for (size_t i = 0; i < lock->holds.count; i++)
        if (lock->holds.items[i].task == expected)
            return lock->holds.items[i].task;
    return lock->holds.count > 0 ? lock->holds.items[0].task : NONE;
}

int64_t observe_moment(const expectation *wanted, const run_state *state)
{
    switch (wanted->kind) {
    case EXPECT_RUNNING:
        return state->running;
    case EXPECT_PRIORITY:
        return state->actors.items[wanted->actor].priority;
    case EXPECT_STATE:
        return task_state(state, wanted->actor);
    case EXPECT_COUNT:
        return state->semaphores.items[wanted->semaphore].count;
    default:
        return holder(&state->semaphores.items[wanted->semaphore], wanted->range.min);
    }
}

int64_t observe_unmade(const expectation *wanted, const declarations *decls)
{
    if (wanted->kind == EXPECT_PRIORITY)
        return decls->actors.items[wanted->actor].priority;
    if (wanted->kind == EXPECT_COUNT)
        return decls->semaphores.items[wanted->semaphore].initial;
    return wanted->kind == EXPECT_STATE ? TASK_IS_UNSTARTED : NONE;
}
