#include "sim/machine/recorder.h"

#include "sim/machine/passes.h"
#include "sim/support/numbers.h"

#include <stdlib.h>

enum {
    POLL_INTERVAL = 1024
};

void recorder_stop(recorder *self, end_reason reason)
{
    self->halt_reason = reason;
    machine_halt(&self->machine);
}

void recorder_emit(recorder *self, const event *happened)
{
    analysis_push(&self->analysis, happened);
}

void recorder_poll(recorder *self)
{
    if (--self->until_poll > 0)
        return;
    self->until_poll = POLL_INTERVAL;
    const run_options *options = &self->options;
    if (options->should_stop && options->should_stop(options->stop_context, self->machine.now_ns))
        recorder_stop(self, END_INTERRUPTED);
}

void machine_on_switch(machine *m)
{
    recorder *self = recorder_of(m);
    if (self->completes_on_switch)
        pass_complete(self, self->completes_on_switch);
    self->completes_on_switch = NULL;
    event happened = recorder_event(self, EVENT_RUN, m->actor, NONE);
    recorder_emit(self, &happened);
}

// One leap of the clock can pass millions of deadlines, so the run can be stopped at each.
void machine_on_time(machine *m)
{
    recorder *self = recorder_of(m);
    int64_t to_ns = m->now_ns;
    while (jobs_next_timer_ns(&self->analysis.jobs) < to_ns) {
        m->now_ns = jobs_next_timer_ns(&self->analysis.jobs);
        jobs_fire_timer(&self->analysis);
        recorder_poll(self);
    }
    m->now_ns = to_ns;
    measures_pass_time(&self->analysis.figures, to_ns);
    recorder_poll(self);
}

// A job that can never finish must still be seen to miss its deadline.
int64_t machine_on_rest(machine *m)
{
    return int64_max(m->now_ns, jobs_last_due_ns(&recorder_of(m)->analysis, m->config.end_ns));
}

void machine_on_raise(machine *m, int32_t interrupt, bool is_lost)
{
    recorder *self = recorder_of(m);
    event happened = recorder_event(self, is_lost ? EVENT_LOST : EVENT_RAISE, interrupt, NONE);
    recorder_emit(self, &happened);
}

void recorder_reset(recorder *self, machine_config for_machine, kernel_config for_kernel,
                    const int32_t *shown, const run_options *options)
{
    self->options = options ? *options : (run_options){0};
    self->shown = shown;
    self->actors.count = 0;
    self->completes_on_switch = NULL;
    self->until_poll = POLL_INTERVAL;
    self->halt_reason = END_FAULT;
    declarations_clear(&self->decls);
    self->decls.kernel = for_kernel.traits;
    self->decls.protocol = for_kernel.protocol;
    self->decls.slice_ticks = for_kernel.slice_ticks;
    self->decls.tick_ns = for_machine.tick_ns;
    analysis_reset(&self->analysis, &self->decls);
    self->analysis.sink = self->options.sink;

    if (for_machine.end_ns > TIME_LIMIT_NS)
        for_machine.end_ns = TIME_LIMIT_NS;
    for_machine.every_tick = self->options.every_tick;
    machine_reset(&self->machine, &for_machine, &for_kernel);
}

void recorder_free(recorder *self)
{
    machine_free(&self->machine);
    declarations_free(&self->decls);
    analysis_free(&self->analysis);
    free(self->actors.items);
}

int32_t recorder_add_actor(recorder *self, recorded_actor *actor, const declared_actor *declared)
{
    actor->id = (int32_t)self->actors.count;
    actor->step = NONE;
    ARRAY_PUSH(self->actors, actor);
    ARRAY_PUSH(self->decls.actors, *declared);
    event happened = recorder_event(self, EVENT_CREATE, actor->id, NONE);
    recorder_emit(self, &happened);
    return actor->id;
}

int32_t recorder_add_semaphore(recorder *self, const declared_semaphore *declared)
{
    event happened =
        recorder_event(self, EVENT_CREATE, NONE, (int32_t)self->decls.semaphores.count);
    ARRAY_PUSH(self->decls.semaphores, *declared);
    recorder_emit(self, &happened);
    return happened.object;
}

static int32_t count_to_show(const recorder *self, const kernel_semaphore *semaphore)
{
    if (self->analysis.figures.state.semaphores.items[semaphore->id].is_mutex ||
        semaphore_is_deleted(semaphore))
        return NONE;
    return (int32_t)semaphore_count(semaphore);
}

void recorder_before_take(recorder *self, recorded_actor *caller, int64_t timeout_ticks,
                          bool is_signal)
{
    caller->is_timed = timeout_ticks != KERNEL_FOREVER;
    caller->is_poll = timeout_ticks == 0;
    caller->is_unseen_wait = is_signal && timeout_ticks != 0;
    if (!caller->is_unseen_wait)
        jobs_take_is_within_job(&self->analysis, caller->id);
}

// A take that faults, or whose time limit has already passed, neither blocks nor gets a token.
static void report_unseen_wait(recorder *self, recorded_actor *caller)
{
    if (caller->is_unseen_wait)
        jobs_wait_begins(&self->analysis, caller->id);
    caller->is_unseen_wait = false;
}

void recorder_return(recorder *self, recorded_actor *caller, event_op op,
                     const kernel_semaphore *semaphore, kernel_result result)
{
    event happened = recorder_event(self, EVENT_RETURN, caller->id, semaphore->id);
    happened.step = caller->step;
    happened.op = (uint8_t)op;
    happened.detail = (uint8_t)result;
    happened.number = count_to_show(self, semaphore);
    report_unseen_wait(self, caller);
    recorder_emit(self, &happened);
}

void recorder_fault(recorder *self, const char *rule, const char *message, int32_t object)
{
    self->decls.fault_rule = rule;
    self->decls.fault_message = message;
    event happened = recorder_event(self, EVENT_FAULT, self->machine.actor, object);
    if (happened.actor != NONE) {
        happened.step = self->actors.items[happened.actor]->step;
        report_unseen_wait(self, self->actors.items[happened.actor]);
    }
    recorder_emit(self, &happened);
    recorder_stop(self, END_FAULT);
}

static end_reason reason_at_rest(recorder *self)
{
    self->analysis.is_at_rest = true;
    return self->machine.now_ns < self->machine.config.end_ns ? END_FINISHED : END_DURATION;
}

const measures *recorder_run(recorder *self)
{
    machine_outcome outcome = machine_run(&self->machine);
    end_reason reason = outcome == MACHINE_TIME_UP   ? END_DURATION
                        : outcome == MACHINE_AT_REST ? reason_at_rest(self)
                                                     : self->halt_reason;
    event happened = recorder_event(self, EVENT_END, NONE, NONE);
    happened.detail = (uint8_t)reason;
    recorder_emit(self, &happened);
    return &self->analysis.figures;
}
