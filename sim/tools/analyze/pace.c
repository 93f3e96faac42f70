// Reads from the steps what limits how often a looping task goes round.
#include "sim/tools/analyze/pace.h"

#include "sim/support/numbers.h"
#include "sim/tools/explore/listener.h"

#include <stdlib.h>

typedef enum {
    VISIT_NOT_YET,
    VISIT_OPEN,
    VISIT_DONE
} visit_state;

static const declared_semaphore *signal_of(const scenario *plan, const step *take)
{
    return &plan->semaphores.items[take->target].declared;
}

static int64_t weigh_wait(const scenario *plan, const step *each, int32_t target)
{
    (void)target;
    return step_is_wait(plan, each);
}

static int64_t weigh_least_work(const scenario *plan, const step *each, int32_t target)
{
    (void)plan;
    (void)target;
    return each->kind == STEP_WORK ? each->amount - each->spread_ns : 0;
}

static int64_t weigh_sleep(const scenario *plan, const step *each, int32_t target)
{
    (void)target;
    return each->kind == STEP_SLEEP ? step_wait_ns(plan, each) : 0;
}

static bool feeds(const step *each, const step *wait)
{
    return each->target == wait->target &&
           each->kind == (wait->kind == STEP_TAKE ? STEP_GIVE : STEP_RESUME);
}

static int64_t weigh_feeding(const scenario *plan, const step *each, int32_t wait)
{
    return feeds(each, &plan->steps.items[wait]);
}

static bool waits_before_loop(const scenario *plan, const step *loop)
{
    return paths_most(plan, paths_before_loop(plan, loop->actor), weigh_wait, NONE) > 0;
}

// Sleeps end on ticks, so n ticks of sleep keep two jobs n ticks apart. A window can begin in the
// middle of a pass, which adds a job unless every wait is a sleep that every pass makes.
static void read_sleeps(const scenario *plan, actor_pace *pace)
{
    step_list body = pace->loop->body;
    const step *steps = &plan->steps.items[body.first];
    int64_t sleeps = 0;
    for (int32_t index = 0; index < body.count; index++)
        sleeps += steps[index].kind == STEP_SLEEP;
    pace->period_ns = int64_min(paths_least(plan, body, weigh_sleep, NONE), TIME_LIMIT_NS);
    if (!sleeps)
        pace->extra_jobs = 2;
    else if (sleeps < paths_most(plan, body, weigh_wait, NONE) ||
             waits_before_loop(plan, pace->loop))
        pace->extra_jobs = 1;
    if (!sleeps || !pace->waits_once ||
        (steps[0].kind != STEP_SLEEP && steps[body.count - 1].kind != STEP_SLEEP))
        return;
    int64_t work_ns = int64_min(paths_least(plan, body, weigh_least_work, NONE), TIME_LIMIT_NS);
    pace->period_ns = int64_min(pace->period_ns + work_ns - work_ns % plan->tick_ns, TIME_LIMIT_NS);
}

static void read_loop(const scenario *plan, const actor_demand *needs, actor_pace *pace)
{
    step_list body = pace->loop->body;
    bool has_wait = false;
    int32_t feed = NONE;
    for (int32_t at = body.first; at < body.first + body.count && feed == NONE; at++) {
        if (!step_is_wait(plan, &plan->steps.items[at]))
            continue;
        has_wait = true;
        if (plan->steps.items[at].kind != STEP_SLEEP)
            feed = at;
    }
    pace->feed = feed == NONE ? NULL : &plan->steps.items[feed];
    pace->waits_once = has_wait && paths_most(plan, body, weigh_wait, NONE) == 1 &&
                       !waits_before_loop(plan, pace->loop);
    if (needs->is_woken_early && !(pace->feed && pace->feed->kind == STEP_SUSPEND))
        pace->feed = NULL;
    if (!needs->is_woken_early && !needs->sleeps_in_section && !needs->suspended.kind)
        read_sleeps(plan, pace);
}

static void add_feeder(pacing *self, actor_pace *pace, int32_t actor)
{
    const scenario *plan = self->plan;
    int32_t wait = (int32_t)(pace->feed - plan->steps.items);
    feeder from = {actor, paths_most(plan, paths_of_job(plan, actor), weigh_feeding, wait),
                   paths_most(plan, paths_before_loop(plan, actor), weigh_feeding, wait)};
    ARRAY_PUSH(pace->feeders, from);
}

static void find_feeders(pacing *self, actor_pace *pace)
{
    const scenario *plan = self->plan;
    bool *is_feeder = memory_zeroed((size_t)scenario_actor_count(plan), sizeof(bool));
    for (size_t index = 0; index < plan->steps.count && pace->feed; index++) {
        const step *each = &plan->steps.items[index];
        if (pace->feed->kind == STEP_TAKE && each->target == pace->feed->target &&
            (each->kind == STEP_RESET || each->kind == STEP_DELETE)) {
            pace->feed = NULL;
        } else if (feeds(each, pace->feed) && !is_feeder[each->actor]) {
            is_feeder[each->actor] = true;
            add_feeder(self, pace, each->actor);
        }
    }
    free(is_feeder);
}

