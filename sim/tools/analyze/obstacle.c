#include "sim/tools/analyze/print.h"

static const char *const obstacle_words[OBSTACLE_COUNT] = {
    "none",        "sleeps",       "signal",     "no_period",   "sets_priority",   "no_protocol",
    "deadlock",    "holder_waits", "not_nested", "low_ceiling", "kernel_nesting",  "kernel_timeout",
    "cooperative", "overload",     "too_large",  "control",     "wait_in_section", "lost_ticks"};

typedef struct {
    const char *actor, *lock, *second_lock, *kernel;
} names;

static const char *lock_name(const bounds *found, int32_t lock)
{
    return lock == NONE ? "" : found->plan->semaphores.items[lock].declared.name;
}

static bool has_task_between(const scenario *plan, int32_t holder, int32_t task)
{
    for (int32_t other = 0; (size_t)other < plan->tasks.count; other++)
        if (demand_task_urgency(plan, other) > demand_task_urgency(plan, holder) &&
            demand_task_urgency(plan, other) < demand_task_urgency(plan, task))
            return true;
    return false;
}

static void describe_no_protocol(const bounds *found, int32_t task, const names *name, text *out)
{
    const obstacle *why = &found->tasks[task].why;
    if (why->actor == NONE) {
        text_printf(out,
                    "%s is nested with another lock, and ceilings do not cover it, since it is "
                    "not a mutex",
                    name->lock);
        return;
    }
    bool is_mutex = semaphore_kind_is_mutex(found->plan->semaphores.items[why->lock].declared.kind);
    text_add(out, is_mutex ? "there is no protocol" : "a semaphore has no inheritance");
    if (has_task_between(found->plan, why->actor, task))
        text_printf(out, ", so any task in between can preempt %s while it holds %s", name->actor,
                    name->lock);
    else
        text_printf(
            out,
            ", and the theory's bounds assume that the lower-priority %s can be raised while "
            "it holds %s",
            name->actor, name->lock);
}

static void describe_deadlock_risk(const obstacle *why, const names *name, text *out)
{
    if (why->second_lock == NONE)
        text_printf(out, "%s takes %s while it holds it already, which can deadlock", name->actor,
                    name->lock);
    else
        text_printf(out,
                    "a deadlock is possible: %s takes %s while it holds %s, and other tasks "
                    "close the cycle",
                    name->actor, name->second_lock, name->lock);
}

static void describe_overload(const task_bound *bound, text *out)
{
    text_add(out, bound->lowered_by.kind ? "with all that can go first, it needs "
                                         : "with all of its priority or higher, it needs ");
    bounds_add_percent(out, bound->load);
    text_add(out, bound->load > 1.000001 ? " of the CPU, so it falls ever further behind"
                                         : " of the CPU, so it may never catch up");
}

static void describe_of_lock(obstacle_kind kind, const names *name, text *out)
{
    if (kind == OBSTACLE_HOLDER_WAITS)
        text_printf(out, "%s sleeps, yields or waits for a signal while it holds %s", name->actor,
                    name->lock);
    else if (kind == OBSTACLE_NOT_NESTED)
        text_printf(out,
                    "%s does not use %s in properly nested pairs of take and give on every path",
                    name->actor, name->lock);
    else if (kind == OBSTACLE_LOW_CEILING)
        text_printf(out, "the ceiling of %s is below the priority of %s, which takes it",
                    name->lock, name->actor);
    else if (kind == OBSTACLE_KERNEL_NESTING)
        text_printf(out,
                    "%s can take %s while it holds %s, and with nested locks %s can end a boost at "
                    "the wrong time or fail to pass it on",
                    name->actor, name->second_lock, name->lock, name->kernel);
    else
        text_printf(out,
                    "%s waits for %s with a timeout, after which %s can let the holder run on "
                    "past its give",
                    name->actor, name->lock, name->kernel);
}

static void describe(const bounds *found, int32_t task, const obstacle *why, text *out)
{
    const names name = {why->actor == NONE ? "" : bounds_actor_name(found, why->actor),
                        lock_name(found, why->lock), lock_name(found, why->second_lock),
                        found->plan->kernel->title};
    switch (why->kind) {
    case OBSTACLE_SLEEPS:
        text_printf(out, "%s sleeps within its job, and the theory assumes that none does",
                    name.actor);
        break;
    case OBSTACLE_SIGNAL:
        text_printf(out, "%s waits for %s%s, and the theory cannot tell when that comes",
                    name.actor, why->lock == NONE ? "a resume" : "a signal on ", name.lock);
        break;
    case OBSTACLE_NO_PERIOD:
        text_printf(out, "%s repeats forever, and no period, sleep or signal limits how often",
                    name.actor);
        break;
    case OBSTACLE_SETS_PRIORITY:
        text_printf(out, "%s sets a priority, and the theory assumes fixed ones", name.actor);
        break;
    case OBSTACLE_CONTROL:
        text_printf(out, "%s can be suspended, resumed or killed at any step%s%s", name.actor,
                    why->lock == NONE ? "" : ", and it uses ", name.lock);
        break;
    case OBSTACLE_WAIT_IN_SECTION:
        text_printf(
            out,
            "%s can wait while it masks interrupts or locks the scheduler, which %s does not allow",
            name.actor, name.kernel);
        break;
    case OBSTACLE_LOST_TICKS:
        text_printf(
            out,
            "a critical section is longer than a tick, and the ticks that it loses can delay the "
            "release of %s by an unknown time",
            name.actor);
        break;
    case OBSTACLE_NO_PROTOCOL:
        describe_no_protocol(found, task, &name, out);
        break;
    case OBSTACLE_DEADLOCK:
        describe_deadlock_risk(why, &name, out);
        break;
    case OBSTACLE_COOPERATIVE:
        text_printf(out, "the lower-priority %s is cooperative, so it cannot be preempted",
                    name.actor);
        break;
    case OBSTACLE_OVERLOAD:
        describe_overload(&found->tasks[task], out);
        break;
    case OBSTACLE_TOO_LARGE:
        text_add(out, "the times, the nesting of locks or the busy period pass the limits of the "
                      "analysis");
        break;
    default:
        describe_of_lock(why->kind, &name, out);
    }
}

void bounds_describe_obstacle(const bounds *found, int32_t task, text *out)
{
    const task_bound *bound = &found->tasks[task];
    if (bound->lowered_by.kind) {
        describe(found, task, &bound->lowered_by, out);
        text_add(out, bound->why.kind ? "; and " : "");
    }
    if (bound->why.kind)
        describe(found, task, &bound->why, out);
}

const char *bounds_obstacle_word(const task_bound *bound)
{
    if (!bound->why.kind)
        return NULL;
    return obstacle_words[bound->lowered_by.kind ? bound->lowered_by.kind : bound->why.kind];
}
