#include "sim/tools/explain/rerun.h"

void rerun_reset(rerun_bench *bench)
{
    edit_free(&bench->copy);
    bench->copy = edit_copy(bench->plan);
    text_clear(&bench->change);
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    rerun_bench *bench = context;
    if (happened->kind != EVENT_GIVE)
        return;
    bench->misuses_a_mutex |= happened->detail == RESULT_NOT_OWNER;
    if (happened->object == bench->counted && happened->number > bench->highest_count)
        bench->highest_count = happened->number;
}

static bool hangs(const measures *figures, int32_t task)
{
    return findings_find(findings_of(figures), FINDING_DEADLOCK, task) ||
           findings_find(findings_of(figures), FINDING_STUCK, task);
}

const measures *rerun_simulate(rerun_bench *bench)
{
    if (bench->runs_left-- <= 0)
        return NULL;
    bench->misuses_a_mutex = false;
    bench->highest_count = 0;
    bench->options.sink = (event_sink){receive, bench};
    const measures *after = runner_run(bench->engine, &bench->copy, &bench->options);
    if (after->end == END_INTERRUPTED)
        bench->runs_left = 0;
    if (after->end == END_INTERRUPTED || after->has_fault || bench->misuses_a_mutex)
        return NULL;
    for (int32_t task = 0; (size_t)task < bench->plan->tasks.count; task++)
        if (hangs(after, task) && !hangs(bench->figures, task))
            return NULL;
    return after;
}

static const char *name_of(const rerun_bench *bench, int32_t task)
{
    return bench->plan->tasks.items[task].declared.name;
}

// An unfinished job has taken at least its age, so a response below that is a real gain.
static bool is_better(const worst_job *before, const worst_job *after)
{
    return after->is_finished && (before->is_hung || after->response_ns < before->response_ns);
}

static void find_helped(const rerun_bench *bench, const measures *after, remedy *found)
{
    for (size_t index = 0; index < bench->patients.count && found->task == NONE; index++) {
        int32_t task = bench->patients.items[index];
        found->before = bench->found->jobs.items[task].job;
        found->after = worst_job_of(after, task);
        if (is_better(&found->before, &found->after))
            found->task = task;
    }
}

static bool hang_is_gone(const measures *after, const finding *target)
{
    bool is_gone = !hangs(after, target->victim);
    for (size_t index = 0; target->deadlock && index < target->deadlock->count; index++)
        is_gone &= !hangs(after, target->deadlock->links[index].task);
    return is_gone;
}

static bool is_cured(const measures *figures, const finding *target)
{
    const finding_list *after = findings_of(figures);
    if (target->kind == FINDING_DEADLOCK || target->kind == FINDING_STUCK)
        return hang_is_gone(figures, target);
    for (size_t index = 0; index < findings_count(after); index++) {
        const finding *left = findings_at(after, index);
        if (left->kind == target->kind && left->semaphore == target->semaphore)
            return false;
    }
    return true;
}

static void tell_gain(rerun_bench *bench, const measures *after, const remedy *found)
{
    text *out = &bench->change;
    const char *name = name_of(bench, found->task);
    if (measures_has_deadlock(bench->figures) && !measures_has_deadlock(after))
        text_add(out, "there is no deadlock, and ");
    if (found->before.is_hung)
        text_printf(out, "%s finishes, with a response of %s.", name,
                    TIME_TEXT(found->after.response_ns));
    else
        text_printf(out, "%s's response falls from %s%s to %s.", name,
                    found->before.is_finished ? "" : "at least ",
                    TIME_TEXT(found->before.response_ns), TIME_TEXT(found->after.response_ns));
    if (bench->figures->actors.items[found->task].misses)
        text_add(out, after->actors.items[found->task].misses ? " It still misses its deadline."
                                                              : " It then meets its deadline.");
}

