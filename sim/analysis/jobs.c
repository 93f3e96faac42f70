#include "sim/analysis/jobs.h"

#include "sim/analysis/analysis.h"
#include "sim/support/numbers.h"

static const actor_state *state_of(const analysis *run, int32_t id)
{
    return &run->figures.state.actors.items[id];
}

static task_jobs *jobs_of(const analysis *run, int32_t id)
{
    return &run->jobs.tasks.items[id];
}

static void conclude(analysis *run, event_kind kind, int32_t id, int64_t job)
{
    event happened = event_make(kind, run->figures.state.now_ns, id, NONE);
    happened.value = job;
    analysis_add(run, &happened);
}

static int64_t next_to_judge(const analysis *run, int32_t id)
{
    return int64_max(jobs_of(run, id)->judged, state_of(run, id)->jobs_closed);
}

static int64_t next_deadline_ns(const analysis *run, int32_t id)
{
    const task_jobs *task = jobs_of(run, id);
    int64_t later_jobs = state_of(run, id)->jobs_released - 1 - next_to_judge(run, id);
    if (task->deadline_ns == 0 || later_jobs < 0)
        return TIME_NEVER;
    return task->release_ns - later_jobs * task->period_ns + task->deadline_ns;
}

// A task that sleeps between jobs is released by its wake, unless that is held back. Any other
// periodic task must be released on time.
static int64_t late_release_ns(const analysis *run, int32_t id)
{
    const task_jobs *task = jobs_of(run, id);
    if (task->is_between_jobs)
        return run->jobs.wakes_can_be_late ? task->due_ns : TIME_NEVER;
    return task->period_ns && state_of(run, id)->jobs_released ? task->release_ns + task->period_ns
                                                               : TIME_NEVER;
}

// A timer that fires too soon does no harm, so one for an earlier job is left as it is.
static void set_timer(analysis *run, int32_t id)
{
    task_jobs *task = jobs_of(run, id);
    if (heap_holds(&task->timer))
        return;
    int64_t at_ns = int64_min(next_deadline_ns(run, id), late_release_ns(run, id));
    at_ns = int64_max(at_ns, run->figures.state.now_ns); // a job can be late from its start
    if (at_ns != TIME_NEVER)
        heap_insert(&run->jobs.timers, &task->timer, at_ns, (uint64_t)id);
}

static void renew_timer(analysis *run, int32_t id)
{
    heap_node *timer = &jobs_of(run, id)->timer;
    if (heap_holds(timer))
        heap_remove(&run->jobs.timers, timer);
    set_timer(run, id);
}

void jobs_set_deadline(analysis *run, int32_t id, int64_t deadline_ns)
{
    jobs_of(run, id)->deadline_ns = deadline_ns;
    renew_timer(run, id);
}

static void expect_wake(analysis *run, int32_t id, int64_t due_ns)
{
    task_jobs *task = jobs_of(run, id);
    if (!task->is_between_jobs)
        return;
    task->due_ns = int64_max(due_ns, run->figures.state.now_ns);
    if (run->jobs.wakes_can_be_late)
        renew_timer(run, id);
}

void jobs_first_is_due(analysis *run, int32_t id, int64_t due_ns)
{
    jobs_of(run, id)->is_between_jobs = true;
    expect_wake(run, id, due_ns);
}

// Until now no wake has needed a timer.
static void watch_wakes(analysis *run)
{
    if (run->jobs.wakes_can_be_late)
        return;
    run->jobs.wakes_can_be_late = true;
    for (int32_t id = 0; (size_t)id < run->jobs.tasks.count; id++)
        expect_wake(run, id, jobs_of(run, id)->due_ns);
}

static void note_release(analysis *run, int32_t id)
{
    task_jobs *task = jobs_of(run, id);
    task->is_between_jobs = false;
    task->due_ns = TIME_NEVER;
    task->release_ns = task->pace.is_behind ? task->pace.next_ns : run->figures.state.now_ns;
    if (task->period_ns || task->deadline_ns)
        set_timer(run, id);
}

static void release(analysis *run, int32_t id)
{
    conclude(run, EVENT_RELEASE, id, state_of(run, id)->jobs_released);
    note_release(run, id);
}

static void complete(analysis *run, int32_t id)
{
    if (state_has_job(state_of(run, id)))
        conclude(run, EVENT_COMPLETE, id, state_of(run, id)->jobs_closed);
}

static void withdraw(analysis *run, int32_t id)
{
    task_jobs *task = jobs_of(run, id);
    task->judged = state_of(run, id)->jobs_released - 1;
    conclude(run, EVENT_WITHDRAW, id, task->judged);
}

static void judge(analysis *run, int32_t id)
{
    if (next_deadline_ns(run, id) > run->figures.state.now_ns)
        return;
    int64_t job = next_to_judge(run, id);
    jobs_of(run, id)->judged = job + 1;
    if (!pacing_defers_miss(run, id))
        conclude(run, EVENT_MISS, id, job);
}

