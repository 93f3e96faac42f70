#include "sim/tools/analyze/paths.h"

#include "sim/support/numbers.h"

typedef struct {
    const scenario *plan;
    step_weight *weigh;
    int32_t target;
    int64_t (*choose)(int64_t, int64_t);
} summing;

int64_t capped_sum(int64_t first, int64_t second)
{
    return first > TIME_LIMIT_NS - second ? TIME_NEVER : first + second;
}

int64_t capped_product(int64_t count, int64_t each)
{
    return each && count > TIME_LIMIT_NS / each ? TIME_NEVER : count * each;
}

static int64_t sum_list(const summing *self, step_list steps);

static int64_t sum_inside(const summing *self, const step *outer)
{
    if (outer->kind == STEP_EITHER) {
        int64_t sum = sum_list(self, (step_list){outer->body.first, 1});
        for (int32_t index = 1; index < outer->body.count; index++)
            sum = self->choose(sum, sum_list(self, (step_list){outer->body.first + index, 1}));
        return sum;
    }
    int64_t sum = sum_list(self, outer->body);
    if (outer->kind == STEP_REPEAT)
        return capped_product(outer->amount == STEP_FOREVER ? TIME_NEVER : outer->amount, sum);
    return outer->kind == STEP_TAKE ? self->choose(sum, sum_list(self, outer->otherwise)) : sum;
}

static int64_t sum_list(const summing *self, step_list steps)
{
    int64_t sum = 0;
    for (int32_t index = 0; index < steps.count; index++) {
        const step *next = &self->plan->steps.items[steps.first + index];
        sum = capped_sum(sum, self->weigh(self->plan, next, self->target));
        sum = capped_sum(sum, sum_inside(self, next));
    }
    return sum;
}

int64_t paths_most(const scenario *plan, step_list steps, step_weight *weigh, int32_t target)
{
    return sum_list(&(summing){plan, weigh, target, int64_max}, steps);
}

int64_t paths_least(const scenario *plan, step_list steps, step_weight *weigh, int32_t target)
{
    return sum_list(&(summing){plan, weigh, target, int64_min}, steps);
}

static int64_t weigh_work(const scenario *plan, const step *each, int32_t target)
{
    (void)plan;
    (void)target;
    return each->kind == STEP_WORK ? each->amount : 0;
}

static int64_t most_work_ns(const scenario *plan, step_list steps)
{
    return paths_most(plan, steps, weigh_work, NONE);
}

const step *paths_main_loop(const scenario *plan, int32_t actor)
{
    if (scenario_interrupt_of(plan, actor) || scenario_actor(plan, actor)->period_ns)
        return NULL;
    step_list steps = plan->tasks.items[actor].steps;
    for (int32_t index = 0; index < steps.count; index++) {
        const step *next = &plan->steps.items[steps.first + index];
        if (next->kind == STEP_REPEAT && next->amount == STEP_FOREVER)
            return next;
    }
    return NULL;
}

step_list paths_of_job(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    const step *loop = paths_main_loop(plan, actor);
    if (loop)
        return loop->body;
    return interrupt ? interrupt->steps : plan->tasks.items[actor].steps;
}

step_list paths_before_loop(const scenario *plan, int32_t actor)
{
    const step *loop = paths_main_loop(plan, actor);
    if (!loop)
        return (step_list){0};
    int32_t first = plan->tasks.items[actor].steps.first;
    return (step_list){first, (int32_t)(loop - plan->steps.items) - first};
}

bool step_is_wait(const scenario *plan, const step *call)
{
    if (call->kind == STEP_TAKE)
        return call->amount != 0 && !plan->semaphores.items[call->target].declared.is_lock;
    return call->kind == STEP_SLEEP || (call->kind == STEP_SUSPEND && call->target == call->actor);
}

int64_t step_wait_ns(const scenario *plan, const step *call)
{
    if (call->kind == STEP_SUSPEND || call->amount <= 0)
        return 0;
    int64_t ticks = call->amount + plan->kernel->extra_wait_ticks;
    return int64_min(capped_product(ticks, plan->tick_ns), TIME_LIMIT_NS);
}

// One tick stays pending under a mask, and any others are lost.
static int64_t weigh_lost_ticks(const scenario *plan, const step *each, int32_t target)
{
    (void)target;
    if (each->kind != STEP_CRITICAL || !plan->kernel->loses_masked_ticks)
        return 0;
    return int64_max(most_work_ns(plan, each->body) - 1, 0) / plan->tick_ns * plan->tick_ns;
}

int64_t paths_lost_ticks_ns(const scenario *plan, int32_t actor)
{
    return int64_max(paths_most(plan, paths_of_job(plan, actor), weigh_lost_ticks, NONE),
                     paths_most(plan, paths_before_loop(plan, actor), weigh_lost_ticks, NONE));
}
