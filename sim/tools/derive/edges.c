// An episode begins and ends in the middle of things. This puts the tasks in place for its start,
// and gives each an ending.
#include "sim/support/numbers.h"
#include "sim/tools/derive/transcriber.h"

#include <stdlib.h>

enum {
    MOST_INFERRED_LIMIT = 32
};

// A board lists no counts, but a call may show what the count was.
static void find_counts(transcriber *self)
{
    const excerpt *events = self->part->events;
    size_t first = excerpt_count_before(events, self->part->from_ns);
    for (size_t index = excerpt_count_before(events, self->part->to_ns); index-- > first;) {
        const event *call = &events->events.items[index];
        if (call->kind != EVENT_TAKE && call->kind != EVENT_GIVE && call->kind != EVENT_BLOCK)
            continue;
        declared_semaphore *semaphore = &self->out.semaphores.items[call->object].declared;
        int64_t count = call->kind == EVENT_BLOCK  ? 0
                        : call->kind == EVENT_TAKE ? int64_max(call->number, 0) + 1
                                                   : call->number - (call->detail == RESULT_OK);
        if (!semaphore->is_lock)
            semaphore->initial = (int32_t)int64_clamp(count, 0, semaphore->limit);
    }
}

// Whether the episode's calls on a signal could happen with that limit.
static bool fits_limit(const transcriber *self, int32_t signal, int32_t limit)
{
    const excerpt *events = self->part->events;
    size_t last = excerpt_count_before(events, self->part->to_ns);
    int32_t count = int_min(self->out.semaphores.items[signal].declared.initial, limit);
    for (size_t index = excerpt_count_before(events, self->part->from_ns); index < last; index++) {
        const event *call = &events->events.items[index];
        if (call->object != signal)
            continue;
        if ((call->kind == EVENT_BLOCK && count > 0) || (call->kind == EVENT_TAKE && count-- == 0))
            return false;
        if (call->kind == EVENT_GIVE && count < limit)
            count++;
    }
    return true;
}

// Where lost gives look like good ones, a wait in spite of them shows that there is a limit.
static void find_limit(transcriber *self, int32_t signal)
{
    noted_semaphore *noted = &self->out.semaphores.items[signal];
    if (noted->declared.kind != SEMAPHORE_COUNTING || noted->declared.is_lock ||
        fits_limit(self, signal, noted->declared.limit))
        return;
    for (int32_t limit = int_max(noted->declared.initial, 1); limit <= MOST_INFERRED_LIMIT;
         limit++) {
        if (fits_limit(self, signal, limit)) {
            noted->declared.limit = limit;
            noted->comment = "its limit is inferred: more was given than could be taken";
            return;
        }
    }
}

static void open_semaphore(transcriber *self, size_t id)
{
    noted_semaphore noted = {.declared = self->decls->semaphores.items[id]};
    declared_semaphore *declared = &noted.declared;
    if (semaphore_kind_is_object(declared->kind)) {
        declared->kind = SEMAPHORE_COUNTING;
        noted.comment = "a queue in the trace; each token stands for an item";
    } else if (declared->is_inferred) {
        noted.comment = "its kind is inferred";
    }
    declared->limit = declared->limit > 0 ? declared->limit : INT32_MAX;
    if (id < self->state.semaphores.count) {
        const semaphore_state *now = &self->state.semaphores.items[id];
        declared->initial = now->count + (int32_t)now->holds.count;
    }
    declared->initial += self->priming_gives[id] != NULL;
    declared->initial = (int32_t)int64_clamp(declared->initial, 0, declared->limit);
    ARRAY_PUSH(self->out.semaphores, noted);
}

// A board records no call that suspends or resumes, but only the wait.
static bool is_stopped(const actor_state *task)
{
    return task->is_suspended && task->stopped_by != NONE;
}

static void take_held_locks(transcriber *self, int32_t id, const actor_state *task)
{
    for (size_t index = 0; index < task->held.count; index++) {
        int32_t lock = task->held.items[index];
        const semaphore_state *held = &self->state.semaphores.items[lock];
        for (int depth = held->is_mutex ? int_max(held->depth, 1) : 1; depth > 0; depth--) {
            transcriber_add(self, id, STEP_TAKE, lock, STEP_FOREVER);
            ARRAY_PUSH(self->notes[id].held, lock);
        }
    }
}

