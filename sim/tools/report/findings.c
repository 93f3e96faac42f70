#include "sim/analysis/analysis.h"
#include "sim/analysis/describe.h"
#include "sim/tools/report/parts.h"

#include <stdlib.h>

enum {
    MOST_NAMES = 8
};

typedef struct {
    const measures *figures;
    const run_state *state;
    const declarations *decls;
    entry_list found;
} search;

static text *add(search *in, const char *kind, terminal_style style)
{
    ARRAY_PUSH(in->found, (entry){.kind = kind, .style = style});
    return &in->found.items[in->found.count - 1].message;
}

// ", at 3 ms" or ", the first at 3 ms"
static void add_first(text *out, int64_t count, int64_t t_ns)
{
    text_printf(out, ", %sat %s", count == 1 ? "" : "the first ", TIME_TEXT(t_ns));
}

static void find_fault(search *in, const scenario *plan)
{
    const event *fault = &in->figures->fault;
    if (!in->figures->has_fault)
        return;
    text *out = add(in, "fault", STYLE_RED);
    describe_event(out, in->state, fault);
    text_printf(out, " That ended the run at %s", TIME_TEXT(fault->t_ns));
    if (plan && fault->step != NONE) {
        place at = plan->steps.items[fault->step].at;
        text_printf(out, " (%s:%d:%d)", plan->path, at.line, at.column);
    }
    text_add(out, ".");
}

static void find_deadlocks(search *in)
{
    for (size_t index = 0; index < in->figures->deadlock_ns.count; index++) {
        text *out = add(in, "deadlock", STYLE_RED);
        text_printf(out, "Deadlock at %s: ", TIME_TEXT(in->figures->deadlock_ns.items[index]));
        describe_deadlock(out, in->decls, &in->decls->deadlocks.items[index]);
        text_add(out, ".");
    }
}

static void find_stuck(search *in, int32_t id)
{
    const actor_state *task = &in->state->actors.items[id];
    if (!in->figures->actors.items[id].is_stuck || task->wants == NONE)
        return;
    text *out = add(in, "stuck", STYLE_RED);
    text_printf(out, "%s is stuck: it has waited for %s since %s", name_of_actor(in->decls, id),
                name_of_semaphore(in->decls, task->wants), TIME_TEXT(task->wants_since_ns));
    int32_t holder = cause_of_wait(in->state, id).holder;
    if (holder == NONE) {
        text_add(out, ", and nobody is left to give it.");
        return;
    }
    const actor_state *keeper = &in->state->actors.items[holder];
    text_printf(out, ", and %s, which is in its way, %s.", name_of_actor(in->decls, holder),
                keeper->status == STATUS_ENDED ? "has ended"
                : keeper->is_deadlocked        ? "is deadlocked"
                                               : "will never go on");
}

static void find_misses(search *in, int32_t id)
{
    const actor_measures *task = &in->figures->actors.items[id];
    int64_t deadline_ns = in->decls->actors.items[id].deadline_ns;
    if (!task->misses)
        return;
    text *out = add(in, "deadline_miss", STYLE_RED);
    text_printf(out, "%s missed ", name_of_actor(in->decls, id));
    text_add_count(out, task->misses, "deadline");
    add_first(out, task->misses, task->first_miss_ns);
    if (task->worst_response_ns > deadline_ns)
        text_printf(out, ". It took %s%s where %s is allowed", task->jobs > 1 ? "up to " : "",
                    TIME_TEXT(task->worst_response_ns), TIME_TEXT(deadline_ns));
    text_add(out, ".");
}

