#include "sim/analysis/pacing.h"

#include "sim/analysis/analysis.h"

static void conclude(analysis *run, event_kind kind, int32_t id)
{
    const run_state *state = &run->figures.state;
    event happened = event_make(kind, state->now_ns, id, NONE);
    happened.value = state->actors.items[id].jobs_closed;
    if (state_has_job(&state->actors.items[id]))
        analysis_add(run, &happened);
}

bool pacing_defers_miss(analysis *run, int32_t task)
{
    task_pace *pace = &run->jobs.tasks.items[task].pace;
    const actor_state *now = &run->figures.state.actors.items[task];
    bool rests = now->status != STATUS_READY && !now->is_overdue && !now->held.count &&
                 !state_waits_for_lock(&run->figures.state, now);
    pace->is_in_doubt = pace->is_periodic && !pace->has_own_deadline && rests;
    pace->has_missed |= !pace->is_in_doubt;
    return pace->is_in_doubt;
}

// Only the second call shows that the job before the first had a deadline.
static void note_first_miss(analysis *run, int32_t id)
{
    event miss = event_make(EVENT_MISS, run->figures.state.now_ns, id, NONE);
    miss.value = run->jobs.tasks.items[id].pace.late_job;
    analysis_add(run, &miss);
}

// Whether the job in progress has had the whole period, and still needed more.
static bool has_overrun(const analysis *run, int32_t id, int64_t from_ns, int64_t period_ns)
{
    const actor_state *task = &run->figures.state.actors.items[id];
    return state_has_job(task) && task->release_ns < from_ns + run->decls->tick_ns &&
           run->figures.state.now_ns > from_ns + period_ns;
}

// One call is only a sleep. A second that goes on from it, with the same period, shows a loop.
void pacing_period_ends(analysis *run, int32_t task, int64_t from_ns, int64_t period_ns,
                        int64_t next_ns)
{
    task_jobs *jobs = &run->jobs.tasks.items[task];
    task_pace *pace = &jobs->pace;
    int64_t now_ns = run->figures.state.now_ns;
    bool has_same_period = pace->period_ns == period_ns;
    bool goes_on = has_same_period && pace->next_ns == from_ns;
    bool began_late = !pace->period_ns && has_overrun(run, task, from_ns, period_ns);
    if (has_same_period) {
        declared_actor *declared = &run->decls->actors.items[task];
        declared->period_ns = period_ns;
        declared->deadline_ns = pace->has_own_deadline ? declared->deadline_ns : period_ns;
    }
    if (goes_on && pace->began_late && !pace->has_own_deadline)
        note_first_miss(run, task);
    if (goes_on && !pace->has_own_deadline && !pace->has_missed && now_ns > from_ns + period_ns)
        conclude(run, EVENT_MISS, task);
    if (has_same_period || pace->is_periodic) {
        bool was_no_job = pace->is_in_doubt && !goes_on;
        conclude(run, was_no_job ? EVENT_WITHDRAW : EVENT_COMPLETE, task);
        jobs->judged = run->figures.state.actors.items[task].jobs_closed;
        jobs->is_between_jobs = true;
        jobs->may_be_no_job = false;
    }
    *pace = (task_pace){.period_ns = period_ns,
                        .next_ns = next_ns,
                        .late_job = run->figures.state.actors.items[task].jobs_closed,
                        .began_late = began_late,
                        .is_periodic = has_same_period,
                        .has_own_deadline = pace->has_own_deadline,
                        .is_behind = has_same_period && next_ns < now_ns};
    jobs->loops = !pace->is_periodic;
    if (!pace->has_own_deadline)
        jobs_set_deadline(run, task, pace->is_periodic ? period_ns : 0);
}

void pacing_set_deadline(analysis *run, int32_t task, int64_t deadline_ns)
{
    task_jobs *jobs = &run->jobs.tasks.items[task];
    if (!jobs->pace.has_own_deadline && !jobs->pace.is_periodic)
        jobs->release_ns = run->figures.state.now_ns;
    jobs->pace.has_own_deadline = true;
    run->decls->actors.items[task].deadline_ns = deadline_ns;
    jobs_set_deadline(run, task, deadline_ns);
}