// Those that hold locks or wait for signals start early, to do so by the episode's start.
static void open_task(transcriber *self, int32_t id, const actor_state *task)
{
    const episode *part = self->part;
    noted_actor *noted = transcriber_actor(self, id);
    actor_notes *notes = &self->notes[id];
    int64_t first_tick = transcriber_nearest_tick(self, part->from_ns);
    bool takes = task->status == STATUS_BLOCKED && task->purpose <= WAIT_DATA &&
                 transcript_keeps(&self->decls->semaphores.items[task->wants]);
    bool is_active = task->status == STATUS_READY || state_waits_for_lock(&self->state, task);
    noted->declared.priority = task->base;
    if (state_has_job(task) || task->held.count)
        noted->declared.period_ns = 0; // its first job would be out of step
    notes->is_timed = task->until_ns != TIME_NEVER;
    notes->is_unrecorded = task->is_unknown;
    notes->since_ns = part->zero_ns;
    take_held_locks(self, id, task);
    if (is_active && task->held.count) {
        transcriber_add(self, id, STEP_SLEEP, NONE,
                        transcriber_ticks_to_wait(self, part->zero_ns, first_tick));
    } else if (is_active) {
        noted->start_tick = first_tick;
        noted->is_used = true;
    }
    if (is_active)
        notes->since_ns = part->from_ns;
    notes->pending = is_active ? PENDING_NOTHING : task->held.count ? PENDING_WAKE : PENDING_START;
    if (task->status == STATUS_ENDED && task->held.count) {
        notes->pending = PENDING_NOTHING;
    } else if (takes) {
        transcriber_add(self, id, STEP_TAKE, task->wants,
                        notes->is_timed ? LIMIT_UNKNOWN : STEP_FOREVER);
        notes->pending = PENDING_TAKE;
    } else if (is_stopped(task)) {
        transcriber_add(self, id, STEP_SUSPEND, id, 0);
        notes->pending = PENDING_NOTHING;
    }
}

void transcriber_open(transcriber *self)
{
    const declarations *decls = self->decls;
    for (size_t id = 0; id < decls->semaphores.count; id++)
        open_semaphore(self, id);
    if (decls->recording.recorder)
        find_counts(self);
    for (int32_t id = 0; (size_t)id < decls->semaphores.count; id++)
        if (recording_lacks(&decls->recording, UNRECORDED_GIVE_RESULTS))
            find_limit(self, id);
    for (size_t id = 0; id < decls->actors.count; id++) {
        const declared_actor *declared = &decls->actors.items[id];
        noted_actor noted = {.declared = *declared};
        if (declared->is_inferred && !declared->is_interrupt)
            noted.comment = "its priority is inferred";
        ARRAY_PUSH(self->out.actors, noted);
        self->notes[id] =
            (actor_notes){.pending = declared->is_interrupt ? PENDING_NOTHING : PENDING_START,
                          .signal = NONE,
                          .alarm = NONE};
    }
    if (self->style == WAITS_AS_PERIODS)
        transcriber_find_periods(self);
    for (int32_t id = 0; (size_t)id < self->state.actors.count; id++) {
        const actor_state *actor = &self->state.actors.items[id];
        if (!actor->is_interrupt && !decls->actors.items[id].is_idle)
            open_task(self, id, actor);
        else if (actor->is_interrupt && actor->status == STATUS_READY)
            ARRAY_PUSH(transcriber_actor(self, id)->raises_ns,
                       self->part->from_ns - self->part->zero_ns);
    }
    if (self->state.current != NONE)
        transcriber_actor(self, self->state.current)->rank = ++self->ranked;
}

// A take that did not have to wait shows no time limit. Another from the same place may.
static void fill_limits(noted_actor *actor, size_t semaphores)
{
    const noted_step **known = memory_zeroed(semaphores, sizeof(const noted_step *));
    for (int round = 0; round < 2; round++) {
        for (size_t index = 0; index < actor->steps.count; index++) {
            noted_step *take = &actor->steps.items[index];
            if (take->kind != STEP_TAKE)
                continue;
            const noted_step *like = known[take->target];
            if (take->amount != LIMIT_UNKNOWN)
                known[take->target] = take;
            else if (like && (like->site == take->site || take->site == NONE) &&
                     (like->amount || take->site != NONE))
                take->amount = like->amount;
            else if (round == 1)
                take->amount = STEP_FOREVER;
        }
    }
    free((void *)known);
}

