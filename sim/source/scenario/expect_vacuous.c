// Finds the checks that no run could fail, since the scenario lacks what they are about.
#include "sim/source/scenario/expect_load.h"

typedef bool step_test(const scenario *plan, const step *call);

static bool is_take(const scenario *plan, const step *call)
{
    (void)plan;
    return call->kind == STEP_TAKE;
}

static bool is_timed_take(const scenario *plan, const step *call)
{
    return is_take(plan, call) && call->amount > 0;
}

static bool is_waiting_take(const scenario *plan, const step *call)
{
    return is_take(plan, call) && call->amount != 0;
}

static bool is_give(const scenario *plan, const step *call)
{
    (void)plan;
    return call->kind == STEP_GIVE;
}

static bool is_losable_give(const scenario *plan, const step *call)
{
    return is_give(plan, call) &&
           !semaphore_kind_is_mutex(plan->semaphores.items[call->target].declared.kind);
}

// `actor` and `semaphore` may be ANY.
static bool has_call(const scenario *plan, step_test *test, int32_t actor, int32_t semaphore)
{
    for (size_t index = 0; index < plan->steps.count; index++) {
        const step *call = &plan->steps.items[index];
        if ((actor == ANY || call->actor == actor) &&
            (semaphore == ANY || call->target == semaphore) && test(plan, call))
            return true;
    }
    return false;
}

static bool has_step(const scenario *plan, step_kind kind, int32_t actor, int32_t target)
{
    for (size_t index = 0; index < plan->steps.count; index++) {
        const step *call = &plan->steps.items[index];
        if (call->kind == kind && (actor == ANY || call->actor == actor) &&
            (target == ANY || call->target == target))
            return true;
    }
    return false;
}

// Each why_ function returns why that never happens, or NULL if it might.

static const char *why_no_miss(const scenario *plan, int32_t task)
{
    bool has_deadline = false;
    for (int32_t id = 0; (size_t)id < plan->tasks.count; id++) {
        const scenario_task *each = &plan->tasks.items[id];
        if ((task != ANY && task != id) || !each->declared.deadline_ns)
            continue;
        if (each->start_ns + each->declared.deadline_ns <= plan->duration_ns)
            return NULL;
        has_deadline = true;
    }
    if (has_deadline)
        return "the run ends before the first deadline";
    return task == ANY ? "no task has a period or a deadline"
                       : "the task has no period or deadline";
}

static const char *why_no_inversion(const scenario *plan, int32_t task)
{
    int32_t sign = plan->smallest_is_urgent ? -1 : 1;
    for (size_t id = 0; id < plan->tasks.count; id++)
        if (sign * plan->tasks.items[id].declared.priority <
            sign * plan->tasks.items[task].declared.priority)
            return NULL;
    return has_step(plan, STEP_SET_PRIORITY, ANY, ANY) ? NULL : "no task has a lower priority";
}

static const char *why_no_lost_interrupt(const scenario *plan, int32_t actor)
{
    for (size_t index = 0; index < plan->interrupts.count; index++) {
        const scenario_interrupt *each = &plan->interrupts.items[index];
        if ((actor == ANY || (size_t)actor == plan->tasks.count + index) &&
            (each->period_ns || each->at_count > 1))
            return NULL;
    }
    return "no such interrupt is raised twice";
}

static const char *why_no_end(const scenario *plan, int32_t task)
{
    if (task == ANY || !plan->tasks.items[task].declared.period_ns ||
        has_step(plan, STEP_KILL, ANY, task))
        return NULL;
    return "the task is periodic and no step kills it";
}

static const char *why_no_event(const scenario *plan, const expect_event *pattern)
{
    int32_t actor = pattern->actor, object = pattern->object;
    bool is_possible = true;
    if (pattern->kind == EVENT_MISS)
        return why_no_miss(plan, actor);
    if (pattern->kind == EVENT_EXIT)
        return why_no_end(plan, actor);
    if (pattern->kind == EVENT_TIMEOUT)
        is_possible = has_call(plan, is_timed_take, actor, object);
    else if (pattern->kind == EVENT_BLOCK)
        is_possible = has_call(plan, is_waiting_take, actor, object);
    else if (pattern->kind == EVENT_TAKE)
        is_possible = has_call(plan, is_take, actor, object);
    else if (pattern->kind == EVENT_GIVE) // a kernel may give a mutex for a task that ends
        is_possible = has_call(plan, is_give, actor, object) ||
                      (object != ANY && plan->semaphores.items[object].declared.is_lock &&
                       has_call(plan, is_take, actor, object));
    else if (pattern->kind == EVENT_RESET || pattern->kind == EVENT_DELETE)
        is_possible =
            has_step(plan, pattern->kind == EVENT_RESET ? STEP_RESET : STEP_DELETE, actor, object);
    else if (pattern->kind == EVENT_YIELD)
        is_possible = has_step(plan, STEP_YIELD, actor, ANY);
    return is_possible ? NULL : "no step could do that";
}

