// Tasks that were late or held up: misses, inversion, timeouts and unfinished jobs.
#include "sim/analysis/findings/detectors.h"

#include <stdlib.h>

enum {
    MOST_NAMES = 8
};

static void note_timeout(finding_list *self, const run_state *state, const event *call)
{
    (void)state;
    if (call->detail != RESULT_TIMEOUT)
        return;
    // The call may return long after its time ran out.
    const actor_history *waiter = &self->actors.items[call->actor];
    int64_t t_ns = waiter->failed_on == call->object ? waiter->failed_ns : call->t_ns;
    findings_note(self, finding_make(FINDING_TIMEOUT, t_ns, NONE, call->actor, call->object));
}

static void note_inversion(finding_list *self, finding_kind kind, int32_t task,
                           const inverted_jobs *jobs, const job_inversion *worst)
{
    finding seen =
        finding_make(kind, jobs->first_ns, worst->longest.running, task, worst->longest.semaphore);
    seen.count = jobs->count;
    seen.lasted_ns = worst->total_ns;
    findings_note(self, seen);
}

// The jobs of a task that hangs are told of with the hang.
static int64_t open_jobs(const measures *figures, int32_t task)
{
    const actor_measures *of = &figures->actors.items[task];
    bool hangs = of->is_stuck || figures->state.actors.items[task].is_deadlocked;
    return hangs || figures->has_fault || of->unfinished < 0 ? 0 : of->unfinished;
}

static void finish_delays(finding_list *self, const measures *figures)
{
    finding unfinished = finding_make(FINDING_UNFINISHED, figures->state.now_ns, NONE, NONE, NONE);
    for (int32_t id = 0; (size_t)id < figures->actors.count; id++) {
        const actor_measures *task = &figures->actors.items[id];
        if (task->misses) {
            finding seen = finding_make(FINDING_DEADLINE_MISS, task->first_miss_ns, NONE, id, NONE);
            seen.count = task->misses;
            findings_note(self, seen);
        }
        if (task->unbounded.count)
            note_inversion(self, FINDING_UNBOUNDED_INVERSION, id, &task->unbounded,
                           &task->worst_unbounded);
        else if (task->inverted.count)
            note_inversion(self, FINDING_BLOCKING, id, &task->inverted, &task->worst_inversion);
        unfinished.count += open_jobs(figures, id);
    }
    if (unfinished.count)
        findings_note(self, unfinished);
}

static void tell_misses(const finding *found, const finding_names *name, text *out)
{
    const actor_measures *task = &name->figures->actors.items[found->victim];
    int64_t deadline_ns = name->decls->actors.items[found->victim].deadline_ns;
    text_printf(out, "%s missed ", name->victim);
    text_add_count(out, found->count, "deadline");
    text_printf(out, ", %sat %s", found->count == 1 ? "" : "the first ", name->at.chars);
    if (task->worst_response_ns > deadline_ns)
        text_printf(out, ". It took %s%s where %s is allowed", task->jobs > 1 ? "up to " : "",
                    TIME_TEXT(task->worst_response_ns), TIME_TEXT(deadline_ns));
    text_add(out, ".");
}

static void add_cause(const declarations *decls, const wait_cause *cause, text *out)
{
    const char *running = name_of_actor(decls, cause->running);
    const char *holder = name_of_actor(decls, cause->holder);
    if (cause->kind == CAUSE_SWITCH_PUT_OFF) {
        text_printf(out, "the kernel let %s run on", running);
        return;
    }
    text_printf(out, "%s ran", running);
    if (cause_section_words(cause->kind))
        text_printf(out, " with %s", cause_section_words(cause->kind));
    else if (cause->kind == CAUSE_PUSH_THROUGH)
        text_add(out, " at an inherited priority");
    else if (cause->kind == CAUSE_CEILING)
        text_add(out, decls->protocol == PROTOCOL_NON_PREEMPTIVE ? " in a critical section"
                                                                 : " under a ceiling");
    else if (cause->semaphore == NONE || cause->holder == NONE)
        return;
    else if (cause->holder == cause->running)
        text_printf(out, " with %s", name_of_semaphore(decls, cause->semaphore));
    else if (cause->kind == CAUSE_CHAIN)
        text_printf(out, " with a lock that %s, the holder of %s, was waiting on", holder,
                    name_of_semaphore(decls, cause->semaphore));
    else
        text_printf(out, " while %s held %s", holder, name_of_semaphore(decls, cause->semaphore));
    if (cause->kind == CAUSE_UNBOUNDED && cause->last != cause->holder)
        text_printf(out, " and was itself held up by %s", name_of_actor(decls, cause->last));
}

