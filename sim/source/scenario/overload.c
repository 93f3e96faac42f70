#include "sim/source/scenario/overload.h"

enum {
    MOST_NAMED = 8
};

static double least_work_ns(const scenario *plan, step_list list);

static double least_of_step_ns(const scenario *plan, const step *next)
{
    if (next->kind == STEP_WORK)
        return (double)(next->amount - next->spread_ns);
    if (next->kind == STEP_EITHER) {
        double least_ns = (double)TIME_NEVER;
        for (int32_t index = 0; index < next->body.count; index++) {
            double branch_ns = least_of_step_ns(plan, &plan->steps.items[next->body.first + index]);
            least_ns = branch_ns < least_ns ? branch_ns : least_ns;
        }
        return least_ns;
    }
    double body_ns = least_work_ns(plan, next->body);
    if (next->kind == STEP_REPEAT && next->amount != STEP_FOREVER)
        return body_ns * (double)next->amount;
    if (next->kind != STEP_TAKE || next->amount == STEP_FOREVER)
        return body_ns;
    double otherwise_ns = least_work_ns(plan, next->otherwise);
    return otherwise_ns < body_ns ? otherwise_ns : body_ns;
}

static double least_work_ns(const scenario *plan, step_list list)
{
    double total_ns = 0;
    for (int32_t index = 0; index < list.count; index++)
        total_ns += least_of_step_ns(plan, &plan->steps.items[list.first + index]);
    return total_ns;
}

// Such a task may belong to one mode of the system only.
static bool can_be_stopped(const scenario *plan, int32_t task)
{
    for (size_t index = 0; index < plan->steps.count; index++) {
        const step *call = &plan->steps.items[index];
        if ((call->kind == STEP_KILL || call->kind == STEP_SUSPEND) && call->target == task)
            return true;
    }
    return false;
}

static step_list steps_of(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    return interrupt ? interrupt->steps : plan->tasks.items[actor].steps;
}

// Jobs in a nanosecond, or 0 if it has no period.
static double rate_of(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    int64_t period_ns = interrupt ? interrupt->period_ns : scenario_actor(plan, actor)->period_ns;
    return period_ns ? 1 / (double)period_ns : 0;
}

// How fast tokens are sure to come for this take, if it alone must use them all up.
static double token_rate(const scenario *plan, const step *take)
{
    double rate = 0;
    for (int32_t index = 0; (size_t)index < plan->steps.count; index++) {
        const step *call = &plan->steps.items[index];
        if (call == take || !step_uses_semaphore(call->kind) || call->target != take->target)
            continue;
        if (call->kind != STEP_GIVE)
            return 0;
        step_list job = steps_of(plan, call->actor);
        if (index >= job.first && index < job.first + job.count &&
            !can_be_stopped(plan, call->actor))
            rate += rate_of(plan, call->actor);
    }
    return rate;
}

// A handler task makes one round for each token. A binary semaphore may merge events by design.
static double handler_share(const scenario *plan, step_list steps)
{
    const step *loop = steps.count ? &plan->steps.items[steps.first + steps.count - 1] : NULL;
    if (!loop || loop->kind != STEP_REPEAT || loop->amount != STEP_FOREVER || !loop->body.count)
        return 0;
    const step *take = &plan->steps.items[loop->body.first];
    if (take->kind != STEP_TAKE || plan->semaphores.items[take->target].declared.limit == 1)
        return 0;
    step_list rest = {loop->body.first + 1, loop->body.count - 1};
    return token_rate(plan, take) * (least_work_ns(plan, take->body) + least_work_ns(plan, rest));
}

static double share_of(const scenario *plan, int32_t actor)
{
    double rate = rate_of(plan, actor);
    step_list steps = steps_of(plan, actor);
    return rate > 0 ? rate * least_work_ns(plan, steps) : handler_share(plan, steps);
}

// Rounded up to tenths, so that an overload never reads as 100%.
static void add_percent(double share, text *out)
{
    long long tenths = (long long)((share < 1e12 ? share : 1e12) * 1000 + 0.9999);
    text_printf(out, "%lld", tenths / 10);
    if (tenths % 10)
        text_printf(out, ".%lld", tenths % 10);
    text_add(out, "%");
}

// Rounding errors must not make a load of exactly 100% an overload.
static bool is_too_much(double load)
{
    return load > 1 + 1e-9;
}

bool overload_describe(const scenario *plan, text *out)
{
    double load = 0;
    for (int32_t actor = 0; actor < scenario_actor_count(plan); actor++)
        load += share_of(plan, actor);
    if (!is_too_much(load))
        return false;
    text shares = {0};
    int named = 0;
    for (int32_t actor = 0; actor < scenario_actor_count(plan); actor++) {
        double share = share_of(plan, actor);
        if (share > 0 && can_be_stopped(plan, actor)) {
            load -= share;
        } else if (share > 0 && named++ < MOST_NAMED) {
            text_printf(&shares, "%s%s ", named > 1 ? ", " : "", scenario_actor(plan, actor)->name);
            add_percent(share, &shares);
        }
    }
    if (is_too_much(load)) {
        text_add(out, "The periodic work needs ");
        add_percent(load, out);
        text_printf(out, " of the CPU (%s%s), so it falls behind in a run that is long enough.",
                    text_chars(&shares), named > MOST_NAMED ? " and others" : "");
    }
    text_free(&shares);
    return is_too_much(load);
}
