// How long a scenario runs when it does not say.
#include "sim/source/scenario/loader.h"

#include "sim/support/times.h"

typedef struct {
    int64_t start_ns, period_ns;
} rhythm;

static rhythm rhythm_of(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    if (interrupt)
        return (rhythm){interrupt->start_ns, interrupt->period_ns};
    return (rhythm){plan->tasks.items[actor].start_ns, plan->tasks.items[actor].declared.period_ns};
}

// Stops at TIME_LIMIT_NS.
static int64_t common_multiple(int64_t left_ns, int64_t right_ns)
{
    int64_t divisor = left_ns;
    for (int64_t rest = right_ns; rest != 0;) {
        int64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return left_ns / divisor > TIME_LIMIT_NS / right_ns ? TIME_LIMIT_NS
                                                        : left_ns / divisor * right_ns;
}

int64_t scenario_default_duration_ns(const scenario *loaded)
{
    int64_t last_start_ns = 0, hyperperiod_ns = 0;
    for (int32_t actor = 0; actor < scenario_actor_count(loaded); actor++) {
        rhythm own = rhythm_of(loaded, actor);
        if (own.start_ns > last_start_ns)
            last_start_ns = own.start_ns;
        if (own.period_ns > 0)
            hyperperiod_ns = common_multiple(hyperperiod_ns ? hyperperiod_ns : 1, own.period_ns);
    }
    if (hyperperiod_ns == 0)
        return TIME_NEVER;
    int64_t duration_ns = last_start_ns + hyperperiod_ns;
    return duration_ns < TIME_LIMIT_NS ? duration_ns : TIME_LIMIT_NS;
}

static bool has_too_many_jobs(const scenario *plan)
{
    int64_t jobs = 0;
    for (int32_t actor = 0; actor < scenario_actor_count(plan); actor++) {
        rhythm own = rhythm_of(plan, actor);
        if (own.period_ns > 0)
            jobs += (plan->duration_ns - own.start_ns) / own.period_ns;
        if (jobs > DEFAULT_DURATION_JOB_LIMIT)
            return true;
    }
    return false;
}

static void warn_of_late_interrupts(const loader *self)
{
    const scenario *plan = self->plan;
    for (size_t index = 0; index < plan->interrupts.count; index++) {
        const scenario_interrupt *late = &plan->interrupts.items[index];
        if (late->at_count > 0 && late->at_ns[late->at_count - 1] >= plan->duration_ns)
            json_warning(&self->in, late->at,
                         "%s is due at %s, but the run ends after one hyperperiod, at %s; set "
                         "\"duration\" to see it",
                         JSON_QUOTE(late->declared.name),
                         TIME_TEXT(late->at_ns[late->at_count - 1]), TIME_TEXT(plan->duration_ns));
    }
}

// The work and sleep on every way through `list`. It stops counting just above TIME_LIMIT_NS.
static int64_t least_time_ns(const scenario *plan, step_list list)
{
    int64_t total_ns = 0;
    for (int32_t index = 0; index < list.count && total_ns <= TIME_LIMIT_NS; index++) {
        const step *next = &plan->steps.items[list.first + index];
        int64_t unit_ns = next->kind == STEP_SLEEP ? plan->tick_ns : next->kind == STEP_WORK;
        if (next->kind == STEP_REPEAT && next->amount > 0)
            unit_ns = least_time_ns(plan, next->body);
        if (unit_ns > 0)
            total_ns +=
                next->amount > TIME_LIMIT_NS / unit_ns ? TIME_LIMIT_NS + 1 : next->amount * unit_ns;
        if (step_is_section(next->kind))
            total_ns += least_time_ns(plan, next->body);
    }
    return total_ns > TIME_LIMIT_NS ? TIME_LIMIT_NS + 1 : total_ns;
}

static void require_an_end(const loader *self)
{
    const scenario *plan = self->plan;
    const step *loop = loader_find_endless_loop(plan);
    if (loop)
        json_error(&self->in, loop->at,
                   "%s can repeat forever, so the scenario needs a \"duration\" (or --duration)",
                   JSON_QUOTE(scenario_actor(self->plan, loop->actor)->name));
    for (size_t index = 0; index < plan->tasks.count; index++) {
        const scenario_task *task = &plan->tasks.items[index];
        if (task->start_ns + least_time_ns(plan, task->steps) > TIME_LIMIT_NS)
            json_error(&self->in, task->at,
                       "%s would run past the limit of 73 years; set \"duration\" (or --duration)",
                       JSON_QUOTE(task->declared.name));
    }
}

void loader_default_duration(loader *self, place at)
{
    scenario *plan = self->plan;
    plan->duration_ns = scenario_default_duration_ns(plan);
    if (plan->duration_ns == TIME_NEVER) {
        require_an_end(self);
    } else if (plan->duration_ns == TIME_LIMIT_NS) {
        json_error(&self->in, at,
                   "the default duration, one hyperperiod after the last start, is over 73 years; "
                   "set \"duration\" (or --duration)");
    } else if (has_too_many_jobs(plan)) {
        json_error(&self->in, at,
                   "the default duration, one hyperperiod after the last start, is %s and holds "
                   "more than %d jobs; set \"duration\" (or --duration)",
                   TIME_TEXT(plan->duration_ns), DEFAULT_DURATION_JOB_LIMIT);
    } else {
        warn_of_late_interrupts(self);
    }
}