static bool begins_like(const noted_step *pass, const noted_step *begun, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        bool sleeps_as_long = begun[index].is_open && begun[index].kind == STEP_SLEEP &&
                              pass[index].kind == STEP_SLEEP &&
                              pass[index].amount >= begun[index].amount;
        if (!sleeps_as_long && !noted_steps_agree(&pass[index], &begun[index]))
            return false;
    }
    return true;
}

// Ends the last pass as the one before it ended, if it began in the same way.
static bool finish_like_previous(transcriber *self, int32_t id)
{
    noted_actor *actor = transcriber_actor(self, id);
    actor_notes *notes = &self->notes[id];
    size_t own = notes->pass_first, first = own, count = actor->steps.count - own;
    if (own == 0)
        return false;
    for (first--; first > 0 && actor->steps.items[first - 1].marker != MARKER_PASS_END;)
        first--;
    if (first + count >= own ||
        !begins_like(&actor->steps.items[first], &actor->steps.items[own], count))
        return false;
    if (count)
        actor->steps.items[own + count - 1].amount = actor->steps.items[first + count - 1].amount;
    int64_t grain_ns = self->part->grain_ns;
    int64_t done_ns = (notes->work_ns + grain_ns) / grain_ns * grain_ns;
    for (size_t index = first + count; index < own; index++) {
        noted_step copy = actor->steps.items[index];
        if (index == first + count && notes->work_ns > copy.work_ns + grain_ns / 2)
            copy.work_ns = done_ns;
        ARRAY_PUSH(actor->steps, copy);
    }
    return true;
}

static void add_open_wait(transcriber *self, int32_t id)
{
    const actor_notes *notes = &self->notes[id];
    int64_t past_end = transcriber_nearest_tick(self, self->part->to_ns) + 1;
    int64_t until_ns = self->state.actors.items[id].until_ns;
    if (notes->is_unrecorded && notes->held.count && !notes->is_timed)
        ARRAY_PUSH(self->out.unrecorded, id);
    if (TIME_IS_GIVEN(until_ns))
        past_end = int64_max(transcriber_nearest_tick(self, until_ns), past_end - 1);
    int64_t ticks = int64_max(transcriber_ticks_to_wait(self, notes->since_ns, past_end), 1);
    if (notes->is_timed)
        transcriber_add(self, id, STEP_SLEEP, NONE, ticks)->is_open = true;
    else
        transcriber_add(self, id, STEP_SUSPEND, id, 0)->is_open = true;
}

// In a deadlock through a signal, the others wait for what this task has yet to do.
static void assume_awaited_calls(transcriber *self, int32_t id)
{
    const episode_subject *subject = self->part->subject;
    for (size_t index = 0; index < subject->cycle.count; index++) {
        const deadlock_link *link = &subject->cycle.items[index];
        if (link->holder != id)
            continue;
        if (link->lock == NONE)
            transcriber_add(self, id, STEP_RESUME, link->task, 0)->is_assumed = true;
        else if (!self->decls->semaphores.items[link->lock].is_lock &&
                 transcript_keeps(&self->decls->semaphores.items[link->lock]))
            transcriber_add(self, id, STEP_GIVE, link->lock, 0)->is_assumed = true;
    }
}

// What the task would do next is not known. It is taken to give its locks back.
static void assume_ending(transcriber *self, int32_t id)
{
    noted_actor *task = transcriber_actor(self, id);
    actor_notes *notes = &self->notes[id];
    const actor_state *now = &self->state.actors.items[id];
    bool is_held_up = now->status == STATUS_READY || now->is_killed || is_stopped(now);
    bool exits = episode_ends_by_exit(self->part) && id == self->state.running;
    if (is_held_up && state_has_job(now) && !exits)
        notes->work_ns += self->decls->tick_ns; // so that it is not done too soon
    assume_awaited_calls(self, id);
    if (notes->pending == PENDING_TAKE) {
        int32_t wanted = task->steps.items[task->steps.count - 1].target;
        if (self->out.semaphores.items[wanted].declared.is_lock)
            ARRAY_PUSH(notes->held, wanted);
    }
    while (notes->held.count)
        transcriber_add(self, id, STEP_GIVE, notes->held.items[--notes->held.count], 0)
            ->is_assumed = true;
}

