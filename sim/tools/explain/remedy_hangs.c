// The changes that are worth a try for a hang through a signal or a suspension. Each keeps every
// wait of the design, and only moves it.
#include "sim/analysis/analysis.h"
#include "sim/tools/explain/rerun.h"

static const run_state *last_state(const rerun_bench *bench)
{
    return &bench->figures->state;
}

static const char *actor_name(const rerun_bench *bench, int32_t actor)
{
    return name_of_actor(last_state(bench)->decls, actor);
}

static const char *semaphore_name(const rerun_bench *bench, int32_t semaphore)
{
    return name_of_semaphore(last_state(bench)->decls, semaphore);
}

// The step of the task's last take of a signal, or suspend of itself; or NONE.
static int32_t last_wait(const rerun_bench *bench, int32_t task)
{
    const task_habits *known = &bench->figures->habits.actors.items[task];
    int32_t index = known->site == NONE || !known->waits ? NONE : known->sites[known->site].step;
    return index == NONE || bench->plan->steps.items[index].kind == STEP_SLEEP ? NONE : index;
}

static bool try_wait_outside(rerun_bench *bench, const finding *found, int32_t holder, int32_t lock)
{
    const actor_state *task = &last_state(bench)->actors.items[holder];
    int32_t index = last_wait(bench, holder);
    if (index == NONE || task->status == STATUS_ENDED ||
        state_waits_for_lock(last_state(bench), task) ||
        (task->is_suspended && task->stopped_by != holder) ||
        !edit_wait_outside(&bench->copy, index, lock))
        return false;
    const step *wait = &bench->plan->steps.items[index];
    text_printf(&bench->change, "With %s giving %s before it ", actor_name(bench, holder),
                semaphore_name(bench, lock));
    if (wait->kind == STEP_TAKE)
        text_printf(&bench->change, "waits for %s", semaphore_name(bench, wait->target));
    else
        text_add(&bench->change, "suspends itself");
    text_add(&bench->change, " and taking it again afterwards");
    return rerun_judge(bench, REMEDY_WAIT_OUTSIDE, found);
}

static bool try_take_first(rerun_bench *bench, const finding *found, const deadlock_link *link)
{
    if (!edit_take_before_suspend(&bench->copy, link->task, link->lock, link->holder))
        return false;
    text_printf(&bench->change, "With %s taking %s before it %s %s", actor_name(bench, link->task),
                semaphore_name(bench, link->lock),
                last_state(bench)->actors.items[link->holder].is_killed ? "kills" : "suspends",
                actor_name(bench, link->holder));
    return rerun_judge(bench, REMEDY_TAKE_FIRST, found);
}

// Two tasks that meet, of which each waits for the other to arrive.
static bool try_give_first(rerun_bench *bench, const finding *found, size_t index)
{
    const deadlock_link *own = &found->deadlock->links[index];
    const deadlock_link *other = &found->deadlock->links[1 - index];
    int32_t wait = last_wait(bench, own->task);
    if (wait == NONE || own->lock == NONE || other->lock == NONE ||
        last_state(bench)->semaphores.items[other->lock].is_lock ||
        !edit_give_before_wait(&bench->copy, wait, other->lock))
        return false;
    text_printf(&bench->change, "With %s giving %s before it waits for %s",
                actor_name(bench, own->task), semaphore_name(bench, other->lock),
                semaphore_name(bench, own->lock));
    return rerun_judge(bench, REMEDY_GIVE_FIRST, found);
}

static bool is_lock(const rerun_bench *bench, int32_t semaphore)
{
    return semaphore != NONE && last_state(bench)->semaphores.items[semaphore].is_lock;
}

static bool try_link(rerun_bench *bench, const finding *found, size_t index)
{
    const deadlock_link *link = &found->deadlock->links[index];
    if (!is_lock(bench, link->lock))
        return found->deadlock->count == 2 && try_give_first(bench, found, index);
    return try_take_first(bench, found, link) ||
           try_wait_outside(bench, found, link->holder, link->lock);
}

void remedy_try_for_hang(rerun_bench *bench, const finding *found)
{
    for (size_t index = 0; found->deadlock && index < found->deadlock->count; index++)
        if (try_link(bench, found, index))
            return;
    // Behind a deadlock, the remedy is the deadlock's.
    if (found->kind != FINDING_STUCK || found->actor == NONE || !is_lock(bench, found->semaphore) ||
        last_state(bench)->actors.items[found->actor].is_deadlocked ||
        findings_find(bench->found->findings, FINDING_LOCK_LEAKED, found->victim))
        return;
    if (!try_take_first(bench, found,
                        &(deadlock_link){found->victim, found->semaphore, found->actor}))
        try_wait_outside(bench, found, found->actor, found->semaphore);
}
