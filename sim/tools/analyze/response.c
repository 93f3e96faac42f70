// Response-time analysis over a whole busy period, so that a deadline may lie beyond the period.
#include "sim/support/numbers.h"
#include "sim/tools/analyze/bounds.h"

#include <stdlib.h>

enum {
    TERM_BUDGET = 20000000 // for one task. Only a load very near 100% uses it up
};

// Rounding must not turn a load of exactly 100% into an overload.
static const double load_margin = 1e-12;

typedef struct {
    const bounds *found;
    int32_t task;
    int64_t *jobs; // of each actor, in the window that was last counted
    int64_t base_ns;
    int64_t terms, terms_left;
    iteration_list *rounds; // may be NULL
} busy_period;

// An equal task counts in full: with slices, or FreeRTOS's turns, any of its jobs can go first.
static bool is_at_level(const bounds *self, int32_t actor, int32_t task)
{
    return scenario_interrupt_of(self->plan, actor) ||
           demand_task_urgency(self->plan, actor) >= self->tasks[task].level;
}

void bounds_releases(const bounds *self, int32_t task, int64_t window_ns, int64_t *jobs)
{
    const task_bound *bound = &self->tasks[task];
    pacing_count(&self->paces, bound->level, window_ns + bound->counts_last_instant, jobs);
}

int64_t bounds_setup_ns(const bounds *self, int32_t task)
{
    int64_t sum_ns = 0;
    for (int32_t other = 0; (size_t)other < self->plan->tasks.count; other++)
        if (is_at_level(self, other, task))
            sum_ns = capped_sum(sum_ns, self->needs.actors[other].setup_ns);
    return sum_ns;
}

static busy_period busy_period_of(const bounds *found, int32_t task, iteration_list *rounds)
{
    size_t actors = found->paces.order.count, terms = actors;
    for (size_t index = 0; index < found->plan->interrupts.count; index++)
        terms += found->plan->interrupts.items[index].at_count / 8;
    return (busy_period){.found = found,
                         .task = task,
                         .jobs = memory_zeroed(actors, sizeof(int64_t)),
                         .base_ns =
                             capped_sum(found->tasks[task].below_ns, bounds_setup_ns(found, task)),
                         .terms = (int64_t)terms,
                         .terms_left = TERM_BUDGET,
                         .rounds = rounds};
}

// Returns the task's own jobs.
static int64_t count_jobs(busy_period *self, int64_t window_ns)
{
    self->terms_left -= self->terms;
    bounds_releases(self->found, self->task, window_ns, self->jobs);
    return self->jobs[self->task];
}

static int64_t work_of_jobs_ns(const busy_period *self, int32_t actor, int64_t count)
{
    return capped_product(count, self->found->needs.actors[actor].work_ns);
}

// The least window from `window_ns` up that holds jobs 0 to `job`, or NONE.
static int64_t settle_ns(busy_period *self, int64_t job, int64_t window_ns)
{
    while (self->terms_left >= 0 && window_ns != TIME_NEVER) {
        count_jobs(self, window_ns);
        int64_t next_ns = capped_sum(self->base_ns, work_of_jobs_ns(self, self->task, job + 1));
        for (int32_t other = 0; other < scenario_actor_count(self->found->plan); other++)
            if (other != self->task)
                next_ns = capped_sum(next_ns, work_of_jobs_ns(self, other, self->jobs[other]));
        if (self->rounds)
            ARRAY_PUSH(*self->rounds,
                       (bounds_iteration){.job = job, .window_ns = window_ns, .next_ns = next_ns});
        if (next_ns == window_ns)
            return window_ns;
        window_ns = next_ns;
    }
    return NONE;
}

// A loop's window counts its last instant. One with several waits has jobs that are only parts of
// passes, so any of them may have begun with the window.
static int64_t earliest_release_ns(busy_period *self, int64_t job, int64_t window_ns)
{
    const actor_pace *pace = &self->found->paces.actors[self->task];
    if (!pace->loop)
        return job * pace->period_ns - pace->lateness_ns;
    int64_t low_ns = 0, high_ns = pace->waits_once && job ? window_ns : 0;
    while (low_ns < high_ns) {
        int64_t middle_ns = low_ns + (high_ns - low_ns) / 2;
        if (count_jobs(self, middle_ns) > job)
            high_ns = middle_ns;
        else
            low_ns = middle_ns + 1;
    }
    return low_ns - pace->lateness_ns;
}