void jobs_fire_timer(analysis *run)
{
    heap_node *timer = run->jobs.timers.first;
    int32_t id = (int32_t)timer->order;
    measures_pass_time(&run->figures, timer->key);
    heap_remove(&run->jobs.timers, timer);
    judge(run, id);
    if (late_release_ns(run, id) <= run->figures.state.now_ns)
        release(run, id);
    set_timer(run, id);
}

int64_t jobs_last_due_ns(const analysis *run, int64_t end_ns)
{
    int64_t last_ns = 0;
    for (int32_t id = 0; (size_t)id < run->jobs.tasks.count; id++) {
        const task_jobs *task = jobs_of(run, id);
        int64_t deadline_ns = next_deadline_ns(run, id);
        if (task->period_ns && (task->is_between_jobs || state_has_job(state_of(run, id))) &&
            (late_release_ns(run, id) < end_ns || deadline_ns <= end_ns))
            return end_ns;
        if (deadline_ns <= end_ns)
            last_ns = int64_max(last_ns, deadline_ns);
    }
    return last_ns;
}

static bool has_done_nothing(const analysis *run, int32_t id)
{
    return jobs_of(run, id)->may_be_no_job && run->figures.actors.items[id].cpu_ns == 0;
}

void jobs_wait_begins(analysis *run, int32_t id)
{
    task_jobs *task = jobs_of(run, id);
    if (!task->loops || state_of(run, id)->held.count)
        return;
    if (state_has_job(state_of(run, id))) {
        if (has_done_nothing(run, id))
            withdraw(run, id);
        else
            complete(run, id);
        task->may_be_no_job = false;
    }
    task->is_between_jobs = task->may_wait_again = true;
}

void jobs_wait_ends(analysis *run, int32_t id)
{
    task_jobs *task = jobs_of(run, id);
    task->may_wait_again = false;
    if (task->is_between_jobs)
        release(run, id);
}

void jobs_take_is_within_job(analysis *run, int32_t id)
{
    jobs_of(run, id)->is_within_job = true;
}

static void end_call(analysis *run, int32_t id)
{
    jobs_of(run, id)->is_within_job = false;
    if (jobs_of(run, id)->may_wait_again)
        jobs_wait_ends(run, id);
}

// Of a take or a block. A task that already wants the semaphore is still in an earlier wait.
static bool begins_wait_for_signal(const analysis *run, const event *happened)
{
    return !jobs_of(run, happened->actor)->is_within_job &&
           state_of(run, happened->actor)->wants == NONE &&
           !run->figures.state.semaphores.items[happened->object].is_lock;
}

static void before_block(analysis *run, const event *happened)
{
    task_jobs *task = jobs_of(run, happened->actor);
    if (happened->detail == WAIT_ROOM || happened->detail == WAIT_FINISH)
        return; // it is held up in its job
    if (begins_wait_for_signal(run, happened)) {
        jobs_wait_begins(run, happened->actor);
    } else if (task->may_wait_again && !task->is_between_jobs) {
        withdraw(run, happened->actor); // another took the token first, so the wait goes on
        task->is_between_jobs = true;
    }
}

// A task that another suspends is only held up, unless it has yet to begin.
static void before_sleep(analysis *run, const event *happened)
{
    int32_t id = happened->actor;
    if (jobs_of(run, id)->loops) {
        if (id == run->figures.state.running || happened->detail != SLEEP_SUSPENDED ||
            (state_of(run, id)->status == STATUS_READY && has_done_nothing(run, id)))
            jobs_wait_begins(run, id);
    } else if (happened->detail == SLEEP_PERIOD) {
        if (!run->decls->actors.items[id].has_steps)
            complete(run, id);
        jobs_of(run, id)->is_between_jobs =
            !run->decls->actors.items[id].has_steps || !state_has_job(state_of(run, id));
    }
    // A suspension cancels a delay, but a period goes on.
    if (happened->detail != SLEEP_SUSPENDED || !jobs_of(run, id)->period_ns)
        expect_wake(run, id, happened->value);
}

// The job of a task that another kills stays unfinished. No release or deadline comes after that.
static void before_exit(analysis *run, int32_t id)
{
    if (!state_of(run, id)->is_killed)
        complete(run, id);
    task_jobs *task = jobs_of(run, id);
    task->period_ns = task->deadline_ns = 0;
    task->is_between_jobs = false;
}

// A run that is cut off stops in the middle of an instant, at which a job might yet complete.
static void before_end(analysis *run, end_reason reason)
{
    if (reason == END_INTERRUPTED || reason == END_CUT_SHORT)
        return;
    for (int32_t id = 0; (size_t)id < run->jobs.tasks.count; id++)
        judge(run, id);
}