static void add_cause(const search *in, const wait_cause *cause, text *out)
{
    const char *running = name_of_actor(in->decls, cause->running);
    const char *holder = name_of_actor(in->decls, cause->holder);
    if (cause->kind == CAUSE_SWITCH_PUT_OFF) {
        text_printf(out, "the kernel let %s run on", running);
        return;
    }
    text_printf(out, "%s ran", running);
    if (cause->kind == CAUSE_PUSH_THROUGH)
        text_add(out, " at an inherited priority");
    else if (cause->kind == CAUSE_CEILING)
        text_add(out, in->decls->protocol == PROTOCOL_NON_PREEMPTIVE ? " in a critical section"
                                                                     : " under a ceiling");
    else if (cause->semaphore == NONE || cause->holder == NONE)
        return;
    else if (cause->holder == cause->running)
        text_printf(out, " with %s", name_of_semaphore(in->decls, cause->semaphore));
    else if (cause->kind == CAUSE_CHAIN)
        text_printf(out, " with a lock that %s, the holder of %s, was waiting on", holder,
                    name_of_semaphore(in->decls, cause->semaphore));
    else
        text_printf(out, " while %s held %s", holder,
                    name_of_semaphore(in->decls, cause->semaphore));
    if (cause->kind == CAUSE_UNBOUNDED && cause->last != cause->holder)
        text_printf(out, " and was itself held up by %s", name_of_actor(in->decls, cause->last));
}

static void find_unbounded(search *in, int32_t id)
{
    const job_inversion *worst = &in->figures->actors.items[id].worst_inversion;
    if (!worst->unbounded_ns)
        return;
    text *out = add(in, "unbounded_inversion", STYLE_RED);
    text_printf(out, "Unbounded priority inversion: from %s, %s lost %s to less urgent tasks. For ",
                TIME_TEXT(worst->first_ns), name_of_actor(in->decls, id),
                TIME_TEXT(worst->total_ns));
    text_printf(out, "%s of that the CPU went to a task that has nothing to do with the lock: ",
                worst->unbounded_ns == worst->total_ns ? "all" : TIME_TEXT(worst->unbounded_ns));
    add_cause(in, &worst->longest, out);
    text_add(out, ".");
}

static void find_blocking(search *in, int32_t id)
{
    const job_inversion *worst = &in->figures->actors.items[id].worst_inversion;
    if (!worst->total_ns || worst->unbounded_ns)
        return;
    text *out = add(in, "blocking", STYLE_PLAIN);
    text_printf(out, "From %s, %s lost %s to less urgent tasks: ", TIME_TEXT(worst->first_ns),
                name_of_actor(in->decls, id), TIME_TEXT(worst->total_ns));
    if (worst->longest_ns < worst->total_ns)
        text_printf(out, "for %s at a stretch, ", TIME_TEXT(worst->longest_ns));
    add_cause(in, &worst->longest, out);
    text_add(out, ".");
}

static void find_lost_interrupts(search *in, int32_t id)
{
    const actor_measures *handler = &in->figures->actors.items[id];
    if (!handler->lost)
        return;
    text *out = add(in, "lost_interrupt", STYLE_RED);
    text_printf(out, "%s lost ", name_of_actor(in->decls, id));
    text_add_count(out, handler->lost, "interrupt");
    add_first(out, handler->lost, handler->first_lost_ns);
    text_add(out, ": it was raised again while still pending.");
}

// Any run that is ended by its duration may have some, so they share one sentence.
static void find_unfinished(search *in, const index_list *order)
{
    text *out = NULL;
    size_t count = 0;
    for (size_t index = 0; index < order->count && !in->figures->has_fault; index++) {
        const actor_measures *task = &in->figures->actors.items[order->items[index]];
        const actor_state *now = &in->state->actors.items[order->items[index]];
        if (task->unfinished <= 0 || task->is_stuck || now->is_deadlocked || ++count > MOST_NAMES)
            continue;
        out = out ? out : add(in, "unfinished", STYLE_PLAIN);
        text_add(out, count == 1 ? "Unfinished at the end: " : "; ");
        text_add_count(out, task->unfinished, "job");
        text_printf(out, " of %s", name_of_actor(in->decls, order->items[index]));
        if (now->status == STATUS_BLOCKED)
            text_printf(out, ", waiting for %s", name_of_semaphore(in->decls, now->wants));
    }
    if (count > MOST_NAMES)
        text_printf(out, "; and those of %zu more", count - MOST_NAMES);
    if (out)
        text_add(out, ".");
}

