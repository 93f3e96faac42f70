// The other side of a remedy: what it makes worse, and whether it only dodges a deadlock.
#include "sim/tools/analyze/demand.h"
#include "sim/tools/explain/rerun.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_TASKS = 3,
    MOST_CLAUSES = MOST_TASKS + 3
};

typedef struct {
    text items[MOST_CLAUSES];
    size_t count;
} clauses;

typedef enum {
    HARM_NONE,
    HARM_SLOWER,
    HARM_STILL_LATE, // it hung before, so its misses had another cause
    HARM_MORE_MISSES,
    HARM_NEWLY_LATE,
} harm;

static harm harm_to(const rerun_bench *bench, const measures *after, int32_t task, int32_t helped)
{
    int64_t missed = bench->figures->actors.items[task].misses;
    int64_t misses = after->actors.items[task].misses;
    const worst_job *was = &bench->found->jobs.items[task].job;
    if (misses > missed)
        return missed ? HARM_MORE_MISSES : HARM_NEWLY_LATE;
    if (misses && was->is_hung && task != helped)
        return HARM_STILL_LATE;
    return was->is_finished && worst_job_of(after, task).response_ns > was->response_ns
               ? HARM_SLOWER
               : HARM_NONE;
}

static void tell_harm(const rerun_bench *bench, const measures *after, int32_t task, harm kind,
                      text *out)
{
    const worst_job now = worst_job_of(after, task);
    text_add(out, bench->plan->tasks.items[task].declared.name);
    if (kind == HARM_SLOWER)
        text_printf(out, "'s response rises from %s to %s%s",
                    TIME_TEXT(bench->found->jobs.items[task].job.response_ns),
                    now.is_finished ? "" : "at least ", TIME_TEXT(now.response_ns));
    else if (kind == HARM_MORE_MISSES)
        text_printf(out, " misses %" PRId64 " deadlines instead of %" PRId64,
                    after->actors.items[task].misses, bench->figures->actors.items[task].misses);
    else
        text_printf(out, " %s misses its deadline", kind == HARM_STILL_LATE ? "still" : "then");
}

static void add_tasks(const rerun_bench *bench, const measures *after, int32_t helped, clauses *out)
{
    int64_t harmed = 0;
    for (harm kind = HARM_NEWLY_LATE; kind > HARM_NONE; kind--)
        for (int32_t task = 0; (size_t)task < bench->plan->tasks.count; task++)
            if (harm_to(bench, after, task, helped) == kind && harmed++ < MOST_TASKS)
                tell_harm(bench, after, task, kind, &out->items[out->count++]);
    if (harmed > MOST_TASKS)
        text_printf(&out->items[out->count++], "%" PRId64 " more %s worse", harmed - MOST_TASKS,
                    harmed == MOST_TASKS + 1 ? "task fares" : "tasks fare");
}

static void add_failures(const measures *before, const measures *after, clauses *out)
{
    int64_t timeouts = 0, lost = 0;
    for (size_t id = 0; id < before->semaphores.count; id++) {
        const semaphore_measures *was = &before->semaphores.items[id];
        timeouts += after->semaphores.items[id].timeouts - was->timeouts;
        lost += after->semaphores.items[id].lost_gives - was->lost_gives;
    }
    if (timeouts <= 0 && lost <= 0)
        return;
    text_add(&out->items[out->count++], lost <= 0       ? "more waits time out"
                                        : timeouts <= 0 ? "more gives are lost"
                                                        : "there are more timeouts and lost gives");
}