static void before_event(analysis *run, const event *happened)
{
    switch (happened->kind) {
    case EVENT_TAKE:
        if (begins_wait_for_signal(run, happened))
            jobs_wait_begins(run, happened->actor);
        break;
    case EVENT_USE:
        if (happened->op <= USE_WAIT && begins_wait_for_signal(run, happened))
            jobs_wait_begins(run, happened->actor);
        break;
    case EVENT_RETURN:
        end_call(run, happened->actor);
        break;
    case EVENT_BLOCK:
        before_block(run, happened);
        expect_wake(run, happened->actor, happened->value);
        break;
    case EVENT_SLEEP:
        before_sleep(run, happened);
        break;
    case EVENT_EXIT:
        before_exit(run, happened->actor);
        break;
    case EVENT_SUSPEND: // which also cancels the time limit of a take
        if (!happened->value && state_of(run, happened->actor)->status == STATUS_BLOCKED)
            expect_wake(run, happened->actor, TIME_NEVER);
        watch_wakes(run);
        break;
    case EVENT_RESUME:
    case EVENT_MASK:
    case EVENT_LOCK_SCHEDULER:
        watch_wakes(run);
        break;
    case EVENT_END:
        before_end(run, (end_reason)happened->detail);
        break;
    default:
        break;
    }
}

// The heap points into the array, so it is built again if the array is about to move.
static void add_actor(analysis *run, const declared_actor *actor)
{
    job_tracker *jobs = &run->jobs;
    bool moves = jobs->tasks.count == jobs->tasks.capacity;
    bool is_followed =
        !actor->is_idle && !recording_lacks(&run->decls->recording, UNRECORDED_OTHER_CORES);
    task_jobs added = {.loops = is_followed && !actor->is_interrupt && !actor->period_ns &&
                                !actor->runs_once,
                       .may_be_no_job = !actor->has_steps,
                       .due_ns = TIME_NEVER,
                       .period_ns = actor->has_steps ? actor->period_ns : 0,
                       .deadline_ns = actor->deadline_ns};
    ARRAY_PUSH(jobs->tasks, added);
    if (!moves)
        return;
    jobs->timers = (heap){0};
    for (size_t id = 0; id < jobs->tasks.count; id++) {
        heap_node *timer = &jobs->tasks.items[id].timer;
        if (heap_holds(timer))
            heap_insert(&jobs->timers, timer, timer->key, id);
    }
}

static void after_wake(analysis *run, int32_t id, wake_reason reason)
{
    task_jobs *task = jobs_of(run, id);
    task->may_wait_again &= reason == WAKE_RETRY;
    if (reason == WAKE_RESUMED && task->period_ns && task->due_ns > run->figures.state.now_ns &&
        run->decls->actors.items[id].has_steps)
        return; // it goes back to sleep until its release
    if (task->is_between_jobs || (reason == WAKE_START && !state_of(run, id)->jobs_released &&
                                  !run->decls->actors.items[id].begins_with_wait))
        release(run, id);
}

// No job is followed across a gap. The next begins when its task is known again.
static void after_gap(analysis *run)
{
    for (int32_t id = 0; (size_t)id < run->jobs.tasks.count; id++) {
        task_jobs *task = jobs_of(run, id);
        while (state_has_job(state_of(run, id)))
            withdraw(run, id);
        task->is_between_jobs = task->loops && state_of(run, id)->is_unknown;
        task->may_wait_again = task->is_within_job = false;
        task->due_ns = TIME_NEVER;
    }
}

static void after_event(analysis *run, const event *happened)
{
    int32_t id = happened->actor;
    switch (happened->kind) {
    case EVENT_CREATE:
        while ((int64_t)run->jobs.tasks.count <= id)
            add_actor(run, &run->decls->actors.items[run->jobs.tasks.count]);
        break;
    case EVENT_TAKE:
        if (state_of(run, id)->status != STATUS_BLOCKED) // or else its wake follows
            end_call(run, id);
        break;
    case EVENT_USE:
        end_call(run, id);
        break;
    case EVENT_TIMEOUT:
        jobs_wait_ends(run, id);
        break;
    case EVENT_WAKE:
        after_wake(run, id, (wake_reason)happened->detail);
        break;
    case EVENT_RELEASE:
        note_release(run, id);
        break;
    case EVENT_GAP:
        after_gap(run);
        break;
    default:
        break;
    }
}

void jobs_push(analysis *run, const event *happened)
{
    if (happened->t_ns > run->figures.state.now_ns) {
        while (jobs_next_timer_ns(&run->jobs) < happened->t_ns)
            jobs_fire_timer(run);
        measures_pass_time(&run->figures, happened->t_ns);
    }
    before_event(run, happened);
    analysis_add(run, happened);
    after_event(run, happened);
}
