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

static double share_of(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    int64_t period_ns = interrupt ? interrupt->period_ns : scenario_actor(plan, actor)->period_ns;
    if (period_ns == 0)
        return 0;
    return least_work_ns(plan, interrupt ? interrupt->steps : plan->tasks.items[actor].steps) /
           (double)period_ns;
}

// Rounded up to tenths, so that an overload never reads as 100%.
static void add_percent(double share, text *out)
{
    long long tenths = (long long)((share < 1e12 ? share : 1e12) * 1000 + 0.999999);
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
