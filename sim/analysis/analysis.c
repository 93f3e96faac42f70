#include "sim/analysis/analysis.h"

#include "sim/analysis/deadlock.h"

#include <stdlib.h>

void analysis_reset(analysis *self, declarations *decls)
{
    measures_reset(&self->figures, decls);
    if (!self->findings)
        self->findings = findings_new();
    findings_reset(self->findings);
    self->jobs.tasks.count = 0;
    self->jobs.timers = (heap){0};
    self->jobs.wakes_can_be_late = false;
    self->decls = decls;
    self->sink = (event_sink){0};
    self->foresight = (foresight_port){0};
    self->is_at_rest = false;
    self->has_job_events = self->skips_findings = false;
}

void analysis_free(analysis *self)
{
    measures_free(&self->figures);
    findings_free(self->findings);
    free(self->jobs.tasks.items);
    *self = (analysis){0};
}

void analysis_add(analysis *self, const event *happened)
{
    measures_add(&self->figures, happened);
    if (!self->skips_findings)
        findings_add(self->findings, &self->figures, happened);
    if (self->sink.receive)
        self->sink.receive(self->sink.context, self->decls, happened);
}

// A saved trace has a line for the deadlock that has just been concluded from the line before.
static bool is_known_deadlock(const analysis *self, const event *happened)
{
    if (happened->kind != EVENT_DEADLOCK)
        return false;
    const actor_state *task = &self->figures.state.actors.items[happened->actor];
    return task->is_deadlocked && task->deadlock == happened->number;
}

static void take_in(analysis *self, const event *happened)
{
    if (self->has_job_events)
        analysis_add(self, happened);
    else
        jobs_push(self, happened);
}

void analysis_push(analysis *self, const event *happened)
{
    if (happened->kind == EVENT_END) {
        event end = *happened;
        end.detail = (uint8_t)deadlock_conclude(self, (end_reason)end.detail);
        take_in(self, &end);
    } else if (!is_known_deadlock(self, happened)) {
        take_in(self, happened);
        if (happened->kind == EVENT_BLOCK && !self->has_job_events)
            deadlock_look_for_cycle(self, happened->actor);
    }
}
