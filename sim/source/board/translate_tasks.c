// Follows which tasks are ready.
#include "sim/source/board/translator.h"

enum {
    SLOWEST_SWITCH_NS = 250000 // a longer one was put off, as by a lock on the scheduler
};

// Whether the kernel does nothing more than switch from here on. A tick would be a new reason to.
static bool switch_follows(const translator *self)
{
    for (uint64_t at = self->next; at < self->from->added && at < self->next + TRANSLATOR_LOOKAHEAD;
         at++) {
        const fact *next = decoder_fact(self->from, at);
        if (next->t_ns - self->at_ns > SLOWEST_SWITCH_NS || next->kind == FACT_LOSS)
            return false;
        if (next->kind == FACT_RUN)
            return true;
    }
    return false;
}

void translator_wake(translator *self, int32_t id)
{
    progress *task = progress_of(self, id);
    task_status was = task->status;
    if (was == TASK_READY || was == TASK_ENDED || entity_of(self, id)->is_idle ||
        translator_lacks(self, UNRECORDED_OTHER_CORES))
        return;
    task->status = TASK_READY;
    if (was == TASK_BLOCKED) {
        translator_end_wait(self, id);
        return;
    }
    event wake = translator_event(self, EVENT_WAKE, task->actor, NONE);
    wake.detail = was == TASK_ASLEEP ? WAKE_TIME : WAKE_START;
    wake.op = self->is_switching;
    translator_tell(self, wake);
}

void translator_ready(translator *self, int32_t id)
{
    const entity *named = entity_of(self, id);
    if ((!named->is_listed && !named->has_run) || translator_lacks(self, UNRECORDED_OTHER_CORES))
        return;
    translator_actor(self, id, false);
    progress *task = progress_of(self, id);
    if (id == self->running && self->stop != STOP_EXIT)
        self->is_stopping = false;
    if (task->status == TASK_READY || task->status == TASK_ENDED)
        return;
    if (!self->is_running_known) {
        task->status = TASK_READY_UNTOLD;
        return;
    }
    self->is_switching = self->is_switching || switch_follows(self);
    translator_wake(self, id);
}

static void tell_exit(translator *self, int32_t id)
{
    progress *task = progress_of(self, id);
    for (size_t at = 0; at < self->tasks.count; at++)
        if (self->tasks.items[at] == id)
            self->tasks.items[at] = self->tasks.items[--self->tasks.count];
    task->status = TASK_ENDED;
    translator_tell(self, translator_event(self, EVENT_EXIT, task->actor, NONE));
}

static void tell_stop(translator *self, int32_t id, stop_reason reason)
{
    progress *task = progress_of(self, id);
    if (reason == STOP_EXIT) {
        tell_exit(self, id);
        return;
    }
    task->take.has_waited = true;
    task->take.ending = RESULT_TIMEOUT;
    if (reason == STOP_UNKNOWN && translator_block(self, id)) {
        task->status = TASK_BLOCKED;
        return;
    }
    task->status = TASK_ASLEEP;
    event sleep = translator_event(self, EVENT_SLEEP, task->actor, NONE);
    sleep.detail = reason == STOP_SUSPEND ? SLEEP_SUSPENDED : SLEEP_DELAY;
    bool is_endless = reason == STOP_UNKNOWN && self->hooks == HOOKS_FREERTOS_10 &&
                      task->take.ticks == TICKS_FOREVER;
    sleep.value = reason == STOP_SUSPEND || is_endless ? TIME_NEVER : TIME_UNKNOWN;
    sleep.op = reason == STOP_UNKNOWN;
    translator_tell(self, sleep);
}

static void stop_other(translator *self, int32_t id, stop_reason reason)
{
    progress *task = progress_of(self, id);
    if (task->actor == NONE || task->status == TASK_ENDED)
        return;
    if (reason == STOP_EXIT || task->status == TASK_READY ||
        (reason == STOP_SUSPEND && task->status >= TASK_READY))
        tell_stop(self, id, reason);
    else if (task->status == TASK_READY_UNTOLD)
        task->status = TASK_UNKNOWN;
}

