// The changes that are worth a try, from the waits and findings that a run showed.
#include "sim/tools/analyze/demand.h"
#include "sim/tools/explain/rerun.h"
#include "sim/tools/report/report.h"
#include "sim/trace/words.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_RUNS = 24,
    ROOMY_LIMIT = 65535,
};

const char *const remedy_words[REMEDY_KIND_COUNT + 1] = {
    "mutex",         "protocol",     "ceilings",      "lock_order", "one_mutex",
    "recursive",     "limit",        "handler_yield", "task_yield", "give",
    "sleep_outside", "queue_order",  "preemptible",   "priority",   "time_slice",
    "initial",       "wait_outside", "give_first",    "take_first"};

// What held the patients up.
typedef struct {
    bool *locks; // for each semaphore
    bool has_mutex, has_chain, has_put_off;
    const wait_share *sleeper;
} symptoms;

static declared_semaphore *semaphore_of(rerun_bench *bench, int32_t index)
{
    return &bench->copy.semaphores.items[index].declared;
}

static const char *actor_name(const rerun_bench *bench, int32_t actor)
{
    return name_of_actor(bench->figures->state.decls, actor);
}

static void refit_ceilings(rerun_bench *bench)
{
    if (bench->copy.kernel->has_protocols)
        edit_fit_ceilings(&bench->copy);
}

static void note_lock(rerun_bench *bench, symptoms *seen, int32_t lock)
{
    if (lock == NONE || !semaphore_of(bench, lock)->is_lock)
        return;
    seen->locks[lock] = true;
    seen->has_mutex |= semaphore_kind_is_mutex(semaphore_of(bench, lock)->kind);
}

static void note_patient(rerun_bench *bench, symptoms *seen, int32_t task)
{
    const job_account *account = &bench->found->jobs.items[task];
    for (size_t index = 0; index < account->shares.count; index++) {
        const wait_share *share = &account->shares.items[index];
        if (!cause_is_blocking(share->cause.kind))
            continue;
        note_lock(bench, seen, share->cause.semaphore);
        seen->has_put_off |= share->cause.kind == CAUSE_SWITCH_PUT_OFF;
        seen->has_chain |= share->cause.last != share->cause.holder && share->cause.last != NONE;
        if (!seen->sleeper && share->last_status == STATUS_SLEEPING &&
            demand_task_urgency(bench->plan, share->cause.last) <
                demand_task_urgency(bench->plan, task))
            seen->sleeper = share;
    }
    if (account->job.is_hung)
        note_lock(bench, seen, bench->figures->state.actors.items[task].wants);
}

static symptoms find_symptoms(rerun_bench *bench, const demand *needs)
{
    symptoms seen = {.locks = memory_zeroed(bench->plan->semaphores.count, sizeof(bool))};
    for (size_t index = 0; index < bench->patients.count; index++)
        note_patient(bench, &seen, bench->patients.items[index]);
    for (size_t index = 0; index < needs->order.edges.count; index++)
        if (seen.locks[needs->order.edges.items[index].pair.held])
            note_lock(bench, &seen, needs->order.edges.items[index].pair.wanted);
    return seen;
}

static void try_mutexes(rerun_bench *bench, const symptoms *seen)
{
    index_list chosen = {0};
    for (int32_t lock = 0; (size_t)lock < bench->plan->semaphores.count; lock++) {
        const declared_semaphore *declared = semaphore_of(bench, lock);
        if (seen->locks[lock] && !semaphore_kind_is_mutex(declared->kind) && declared->limit == 1 &&
            declared->initial == 1)
            ARRAY_PUSH(chosen, lock);
    }
    text_add(&bench->change, "With ");
    for (size_t index = 0; index < chosen.count; index++) {
        declared_semaphore *lock = semaphore_of(bench, chosen.items[index]);
        lock->kind = SEMAPHORE_MUTEX;
        lock->is_fifo = false;
        text_printf(&bench->change, "%s%s", text_separator(index, chosen.count), lock->name);
    }
    text_add(&bench->change, chosen.count > 1 ? " as mutexes" : " as a mutex");
    if (bench->copy.kernel->has_protocols && bench->copy.protocol == PROTOCOL_NONE) {
        bench->copy.protocol = PROTOCOL_INHERIT;
        text_add(&bench->change, " and the protocol inherit");
    }
    refit_ceilings(bench);
    if (chosen.count)
        rerun_judge(bench, REMEDY_MUTEX, NULL);
    rerun_reset(bench);
    free(chosen.items);
}

