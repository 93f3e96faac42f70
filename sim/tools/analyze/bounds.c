// Response-time analysis over a whole busy period, so that a deadline may lie beyond the period.
#include "sim/tools/analyze/bounds.h"

#include <stdlib.h>

enum {
    TERM_BUDGET = 20000000 // for one task. Only a load very near 100% uses it up
};

// Rounding must not turn a load of exactly 100% into an overload.
static const double load_margin = 1e-12;

const char *bounds_actor_name(const bounds *self, int32_t actor)
{
    return scenario_actor(self->plan, actor)->name;
}

int64_t bounds_period_ns(const bounds *self, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(self->plan, actor);
    return interrupt ? interrupt->period_ns : self->plan->tasks.items[actor].declared.period_ns;
}

double bounds_share(const bounds *self, int32_t actor)
{
    int64_t period_ns = bounds_period_ns(self, actor);
    int64_t work_ns = self->needs.actors[actor].work_ns;
    return period_ns && work_ns != TIME_NEVER ? (double)work_ns / (double)period_ns : 0;
}

// An equal task counts in full: with slices, or FreeRTOS's turns, any of its jobs can go first.
static bool gets_ahead(const bounds *self, int32_t other, int32_t task)
{
    return scenario_interrupt_of(self->plan, other) ||
           (other != task &&
            demand_task_urgency(self->plan, other) >= demand_task_urgency(self->plan, task));
}

static int64_t most_arrivals(const scenario_interrupt *interrupt, int64_t window_ns)
{
    size_t first = 0;
    for (size_t last = 0; last < interrupt->at_count; last++)
        if (interrupt->at_ns[last] - interrupt->at_ns[first] >= window_ns)
            first++;
    return (int64_t)(interrupt->at_count - first);
}

int64_t bounds_releases(const bounds *self, int32_t task, int32_t other, int64_t window_ns)
{
    if (!gets_ahead(self, other, task))
        return 0;
    window_ns += self->tasks[task].counts_last_instant;
    int64_t period_ns = bounds_period_ns(self, other);
    if (period_ns)
        return (window_ns + period_ns - 1) / period_ns;
    const scenario_interrupt *interrupt = scenario_interrupt_of(self->plan, other);
    return interrupt ? most_arrivals(interrupt, window_ns) : 1;
}

static int64_t own_demand_ns(const bounds *self, int32_t task, int64_t job)
{
    return demand_sum_ns(demand_times_ns(job + 1, self->needs.actors[task].work_ns),
                         self->tasks[task].blocking_ns);
}

static int64_t demand_in_window_ns(const bounds *self, int32_t task, int64_t job, int64_t window_ns)
{
    int64_t total_ns = own_demand_ns(self, task, job);
    for (int32_t other = 0; other < scenario_actor_count(self->plan); other++) {
        int64_t releases = bounds_releases(self, task, other, window_ns);
        total_ns =
            demand_sum_ns(total_ns, demand_times_ns(releases, self->needs.actors[other].work_ns));
    }
    return total_ns;
}

static int64_t terms_in_a_round(const bounds *self)
{
    size_t terms = (size_t)scenario_actor_count(self->plan);
    for (size_t index = 0; index < self->plan->interrupts.count; index++)
        terms += self->plan->interrupts.items[index].at_count / 8;
    return (int64_t)terms;
}

// Returns NONE if the busy period does not end within the budget. `rounds` may be NULL.
static int64_t worst_response_ns(const bounds *self, int32_t task, iteration_list *rounds)
{
    int64_t period_ns = bounds_period_ns(self, task);
    int64_t window_ns = own_demand_ns(self, task, 0);
    int64_t job = 0, worst_ns = 0;
    int64_t terms = terms_in_a_round(self);
    for (int64_t left = TERM_BUDGET; left >= 0 && window_ns != TIME_NEVER; left -= terms) {
        int64_t next_ns = demand_in_window_ns(self, task, job, window_ns);
        if (rounds)
            ARRAY_PUSH(*rounds, (bounds_iteration){job, window_ns, next_ns});
        if (next_ns == window_ns) {
            int64_t response_ns = window_ns - job++ * period_ns;
            worst_ns = response_ns > worst_ns ? response_ns : worst_ns;
            if (!period_ns || response_ns <= period_ns)
                return worst_ns;
            next_ns = demand_sum_ns(window_ns, self->needs.actors[task].work_ns);
        }
        window_ns = next_ns;
    }
    return NONE;
}