// The first task that was in time before the change and is late after it, or NONE.
static int32_t newly_late(const rerun_bench *bench, const measures *after)
{
    for (int32_t task = 0; (size_t)task < bench->plan->tasks.count; task++)
        if (after->actors.items[task].misses && !bench->figures->actors.items[task].misses)
            return task;
    return NONE;
}

static bool moves_a_wait(remedy_kind kind)
{
    return kind == REMEDY_WAIT_OUTSIDE || kind == REMEDY_GIVE_FIRST || kind == REMEDY_TAKE_FIRST;
}

static void keep(rerun_bench *bench, const measures *after, remedy *found)
{
    text_add(&bench->change, ", ");
    if (found->task != NONE)
        tell_gain(bench, after, found);
    else if (found->kind == REMEDY_LIMIT)
        text_add(&bench->change, "no event is lost in this run.");
    else if (found->kind == REMEDY_GIVE)
        text_add(&bench->change, "it is no longer left held.");
    else if (found->kind == REMEDY_INITIAL)
        text_add(&bench->change, "it can be taken.");
    else if (moves_a_wait(found->kind))
        text_add(&bench->change, "that hang is gone.");
    else
        text_add(&bench->change, "no locks are taken in opposite orders.");
    rerun_tell_costs(bench, after, found->task, &bench->change);
    found->sentence = memory_copy_text(text_chars(&bench->change));
    ARRAY_PUSH(bench->kept, *found);
}

// A second protocol is worth a sentence only if it beats the first.
static bool adds_nothing(const rerun_bench *bench, const remedy *found)
{
    for (size_t index = 0; index < bench->kept.count; index++) {
        const remedy *known = &bench->kept.items[index];
        if (known->kind == found->kind && known->task == found->task && found->task != NONE &&
            known->after.response_ns <= found->after.response_ns)
            return true;
    }
    return false;
}

// Another schedule may miss a deadlock through a signal, but the steps still allow it.
static bool only_dodges_deadlock(const rerun_bench *bench, const remedy *found)
{
    const finding *deadlock = findings_find(bench->found->findings, FINDING_DEADLOCK, found->task);
    const unsigned of_schedule =
        1U << REMEDY_MUTEX | 1U << REMEDY_PROTOCOL | 1U << REMEDY_CEILINGS | 1U << REMEDY_PRIORITY |
        1U << REMEDY_TIME_SLICE | 1U << REMEDY_QUEUE_ORDER | 1U << REMEDY_PREEMPTIBLE;
    if (!deadlock || found->task == NONE || !(of_schedule >> found->kind & 1))
        return false;
    for (size_t index = 0; index < deadlock->deadlock->count; index++) {
        int32_t awaited = deadlock->deadlock->links[index].lock;
        if (awaited == NONE || !bench->figures->state.semaphores.items[awaited].is_lock)
            return true;
    }
    return false;
}

bool rerun_judge(rerun_bench *bench, remedy_kind kind, const finding *target)
{
    const measures *after = rerun_simulate(bench);
    remedy found = {.kind = kind, .task = NONE};
    if (after)
        find_helped(bench, after, &found);
    // A lost event makes no job slower, unless the job waits for it forever.
    if (kind == REMEDY_LIMIT && !found.before.is_hung)
        found.task = NONE;
    // A change that is aimed at a hang is no remedy if it only moves the hang to another task.
    if (after && moves_a_wait(kind) && !is_cured(after, target))
        after = NULL;
    bool helps = after && (found.task != NONE || (target && is_cured(after, target))) &&
                 !adds_nothing(bench, &found) && !rerun_was_lucky(bench, after) &&
                 !only_dodges_deadlock(bench, &found);
    // Any task is faster at the cost of the others. That is no remedy if it only moves the miss.
    if (helps && kind == REMEDY_PRIORITY)
        helps = newly_late(bench, after) == NONE && !after->actors.items[found.task].misses;
    if (helps)
        keep(bench, after, &found);
    rerun_reset(bench);
    return helps;
}
