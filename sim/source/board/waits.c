#include "sim/source/board/waits.h"

void waits_rewind(wait_finder *self)
{
    self->tasks.count = self->seen = 0;
    self->running = NONE;
    self->depth = 0;
}

// NULL if there is none, or it has left the queue.
static fact *earlier(decoder *from, uint64_t mark)
{
    return mark && from->added - mark < QUEUE_FACTS - 2 * BATCH_FACTS ? decoder_fact(from, mark - 1)
                                                                      : NULL;
}

static bool changes_priority(const fact *change, int32_t task)
{
    return change && change->kind >= FACT_BASE && change->kind <= FACT_DISINHERIT &&
           change->who == task;
}

// FreeRTOS also calls a task ready when its priority changes: just after, or in version 10 before.
static void note_ready(wait_finder *self, decoder *from, const fact *ready)
{
    task_past *task = &self->tasks.items[ready->who];
    fact *left = earlier(from, task->left_at);
    const fact *before = earlier(from, self->seen);
    if (!left || ready->who == self->running || task->is_woken ||
        changes_priority(before, ready->who) ||
        changes_priority(decoder_fact(from, self->seen + 1), ready->who))
        return;
    task->is_woken = true;
    left->has_stopped = true;
    if (before && before->kind == FACT_DISINHERIT)
        before = earlier(from, self->seen - 1);
    else if (before && before->kind == FACT_READY && self->seen > 2 &&
             decoder_fact(from, self->seen - 2)->kind == FACT_DISINHERIT)
        before = earlier(from, self->seen - 2);
    if (before && before->kind == FACT_GIVE) {
        left->object = before->object;
        left->value = TICKS_FOREVER;
    }
}

// A take with no ticks left, as the first thing that a woken task does, is a wait that ran out.
static void note_first_call(decoder *from, task_past *task, const fact *call)
{
    fact *left = earlier(from, task->left_at);
    task->left_at = 0;
    if (!left || !left->has_stopped)
        return;
    if (call->kind == FACT_TAKEN && (call->object == left->object || call->value == 0)) {
        left->object = call->object;
        left->value = call->value;
    } else {
        left->object = NONE;
    }
}

// On RT-Thread, a take that fails writes nothing more.
static void note_call(wait_finder *self, decoder *from, const fact *call)
{
    task_past *task = &self->tasks.items[self->running];
    if (from->chosen->hooks != HOOKS_RTTHREAD) {
        note_first_call(from, task, call);
        return;
    }
    fact *ask = earlier(from, task->asked_at);
    if (call->kind == FACT_STOP && !task->is_woken)
        return;
    if (ask && call->kind != FACT_TAKEN)
        ask->gives_up = task->is_woken;
    *task = (task_past){.asked_at = call->kind == FACT_ASK ? self->seen + 1 : 0};
}

static void note_switch(wait_finder *self, decoder *from, const fact *run)
{
    self->depth = 0;
    if (run->who == self->running)
        return;
    bool is_rtthread = from->chosen->hooks == HOOKS_RTTHREAD;
    if (self->running != NONE && !is_rtthread)
        self->tasks.items[self->running] = (task_past){.left_at = self->seen + 1};
    else if (self->running != NONE && self->tasks.items[self->running].is_woken)
        note_call(self, from, run);
    self->running = run->who;
    if (is_rtthread && run->who != NONE && self->tasks.items[run->who].asked_at)
        self->tasks.items[run->who].is_woken = true;
}

static void look_at(wait_finder *self, decoder *from, const fact *next)
{
    fact_kind kind = next->kind;
    if (kind == FACT_ENTER) {
        self->depth += self->depth < INT16_MAX;
    } else if (kind == FACT_LEAVE) {
        self->depth -= self->depth > 0;
    } else if (kind == FACT_RUN) {
        note_switch(self, from, next);
    } else if (kind == FACT_LOSS) {
        self->running = NONE;
        for (size_t id = 0; id < self->tasks.count; id++)
            self->tasks.items[id] = (task_past){0};
    } else if (kind == FACT_READY) {
        note_ready(self, from, next);
    } else if (self->running != NONE && self->depth == 0 && !next->is_from_interrupt &&
               (kind < FACT_BASE || kind > FACT_DISINHERIT)) {
        note_call(self, from, next);
    }
}

void waits_look(wait_finder *self, decoder *from)
{
    if (!hooks_lack_waits(from->chosen->hooks) && from->chosen->hooks != HOOKS_RTTHREAD)
        return;
    while (self->tasks.count < from->entities->met)
        ARRAY_PUSH(self->tasks, (task_past){0});
    // The last one waits for the next batch, since what follows it can matter.
    for (; self->seen + 1 < from->added; self->seen++)
        look_at(self, from, decoder_fact(from, self->seen));
}