// Returns NONE if the busy period does not end within the budget.
static int64_t worst_response_ns(busy_period *self, int64_t *whole_ns)
{
    const actor_pace *pace = &self->found->paces.actors[self->task];
    int64_t job = pace->loop ? int64_max(count_jobs(self, 0), 1) - 1 : 0, worst_ns = 0;
    int64_t window_ns = capped_sum(self->base_ns, work_of_jobs_ns(self, self->task, job + 1));
    for (; (window_ns = settle_ns(self, job, window_ns)) != NONE; job++) {
        int64_t own_jobs = self->jobs[self->task];
        int64_t release_ns = earliest_release_ns(self, job, window_ns);
        bool delays_next = pace->loop ? own_jobs > job + 1
                                      : pace->period_ns && window_ns - release_ns > pace->period_ns;
        if (self->rounds) {
            self->rounds->items[self->rounds->count - 1].release_ns = release_ns;
            self->rounds->items[self->rounds->count - 1].delays_next = delays_next;
        }
        worst_ns = int64_max(worst_ns, window_ns - release_ns);
        *whole_ns = window_ns;
        if (!delays_next)
            return worst_ns;
        window_ns = capped_sum(window_ns, work_of_jobs_ns(self, self->task, 1));
    }
    return NONE;
}

void bounds_iterations(const bounds *self, int32_t task, iteration_list *out)
{
    busy_period busy = busy_period_of(self, task, out);
    int64_t whole_ns = 0;
    worst_response_ns(&busy, &whole_ns);
    free(busy.jobs);
}

// A periodic task that waits can fall behind and then run its jobs back to back.
static void check_interferer(const bounds *self, int32_t other, obstacle *why)
{
    const actor_demand *needs = &self->needs.actors[other];
    const actor_pace *pace = &self->paces.actors[other];
    if (!why->kind && (pace->loop || pace->period_ns))
        *why = needs->suspended;
    if (bounds_work_ns(self, other) == TIME_NEVER) {
        bool is_loop = !scenario_interrupt_of(self->plan, other) &&
                       self->plan->tasks.items[other].repeats_forever;
        obstacle_note(why, is_loop ? OBSTACLE_NO_PERIOD : OBSTACLE_TOO_LARGE, other, NONE);
    }
    if (!why->kind && (pace->loop || pace->period_ns))
        *why = needs->waits_in_job;
    if (!pace->loop && pace->lateness_ns == TIME_NEVER)
        obstacle_note(why, OBSTACLE_LOST_TICKS, other, NONE);
}

// Interrupts that are due come before any step but a give. So a job whose work is done can still be
// preempted if it has such a step left, or yields between two gives to a task that has.
static void study_interference(bounds *self, int32_t task)
{
    task_bound *bound = &self->tasks[task];
    const actor_demand *own = &self->needs.actors[task];
    bound->counts_last_instant = own->ends_with_calls || self->paces.actors[task].loop;
    for (int32_t other = 0; other < scenario_actor_count(self->plan); other++) {
        if (!is_at_level(self, other, task))
            continue;
        if (other != task)
            check_interferer(self, other, &bound->why);
        if (own->last_gives > 1 && !scenario_interrupt_of(self->plan, other) &&
            (self->needs.actors[other].ends_with_calls || self->paces.actors[other].loop))
            bound->counts_last_instant = true;
    }
}

