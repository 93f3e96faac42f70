// Goes through an episode's events, and notes each call as a step of its caller.
#include "sim/support/numbers.h"
#include "sim/tools/derive/transcriber.h"

#include <stdlib.h>
#include <string.h>

static noted_step *add_step(transcriber *self, int32_t id, noted_step added)
{
    noted_actor *actor = transcriber_actor(self, id);
    actor_notes *notes = &self->notes[id];
    int64_t grain_ns = self->part->grain_ns;
    // A coarse clock can show a task preempted with none of its work left, though some was.
    if (notes->was_preempted && notes->work_ns >= grain_ns && self->part->noise_ns &&
        self->style != WAITS_AS_PERIODS)
        notes->work_ns += grain_ns;
    added.work_ns = int64_max(notes->work_ns + grain_ns / 2, 0) / grain_ns * grain_ns;
    notes->work_ns -= added.work_ns;
    actor->is_used = true;
    ARRAY_PUSH(actor->steps, added);
    return &actor->steps.items[actor->steps.count - 1];
}

noted_step *transcriber_add(transcriber *self, int32_t id, step_kind kind, int32_t target,
                            int64_t amount)
{
    if (step_uses_semaphore(kind))
        self->out.semaphores.items[target].is_used = true;
    else if (target != NONE)
        transcriber_actor(self, target)->is_used = self->notes[target].is_target = true;
    return add_step(self, id,
                    (noted_step){.kind = kind, .target = target, .amount = amount, .site = NONE});
}

void transcriber_end_pass(transcriber *self, int32_t id)
{
    actor_notes *notes = &self->notes[id];
    noted_actor *actor = transcriber_actor(self, id);
    bool is_empty =
        actor->steps.count == notes->pass_first && notes->work_ns < (self->part->grain_ns + 1) / 2;
    if (is_empty && !actor->declared.is_interrupt && !actor->declared.period_ns)
        return;
    add_step(self, id, (noted_step){.marker = MARKER_PASS_END, .target = NONE, .site = NONE});
    notes->pass_first = actor->steps.count;
}

static bool is_kept(const transcriber *self, int32_t object)
{
    return transcript_keeps(&self->decls->semaphores.items[object]);
}

static bool is_lock(const transcriber *self, int32_t object)
{
    return self->decls->semaphores.items[object].is_lock;
}

static noted_step *last_step(const transcriber *self, int32_t id)
{
    const noted_actor *actor = transcriber_actor(self, id);
    return &actor->steps.items[actor->steps.count - 1];
}

// A wait for a signal begins a round of a loop.
static noted_step *add_take(transcriber *self, const event *happened, int64_t limit)
{
    int32_t id = happened->actor;
    const declared_actor *actor = &transcriber_actor(self, id)->declared;
    if (limit && !actor->is_interrupt && !actor->period_ns && !actor->runs_once &&
        !is_lock(self, happened->object) && !self->notes[id].held.count &&
        !self->notes[id].sections)
        transcriber_end_pass(self, id);
    noted_step *take =
        transcriber_add(self, id, STEP_TAKE, happened->object, actor->is_interrupt ? 0 : limit);
    take->site = happened->step;
    return take;
}

static void note_block(transcriber *self, const event *happened)
{
    actor_notes *notes = &self->notes[happened->actor];
    if (!is_kept(self, happened->object) || happened->detail > WAIT_DATA) {
        transcriber_begin_wait(self, happened);
        return;
    }
    if (notes->pending == PENDING_TAKE)
        return; // it tried again
    int64_t limit = happened->value == TIME_NEVER ? STEP_FOREVER : LIMIT_UNKNOWN;
    if (TIME_IS_GIVEN(happened->value)) {
        int64_t tick_ns = self->decls->tick_ns;
        int64_t ticks = (happened->value - happened->t_ns + tick_ns - 1) / tick_ns;
        limit = int64_max(ticks - self->decls->kernel->extra_wait_ticks, 1);
    }
    add_take(self, happened, limit);
    notes->pending = PENDING_TAKE;
    notes->since_ns = happened->t_ns;
}

static void note_take(transcriber *self, const event *happened, bool has_limit)
{
    actor_notes *notes = &self->notes[happened->actor];
    if (notes->pending != PENDING_TAKE)
        add_take(self, happened, has_limit ? LIMIT_UNKNOWN : STEP_FOREVER);
    notes->pending = PENDING_NOTHING;
    if (is_lock(self, happened->object))
        ARRAY_PUSH(notes->held, happened->object);
}

static void note_failed_take(transcriber *self, const event *happened)
{
    actor_notes *notes = &self->notes[happened->actor];
    if (notes->pending != PENDING_TAKE)
        add_take(self, happened, 0);
    notes->pending = PENDING_NOTHING;
    last_step(self, happened->actor)->has_failed = is_lock(self, happened->object);
}