static void try_protocols(rerun_bench *bench)
{
    static const kernel_protocol protocols[] = {PROTOCOL_INHERIT, PROTOCOL_CEILING,
                                                PROTOCOL_IMMEDIATE_CEILING};
    for (size_t index = 0; index < COUNT_OF(protocols); index++) {
        if (protocols[index] == bench->plan->protocol ||
            (protocols[index] == PROTOCOL_INHERIT && bench->plan->protocol != PROTOCOL_NONE))
            continue;
        bench->copy.protocol = protocols[index];
        text_printf(&bench->change, "With the protocol %s", protocol_words[protocols[index]]);
        rerun_judge(bench, REMEDY_PROTOCOL, NULL);
    }
}

static void try_ceilings(rerun_bench *bench)
{
    edit_fit_ceilings(&bench->copy);
    text_add(&bench->change,
             "With each mutex's ceiling at the priority of its highest-priority user");
    rerun_judge(bench, REMEDY_CEILINGS, NULL);
}

// It shows how much of the wait is this kernel's doing.
static void try_full_inheritance(rerun_bench *bench, const source *from)
{
    char duration[32];
    snprintf(duration, sizeof duration, "%lldns", (long long)bench->plan->duration_ns);
    const scenario_overrides overrides = {
        .has_protocol = true,
        .protocol = PROTOCOL_INHERIT,
        .has_seed = bench->plan->has_seed,
        .seed = bench->plan->seed,
        .duration = bench->plan->duration_ns == TIME_NEVER ? NULL : duration};
    diagnostics ignored = {0};
    source *other = source_reopen(from, &overrides, &ignored);
    diagnostics_free(&ignored);
    if (!other)
        return;
    edit_free(&bench->copy);
    bench->copy = edit_copy(source_scenario(other));
    text_add(&bench->change, "On the textbook kernel, whose inheritance is exact");
    rerun_judge(bench, REMEDY_PROTOCOL, NULL);
    source_close(other);
}

static void try_one_mutex(rerun_bench *bench, const symptoms *seen, const demand *needs)
{
    for (size_t index = 0; index < needs->order.edges.count; index++) {
        const lock_pair *pair = &needs->order.edges.items[index].pair;
        if (bench->runs_left < MOST_RUNS / 2 || !seen->locks[pair->held] ||
            !edit_merge_mutexes(&bench->copy, pair->held, pair->wanted))
            continue;
        text_printf(&bench->change, "With one recursive mutex in place of %s and %s",
                    semaphore_of(bench, pair->held)->name, semaphore_of(bench, pair->wanted)->name);
        refit_ceilings(bench);
        if (rerun_judge(bench, REMEDY_ONE_MUTEX, NULL))
            return;
    }
}

// The lowest-priority task is the first to be asked to hold a lock for longer.
static void try_lock_order(rerun_bench *bench, const finding *found)
{
    const lock_pair *pair = NULL;
    for (size_t index = 0; index < found->cycle->count; index++) {
        const lock_pair *next = &found->cycle->items[index];
        if ((!pair || demand_task_urgency(bench->plan, next->task) <=
                          demand_task_urgency(bench->plan, pair->task)) &&
            edit_swap_nesting(&bench->copy, next->task, next->held, next->wanted))
            pair = next;
        rerun_reset(bench);
    }
    if (!pair)
        return;
    edit_swap_nesting(&bench->copy, pair->task, pair->held, pair->wanted);
    text_printf(&bench->change, "With %s taking %s before %s", actor_name(bench, pair->task),
                semaphore_of(bench, pair->wanted)->name, semaphore_of(bench, pair->held)->name);
    rerun_judge(bench, REMEDY_LOCK_ORDER, found);
}

static void try_limit(rerun_bench *bench, const finding *found)
{
    declared_semaphore *signal = semaphore_of(bench, found->semaphore);
    if (signal->is_lock || signal->limit >= ROOMY_LIMIT)
        return;
    bool was_binary = signal->kind == SEMAPHORE_BINARY;
    signal->kind = SEMAPHORE_COUNTING;
    signal->limit = ROOMY_LIMIT;
    bench->counted = found->semaphore;
    const measures *roomy = rerun_simulate(bench);
    // A count that is still at its peak at the end is a backlog, which no limit would hold.
    if (roomy && roomy->state.semaphores.items[found->semaphore].count < bench->highest_count) {
        signal->limit = bench->highest_count;
        text_printf(&bench->change, "With %s %s limit of %d", signal->name,
                    was_binary ? "as a counting semaphore with a" : "at a", signal->limit);
        rerun_judge(bench, REMEDY_LIMIT, found);
    }
    rerun_reset(bench);
}

static void try_initial(rerun_bench *bench, const finding *found)
{
    declared_semaphore *lock = semaphore_of(bench, found->semaphore);
    lock->initial = 1;
    lock->starts_taken = false;
    lock->is_lock = true;
    text_printf(&bench->change, "With %s starting at 1", lock->name);
    rerun_judge(bench, REMEDY_INITIAL, found);
}