void translator_stop(translator *self, const fact *stop)
{
    static const stop_reason reasons[] = {[FACT_STOP] = STOP_UNKNOWN,
                                          [FACT_DELAY] = STOP_DELAY,
                                          [FACT_SUSPEND] = STOP_SUSPEND,
                                          [FACT_EXIT] = STOP_EXIT};
    stop_reason reason = reasons[stop->kind];
    if (stop->who != NONE && stop->who != self->running) {
        stop_other(self, stop->who, reason);
        return;
    }
    if (self->running == NONE || self->stop == STOP_EXIT)
        return;
    if (reason != STOP_UNKNOWN) {
        translator_call(self, &(fact){.kind = FACT_OTHER_CALL, .object = NONE});
        self->stop = reason;
    }
    self->is_stopping |= reason != STOP_DELAY;
}

// A scheduler picks the highest priority, so a task that it passes over has stopped unrecorded.
static bool is_passed_over(const translator *self, int32_t id, int32_t next)
{
    if (progress_of(self, id)->status != TASK_READY || id == next)
        return false;
    if (next == NONE || entity_of(self, next)->is_idle)
        return !entity_of(self, id)->has_priority || progress_of(self, id)->priority != 0 ||
               self->decls->smallest_is_urgent;
    return entity_of(self, id)->has_priority && entity_of(self, next)->has_priority &&
           translator_outranks(self, progress_of(self, id)->priority,
                               progress_of(self, next)->priority);
}

// Hooks that record no waits still show the holder that inherits, and so its only mutex.
static int32_t mutex_of_boost(const translator *self)
{
    if (self->boosted == NONE || progress_of(self, self->boosted)->mutexes != 1)
        return NONE;
    for (int32_t id = 0; (size_t)id < self->all.count; id++)
        if (progress_of(self, id)->holder == self->boosted)
            return id;
    return NONE;
}

// Those hooks say that a task is not ready only if its wait has a time limit.
static void infer_wait(translator *self, const fact *run)
{
    open_take *take = &progress_of(self, self->running)->take;
    bool is_known = run->has_stopped && run->object != NONE;
    bool is_timed = self->is_stopping || self->hooks == HOOKS_ESP_IDF;
    *take = (open_take){.object = is_known ? run->object : mutex_of_boost(self),
                        .ticks = is_known && run->value != TICKS_FOREVER ? run->value
                                 : is_timed && !is_known                 ? 0
                                                                         : TICKS_FOREVER};
    self->is_stopping |= run->has_stopped || self->boosted != NONE;
}

// It may go on to run on the other core, and give its locks there.
static void lose_sight(translator *self)
{
    self->is_stopping = true;
    for (int32_t id = 0; (size_t)id < self->all.count; id++)
        if (progress_of(self, id)->tokens_out)
            translator_forget(self, id);
}

void translator_leave_cpu(translator *self, const fact *run)
{
    int32_t id = self->running;
    if (translator_lacks(self, UNRECORDED_OTHER_CORES)) {
        lose_sight(self);
    } else if (id != NONE && progress_of(self, id)->status == TASK_READY) {
        if (hooks_lack_waits(self->hooks) && self->stop == STOP_UNKNOWN)
            infer_wait(self, run);
        if (self->is_stopping)
            tell_stop(self, id, self->stop);
    }
    translator_tell_boost(self);
    self->is_stopping = false;
    self->stop = STOP_UNKNOWN;
    for (size_t at = 0; at < self->tasks.count; at++) {
        int32_t other = self->tasks.items[at];
        if (other == run->who || progress_of(self, other)->status == TASK_READY_UNTOLD)
            translator_wake(self, other);
        if (is_passed_over(self, other, run->who))
            tell_stop(self, other, STOP_UNKNOWN);
    }
}