static void tell_unbounded(const finding *found, const finding_names *name, text *out)
{
    const job_inversion *worst = &name->figures->actors.items[found->victim].worst_unbounded;
    text_printf(out,
                "Unbounded priority inversion: from %s, %s lost %s to lower-priority tasks. For ",
                TIME_TEXT(worst->first_ns), name->victim, name->lasted.chars);
    text_printf(out, "%s of that the CPU went to a task that has nothing to do with the lock: ",
                worst->unbounded_ns == worst->total_ns ? "all" : TIME_TEXT(worst->unbounded_ns));
    add_cause(name->decls, &worst->longest, out);
    text_add(out, ".");
}

static void add_holder(const finding *found, const measures *figures, finding_parties *parties)
{
    finding_add_party(&parties->actors,
                      figures->actors.items[found->victim].worst_unbounded.longest.holder);
}

static void tell_blocking(const finding *found, const finding_names *name, text *out)
{
    const job_inversion *worst = &name->figures->actors.items[found->victim].worst_inversion;
    text_printf(out, "From %s, %s lost %s to lower-priority tasks: ", TIME_TEXT(worst->first_ns),
                name->victim, name->lasted.chars);
    if (worst->longest_ns < worst->total_ns)
        text_printf(out, "for %s at a stretch, ", TIME_TEXT(worst->longest_ns));
    add_cause(name->decls, &worst->longest, out);
    text_add(out, ".");
}

static void tell_timeouts(const finding *found, const finding_names *name, text *out)
{
    text_add_count(out, found->count, "wait");
    text_printf(out, " for %s timed out.", name->semaphore);
}

static void add_unfinished(const finding *found, const measures *figures, finding_parties *parties)
{
    (void)found;
    index_list order = actors_by_priority(figures->state.decls);
    for (size_t index = 0; index < order.count; index++)
        if (open_jobs(figures, order.items[index]))
            ARRAY_PUSH(parties->actors, order.items[index]);
    free(order.items);
}

// Any run that is ended by its duration may have some, so they share one sentence.
static void tell_unfinished(const finding *found, const finding_names *name, text *out)
{
    finding_parties open = finding_parties_of(found, name->figures);
    for (size_t index = 0; index < open.actors.count && index < MOST_NAMES; index++) {
        int32_t id = open.actors.items[index];
        const actor_state *task = &name->figures->state.actors.items[id];
        text_add(out, index ? "; " : "Unfinished at the end: ");
        text_add_count(out, open_jobs(name->figures, id), "job");
        text_printf(out, " of %s", name_of_actor(name->decls, id));
        if (task->is_killed || task->is_suspended)
            text_add(out, task->is_killed ? ", which was killed" : ", which is suspended");
        else if (task->status == STATUS_BLOCKED)
            text_printf(out, ", waiting for %s", name_of_semaphore(name->decls, task->wants));
    }
    if (open.actors.count > MOST_NAMES)
        text_printf(out, "; and those of %zu more", open.actors.count - MOST_NAMES);
    text_add(out, ".");
    finding_parties_free(&open);
}

const finding_family family_delays = {
    .rows[FINDING_DEADLINE_MISS] = {"deadline_miss", SEVERITY_ERROR, PER_VICTIM, "Deadline miss",
                                    .describe = tell_misses},
    .rows[FINDING_UNBOUNDED_INVERSION] = {"unbounded_inversion", SEVERITY_WARNING, PER_VICTIM,
                                          "Unbounded priority inversion", tell_unbounded,
                                          .add_parties = add_holder},
    .rows[FINDING_BLOCKING] = {"blocking", SEVERITY_NOTE, PER_VICTIM, "Blocking",
                               .describe = tell_blocking},
    .rows[FINDING_TIMEOUT] = {"timeout", SEVERITY_NOTE, PER_SEMAPHORE, "Timeout",
                              .describe = tell_timeouts},
    .rows[FINDING_UNFINISHED] = {"unfinished", SEVERITY_NOTE, EACH_ALONE, "Unfinished jobs",
                                 tell_unfinished, .add_parties = add_unfinished},
    .on[EVENT_RETURN] = note_timeout,
    .finish = finish_delays,
};