static const char *why_no_finding(const scenario *plan, const expectation *wanted)
{
    int32_t actor = wanted->actor, object = wanted->semaphore;
    switch (expect_counted_finding(wanted)) {
    case FINDING_DEADLINE_MISS:
        return why_no_miss(plan, actor);
    case FINDING_TIMEOUT:
        return has_call(plan, is_timed_take, actor, object) ? NULL : "no such take has a timeout";
    case FINDING_STALE_TOKEN:
    case FINDING_TIMEOUT_CYCLE:
        return has_call(plan, is_timed_take, ANY, ANY) ? NULL : "no take has a timeout";
    case FINDING_LOST_GIVE:
        return has_call(plan, is_losable_give, ANY, object)
                   ? NULL
                   : "no step gives such a binary or counting semaphore";
    case FINDING_LOST_INTERRUPT:
        return wanted->kind == EXPECT_LOST || actor == ANY ? why_no_lost_interrupt(plan, actor)
                                                           : NULL;
    case FINDING_LOST_RESUME:
        return has_step(plan, STEP_RESUME, ANY, ANY) ? NULL : "no step resumes a task";
    case FINDING_KILLED_HOLDING:
        return has_step(plan, STEP_KILL, ANY, ANY) ? NULL : "no step kills a task";
    case FINDING_NO_YIELD:
        return plan->interrupts.count ? NULL : "there is no interrupt";
    case FINDING_LOCK_ORDER:
    case FINDING_LOCK_LEAKED:
    case FINDING_ENDS_HOLDING:
    case FINDING_SEMAPHORE_AS_LOCK:
    case FINDING_TOKEN_TAKEN:
    case FINDING_LATE_TOKEN:
        return has_call(plan, is_take, ANY, object) ? NULL : "no step takes such a semaphore";
    case FINDING_DEADLOCK:
    case FINDING_STUCK:
        return has_call(plan, is_take, actor, object) || has_step(plan, STEP_SUSPEND, ANY, actor)
                   ? NULL
                   : "no such task takes a semaphore or is suspended";
    default:
        return NULL;
    }
}

static const char *why_always_zero(const scenario *plan, const expectation *wanted)
{
    if (wanted->kind == EXPECT_INVERSION)
        return why_no_inversion(plan, wanted->actor);
    if (wanted->kind == EXPECT_WAIT)
        return has_call(plan, is_waiting_take, ANY, wanted->semaphore) ? NULL
                                                                       : "no take waits for it";
    if (wanted->kind == EXPECT_TAKES || wanted->kind == EXPECT_HOLD)
        return has_call(plan, is_take, ANY, wanted->semaphore) ? NULL : "no step takes it";
    return why_no_finding(plan, wanted);
}

static const char *why_it_holds(const scenario *plan, const expectation *wanted)
{
    bool is_figure = wanted->kind < EXPECT_RUNNING || wanted->kind == EXPECT_COUNT;
    if (!is_figure || wanted->range.min > 0)
        return NULL;
    if (wanted->range.max == INT64_MAX)
        return "every value is within its limits";
    if (wanted->kind == EXPECT_COUNT)
        return wanted->range.max >= plan->semaphores.items[wanted->semaphore].declared.limit
                   ? "the semaphore's own limit is no higher"
                   : NULL;
    return why_always_zero(plan, wanted);
}

void expect_note_vacuous(scenario *plan, expectations *all, place at, const char *what,
                         const char *why)
{
    text words = {0};
    text_printf(&words, "At line %d, column %d, %s %s.", at.line, at.column, what, why);
    ARRAY_PUSH(plan->kept, words.chars);
    ARRAY_PUSH(all->vacuous, (vacuous_check){words.chars, at, NONE, NONE});
}

static void note(scenario *plan, const expectation *wanted, const char *words, const char *why)
{
    if (!why)
        return;
    text what = {0};
    text_printf(&what,
                wanted->kind == EXPECT_NEVER ? "\"%s\" can never happen, since"
                                             : "\"%s\" holds in every run, since",
                words);
    expect_note_vacuous(plan, plan->expect, wanted->at, what.chars, why);
    vacuous_check *added = &plan->expect->vacuous.items[plan->expect->vacuous.count - 1];
    added->actor = wanted->actor == ANY ? NONE : wanted->actor;
    added->semaphore = wanted->semaphore == ANY ? NONE : wanted->semaphore;
    text_free(&what);
}

void expect_find_vacuous(scenario *plan)
{
    for (size_t index = 0; plan->expect && index < plan->expect->list.count; index++) {
        const expectation *wanted = &plan->expect->list.items[index];
        note(plan, wanted, wanted->key, why_it_holds(plan, wanted));
        for (size_t at = 0; wanted->kind == EXPECT_NEVER && at < wanted->events.count; at++)
            note(plan, wanted, wanted->events.items[at].words,
                 why_no_event(plan, &wanted->events.items[at]));
    }
}