static void find_lost_gives(search *in, int32_t id)
{
    const semaphore_measures *semaphore = &in->figures->semaphores.items[id];
    if (!semaphore->lost_gives)
        return;
    text *out = add(in, "lost_give", STYLE_RED);
    text_printf(out, "%s lost ", name_of_semaphore(in->decls, id));
    text_add_count(out, semaphore->lost_gives, "give");
    add_first(out, semaphore->lost_gives, semaphore->first_lost_ns);
    text_printf(
        out, ": it was already at its limit of %d%s.", in->decls->semaphores.items[id].limit,
        in->decls->semaphores.items[id].is_lock ? ", so this lock is given more often than taken"
                                                : "");
}

static void find_timeouts(search *in, int32_t id)
{
    int64_t timeouts = in->figures->semaphores.items[id].timeouts;
    if (!timeouts)
        return;
    text *out = add(in, "timeout", STYLE_PLAIN);
    text_add_count(out, timeouts, "wait");
    text_printf(out, " for %s timed out.", name_of_semaphore(in->decls, id));
}

// Lost events and deadlocks are told above, and who starves depends on the rest of the run.
static bool is_news(const finding *seen)
{
    return seen->kind != FINDING_LOST_GIVE && seen->kind != FINDING_LOST_INTERRUPT &&
           (seen->kind != FINDING_LOCK_ORDER || seen->was_harmless);
}

static void find_token_waits(search *in, const finding_list *finder, const index_list *order)
{
    for (size_t index = 0; index < order->count; index++) {
        const token_wait *wait = findings_token_wait(finder, order->items[index]);
        if (!wait)
            continue;
        text *out = add(in, "token_wait", STYLE_PLAIN);
        token_wait_describe(wait, in->decls, order->items[index], out);
    }
}

static void find_traps(search *in, const finding_list *finder)
{
    for (size_t index = 0; index < findings_count(finder); index++) {
        const finding *seen = findings_at(finder, index);
        if (!is_news(seen))
            continue;
        text *out = add(in, finding_words[seen->kind], STYLE_YELLOW);
        text_add(out, finding_title(seen));
        text_add(out, ": ");
        finding_describe(seen, in->decls, out);
    }
}

static void each_actor(search *in, const index_list *order, void (*find)(search *, int32_t))
{
    for (size_t index = 0; index < order->count; index++)
        find(in, order->items[index]);
}

static void each_semaphore(search *in, void (*find)(search *, int32_t))
{
    for (size_t index = 0; index < in->figures->semaphores.count; index++)
        find(in, (int32_t)index);
}

entry_list findings_gather(const report *self, const scenario *plan)
{
    search in = {self->figures, &self->figures->state, self->figures->state.decls, {0}};
    index_list order = actors_by_priority(self->figures->state.decls);
    find_fault(&in, plan);
    find_deadlocks(&in);
    each_actor(&in, &order, find_stuck);
    each_actor(&in, &order, find_misses);
    each_actor(&in, &order, find_unbounded);
    each_semaphore(&in, find_lost_gives);
    each_actor(&in, &order, find_lost_interrupts);
    const finding_list *finder = findings_of(self->figures);
    find_traps(&in, finder);
    find_token_waits(&in, finder, &order);
    each_actor(&in, &order, find_blocking);
    each_semaphore(&in, find_timeouts);
    find_unfinished(&in, &order);
    free(order.items);
    return in.found;
}

void entries_free(entry_list *found)
{
    for (size_t index = 0; index < found->count; index++)
        text_free(&found->items[index].message);
    free(found->items);
}
