// The ways in which a run or a task stops forever: a fault, a deadlock, or being stuck.
#include "sim/analysis/deadlock.h"
#include "sim/analysis/describe.h"
#include "sim/analysis/describe_hangs.h"
#include "sim/analysis/findings/detectors.h"

#include <stdlib.h>

static const char give_first[] = "Give the lock before the wait, and take it again afterwards.";

static const char *advice_for_one(const measures *figures, const deadlock_link *link)
{
    const run_state *state = &figures->state;
    int32_t awaited = link->lock;
    if (habits_has_work_behind(&figures->habits, link->task) &&
        (awaited == NONE || !state->semaphores.items[awaited].is_lock))
        return "A work item must not wait for one that is behind it. Use a second work queue.";
    if (awaited == NONE || !state->semaphores.items[awaited].is_lock)
        return "A task cannot wait for something that only it will do. Move that to another task.";
    const semaphore_state *lock = &state->semaphores.items[awaited];
    const task_habits *past = &figures->habits.actors.items[link->task];
    if (lock->holds.count != 1 || (past->waits && past->waited_ns >= lock->holds.items[0].since_ns))
        return "Give the lock back on every path.";
    return "Use a recursive mutex, if the task means to take it twice.";
}

// NULL where another finding has the advice: for a lock order, or a lock that starts taken.
static const char *advice_for(const measures *figures, const declared_deadlock *cycle)
{
    const run_state *state = &figures->state;
    size_t locks = 0;
    for (const deadlock_link *link = cycle->links; link < cycle->links + cycle->count; link++) {
        const actor_state *holder = &state->actors.items[link->holder];
        if (link->lock != NONE && state->decls->semaphores.items[link->lock].starts_taken)
            return NULL;
        if (link->lock == NONE || !state->semaphores.items[link->lock].is_lock)
            continue;
        if (holder->is_suspended && holder->stopped_by != link->holder)
            return "Take the lock before you suspend a task that uses it.";
        locks++;
    }
    if (cycle->count == 1)
        return advice_for_one(figures, cycle->links);
    if (locks == cycle->count)
        return NULL;
    return locks ? give_first : "One of these tasks must signal before it waits, on every path.";
}

static void fit_advice(const finding *found, const char **title, const char **advice)
{
    (void)title;
    *advice = found->words;
}

// The task that should give may be one that is locked out, and so has never had the chance.
static const char *advice_for_stuck(const measures *figures, int32_t task)
{
    bool has_cause = figures->actors.items[task].verdict.cause != NONE;
    return !has_cause && hang_locked_out_by(&figures->state, task) != NONE ? give_first : NULL;
}

static bool is_on_probable_cycle(const measures *figures, int32_t task)
{
    const hang *verdict = &figures->actors.items[task].verdict;
    return verdict->kind == HANG_PROBABLY_STUCK && verdict->cycle != NONE;
}

// The caller frees its links.
static declared_deadlock probable_cycle(const measures *figures, int32_t task)
{
    hang *hangs = memory_zeroed(figures->actors.count, sizeof *hangs);
    for (size_t id = 0; id < figures->actors.count; id++)
        hangs[id] = figures->actors.items[id].verdict;
    declared_deadlock cycle = deadlock_take_cycle(figures, hangs, task);
    free(hangs);
    return cycle;
}

// A probable deadlock is told once, for the task that closed it.
static void note_stuck(finding_list *self, const measures *figures, int32_t task)
{
    const hang *verdict = &figures->actors.items[task].verdict;
    finding seen =
        finding_make(verdict->kind == HANG_STUCK ? FINDING_STUCK : FINDING_PROBABLY_STUCK,
                     measures_waiting_since_ns(figures, task, verdict->object),
                     verdict->is_spent ? NONE : verdict->cause, task, verdict->object);
    seen.words = advice_for_stuck(figures, task);
    if (is_on_probable_cycle(figures, task)) {
        declared_deadlock cycle = probable_cycle(figures, task);
        seen.victim = cycle.links[0].task;
        seen.words = advice_for(figures, &cycle);
        free(cycle.links);
    }
    if (seen.victim == task)
        findings_note(self, seen);
}

