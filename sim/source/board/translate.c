// Follows who has the CPU: tasks, interrupts, and the gaps in which that is not known.
#include "sim/source/board/translator.h"
#include "sim/support/numbers.h"

#include <stdlib.h>

static void tell_with_ticks(translator *self, event happened)
{
    if (self->untold_ticks) {
        happened.other = translator_actor(self, self->tick, true);
        happened.number = self->untold_ticks;
        happened.value = self->untold_ticks_ns;
        self->untold_ticks_ns = self->untold_ticks = 0;
    }
    translator_tell(self, happened);
}

static void tell_run(translator *self, int32_t actor, int64_t t_ns)
{
    event run = event_make(EVENT_RUN, t_ns, actor, NONE);
    run.detail = actor == NONE && !self->is_running_known;
    run.op = self->is_switching;
    tell_with_ticks(self, run);
}

// The CPU goes back to whoever was interrupted.
static void tell_resumed(translator *self, int64_t t_ns)
{
    int32_t level = self->depth;
    while (level > 0 && !self->handlers[level - 1].is_told)
        level--;
    int32_t id = level ? self->handlers[level - 1].id : self->running;
    tell_run(self, id == NONE ? NONE : progress_of(self, id)->actor, t_ns);
}

static void tell_interrupt(translator *self, int32_t actor, int64_t t_ns)
{
    translator_tell(self, event_make(EVENT_RAISE, t_ns, actor, NONE));
    tell_run(self, actor, t_ns);
}

// A tick may have woken a task before it turns out to matter, and is then told from that wake on.
static void tell_handler(translator *self)
{
    open_handler *handler = &self->handlers[self->depth - 1];
    if (handler->is_told)
        return;
    int64_t at_ns = self->at_ns;
    self->at_ns = int64_max(handler->since_ns, self->told_ns);
    self->untold_ticks_ns += self->at_ns - handler->since_ns;
    tell_interrupt(self, translator_actor(self, handler->id, true), self->at_ns);
    self->at_ns = at_ns;
    handler->is_told = true;
}

// True if it was told, so that its end must be too.
static bool leave(translator *self)
{
    const open_handler *handler = &self->handlers[--self->depth];
    if (!handler->is_told) {
        self->untold_ticks++;
        self->untold_ticks_ns += self->at_ns - handler->since_ns;
    }
    return handler->is_told;
}

static void enter(translator *self, int32_t id)
{
    // None can interrupt itself, so its end was not recorded.
    if (self->depth && self->handlers[self->depth - 1].id == id && leave(self))
        tell_resumed(self, self->at_ns);
    if (self->depth == TRANSLATOR_LEVELS)
        return;
    if (self->depth)
        tell_handler(self);
    self->handlers[self->depth++] = (open_handler){.id = id, .since_ns = self->at_ns};
    if (id != self->tick || self->untold_ticks == INT32_MAX)
        tell_handler(self);
}

static bool leave_all(translator *self)
{
    bool was_told = false;
    while (self->depth)
        was_told |= leave(self);
    return was_told;
}

int32_t translator_caller(translator *self, const fact *call)
{
    if (self->depth) {
        tell_handler(self);
        return progress_of(self, self->handlers[self->depth - 1].id)->actor;
    }
    if (!call->is_from_interrupt)
        return self->running == NONE ? NONE : progress_of(self, self->running)->actor;
    if (!self->is_in_unseen_interrupt)
        tell_interrupt(self, translator_unseen_interrupt(self), self->at_ns);
    self->is_in_unseen_interrupt = true;
    return self->unseen_interrupt;
}

static void switch_to(translator *self, const fact *run)
{
    bool was_interrupted = leave_all(self), was_switching = self->is_switching;
    self->is_switching = false;
    if (self->is_running_known && run->who == self->running) {
        self->is_stopping = false;
        translator_tell_boost(self);
        if (was_interrupted || was_switching)
            tell_resumed(self, self->at_ns);
        return;
    }
    int32_t actor = run->who == NONE ? NONE : translator_actor(self, run->who, false);
    translator_leave_cpu(self, run);
    self->running = run->who;
    self->is_running_known = true;
    tell_run(self, actor, self->at_ns);
    if (run->who != NONE)
        translator_resume_take(self, run->who);
}

