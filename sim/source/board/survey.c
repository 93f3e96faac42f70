#include "sim/source/board/survey.h"

#include "sim/support/numbers.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_DEBTORS = 8,
    MOST_LEVELS = 16,
    LOWEST_PRIORITY = 31, // where a smaller number is a higher priority
    PAIRS_PER_STRAY = 10, // a lock is now and then given by mistake
    UNKNOWN_LIMIT = 65535,
};

typedef struct {
    int32_t debtors[MOST_DEBTORS]; // who have taken it and not given it back
    int32_t debts, most_debts;
    int64_t takes, paired_gives, other_gives;
    int32_t tokens, most_tokens;
    bool was_full, was_contended, was_retaken;

    int32_t asks_for, preempted_by; // of a task or an interrupt
    uint32_t ticks;                 // of its ask
    bool has_waited;
} usage;

typedef struct {
    decoder *from;
    survey found;
    ARRAY(usage) uses; // indexed as the entities are
    int32_t running, woken;
    int32_t handlers[MOST_LEVELS], depth;
    int64_t last_tick_ns;
    int64_t usual_ns, votes, agreeing, agreeing_ns; // of the times between ticks
} surveyor;

static entity *known(const surveyor *self, int32_t id)
{
    return entity_at(self->from->entities, id);
}

// A majority vote, which passes over lost ticks and those that an idle CPU skips.
static void note_tick(surveyor *self, int64_t t_ns)
{
    int64_t length_ns = t_ns - self->last_tick_ns;
    bool is_first = self->last_tick_ns == NONE;
    self->last_tick_ns = t_ns;
    self->found.timeless_ticks += t_ns == 0;
    if (is_first || length_ns == 0)
        return;
    if (self->votes == 0) {
        self->usual_ns = length_ns;
        self->agreeing = self->agreeing_ns = 0;
    }
    bool agrees = llabs(length_ns - self->usual_ns) <= self->usual_ns / 8;
    self->votes += agrees ? 1 : -1;
    self->agreeing += agrees;
    self->agreeing_ns += agrees ? length_ns : 0;
}

static void note_interrupt(surveyor *self, const fact *enter)
{
    entity *interrupt = known(self, enter->who);
    self->depth -= self->depth && self->handlers[self->depth - 1] == enter->who;
    int32_t below = self->depth ? known(self, self->handlers[self->depth - 1])->priority : 0;
    interrupt->priority = int_min(int_max(interrupt->priority, below + 1), MOST_LEVELS);
    if (self->depth < MOST_LEVELS)
        self->handlers[self->depth++] = enter->who;
    self->found.has_interrupts = true;
    if (interrupt->is_tick && self->found.tick == NONE)
        self->found.tick = enter->who;
    if (enter->who == self->found.tick)
        note_tick(self, enter->t_ns);
}

static int32_t step_up(const surveyor *self)
{
    hook_set hooks = self->from->chosen->hooks;
    return hooks == HOOKS_ZEPHYR || hooks == HOOKS_RTTHREAD ? -1 : 1;
}

// A task that takes the CPU as soon as it is ready is above the one that had it, unless they take
// turns.
static void note_switch(surveyor *self, int32_t next)
{
    self->found.has_switches = true;
    self->depth = 0;
    entity *task = next == NONE ? NULL : known(self, next);
    if (task && !task->has_run && !task->has_priority)
        task->priority = step_up(self) < 0 ? LOWEST_PRIORITY : 1;
    if (task)
        task->has_run = true;
    if (task && next == self->woken && self->running != NONE && next != self->running) {
        int32_t above = known(self, self->running)->priority + step_up(self);
        self->uses.items[self->running].preempted_by = next;
        if (!task->has_priority && self->uses.items[next].preempted_by != self->running &&
            (above - task->priority) * step_up(self) > 0 && abs(above) <= LOWEST_PRIORITY)
            task->priority = above;
    }
    self->running = next;
    self->woken = NONE;
}