static void finish_hangs(finding_list *self, const measures *figures)
{
    const run_state *state = &figures->state;
    if (figures->has_fault) {
        const event *fault = &figures->fault;
        finding seen = finding_make(FINDING_FAULT, fault->t_ns, fault->actor, NONE, fault->object);
        seen.step = fault->step;
        findings_note(self, seen);
    }
    for (size_t index = 0; index < figures->deadlock_ns.count; index++) {
        const declared_deadlock *cycle = &state->decls->deadlocks.items[index];
        finding seen = finding_make(FINDING_DEADLOCK, figures->deadlock_ns.items[index], NONE,
                                    cycle->count ? cycle->links[0].task : NONE, NONE);
        seen.deadlock = cycle;
        seen.words = advice_for(figures, cycle);
        if (seen.t_ns != NONE)
            findings_note(self, seen);
    }
    for (int32_t id = 0; (size_t)id < state->actors.count; id++)
        if (figures->actors.items[id].verdict.kind != HANG_NONE)
            note_stuck(self, figures, id);
}

static void tell_fault(const finding *found, const finding_names *name, text *out)
{
    describe_event(out, &name->figures->state, &name->figures->fault);
    text_printf(out, " That ended the run at %s.", TIME_TEXT(found->t_ns));
}

static void tell_deadlock(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "Deadlock at %s: ", name->at.chars);
    describe_deadlock(out, &name->figures->state, found->deadlock);
    text_add(out, ".");
}

static void add_deadlocked(const finding *found, const measures *figures, finding_parties *parties)
{
    (void)figures;
    for (size_t index = 0; index < found->deadlock->count; index++) {
        finding_add_party(&parties->actors, found->deadlock->links[index].task);
        finding_add_party(&parties->semaphores, found->deadlock->links[index].lock);
    }
}

static void tell_stuck(const finding *found, const finding_names *name, text *out)
{
    const run_state *state = &name->figures->state;
    if (is_on_probable_cycle(name->figures, found->victim)) {
        declared_deadlock cycle = probable_cycle(name->figures, found->victim);
        text_printf(out, "There is probably a deadlock from %s on: ", name->at.chars);
        describe_deadlock(out, state, &cycle);
        text_add(out, ".");
        free(cycle.links);
        return;
    }
    text_printf(out, "%s is %sstuck: it has ", name->victim,
                found->kind == FINDING_STUCK ? "" : "probably ");
    int32_t joined = state_joined_by(&state->actors.items[found->victim]);
    if (joined != NONE) {
        text_printf(out, "waited for %s to end", name_of_actor(state->decls, joined));
    } else if (found->semaphore != NONE) {
        text_add(out, "waited for ");
        describe_awaited(out, state, found->victim, found->semaphore);
    } else {
        const actor_state *task = &state->actors.items[found->victim];
        text_add(out, task->is_suspended ? "been suspended"
                      : task->is_unknown ? "waited for something that was not recorded"
                                         : "slept with no time limit");
    }
    text_printf(out, " since %s, and ", name->at.chars);
    describe_chain(out, name->figures, found->victim);
    text_add(out, ".");
}

static void add_chain(const finding *found, const measures *figures, finding_parties *parties)
{
    int32_t task = found->victim;
    for (int links = 0; links < CHAIN_MOST_LINKS && task != NONE; links++) {
        const hang *verdict = &figures->actors.items[task].verdict;
        finding_add_party(&parties->actors, verdict->cause);
        finding_add_party(&parties->semaphores, verdict->object);
        finding_add_party(&parties->semaphores, verdict->barrier);
        task = verdict->is_spent ? NONE : verdict->cause;
    }
}

const finding_family family_hangs = {
    .rows[FINDING_DEADLOCK] = {"deadlock", SEVERITY_ERROR, EACH_ALONE, "Deadlock", tell_deadlock,
                               .reword = fit_advice, .add_parties = add_deadlocked},
    .rows[FINDING_FAULT] = {"fault", SEVERITY_ERROR, EACH_ALONE, "Fault", .describe = tell_fault},
    .rows[FINDING_STUCK] = {"stuck", SEVERITY_ERROR, PER_VICTIM, "Stuck task",
                            .describe = tell_stuck, .reword = fit_advice, .add_parties = add_chain},
    .rows[FINDING_PROBABLY_STUCK] = {"probably_stuck", SEVERITY_WARNING, PER_VICTIM,
                                     "Task probably stuck", .describe = tell_stuck,
                                     .reword = fit_advice, .add_parties = add_chain},
    .finish = finish_hangs,
};