static void try_for_pitfall(rerun_bench *bench, const finding *found)
{
    size_t tasks = bench->plan->tasks.count;
    if (found->kind == FINDING_DEADLOCK || found->kind == FINDING_STUCK) {
        remedy_try_for_hang(bench, found);
    } else if (found->kind == FINDING_LOCK_ORDER) {
        try_lock_order(bench, found);
    } else if (found->kind == FINDING_LOST_GIVE) {
        try_limit(bench, found);
    } else if (found->kind == FINDING_STARTS_TAKEN) {
        try_initial(bench, found);
    } else if (found->kind == FINDING_NO_YIELD) {
        scenario_interrupt_of(&bench->copy, found->actor)->declared.forgets_yield = false;
        text_printf(&bench->change, "With a yield at the end of %s",
                    actor_name(bench, found->actor));
        rerun_judge(bench, REMEDY_HANDLER_YIELD, NULL);
    } else if (found->kind == FINDING_TOKEN_TAKEN && (size_t)found->actor < tasks &&
               edit_yield_after_gives(&bench->copy, found->actor, found->semaphore)) {
        text_printf(&bench->change, "With %s yielding after each give of %s",
                    actor_name(bench, found->actor), semaphore_of(bench, found->semaphore)->name);
        rerun_judge(bench, REMEDY_TASK_YIELD, NULL);
    } else if (found->kind == FINDING_ENDS_HOLDING) {
        edit_give_at_end(&bench->copy, found->actor, found->semaphore);
        text_printf(&bench->change, "With %s giving %s before %s ends",
                    actor_name(bench, found->actor), semaphore_of(bench, found->semaphore)->name,
                    found->is_of_job ? "each job" : "it");
        rerun_judge(bench, REMEDY_GIVE, found);
    }
}

static void try_sleep_outside(rerun_bench *bench, const wait_share *share)
{
    const declared_semaphore *lock = semaphore_of(bench, share->queued_at);
    if (lock->limit > 1 || !edit_move_sleeps_out(&bench->copy, share->cause.last, share->queued_at))
        return;
    text_printf(&bench->change, "With %s sleeping only after it has given %s",
                actor_name(bench, share->cause.last), lock->name);
    rerun_judge(bench, REMEDY_SLEEP_OUTSIDE, NULL);
}

// Nesting such a mutex would only hide the missing give.
static bool is_never_given(const demand *needs, int32_t lock)
{
    for (size_t index = 0; index < needs->sections.count; index++)
        if (needs->sections.items[index].lock == lock &&
            needs->sections.items[index].length_ns == TIME_NEVER)
            return true;
    return false;
}

static bool can_be_recursive(const declared_semaphore *lock)
{
    return lock->is_lock && lock->limit == 1 && lock->initial == 1;
}

static void try_for_locks(rerun_bench *bench, const symptoms *seen, const demand *needs)
{
    const declarations *decls = bench->figures->state.decls;
    for (size_t index = 0; index < decls->deadlocks.count && bench->runs_left > 0; index++) {
        int32_t id = decls->deadlocks.items[index].links[0].lock;
        if (id == NONE)
            continue;
        declared_semaphore *lock = semaphore_of(bench, id);
        if (decls->deadlocks.items[index].count > 1 || !can_be_recursive(lock) ||
            is_never_given(needs, id))
            continue;
        lock->kind = SEMAPHORE_RECURSIVE_MUTEX;
        lock->is_fifo = false;
        refit_ceilings(bench);
        text_printf(&bench->change, "With %s as a recursive mutex", lock->name);
        rerun_judge(bench, REMEDY_RECURSIVE, NULL);
    }
    for (int32_t index = 0; (size_t)index < decls->semaphores.count; index++) {
        if (!seen->locks[index] || !semaphore_of(bench, index)->is_fifo || bench->runs_left <= 0)
            continue;
        semaphore_of(bench, index)->is_fifo = false;
        text_printf(&bench->change, "With the queue of %s in order of priority",
                    semaphore_of(bench, index)->name);
        rerun_judge(bench, REMEDY_QUEUE_ORDER, NULL);
    }
    if (seen->sleeper)
        try_sleep_outside(bench, seen->sleeper);
}

static void try_preemptible(rerun_bench *bench)
{
    bench->copy.negative_is_cooperative = false;
    text_add(&bench->change, "With the cooperative threads made preemptible");
    rerun_judge(bench, REMEDY_PREEMPTIBLE, NULL);
}

