// Bounds depend on which timeouts can run out and on how many ticks are lost, and both of those
// depend on the bounds. This begins with none of either, and adds them until the answer holds.
#include "sim/tools/analyze/bounds.h"

#include <stdlib.h>

enum {
    MOST_LATENESS_ROUNDS = 30
};

const char *bounds_actor_name(const bounds *self, int32_t actor)
{
    return scenario_actor(self->plan, actor)->name;
}

int64_t bounds_work_ns(const bounds *self, int32_t actor)
{
    const actor_demand *needs = &self->needs.actors[actor];
    return pace_is_known(&self->paces.actors[actor]) && needs->setup_ns != TIME_NEVER
               ? needs->work_ns
               : TIME_NEVER;
}

int64_t bounds_period_ns(const bounds *self, int32_t actor)
{
    const actor_pace *pace = &self->paces.actors[actor];
    if (!pace->feed)
        return pace->period_ns;
    double rate = self->rates[actor];
    return rate * (double)TIME_LIMIT_NS < 1 ? 0 : (int64_t)(1 / rate + 0.5);
}

double bounds_share(const bounds *self, int32_t actor)
{
    int64_t work_ns = bounds_work_ns(self, actor);
    return work_ns == TIME_NEVER ? 0 : (double)work_ns * self->rates[actor];
}

// Its first tick can come at once, so a timeout of n ticks may last only just over n - 1.
static bool find_timeouts(const bounds *self, bool *can_time_out)
{
    bool has_changed = false;
    for (size_t index = 0; index < self->needs.trusted_takes.count; index++) {
        int32_t number = self->needs.trusted_takes.items[index];
        const step *take = &self->plan->steps.items[number];
        int64_t wait_ns = self->tasks[take->actor].lock_wait_ns;
        if (wait_ns == NONE || wait_ns > step_wait_ns(self->plan, take) - self->plan->tick_ns)
            has_changed = can_time_out[number] = true;
    }
    return has_changed;
}

// How many jobs of `actor` can run, even in part, in a window of that length.
static int64_t jobs_that_overlap(const bounds *self, int32_t actor, int64_t window_ns,
                                 int64_t *jobs)
{
    const actor_pace *pace = &self->paces.actors[actor];
    if (scenario_interrupt_of(self->plan, actor)) {
        pacing_count(&self->paces, LEVEL_OF_ALL, window_ns, jobs);
        return capped_sum(jobs[actor], 2); // one under way, and one pending
    }
    if (!pace->loop && !pace->period_ns)
        return 1;
    bool has_feeding_task = false;
    for (size_t index = 0; pace->feed && index < pace->feeders.count; index++)
        has_feeding_task |= !scenario_interrupt_of(self->plan, pace->feeders.items[index].actor);
    if (self->tasks[actor].response_ns == NONE || has_feeding_task)
        return TIME_NEVER;
    window_ns = capped_sum(window_ns, self->tasks[actor].response_ns);
    pacing_count(&self->paces, LEVEL_OF_ALL, window_ns, jobs);
    return capped_sum(jobs[actor], pace->loop != NULL); // for the steps before the loop
}

static int64_t lost_in_a_sleep_ns(const bounds *self, int32_t task, int64_t *jobs)
{
    const actor_pace *pace = &self->paces.actors[task];
    int64_t window_ns = capped_sum(pace->timed_ns, pace->lateness_ns);
    int64_t lost_ns = 0;
    for (int32_t actor = 0; actor < scenario_actor_count(self->plan); actor++) {
        int64_t each_ns = self->needs.actors[actor].lost_ns;
        if (each_ns && actor != task)
            lost_ns = capped_sum(
                lost_ns, capped_product(jobs_that_overlap(self, actor, window_ns, jobs), each_ns));
    }
    return lost_ns;
}

// Each tick that is lost while a task sleeps makes its release one tick later.
static bool find_lateness(bounds *self, bool gives_up)
{
    bool has_changed = false;
    int64_t *jobs = memory_zeroed(self->paces.order.count, sizeof *jobs);
    for (int32_t task = 0; (size_t)task < self->plan->tasks.count; task++) {
        actor_pace *pace = &self->paces.actors[task];
        if (!pace->timed_ns || pace->lateness_ns == TIME_NEVER)
            continue;
        int64_t lost_ns = lost_in_a_sleep_ns(self, task, jobs);
        if (lost_ns > pace->lateness_ns) {
            pace->lateness_ns = gives_up ? TIME_NEVER : lost_ns;
            has_changed = true;
        }
    }
    free(jobs);
    return has_changed;
}

static void compute_with(bounds *out, const scenario *plan, const bool *can_time_out)
{
    int32_t actors = scenario_actor_count(plan);
    *out = (bounds){.plan = plan,
                    .tasks = memory_zeroed(plan->tasks.count, sizeof(task_bound)),
                    .locks = memory_zeroed(plan->semaphores.count, sizeof(lock_bound)),
                    .kept_locks = memory_zeroed(plan->tasks.count, sizeof(int32_t)),
                    .rates = memory_zeroed((size_t)actors, sizeof(double))};
    demand_read_trusting(&out->needs, plan, can_time_out);
    demand_read_control(&out->needs, plan);
    pacing_read(&out->paces, plan, &out->needs);
    pacing_rates(&out->paces, LEVEL_OF_ALL, out->rates);
    for (int32_t actor = 0; actor < actors; actor++)
        out->utilisation += bounds_share(out, actor);
    bounds_study_locks(out);
    int rounds = 0;
    do {
        for (int32_t task = 0; (size_t)task < plan->tasks.count; task++) {
            bounds_compute_blocking(out, task);
            bounds_compute_response(out, task);
        }
    } while (find_lateness(out, ++rounds > MOST_LATENESS_ROUNDS));
}

void bounds_compute(bounds *out, const scenario *plan)
{
    bool *can_time_out = memory_zeroed(plan->steps.count, sizeof(bool));
    compute_with(out, plan, can_time_out);
    while (find_timeouts(out, can_time_out)) {
        bounds_free(out);
        compute_with(out, plan, can_time_out);
    }
    free(can_time_out);
}

void bounds_free(bounds *self)
{
    demand_free(&self->needs);
    pacing_free(&self->paces);
    free(self->tasks);
    free(self->locks);
    free(self->kept_locks);
    free(self->rates);
}
