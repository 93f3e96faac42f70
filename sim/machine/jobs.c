#include "sim/machine/jobs.h"

#include "sim/support/numbers.h"

static void emit(recorder *self, event_kind kind, const recorded_actor *task, int64_t job)
{
    event happened = recorder_event(self, kind, task->id, NONE);
    happened.value = job;
    recorder_emit_of(self, &happened, task->records);
}

static int64_t next_to_judge(const recorded_actor *task)
{
    return int64_max(task->judged, task->records.state->jobs_closed);
}

static int64_t next_deadline_ns(const recorded_actor *task)
{
    int64_t later_jobs = task->records.state->jobs_released - 1 - next_to_judge(task);
    if (task->deadline_ns == 0 || later_jobs < 0)
        return TIME_NEVER;
    return task->release_ns - later_jobs * task->period_ns + task->deadline_ns;
}

// A task that sleeps for its period is released by its wake; any other must be released on time.
static int64_t late_release_ns(const recorded_actor *task)
{
    return task->period_ns && !task->awaits_job ? task->release_ns + task->period_ns : TIME_NEVER;
}

static void renew_alarm(recorder *self, recorded_actor *task)
{
    int64_t at_ns = int64_min(next_deadline_ns(task), late_release_ns(task));
    machine_clear_alarm(&self->machine, &task->alarm);
    if (at_ns != TIME_NEVER)
        machine_set_alarm(&self->machine, &task->alarm, at_ns, (uint64_t)task->id);
}

// An alarm that rings too soon does no harm, so one for an earlier job is left to renew itself.
static void release(recorder *self, recorded_actor *task)
{
    task->awaits_job = false;
    emit(self, EVENT_RELEASE, task, task->records.state->jobs_released);
    if (!task->alarm_after_ns)
        return;
    task->release_ns = self->machine.now_ns;
    if (!machine_alarm_is_set(&task->alarm))
        machine_set_alarm(&self->machine, &task->alarm, task->release_ns + task->alarm_after_ns,
                          (uint64_t)task->id);
}

void jobs_judge(recorder *self, recorded_actor *task)
{
    if (next_deadline_ns(task) > self->machine.now_ns)
        return;
    task->judged = next_to_judge(task);
    emit(self, EVENT_MISS, task, task->judged++);
}

int64_t jobs_last_due_ns(const recorded_actor *task, int64_t end_ns)
{
    if (task->period_ns && state_has_job(task->records.state))
        return late_release_ns(task) < end_ns || next_deadline_ns(task) <= end_ns ? end_ns : 0;
    return next_deadline_ns(task) <= end_ns ? next_deadline_ns(task) : 0;
}

static void ring(machine *m, machine_alarm *alarm)
{
    recorder *self = recorder_of(m);
    recorded_actor *task = CONTAINER_OF(alarm, recorded_actor, alarm);
    jobs_judge(self, task);
    if (late_release_ns(task) <= m->now_ns)
        release(self, task);
    renew_alarm(self, task);
}

void jobs_watch(recorded_actor *task, const declared_actor *declared)
{
    task->period_ns = task->rule == JOBS_BY_PASS ? declared->period_ns : 0;
    task->deadline_ns = declared->deadline_ns;
    task->alarm_after_ns = task->period_ns && task->deadline_ns
                               ? int64_min(task->period_ns, task->deadline_ns)
                               : task->period_ns + task->deadline_ns;
    task->alarm.ring = ring;
}

static void complete(recorder *self, recorded_actor *task)
{
    emit(self, EVENT_COMPLETE, task, task->records.state->jobs_closed);
}

static void withdraw(recorder *self, recorded_actor *task)
{
    task->judged = task->records.state->jobs_released - 1;
    emit(self, EVENT_WITHDRAW, task, task->judged);
}

void jobs_finish(recorder *self, recorded_actor *task, int64_t job)
{
    self->leaving = NULL;
    task->completes_on_wake = false;
    if (task->records.state->jobs_closed == job)
        complete(self, task);
}

void jobs_left(recorder *self)
{
    complete(self, self->leaving);
    self->leaving = NULL;
}

void jobs_go_on(recorder *self, recorded_actor *task)
{
    if (!state_has_job(task->records.state))
        release(self, task);
}

static void close_first(recorder *self, recorded_actor *task)
{
    task->may_be_no_job = false;
    if (task->records.figures->cpu_ns == 0)
        withdraw(self, task);
    else
        complete(self, task);
}

static void close_by_wait(recorder *self, recorded_actor *task)
{
    if (!state_has_job(task->records.state))
        return;
    if (task->may_be_no_job)
        close_first(self, task);
    else
        complete(self, task);
}

void jobs_before_wait(recorder *self, recorded_actor *task)
{
    if (task->rule != JOBS_BY_WAIT || task->records.state->held.count)
        return;
    close_by_wait(self, task);
    task->awaits_job = true;
    task->wait_begins_job = true;
}

void jobs_wait_ended(recorder *self, recorded_actor *task)
{
    task->wait_begins_job = false;
    if (task->awaits_job)
        release(self, task);
}

void jobs_call_returns(recorder *self, recorded_actor *task)
{
    if (task->wait_begins_job)
        jobs_wait_ended(self, task);
}

void jobs_woke(recorder *self, recorded_actor *task, wake_reason reason)
{
    task->wait_begins_job &= reason == WAKE_RETRY;
    if (task->awaits_job || (reason == WAKE_START && !task->begins_with_wait))
        release(self, task);
    else if (task->completes_on_wake && (reason == WAKE_HANDED || reason == WAKE_TIME))
        complete(self, task);
}

// It was woken to try again, and another took the token first: its wait had not ended after all.
void jobs_blocks(recorder *self, recorded_actor *task)
{
    if (task->wait_begins_job && !task->awaits_job) {
        withdraw(self, task);
        task->awaits_job = true;
    }
}

void jobs_sleeps_for_period(recorder *self, recorded_actor *task)
{
    if (task->rule != JOBS_BY_PASS)
        return;
    task->awaits_job = true;
    machine_clear_alarm(&self->machine, &task->alarm);
}

void jobs_exits(recorder *self, recorded_actor *task)
{
    if (state_has_job(task->records.state))
        complete(self, task);
}