// The task of higher or equal priority that took most of the job's time, or NONE.
static int32_t chief_rival(const job_account *account)
{
    const wait_share *chief = NULL;
    for (size_t index = 0; index < account->shares.count; index++) {
        const wait_share *share = &account->shares.items[index];
        if (share->cause.kind == CAUSE_MORE_URGENT && (!chief || share->total_ns > chief->total_ns))
            chief = share;
    }
    return chief ? chief->cause.running : NONE;
}

static void try_priority(rerun_bench *bench, int32_t task)
{
    int32_t rival = chief_rival(&bench->found->jobs.items[task]);
    if (rival == NONE)
        return;
    declared_actor *own = &bench->copy.tasks.items[task].declared;
    declared_actor *other = &bench->copy.tasks.items[rival].declared;
    int32_t priority = own->priority;
    if (priority != other->priority) {
        own->priority = other->priority;
        other->priority = priority;
        refit_ceilings(bench);
        text_printf(&bench->change, "With the priorities of %s and %s swapped", own->name,
                    other->name);
        rerun_judge(bench, REMEDY_PRIORITY, NULL);
    } else if (!bench->plan->slice_ticks) {
        bench->copy.slice_ticks = 1;
        text_add(&bench->change, "With a time slice of one tick");
        rerun_judge(bench, REMEDY_TIME_SLICE, NULL);
    }
}

static bool has_boost_pitfall(const explanation *found)
{
    for (size_t index = 0; index < findings_count(found->findings); index++) {
        finding_kind kind = findings_at(found->findings, index)->kind;
        if (kind == FINDING_BOOST_KEPT || kind == FINDING_BOOST_DROPPED ||
            kind == FINDING_BOOST_NOT_PASSED)
            return true;
    }
    return false;
}

// 2 if the task is failing, 1 if a lock or a lower-priority task held it up, and otherwise 0.
static int need_of(const rerun_bench *bench, int32_t task)
{
    const job_account *account = &bench->found->jobs.items[task];
    if (account->job.is_hung || bench->figures->actors.items[task].misses ||
        findings_find(bench->found->findings, FINDING_STARVED, task))
        return 2;
    return explain_blocked_ns(account) > 0;
}

static void choose_patients(rerun_bench *bench, int32_t only)
{
    index_list order = actors_by_priority(bench->figures->state.decls);
    for (int need = 2; need > 0; need--)
        for (size_t index = 0; index < order.count; index++)
            if ((only == NONE || order.items[index] == only) &&
                need_of(bench, order.items[index]) == need)
                ARRAY_PUSH(bench->patients, order.items[index]);
    free(order.items);
}

static void try_everything(rerun_bench *bench, const source *from, int32_t task)
{
    const kernel_traits *kernel = bench->plan->kernel;
    const finding_list *findings = bench->found->findings;
    demand needs;
    demand_read(&needs, bench->plan);
    symptoms seen = find_symptoms(bench, &needs);
    try_mutexes(bench, &seen);
    if (seen.has_mutex && kernel->has_protocols)
        try_protocols(bench);
    else if (seen.has_mutex && kernel->has_ceilings)
        try_ceilings(bench);
    if (has_boost_pitfall(bench->found) ||
        (seen.has_mutex && seen.has_chain && !kernel->inheritance_chains)) {
        try_one_mutex(bench, &seen, &needs);
        try_full_inheritance(bench, from);
    }
    for (size_t index = 0; index < findings_count(findings) && bench->runs_left > MOST_RUNS / 3;
         index++)
        if (explain_concerns(bench->found, findings_at(findings, index), task))
            try_for_pitfall(bench, findings_at(findings, index));
    try_for_locks(bench, &seen, &needs);
    if (seen.has_put_off && bench->plan->negative_is_cooperative)
        try_preemptible(bench);
    if (bench->patients.count && need_of(bench, bench->patients.items[0]) == 2)
        try_priority(bench, bench->patients.items[0]);
    free(seen.locks);
    demand_free(&needs);
}

remedy_list remedies_find(const source *from, const measures *figures, const explanation *found,
                          int32_t task, const run_options *options)
{
    rerun_bench bench = {.plan = source_scenario(from),
                         .figures = figures,
                         .found = found,
                         .engine = runner_new(),
                         .runs_left = MOST_RUNS,
                         .counted = NONE};
    if (options)
        bench.options = *options;
    rerun_reset(&bench);
    choose_patients(&bench, task);
    try_everything(&bench, from, task);
    edit_free(&bench.copy);
    text_free(&bench.change);
    runner_free(bench.engine);
    free(bench.patients.items);
    return bench.kept;
}

void remedies_free(remedy_list *list)
{
    for (size_t index = 0; index < list->count; index++)
        free(list->items[index].sentence);
    free(list->items);
}
