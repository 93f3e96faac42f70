#include "sim/machine/passes.h"

static const actor_state *task_state(const recorder *self, const recorded_actor *task)
{
    return &self->analysis.figures.state.actors.items[task->id];
}

static void emit_job(recorder *self, event_kind kind, const recorded_actor *task, int64_t job)
{
    event happened = recorder_event(self, kind, task->id, NONE);
    happened.value = job;
    recorder_emit(self, &happened);
}

void pass_complete(recorder *self, const recorded_actor *task)
{
    emit_job(self, EVENT_COMPLETE, task, task_state(self, task)->jobs_closed);
}

void pass_before_last_call(recorder *self, recorded_actor *task, bool may_wait)
{
    if (may_wait)
        task->completes_on_wake = true;
    else
        self->completes_on_switch = task;
}

void pass_end(recorder *self, recorded_actor *task, int64_t job)
{
    self->completes_on_switch = NULL;
    task->completes_on_wake = false;
    if (task_state(self, task)->jobs_closed == job)
        pass_complete(self, task);
}

void pass_begin_at_once(recorder *self, const recorded_actor *task)
{
    if (!state_has_job(task_state(self, task)))
        emit_job(self, EVENT_RELEASE, task, task_state(self, task)->jobs_released);
}