static void forget_running(translator *self)
{
    self->running = self->boosted = self->given = NONE;
    self->is_running_known = self->is_switching = self->is_stopping = false;
    self->stop = STOP_UNKNOWN;
}

static void lose_packets(translator *self)
{
    leave_all(self);
    forget_running(self);
    tell_with_ticks(self, translator_event(self, EVENT_GAP, NONE, NONE));
    for (size_t id = 0; id < self->all.count; id++) {
        progress *each = &self->all.items[id];
        *each = (progress){.actor = each->actor,
                           .semaphore = each->semaphore,
                           .status = each->status == TASK_ENDED ? TASK_ENDED : TASK_UNKNOWN,
                           .priority = each->base,
                           .base = each->base,
                           .take.object = NONE,
                           .holder = NONE};
    }
}

static void end(translator *self)
{
    leave_all(self);
    for (int32_t id = 0; (size_t)id < self->all.count; id++)
        if (entity_of(self, id)->is_listed)
            translator_actor(self, id, false);
    event last = translator_event(self, EVENT_END, NONE, NONE);
    last.detail = END_RECORDING;
    tell_with_ticks(self, last);
}

static bool is_effect(fact_kind kind)
{
    return kind == FACT_READY || (kind >= FACT_BASE && kind <= FACT_DISINHERIT);
}

const fact *translator_peek(const translator *self)
{
    int32_t depth = 0;
    for (uint64_t at = self->next; at < self->from->added && at < self->next + TRANSLATOR_LOOKAHEAD;
         at++) {
        const fact *next = decoder_fact(self->from, at);
        depth += (next->kind == FACT_ENTER) - (next->kind == FACT_LEAVE);
        if (depth < 0 || next->kind == FACT_RUN || next->kind == FACT_LOSS)
            return NULL;
        if (depth == 0 && next->kind != FACT_LEAVE && !is_effect(next->kind))
            return next;
    }
    return NULL;
}

// A give, and the wake and the fall in priority that it causes, are one step of the kernel.
static bool follows_from_give(const translator *self, const fact *next)
{
    if (self->given == NONE || !is_effect(next->kind))
        return false;
    const progress *task = progress_of(self, next->who);
    if (next->kind != FACT_READY)
        return translator_is_mutex(self, self->given) && next->kind != FACT_BASE &&
               task->priority != task->base;
    return task->status == TASK_READY || task->take.object == self->given;
}

static void end_give(translator *self)
{
    self->given = NONE;
    if (self->is_in_unseen_interrupt)
        tell_resumed(self, self->told_ns);
    self->is_in_unseen_interrupt = false;
}

static void translate(translator *self, const fact *next)
{
    if (!follows_from_give(self, next)) {
        end_give(self);
        self->at_ns = next->t_ns;
    }
    fact_kind kind = next->kind;
    if (kind == FACT_ENTER) {
        enter(self, next->who);
    } else if (kind == FACT_LEAVE) {
        if (self->depth && leave(self))
            tell_resumed(self, self->at_ns);
    } else if (kind == FACT_RUN) {
        switch_to(self, next);
    } else if (kind == FACT_READY) {
        translator_ready(self, next->who);
    } else if (kind >= FACT_CREATE) {
        translator_call(self, next);
    } else if (kind >= FACT_BASE) {
        translator_priority(self, next);
    } else if (kind >= FACT_STOP) {
        translator_stop(self, next);
    } else {
        (kind == FACT_LOSS ? lose_packets : end)(self);
    }
}

void translator_advance(translator *self, uint64_t until)
{
    while (self->all.count < self->from->entities->met)
        ARRAY_PUSH(
            self->all,
            (progress){.actor = NONE, .semaphore = NONE, .take.object = NONE, .holder = NONE});
    if (self->next == 0 && until > 0)
        tell_run(self, NONE, 0);
    while (self->next < until)
        translate(self, decoder_fact(self->from, self->next++));
}

void translator_begin(translator *self, decoder *from, int32_t tick, declarations *decls,
                      event_sink sink)
{
    translator_free(self);
    *self = (translator){.from = from,
                         .decls = decls,
                         .sink = sink,
                         .hooks = from->chosen->hooks,
                         .unseen_interrupt = NONE,
                         .tick = tick};
    forget_running(self);
}

void translator_free(translator *self)
{
    free(self->all.items);
    free(self->tasks.items);
    name_map_free(&self->names);
}