// Tasks that feed one another in a ring have no pace from that, and so one of them loses its feed.
static void put_in_order(pacing *self, int32_t actor, visit_state *visits)
{
    actor_pace *pace = &self->actors[actor];
    visits[actor] = VISIT_OPEN;
    for (size_t index = 0; index < pace->feeders.count && pace->feed; index++) {
        int32_t from = pace->feeders.items[index].actor;
        if (visits[from] == VISIT_OPEN)
            pace->feed = NULL;
        else if (visits[from] == VISIT_NOT_YET)
            put_in_order(self, from, visits);
    }
    visits[actor] = VISIT_DONE;
    ARRAY_PUSH(self->order, actor);
}

// While a wake is held back, a task below can go on to give in further jobs.
static bool is_fed_while_held_back(const pacing *self, const demand *needs, int32_t task)
{
    const actor_pace *pace = &self->actors[task];
    bool is_held_back = needs->actors[task].is_woken_late, is_fed_by_task = false;
    for (size_t index = 0; index < pace->feeders.count; index++) {
        int32_t from = pace->feeders.items[index].actor;
        is_held_back |= needs->actors[from].wakes_late;
        is_fed_by_task |= !scenario_interrupt_of(self->plan, from);
    }
    return is_held_back && is_fed_by_task;
}

// Where a woken waiter must try again, the tokens of other waiters can lie there meanwhile.
static int64_t tokens_of_other_waiters(const scenario *plan, const step *feed)
{
    int64_t count = 0;
    for (size_t index = 0; index < plan->steps.count; index++) {
        const step *each = &plan->steps.items[index];
        count += each->kind == STEP_TAKE && each->target == feed->target && each->amount != 0 &&
                 each->actor != feed->actor;
    }
    return plan->kernel->semaphore_is_handed_over ? 0 : count;
}

// Tokens pile up only while the task is not waiting for them: before its start, or in another wait.
static int64_t most_tokens(const pacing *self, const demand *needs, int32_t task, int64_t *jobs)
{
    const scenario *plan = self->plan;
    const actor_pace *pace = &self->actors[task];
    int64_t limit = signal_of(plan, pace->feed)->limit, start_ns = plan->tasks.items[task].start_ns;
    if (!pace->waits_once || listener_signal(plan, task) != pace->feed->target ||
        is_fed_while_held_back(self, needs, task))
        return limit;
    int64_t count = tokens_of_other_waiters(plan, pace->feed);
    if (start_ns)
        pacing_count(self, LEVEL_OF_ALL, start_ns, jobs);
    for (size_t index = 0; start_ns && index < pace->feeders.count; index++) {
        const feeder *from = &pace->feeders.items[index];
        count = capped_sum(count, capped_product(jobs[from->actor], from->each_job));
        count = capped_sum(count, from->before_loop);
    }
    return int64_min(count, limit);
}

static void read_backlogs(pacing *self, const demand *needs)
{
    const scenario *plan = self->plan;
    int64_t *jobs = memory_zeroed(self->order.count, sizeof *jobs);
    for (size_t index = 0; index < self->order.count; index++) {
        int32_t task = self->order.items[index];
        actor_pace *pace = &self->actors[task];
        if (!pace->feed)
            continue;
        pace->timeout_ns = step_wait_ns(plan, pace->feed);
        pace->backlog =
            !pace->waits_once || pace->feed != &plan->steps.items[pace->loop->body.first];
        if (pace->feed->kind == STEP_TAKE)
            pace->backlog += most_tokens(self, needs, task, jobs);
    }
    free(jobs);
}

static void read_actor(const scenario *plan, const demand *needs, int32_t actor, actor_pace *pace)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    pace->loop = paths_main_loop(plan, actor);
    if (interrupt) {
        pace->period_ns = interrupt->period_ns;
        pace->lateness_ns = interrupt->jitter_ns;
    } else if (pace->loop) {
        pace->timed_ns = needs->actors[actor].longest_wait_ns;
        read_loop(plan, &needs->actors[actor], pace);
    } else {
        pace->timed_ns = pace->period_ns = scenario_actor(plan, actor)->period_ns;
    }
}

void pacing_read(pacing *out, const scenario *plan, const demand *needs)
{
    int32_t count = scenario_actor_count(plan);
    *out = (pacing){.plan = plan, .actors = memory_zeroed((size_t)count, sizeof(actor_pace))};
    for (int32_t actor = 0; actor < count; actor++)
        read_actor(plan, needs, actor, &out->actors[actor]);
    for (int32_t actor = 0; actor < count; actor++)
        if (out->actors[actor].feed)
            find_feeders(out, &out->actors[actor]);
    visit_state *visits = memory_zeroed((size_t)count, sizeof *visits);
    for (int32_t actor = 0; actor < count; actor++)
        if (visits[actor] == VISIT_NOT_YET)
            put_in_order(out, actor, visits);
    free(visits);
    read_backlogs(out, needs);
}

void pacing_free(pacing *self)
{
    for (size_t index = 0; index < self->order.count; index++)
        free(self->actors[index].feeders.items);
    free(self->actors);
    free(self->order.items);
}