static int32_t debt_of(const usage *object, int32_t caller)
{
    for (int32_t at = 0; at < object->debts; at++)
        if (object->debtors[at] == caller)
            return at;
    return NONE;
}

static void note_ask(usage *object, int32_t caller)
{
    bool has_debt = debt_of(object, caller) != NONE;
    object->was_retaken |= has_debt;
    object->was_contended |= object->debts > 0 && !has_debt;
}

static void note_take(usage *object, int32_t caller)
{
    object->takes++;
    object->tokens -= object->tokens > 0;
    if (object->debts < MOST_DEBTORS && debt_of(object, caller) == NONE)
        object->debtors[object->debts++] = caller;
    object->most_debts = int_max(object->most_debts, object->debts);
}

static void note_give(usage *object, int32_t task, const fact *give)
{
    int32_t debt = task == NONE ? NONE : debt_of(object, task);
    if (debt != NONE) {
        object->debtors[debt] = object->debtors[--object->debts];
        object->paired_gives++;
    } else {
        // A task may have held it at the start, or may open it.
        object->other_gives += object->takes > 0 || task == NONE;
    }
    object->was_full |= give->result == RESULT_FAILED;
    object->tokens += give->result != RESULT_FAILED && object->tokens < UNKNOWN_LIMIT;
    object->most_tokens = int_max(object->most_tokens, object->tokens);
}

// With no result, a take that has no time left is thought to fail while another task has a token.
static bool succeeds(const usage *object, uint8_t result, const usage *asker)
{
    bool had_time = asker->ticks == TICKS_FOREVER || (asker->ticks && !asker->has_waited);
    return result == RESULT_OK || (result == RESULT_UNSEEN && (had_time || !object->debts));
}

// Where no result is ever written, the take is known to be over when the caller goes on.
static void close_ask(surveyor *self, int32_t caller, uint8_t result)
{
    usage *asker = &self->uses.items[caller];
    if (asker->asks_for != NONE && succeeds(&self->uses.items[asker->asks_for], result, asker))
        note_take(&self->uses.items[asker->asks_for], caller);
    asker->asks_for = NONE;
}

static void note_call(surveyor *self, const fact *call)
{
    int32_t caller = self->depth ? self->handlers[self->depth - 1] : self->running;
    self->found.has_calls |=
        call->object != NONE && call->kind != FACT_CREATE && !known(self, call->object)->is_queue;
    if (caller == NONE)
        return;
    usage *asker = &self->uses.items[caller];
    if (self->from->chosen->hooks == HOOKS_FREERTOS_11_NO_RETURNS)
        close_ask(self, caller, RESULT_UNSEEN);
    if (call->kind == FACT_GIVE) {
        note_give(&self->uses.items[call->object],
                  self->depth || call->is_from_interrupt ? NONE : caller, call);
        asker->asks_for = call->object;
        asker->ticks = 0;
    }
    if (call->kind == FACT_GIVEN && call->result != RESULT_OK && asker->asks_for != NONE) {
        usage *object = &self->uses.items[asker->asks_for];
        object->was_full = true;
        object->tokens = object->most_tokens = int_max(1, object->tokens - 1);
    }
    if ((call->kind == FACT_ASK || call->kind == FACT_TAKEN) && call->object != NONE) {
        note_ask(&self->uses.items[call->object], caller);
        asker->asks_for = call->object;
        asker->ticks = call->value;
        asker->has_waited = false;
    }
    if (call->kind == FACT_TAKEN)
        close_ask(self, caller, call->result);
    else if (call->kind != FACT_ASK && call->result != RESULT_TO_COME)
        asker->asks_for = NONE;
}

static void note_loss(surveyor *self, int64_t t_ns)
{
    if (self->found.losses++ == 0)
        self->found.first_loss_ns = t_ns;
    self->running = self->woken = NONE;
    self->last_tick_ns = NONE;
    self->depth = 0;
    for (size_t id = 0; id < self->uses.count; id++) {
        usage *each = &self->uses.items[id];
        each->takes = each->debts = each->tokens = 0;
        each->asks_for = NONE;
    }
}