// Whether the task's last pass has a wait, without which it could not be a round of a loop.
static bool last_pass_waits(const transcriber *self, int32_t id)
{
    const noted_actor *task = transcriber_actor(self, id);
    for (size_t index = self->notes[id].pass_first; index < task->steps.count; index++) {
        const noted_step *call = &task->steps.items[index];
        if (call->is_open || (call->kind == STEP_TAKE && call->amount &&
                              !self->out.semaphores.items[call->target].declared.is_lock))
            return true;
    }
    return false;
}

static bool is_involved(const transcriber *self, int32_t id)
{
    const index_list *involved = &self->part->subject->involved;
    for (size_t index = 0; index < involved->count; index++)
        if (involved->items[index] == id)
            return true;
    return false;
}

static void close_task(transcriber *self, int32_t id)
{
    noted_actor *task = transcriber_actor(self, id);
    actor_notes *notes = &self->notes[id];
    const actor_state *now = &self->state.actors.items[id];
    bool is_alone = notes->pass_first == 0 && !task->declared.period_ns;
    bool has_ended = now->status == STATUS_ENDED && !now->is_killed;
    if (notes->pending == PENDING_START && task->is_used)
        task->start_tick = transcriber_nearest_tick(self, self->part->to_ns) + 1;
    if (notes->pending == PENDING_WAKE && (!is_alone || notes->held.count))
        add_open_wait(self, id);
    fill_limits(task, self->out.semaphores.count);
    if (notes->pending == PENDING_RELEASE || (task->declared.period_ns && !state_has_job(now)))
        return;
    // A give that is a job's last step ends it at once, and this job went on after its give.
    if (is_alone && notes->was_preempted && !task->declared.runs_once)
        notes->work_ns = int64_max(notes->work_ns, self->part->grain_ns);
    if (has_ended && !is_alone)
        transcriber_add(self, id, STEP_KILL, id, 0);
    bool exits = episode_ends_by_exit(self->part) && id == self->state.running;
    if (!has_ended && !exits && finish_like_previous(self, id))
        return;
    if (!has_ended)
        assume_ending(self, id);
    if (!has_ended && !is_alone && !task->declared.period_ns && !last_pass_waits(self, id))
        transcriber_add(self, id, STEP_SUSPEND, id, 0)->is_open = true;
    transcriber_end_pass(self, id);
}

// A task that only waited for a signal throughout adds nothing.
static bool only_waited(const transcriber *self, int32_t id)
{
    const noted_actor *task = transcriber_actor(self, id);
    const actor_state *now = &self->state.actors.items[id];
    return !task->rank && !self->notes[id].is_target && self->notes[id].pending == PENDING_TAKE &&
           !now->held.count && !state_waits_for_lock(&self->state, now) && !is_involved(self, id);
}

static void close_interrupt(transcriber *self, int32_t id)
{
    noted_actor *interrupt = transcriber_actor(self, id);
    if (self->state.actors.items[id].is_in_handler && !finish_like_previous(self, id))
        transcriber_end_pass(self, id);
    fill_limits(interrupt, self->out.semaphores.count);
    interrupt->is_used = false;
    for (size_t index = 0; index < interrupt->steps.count; index++) {
        const noted_step *done = &interrupt->steps.items[index];
        interrupt->is_used |= done->work_ns || done->marker != MARKER_PASS_END;
    }
    interrupt->is_used &= interrupt->raises_ns.count > 0;
}

void transcriber_close(transcriber *self)
{
    for (int32_t id = 0; (size_t)id < self->state.actors.count; id++) {
        if (self->state.actors.items[id].is_interrupt)
            close_interrupt(self, id);
        else if (self->decls->actors.items[id].is_idle || only_waited(self, id))
            transcriber_actor(self, id)->is_used = false;
        else if (transcriber_actor(self, id)->is_used)
            close_task(self, id);
    }
}