void bounds_iterations(const bounds *self, int32_t task, iteration_list *out)
{
    worst_response_ns(self, task, out);
}

// A periodic task that waits can fall behind and then run its jobs back to back.
static void check_interferer(const bounds *self, int32_t other, obstacle *why)
{
    const actor_demand *needs = &self->needs.actors[other];
    if (needs->work_ns == TIME_NEVER) {
        bool is_loop = !scenario_interrupt_of(self->plan, other) &&
                       self->plan->tasks.items[other].repeats_forever;
        obstacle_note(why, is_loop ? OBSTACLE_NO_PERIOD : OBSTACLE_TOO_LARGE, other, NONE);
    }
    if (!why->kind && bounds_period_ns(self, other))
        *why = needs->suspends;
}

// Interrupts that are due come before any step but a give. So a job whose work is done can still be
// preempted if it has such a step left, or gives way between two gives to a task that has.
static void study_interference(bounds *self, int32_t task)
{
    task_bound *bound = &self->tasks[task];
    const actor_demand *own = &self->needs.actors[task];
    bound->counts_last_instant = own->ends_with_calls;
    for (int32_t other = 0; other < scenario_actor_count(self->plan); other++) {
        if (other != task && !gets_ahead(self, other, task))
            continue;
        check_interferer(self, other, &bound->why);
        bound->load += bounds_share(self, other);
        if (own->last_gives > 1 && !scenario_interrupt_of(self->plan, other) &&
            self->needs.actors[other].ends_with_calls)
            bound->counts_last_instant = true;
    }
}

// With the CPU exactly full, the busy period ends only if nothing comes on top of the periodic
// work.
static bool is_overloaded(const bounds *self, int32_t task)
{
    const task_bound *bound = &self->tasks[task];
    if (bound->load < 1 - load_margin)
        return false;
    bool has_extra = bound->blocking_ns > 0 || !bounds_period_ns(self, task);
    for (int32_t other = 0; other < scenario_actor_count(self->plan); other++)
        has_extra |= gets_ahead(self, other, task) && self->needs.actors[other].work_ns &&
                     (bound->counts_last_instant || !bounds_period_ns(self, other));
    return has_extra || bound->load > 1 + load_margin;
}

static void bound_response(bounds *self, int32_t task)
{
    task_bound *bound = &self->tasks[task];
    study_interference(self, task);
    if (is_overloaded(self, task))
        obstacle_note(&bound->why, OBSTACLE_OVERLOAD, NONE, NONE);
    if (!bound->why.kind)
        bound->response_ns = worst_response_ns(self, task, NULL);
    if (bound->response_ns == NONE)
        obstacle_note(&bound->why, OBSTACLE_TOO_LARGE, NONE, NONE);
}

void bounds_compute(bounds *out, const scenario *plan)
{
    *out = (bounds){.plan = plan,
                    .tasks = memory_zeroed(plan->tasks.count, sizeof(task_bound)),
                    .locks = memory_zeroed(plan->semaphores.count, sizeof(lock_bound))};
    demand_read(&out->needs, plan);
    bounds_compute_blocking(out);
    for (int32_t task = 0; (size_t)task < plan->tasks.count; task++)
        bound_response(out, task);
    for (int32_t actor = 0; actor < scenario_actor_count(out->plan); actor++)
        out->utilisation += bounds_share(out, actor);
}

void bounds_free(bounds *self)
{
    demand_free(&self->needs);
    free(self->tasks);
    free(self->locks);
}