static void add_new_pitfalls(const rerun_bench *bench, const finding_list *after, clauses *out)
{
    bool is_known[FINDING_KIND_COUNT] = {[FINDING_LOST_GIVE] = true};
    const finding *fresh[FINDING_KIND_COUNT];
    size_t count = 0;
    for (size_t index = 0; index < findings_count(bench->found->findings); index++)
        is_known[findings_at(bench->found->findings, index)->kind] = true;
    for (size_t index = 0; index < findings_count(after); index++) {
        const finding *seen = findings_at(after, index);
        if (!is_known[seen->kind] && finding_is_pitfall(seen))
            fresh[count++] = seen;
        is_known[seen->kind] = true;
    }
    if (!count)
        return;
    text *clause = &out->items[out->count++];
    text_printf(clause, "the run falls into the pitfall%s ", count > 1 ? "s" : "");
    for (size_t index = 0; index < count; index++)
        text_printf(clause, "%s\"%s\"", text_separator(index, count), finding_title(fresh[index]));
}

void rerun_tell_costs(const rerun_bench *bench, const measures *after, int32_t helped, text *out)
{
    clauses costs = {0};
    add_tasks(bench, after, helped, &costs);
    add_failures(bench->figures, after, &costs);
    add_new_pitfalls(bench, findings_of(after), &costs);
    for (size_t index = 0; index < costs.count; index++) {
        text_add(out, index == 0 ? " But " : index + 1 < costs.count ? ", " : ", and ");
        text_add(out, costs.items[index].chars);
        text_free(&costs.items[index]);
    }
    text_add(out, costs.count ? "." : "");
}

// Only the textbook's protocols rule a cycle out. On a real kernel an equal task can still get in.
static bool is_guarded(const scenario *plan, const demand *needs, int32_t lock)
{
    const declared_semaphore *mutex = &plan->semaphores.items[lock].declared;
    const lock_demand *use = &needs->locks[lock];
    if (!plan->kernel->has_protocols || plan->protocol == PROTOCOL_NONE ||
        plan->protocol == PROTOCOL_INHERIT || !semaphore_kind_is_mutex(mutex->kind))
        return false;
    if (plan->protocol != PROTOCOL_CEILING && use->misuse.kind == OBSTACLE_HOLDER_WAITS)
        return false;
    return use->top_user == NONE ||
           demand_urgency(plan, mutex->ceiling) >= demand_task_urgency(plan, use->top_user);
}

// For each semaphore, whether the steps let it be part of a deadlock. The caller frees it.
static bool *find_locks_at_risk(const scenario *plan)
{
    demand needs;
    demand_read(&needs, plan);
    index_list tokens = {0};
    for (size_t lock = 0; lock < plan->semaphores.count; lock++)
        ARRAY_PUSH(tokens, plan->semaphores.items[lock].declared.initial);
    lock_order_find_cycles(&needs.order, &tokens, plan->tasks.count);
    bool *is_at_risk = memory_zeroed(plan->semaphores.count, sizeof(bool));
    for (size_t index = 0; index < needs.order.cycles.count; index++) {
        const lock_cycle *cycle = &needs.order.cycles.items[index];
        bool is_safe = true;
        for (size_t link = 0; link < cycle->count; link++)
            is_safe &= is_guarded(plan, &needs, cycle->items[link].held);
        for (size_t link = 0; link < cycle->count; link++)
            is_at_risk[cycle->items[link].held] |= !is_safe;
    }
    free(tokens.items);
    demand_free(&needs);
    return is_at_risk;
}

bool rerun_was_lucky(const rerun_bench *bench, const measures *after)
{
    const declarations *decls = bench->figures->state.decls;
    if (!decls->deadlocks.count)
        return false;
    bool *is_at_risk = find_locks_at_risk(&bench->copy), was_lucky = false;
    for (size_t index = 0; index < decls->deadlocks.count; index++) {
        const declared_deadlock *cycle = &decls->deadlocks.items[index];
        for (size_t link = 0; link < cycle->count && cycle->count > 1; link++)
            was_lucky |= cycle->links[link].lock != NONE && is_at_risk[cycle->links[link].lock] &&
                         !after->state.actors.items[cycle->links[link].task].is_deadlocked;
    }
    free(is_at_risk);
    return was_lucky;
}