// With the CPU exactly full, the busy period ends only if nothing comes on top of the periodic
// work. `others_fill_cpu` is for the load without the task itself.
static bool is_overloaded(bounds *self, int32_t task, bool *others_fill_cpu)
{
    task_bound *bound = &self->tasks[task];
    double *rates = memory_zeroed(self->paces.order.count, sizeof *rates), others = 0;
    pacing_rates(&self->paces, bound->level, rates);
    bool has_extra = bound->below_ns > 0 || !self->paces.actors[task].period_ns;
    for (int32_t other = 0; other < scenario_actor_count(self->plan); other++) {
        const actor_pace *pace = &self->paces.actors[other];
        int64_t work_ns = bounds_work_ns(self, other);
        if (!is_at_level(self, other, task) || !work_ns || work_ns == TIME_NEVER)
            continue;
        bound->load += (double)work_ns * rates[other];
        others += other == task ? 0 : (double)work_ns * rates[other];
        has_extra |= pace->lateness_ns || pace->loop || !pace->period_ns ||
                     (other != task && bound->counts_last_instant);
    }
    free(rates);
    *others_fill_cpu = others >= 1 - load_margin;
    return bound->load > 1 + load_margin || (bound->load >= 1 - load_margin && has_extra);
}

// Whether no other work of its level can be pending at the moment when the task takes a lock.
static bool takes_with_nothing_pending(const bounds *self, int32_t task)
{
    const task_bound *bound = &self->tasks[task];
    bool is_alone =
        !bound->lowered_by.kind && !bound->late_switch_ns && !self->needs.actors[task].wakes_late;
    for (int32_t other = 0; (size_t)other < self->plan->tasks.count; other++)
        is_alone &= other == task || demand_task_urgency(self->plan, other) != bound->level;
    for (size_t index = 0; index < self->needs.order.edges.count; index++)
        is_alone &= self->needs.order.edges.items[index].pair.task != task;
    return is_alone && !self->plan->tasks.items[task].declared.is_cooperative;
}

// Such a wait is a busy period with none of the task's own work in it.
static int64_t lone_wait_ns(bounds *self, int32_t task)
{
    task_bound *bound = &self->tasks[task];
    if (bound->longest.task == NONE)
        return 0;
    bool counts_last_instant = bound->counts_last_instant;
    bound->counts_last_instant = true;
    busy_period busy = busy_period_of(self, task, NULL);
    int64_t wait_ns = settle_ns(&busy, -1, 0);
    free(busy.jobs);
    bound->counts_last_instant = counts_last_instant;
    return wait_ns;
}

// Lower-priority tasks that count as ahead of it are part of its blocking.
static int64_t lower_work_ns(busy_period *busy, int64_t window_ns)
{
    const scenario *plan = busy->found->plan;
    int64_t sum_ns = 0;
    count_jobs(busy, window_ns);
    for (int32_t other = 0; (size_t)other < plan->tasks.count; other++)
        if (demand_task_urgency(plan, other) < demand_task_urgency(plan, busy->task) &&
            is_at_level(busy->found, other, busy->task))
            sum_ns += work_of_jobs_ns(busy, other, busy->jobs[other]) +
                      busy->found->needs.actors[other].setup_ns;
    return sum_ns;
}

static void search_busy_period(bounds *self, int32_t task)
{
    task_bound *bound = &self->tasks[task];
    busy_period busy = busy_period_of(self, task, NULL);
    int64_t whole_ns = 0;
    bound->response_ns = worst_response_ns(&busy, &whole_ns);
    if (bound->response_ns == NONE) {
        obstacle_note(&bound->why, OBSTACLE_TOO_LARGE, NONE, NONE);
    } else {
        bound->blocking_ns += lower_work_ns(&busy, whole_ns);
        int64_t others_ns = whole_ns - work_of_jobs_ns(&busy, task, 1);
        if (bound->lock_wait_ns == NONE)
            bound->lock_wait_ns = int64_min(bound->response_ns, others_ns);
    }
    free(busy.jobs);
}

void bounds_compute_response(bounds *self, int32_t task)
{
    task_bound *bound = &self->tasks[task];
    bool others_fill_cpu = false;
    study_interference(self, task);
    bool is_too_much = is_overloaded(self, task, &others_fill_cpu);
    if (!bound->why.kind && !others_fill_cpu && self->needs.actors[task].has_trusted_take &&
        takes_with_nothing_pending(self, task))
        bound->lock_wait_ns = lone_wait_ns(self, task);
    check_interferer(self, task, &bound->why);
    if (is_too_much)
        obstacle_note(&bound->why, OBSTACLE_OVERLOAD, NONE, NONE);
    if (!bound->why.kind)
        search_busy_period(self, task);
    if (bound->why.kind && bound->lowered_by.kind)
        bound->blocking_ns = NONE;
}