static void note_timeout(transcriber *self, const event *happened)
{
    const actor_notes *notes = &self->notes[happened->actor];
    if (notes->pending != PENDING_TAKE) {
        transcriber_end_wait(self, happened);
        return;
    }
    int64_t tick = transcriber_nearest_tick(self, happened->t_ns);
    last_step(self, happened->actor)->amount =
        int64_max(transcriber_ticks_to_wait(self, notes->since_ns, tick), 1);
}

static bool forget_hold(index_list *held, int32_t lock)
{
    size_t index = held->count;
    while (index > 0 && held->items[index - 1] != lock)
        index--;
    if (index == 0)
        return false;
    for (held->count--; index <= held->count; index++)
        held->items[index - 1] = held->items[index];
    return true;
}

static void note_give(transcriber *self, const event *happened)
{
    if (happened == self->priming_gives[happened->object])
        return;
    bool was_held = forget_hold(&self->notes[happened->actor].held, happened->object);
    // A board's recording may have missed the take.
    if (!was_held && happened->detail == RESULT_OK &&
        semaphore_kind_is_mutex(self->decls->semaphores.items[happened->object].kind))
        return;
    transcriber_add(self, happened->actor, STEP_GIVE, happened->object, 0);
}

static void note_use(transcriber *self, const event *happened)
{
    if (!is_kept(self, happened->object)) {
        if (self->notes[happened->actor].has_completed && happened->op <= USE_WAIT)
            transcriber_skip_wait(self, happened->actor);
    } else if (happened->op == USE_SEND && happened->detail == RESULT_OK) {
        transcriber_add(self, happened->actor, STEP_GIVE, happened->object, 0);
    } else if (happened->op == USE_RECEIVE && happened->detail == RESULT_OK) {
        note_take(self, happened, true);
    } else if (happened->op == USE_RECEIVE) {
        note_failed_take(self, happened);
    } else if (happened->op == USE_RESET) {
        transcriber_add(self, happened->actor, STEP_RESET, happened->object, 0);
    } else if (self->notes[happened->actor].pending == PENDING_TAKE) {
        self->notes[happened->actor].pending = PENDING_NOTHING;
    }
}

static void note_section(transcriber *self, const event *happened)
{
    event_kind kind = happened->kind;
    actor_notes *notes = &self->notes[happened->actor];
    bool enters = kind == EVENT_MASK || kind == EVENT_LOCK_SCHEDULER;
    if (!enters && !notes->sections)
        return;
    notes->sections += enters ? 1 : -1;
    step_kind section =
        kind == EVENT_MASK || kind == EVENT_UNMASK ? STEP_CRITICAL : STEP_LOCK_SCHEDULER;
    transcriber_add(self, happened->actor, section, NONE, 0)->marker =
        enters ? MARKER_NONE : MARKER_LEAVE;
}

static void note_call_on_task(transcriber *self, const event *happened, step_kind kind,
                              int64_t amount)
{
    int32_t caller = happened->other == NONE ? self->state.running : happened->other;
    if (caller != NONE && !self->decls->actors.items[caller].is_idle)
        transcriber_add(self, caller, kind, happened->actor, amount);
}

static void note_raise(transcriber *self, int32_t id)
{
    noted_actor *interrupt = transcriber_actor(self, id);
    int64_t grain_ns = self->part->grain_ns, at_ns = self->now_ns - self->part->zero_ns;
    ARRAY_PUSH(interrupt->raises_ns, (at_ns + grain_ns / 2) / grain_ns * grain_ns);
}

static void note_exit(transcriber *self, int32_t id)
{
    if (self->notes[id].pending == PENDING_WAKE)
        self->notes[id].pending = PENDING_NOTHING;
}

// A call that breaks a rule has no event of its own, but the rule may tell which it was.
static void note_fault(transcriber *self, const event *fault)
{
    static const struct {
        const char *rule;
        step_kind call;
    } calls[] = {{"foreign_give", STEP_GIVE}, {"delete_with_waiters", STEP_DELETE}};
    for (size_t index = 0; index < COUNT_OF(calls); index++)
        if (fault->object != NONE && is_kept(self, fault->object) &&
            strcmp(self->decls->fault_rule, calls[index].rule) == 0)
            transcriber_add(self, fault->actor, calls[index].call, fault->object, 0);
}

