#include "sim/support/numbers.h"
#include "sim/tools/analyze/pace.h"

static bool is_below(const scenario *plan, int32_t actor, int32_t level)
{
    return !scenario_interrupt_of(plan, actor) && demand_task_urgency(plan, actor) < level;
}

static int64_t periods_in(int64_t window_ns, int64_t period_ns)
{
    return window_ns == TIME_NEVER ? TIME_NEVER : (window_ns + period_ns - 1) / period_ns;
}

static int64_t most_arrivals(const scenario_interrupt *interrupt, int64_t window_ns)
{
    size_t first = 0;
    for (size_t last = 0; last < interrupt->at_count; last++)
        if (interrupt->at_ns[last] - interrupt->at_ns[first] >= window_ns)
            first++;
    return (int64_t)(interrupt->at_count - first);
}

static int64_t count_timed(const pacing *self, int32_t actor, int64_t window_ns)
{
    const actor_pace *pace = &self->actors[actor];
    const scenario_interrupt *interrupt = scenario_interrupt_of(self->plan, actor);
    if (!pace->loop) // which sleeps anew from each wake, however late that was
        window_ns = capped_sum(window_ns, pace->lateness_ns);
    if (pace->period_ns)
        return capped_sum(periods_in(window_ns, pace->period_ns), pace->extra_jobs);
    if (interrupt)
        return most_arrivals(interrupt, window_ns);
    return pace->loop ? TIME_NEVER : 1;
}

// A feeder below the level runs only to begin the window or to end a section, so in one job.
static int64_t count_fed(const pacing *self, const actor_pace *pace, int32_t level,
                         int64_t window_ns, const int64_t *jobs)
{
    int64_t count = pace->backlog;
    if (pace->timeout_ns)
        count = capped_sum(count, periods_in(window_ns, pace->timeout_ns));
    for (size_t index = 0; index < pace->feeders.count; index++) {
        const feeder *from = &pace->feeders.items[index];
        int64_t its_jobs = is_below(self->plan, from->actor, level) ? 1 : jobs[from->actor];
        if (scenario_actor(self->plan, from->actor)->forgets_yield) // its wake waits for the tick
            its_jobs = count_timed(self, from->actor, capped_sum(window_ns, self->plan->tick_ns));
        count = capped_sum(count, capped_product(its_jobs, from->each_job));
        count = capped_sum(count, from->before_loop);
    }
    return count;
}

void pacing_count(const pacing *self, int32_t level, int64_t window_ns, int64_t *jobs)
{
    for (size_t index = 0; index < self->order.count; index++) {
        int32_t actor = self->order.items[index];
        const actor_pace *pace = &self->actors[actor];
        jobs[actor] = is_below(self->plan, actor, level) ? 0 : count_timed(self, actor, window_ns);
        if (pace->feed)
            jobs[actor] = int64_min(jobs[actor], count_fed(self, pace, level, window_ns, jobs));
    }
}

static double rate_fed(const actor_pace *pace, const double *rates)
{
    double rate = pace->timeout_ns ? 1 / (double)pace->timeout_ns : 0;
    for (size_t index = 0; index < pace->feeders.count; index++) {
        const feeder *from = &pace->feeders.items[index];
        rate += rates[from->actor] * (double)from->each_job;
    }
    return rate;
}

void pacing_rates(const pacing *self, int32_t level, double *rates)
{
    for (size_t index = 0; index < self->order.count; index++) {
        int32_t actor = self->order.items[index];
        const actor_pace *pace = &self->actors[actor];
        double rate = pace->period_ns ? 1 / (double)pace->period_ns : 0;
        if (pace->feed && (!pace->period_ns || rate_fed(pace, rates) < rate))
            rate = rate_fed(pace, rates);
        rates[actor] = is_below(self->plan, actor, level) ? 0 : rate;
    }
}