static void note_fact(surveyor *self, const fact *next)
{
    if (next->kind == FACT_ENTER) {
        note_interrupt(self, next);
    } else if (next->kind == FACT_LEAVE) {
        self->depth -= self->depth > 0;
    } else if (next->kind == FACT_RUN) {
        note_switch(self, next->who);
    } else if (next->kind == FACT_READY) {
        self->woken = next->who;
        known(self, next->who)->is_listed |= known(self, next->who)->has_priority;
    } else if (next->kind == FACT_LOSS) {
        note_loss(self, next->t_ns);
    } else if (next->kind >= FACT_CREATE) {
        self->woken = next->kind == FACT_GIVEN ? self->woken : NONE;
        note_call(self, next);
    } else if (next->kind == FACT_STOP) {
        self->woken = NONE;
        if (self->running != NONE)
            self->uses.items[self->running].has_waited = true;
    }
}

// A lock is given by the tasks that take it. One that was never given at all is a lock if a second
// task wanted it and the first did not come back for more.
static void settle_object(entity *object, const usage *use)
{
    bool is_mutex = semaphore_kind_is_mutex(object->kind);
    object->is_lock =
        is_mutex ||
        (use->paired_gives ? use->other_gives * PAIRS_PER_STRAY <= use->paired_gives ||
                                 (use->other_gives == 1 && use->paired_gives > 1)
                           : !use->other_gives && use->was_contended && !use->was_retaken);
    if (object->has_kind && object->limit)
        return;
    int32_t most = is_mutex ? 1 : object->is_lock ? use->most_debts : use->most_tokens;
    object->limit = most <= 1 ? 1 : object->is_lock || use->was_full ? most : UNKNOWN_LIMIT;
    if (!is_mutex && !object->has_kind)
        object->kind = most <= 1 ? SEMAPHORE_BINARY : SEMAPHORE_COUNTING;
}

// "IDLE", "IDLE1", "idle 00" or "tidle0"
static bool is_idle_name(const char *name)
{
    name += *name == 't';
    return strncasecmp(name, "idle", 4) == 0 && !name[4 + strspn(name + 4, " 0123456789")];
}

static void settle_task(survey *found, entity *task)
{
    const char *name = task->name ? task->name : "";
    task->is_idle = task->name && is_idle_name(task->name);
    found->has_other_core |= strcmp(name, "IDLE1") == 0 || strcmp(name, "ipc1") == 0;
    found->lacks_names |= !task->name;
    found->lacks_priorities |= !task->has_priority;
}

int64_t survey_round(int64_t measured)
{
    int64_t unit = 1;
    while (measured / unit >= 1000)
        unit *= 10;
    return (measured + unit / 2) / unit * unit;
}

survey survey_take(decoder *from, const format_reader *reader)
{
    surveyor self = {
        .from = from, .found.tick = NONE, .running = NONE, .woken = NONE, .last_tick_ns = NONE};
    uint64_t seen = 0;
    for (bool has_more = true; has_more;) {
        has_more = reader->read(from, from->added + BATCH_FACTS);
        size_t added = self.uses.count;
        ARRAY_RESIZE(self.uses, from->entities->met);
        for (; added < self.uses.count; added++)
            self.uses.items[added] = (usage){.asks_for = NONE, .preempted_by = NONE};
        for (; seen < from->added; seen++)
            note_fact(&self, decoder_fact(from, seen));
    }
    for (int32_t id = 0; (size_t)id < self.uses.count; id++) {
        settle_object(known(&self, id), &self.uses.items[id]);
        if (known(&self, id)->is_listed || known(&self, id)->has_run)
            settle_task(&self.found, known(&self, id));
    }
    // Zephyr's timer comes only when it is needed, so it says nothing of the tick.
    if (self.votes > 2 && from->chosen->hooks != HOOKS_ZEPHYR)
        self.found.tick_ns = self.agreeing_ns / self.agreeing;
    free(self.uses.items);
    return self.found;
}