static void note_event(transcriber *self, const event *happened)
{
    int32_t id = happened->actor;
    switch (happened->kind) {
    case EVENT_TAKE:
        note_take(self, happened, happened->value);
        break;
    case EVENT_GIVE:
        note_give(self, happened);
        break;
    case EVENT_RESET:
        transcriber_add(self, id, STEP_RESET, happened->object, int64_max(happened->number, 0));
        break;
    case EVENT_DELETE:
        if (is_kept(self, happened->object) && self->decls->kernel->has_delete)
            transcriber_add(self, id, STEP_DELETE, happened->object, 0);
        break;
    case EVENT_RETURN:
        if (happened->op == OP_TAKE && happened->detail != RESULT_OK &&
            is_kept(self, happened->object))
            note_failed_take(self, happened);
        break;
    case EVENT_USE:
        note_use(self, happened);
        break;
    case EVENT_BLOCK:
        note_block(self, happened);
        break;
    case EVENT_TIMEOUT:
        note_timeout(self, happened);
        break;
    case EVENT_SLEEP:
        transcriber_begin_wait(self, happened);
        break;
    case EVENT_WAKE:
        transcriber_end_wait(self, happened);
        break;
    case EVENT_YIELD:
        transcriber_add(self, id, STEP_YIELD, NONE, 0);
        break;
    case EVENT_EXIT:
        note_exit(self, id);
        break;
    case EVENT_BASE:
        note_call_on_task(self, happened, STEP_SET_PRIORITY, happened->number);
        break;
    case EVENT_MASK:
    case EVENT_UNMASK:
    case EVENT_LOCK_SCHEDULER:
    case EVENT_UNLOCK_SCHEDULER:
        note_section(self, happened);
        break;
    case EVENT_SUSPEND:
        note_call_on_task(self, happened, STEP_SUSPEND, 0);
        break;
    case EVENT_RESUME:
        note_call_on_task(self, happened, STEP_RESUME, 0);
        break;
    case EVENT_KILL:
        note_call_on_task(self, happened, STEP_KILL, 0);
        break;
    case EVENT_COMPLETE:
        if (transcriber_actor(self, id)->declared.period_ns &&
            self->notes[id].pending != PENDING_WAKE)
            transcriber_end_pass(self, id);
        break;
    case EVENT_FAULT:
        note_fault(self, happened);
        break;
    case EVENT_RAISE:
    case EVENT_LOST:
        note_raise(self, id);
        break;
    default:
        break;
    }
}

static void pass_time(transcriber *self, int64_t to_ns)
{
    int32_t id = self->state.running;
    if (id != NONE && to_ns > self->now_ns) {
        self->notes[id].work_ns += to_ns - self->now_ns;
        self->notes[id].was_preempted = false;
    }
    self->now_ns = to_ns;
}

static void follow(transcriber *self, const event *happened)
{
    int32_t id = happened->actor, ran = self->state.running;
    pass_time(self, happened->t_ns);
    if (id != NONE && !self->decls->actors.items[id].is_idle)
        note_event(self, happened);
    if (id != NONE)
        self->notes[id].has_completed = happened->kind == EVENT_COMPLETE;
    bool was_in_handler = ran != NONE && self->state.actors.items[ran].is_in_handler;
    state_apply(&self->state, happened);
    if (happened->kind != EVENT_RUN)
        return;
    if (was_in_handler && (ran == id || !self->state.actors.items[ran].is_in_handler))
        transcriber_end_pass(self, ran);
    if (state_is_task(&self->state, ran) && self->state.actors.items[ran].status == STATUS_READY)
        self->notes[ran].was_preempted = true;
    if (id != NONE && !transcriber_actor(self, id)->rank)
        transcriber_actor(self, id)->rank = ++self->ranked;
}

transcript transcript_of(const episode *part, wait_style style)
{
    const excerpt *events = part->events;
    const declarations *decls = events->before.decls;
    transcriber self = {.out = {.part = part, .evens_work = style == WAITS_AS_PERIODS},
                        .part = part,
                        .decls = decls,
                        .style = style,
                        .priming_gives = episode_priming_gives(part),
                        .now_ns = part->from_ns,
                        .notes = memory_zeroed(decls->actors.count, sizeof(actor_notes))};
    size_t index = excerpt_count_before(events, part->from_ns);
    excerpt_state_after(events, index, &self.state);
    transcriber_open(&self);
    // A run's last instant has calls too.
    size_t last = excerpt_count_before(events, part->to_ns + (part->to_ns == events->last_ns));
    for (; index < last && events->events.items[index].kind != EVENT_END; index++)
        follow(&self, &events->events.items[index]);
    pass_time(&self, part->to_ns);
    transcriber_close(&self);
    for (size_t id = 0; id < decls->actors.count; id++)
        free(self.notes[id].held.items);
    free(self.notes);
    free((void *)self.priming_gives);
    state_free(&self.state);
    return self.out;
}

void transcript_free(transcript *self)
{
    for (size_t id = 0; id < self->actors.count; id++) {
        free(self->actors.items[id].steps.items);
        free(self->actors.items[id].raises_ns.items);
    }
    free(self->actors.items);
    free(self->semaphores.items);
    free(self->stood_in.items);
    free(self->unrecorded.items);
    declarations_free(&self->names);
}
