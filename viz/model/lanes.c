#include "viz/model/lanes.h"

#include "sim/analysis/describe_objects.h"
#include "viz/model/gap_tracks.h"
#include "viz/model/hang_tracks.h"

#include <stdlib.h>
#include <string.h>

enum {
    CHECKPOINT_EVENTS = 2048,
    CHECKPOINT_EVENTS_PER_LANE =
        8, // so that a large declarations' copies stay smaller than its events
};

typedef struct {
    int32_t changed_by; // the last event of this instant that touched it, or NONE
    int32_t queue;      // the semaphore in whose queue it stood at the last instant
    int32_t place;      // in `waiting`, or NONE
    bool has_acted;     // in this instant
    bool is_done;       // its job is complete, and it has not been woken or released since
    bool has_told[2];   // of blocking and of unbounded inversion, since it last ran
} lane_notes;

// Spans are drawn from the state at the end of each instant, and only for lanes that it touched.
typedef struct {
    timeline *line;
    run_state state;
    int32_t index; // of the event in hand
    lane_notes *notes;
    index_list changed; // lanes
    index_list waiting; // lanes of tasks that are ready or wait for a lock
} builder;

static int32_t lane_of_actor(const builder *self, int32_t actor)
{
    return actor == NONE ? NONE : self->line->actor_lanes.items[actor];
}

static int32_t lane_of_semaphore(const builder *self, int32_t semaphore)
{
    return semaphore == NONE ? NONE : self->line->semaphore_lanes.items[semaphore];
}

static void touch(builder *self, int32_t row)
{
    if (row == NONE)
        return;
    if (self->notes[row].changed_by == NONE)
        ARRAY_PUSH(self->changed, row);
    self->notes[row].changed_by = self->index;
}

static void add_finding(builder *self, finding_kind kind, int32_t row)
{
    ARRAY_PUSH(self->line->findings, (timeline_finding){kind, self->index, row, NULL});
}

// Makes the track say this from now on, or say nothing.
static void show(builder *self, int32_t row, int kind, bool holds, int32_t what, int32_t detail)
{
    track *shown = &self->line->lanes.items[row].tracks[kind];
    int32_t since = self->notes[row].changed_by;
    if (holds)
        track_begin(shown, self->state.now_ns, since == NONE ? self->index : since, what, detail);
    else if (shown->is_open)
        track_end(shown, self->state.now_ns);
}

static void mark(builder *self, int32_t row, track_kind kind, int32_t what, int32_t detail)
{
    if (row != NONE)
        track_mark(&self->line->lanes.items[row].tracks[kind], self->state.now_ns, self->index,
                   what, detail);
}

static void set_waiting(builder *self, int32_t row, bool is_waiting)
{
    lane_notes *notes = &self->notes[row];
    if (is_waiting && notes->place == NONE) {
        notes->place = (int32_t)self->waiting.count;
        ARRAY_PUSH(self->waiting, row);
    } else if (!is_waiting && notes->place != NONE) {
        int32_t moved = self->waiting.items[--self->waiting.count];
        self->waiting.items[notes->place] = moved;
        self->notes[moved].place = notes->place;
        notes->place = NONE;
        notes->has_told[0] = notes->has_told[1] = false;
        show(self, row, TRACK_BLOCKING, false, 0, 0);
        show(self, row, TRACK_UNBOUNDED, false, 0, 0);
    }
}

static bool is_held_up(const actor_state *task)
{
    return task->is_overdue && !task->is_suspended && task->status != STATUS_BLOCKED;
}

static void settle_task(builder *self, int32_t row, const actor_state *now)
{
    const declarations *decls = self->line->decls;
    lane *task = &self->line->lanes.items[row];
    bool is_alive = now->status != STATUS_ENDED && now->status != STATUS_UNSTARTED;
    bool is_blocked = now->status == STATUS_BLOCKED && now->wants != NONE;
    show(self, row, TRACK_BLOCKED, is_blocked && !now->is_deadlocked, now->wants, now->queued_at);
    show(self, row, TRACK_DEADLOCKED, is_blocked && now->is_deadlocked, now->wants, now->queued_at);
    show(self, row, TRACK_SLEEPING, now->status == STATUS_SLEEPING && !is_held_up(now),
         now->is_suspended, now->is_unknown);
    show(self, row, TRACK_BOOST, is_alive && now->priority != now->base, now->priority, now->base);
    show(self, row, TRACK_BASE, is_alive && now->base != decls->actors.items[task->actor].priority,
         now->base, 0);
    for (size_t depth = 0; depth < HOLD_DEPTHS; depth++) {
        bool holds = depth < now->held.count;
        show(self, row, TRACK_HOLD + (int)depth, holds, holds ? now->held.items[depth] : NONE, 0);
    }
    if (is_alive && urgency_of(decls, now->priority) > task->highest_urgency)
        task->highest_urgency = urgency_of(decls, now->priority);

    touch(self, lane_of_semaphore(self, self->notes[row].queue));
    self->notes[row].queue = is_blocked ? now->queued_at : NONE;
    touch(self, lane_of_semaphore(self, self->notes[row].queue));
    set_waiting(self, row,
                task->tracks[TRACK_READY].is_open ||
                    (is_blocked && decls->semaphores.items[now->wants].is_lock));
}

static void settle_actor(builder *self, int32_t row, int32_t actor)
{
    const actor_state *now = &self->state.actors.items[actor];
    bool runs = self->state.running == actor;
    bool was_running = self->line->lanes.items[row].tracks[TRACK_RUNNING].is_open;
    if (self->notes[row].has_acted && !runs && !was_running)
        mark(self, row, TRACK_RUNNING, NONE, 0);
    self->notes[row].has_acted = false;
    show(self, row, TRACK_RUNNING, runs, 0, 0);
    bool is_ready = now->status == STATUS_READY && !runs && !self->notes[row].is_done;
    show(self, row, TRACK_READY, is_ready || is_held_up(now), is_held_up(now), 0);
    show(self, row, TRACK_SECTION, now->masks || now->locks_scheduler, now->masks, 0);
    if (!self->line->decls->actors.items[actor].is_interrupt)
        settle_task(self, row, now);
}

// Where in `queues` these waiters are named: the same place as last time, if they are the same.
static int32_t name_waiters(timeline *line, const track *earlier, const index_list *waiters)
{
    size_t named = waiters->count < NAMED_WAITERS ? waiters->count : NAMED_WAITERS;
    if (earlier->spans.count) {
        const span *last = &earlier->spans.items[earlier->spans.count - 1];
        if ((size_t)last->detail == waiters->count &&
            memcmp(&line->queues.items[last->what], waiters->items, named * sizeof(int32_t)) == 0)
            return last->what;
    }
    for (size_t i = 0; i < named; i++)
        ARRAY_PUSH(line->queues, waiters->items[i]);
    return (int32_t)(line->queues.count - named);
}

static void settle_semaphore(builder *self, int32_t row, int32_t semaphore)
{
    const semaphore_state *now = &self->state.semaphores.items[semaphore];
    lane *shown = &self->line->lanes.items[row];
    bool is_held = !now->is_deleted && now->holds.count > 0;
    bool is_wanted = now->waiters.count > 0;
    show(self, row, TRACK_HOLDER, is_held, is_held ? now->holds.items[0].task : NONE,
         (int32_t)now->holds.count);
    show(self, row, TRACK_COUNT, !now->is_deleted && now->count > 0, now->count, 0);
    show(self, row, TRACK_WAITERS, is_wanted,
         is_wanted ? name_waiters(self->line, &shown->tracks[TRACK_WAITERS], &now->waiters) : NONE,
         (int32_t)now->waiters.count);
    show(self, row, TRACK_DELETED, now->is_deleted, 0, 0);
    if (now->count > shown->highest_count)
        shown->highest_count = now->count;
}

static void settle_inversion(builder *self, int32_t row)
{
    const declarations *decls = self->line->decls;
    const actor_state *actors = self->state.actors.items;
    const lane *task = &self->line->lanes.items[row];
    int32_t running = self->state.running;
    // Asking for a cause is slow, and most waiting tasks have a lower priority than the runner.
    wait_cause cause = {0};
    if (running != NONE &&
        urgency_of(decls, actors[running].base) < urgency_of(decls, actors[task->actor].base))
        cause = cause_of_wait(&self->state, task->actor);
    bool is_unbounded = cause.kind == CAUSE_UNBOUNDED;
    bool suffers = cause.is_inversion && !actors[task->actor].is_deadlocked;
    show(self, row, TRACK_BLOCKING, suffers && !is_unbounded, running, (int32_t)cause.kind);
    show(self, row, TRACK_UNBOUNDED, suffers && is_unbounded, running, (int32_t)cause.kind);
    if (suffers && !self->notes[row].has_told[is_unbounded]) {
        self->notes[row].has_told[is_unbounded] = true;
        add_finding(self, is_unbounded ? FINDING_UNBOUNDED_INVERSION : FINDING_BLOCKING, row);
    }
}

static void settle(builder *self, bool time_passes)
{
    // Tasks first, since they touch the queues that they join and leave.
    for (size_t i = 0; i < self->changed.count; i++) {
        int32_t actor = self->line->lanes.items[self->changed.items[i]].actor;
        if (actor != NONE && (size_t)actor < self->state.actors.count)
            settle_actor(self, self->changed.items[i], actor);
    }
    for (size_t i = 0; i < self->changed.count; i++) {
        int32_t row = self->changed.items[i];
        int32_t semaphore = self->line->lanes.items[row].semaphore;
        if (semaphore != NONE && (size_t)semaphore < self->state.semaphores.count)
            settle_semaphore(self, row, semaphore);
        self->notes[row].changed_by = NONE;
    }
    self->changed.count = 0;
    for (size_t i = 0; time_passes && i < self->waiting.count; i++)
        settle_inversion(self, self->waiting.items[i]);
}

static void mark_release(builder *self, int32_t row, const event *happened)
{
    track *tracks = self->line->lanes.items[row].tracks;
    int64_t deadline_ns = self->line->decls->actors.items[happened->actor].deadline_ns;
    mark(self, row, TRACK_RELEASE, NONE, 0);
    if (deadline_ns > 0)
        track_mark(&tracks[TRACK_DEADLINE], happened->t_ns + deadline_ns, self->index, NONE, 0);
}

static void withdraw_release(builder *self, int32_t row)
{
    track *tracks = self->line->lanes.items[row].tracks;
    tracks[TRACK_RELEASE].spans.count -= tracks[TRACK_RELEASE].spans.count > 0;
    tracks[TRACK_DEADLINE].spans.count -= tracks[TRACK_DEADLINE].spans.count > 0;
}

static void mark_deadlock(builder *self, int32_t row, const event *happened)
{
    const declared_deadlock *cycle = &self->line->decls->deadlocks.items[happened->number];
    for (size_t i = 0; i < cycle->count; i++) {
        touch(self, lane_of_actor(self, cycle->links[i].task));
        mark(self, lane_of_actor(self, cycle->links[i].task), TRACK_DEADLOCK, happened->number, 0);
    }
    add_finding(self, FINDING_DEADLOCK, row);
}

static void mark_call(builder *self, int32_t row, const event *happened)
{
    bool is_use = happened->kind == EVENT_USE;
    bool is_give = is_use ? use_is_give(happened) : happened->kind == EVENT_GIVE;
    kernel_result refusal = !is_give ? RESULT_BUSY : is_use ? RESULT_FULL : RESULT_NOT_OWNER;
    bool is_refused = happened->detail == refusal;
    bool is_plain = is_use ? happened->detail == RESULT_OK && (is_give || use_is_take(happened))
                           : happened->kind != EVENT_RETURN;
    if (!is_plain && !is_refused)
        return;
    mark(self, row,
         is_refused ? TRACK_REFUSED
         : is_give  ? TRACK_GIVE
                    : TRACK_TAKE,
         happened->object, 0);
    if (happened->actor == self->state.running)
        self->notes[row].has_acted = true;
    if (is_give && !is_use && happened->detail == RESULT_FULL) {
        int32_t lost_at = lane_of_semaphore(self, happened->object);
        mark(self, lost_at, TRACK_LOST, happened->actor, 0);
        add_finding(self, FINDING_LOST_GIVE, lost_at);
    }
}

static void mark_actor_event(builder *self, int32_t row, const event *happened)
{
    const declarations *decls = self->line->decls;
    int32_t other = lane_of_actor(
        self,
        happened->kind == EVENT_WAKE || happened->kind == EVENT_PRIORITY ? happened->other : NONE);
    switch (happened->kind) {
    case EVENT_RUN:
        self->notes[row].has_acted |= decls->actors.items[happened->actor].is_interrupt;
        break;
    case EVENT_TAKE:
    case EVENT_GIVE:
    case EVENT_USE:
    case EVENT_RETURN:
        if (happened->object != NONE)
            mark_call(self, row, happened);
        break;
    case EVENT_WAKE:
        if ((happened->object != NONE || happened->detail == WAKE_RESUMED) && other != row)
            mark(self, other, TRACK_WAKE_ARROW, happened->actor, happened->object);
        break;
    case EVENT_PRIORITY:
        if (happened->detail == PRIORITY_INHERIT && other != row)
            mark(self, other, TRACK_BOOST_ARROW, happened->actor, happened->object);
        break;
    case EVENT_RELEASE:
    case EVENT_RAISE:
        mark_release(self, row, happened);
        break;
    case EVENT_COMPLETE:
        mark(self, row, TRACK_COMPLETE, NONE, 0);
        break;
    case EVENT_WITHDRAW:
        withdraw_release(self, row);
        break;
    case EVENT_KILL:
        if (!happened->value)
            mark(self, row, TRACK_KILLED, happened->other, 0);
        break;
    case EVENT_MARK:
        mark(self, row, TRACK_NOTE, NONE, 0);
        break;
    case EVENT_LOST_UPDATE:
        mark(self, row, TRACK_LOST_UPDATE, NONE, 0);
        add_finding(self, FINDING_LOST_UPDATE, row);
        break;
    case EVENT_TIMEOUT:
        if (self->state.actors.items[happened->actor].purpose != WAIT_WORK) // a timer is due
            mark(self, row, TRACK_TIMEOUT, happened->object, 0);
        break;
    case EVENT_MISS:
    case EVENT_LOST:
        mark(self, row, happened->kind == EVENT_MISS ? TRACK_MISS : TRACK_LOST, NONE, 0);
        add_finding(self,
                    happened->kind == EVENT_MISS ? FINDING_DEADLINE_MISS : FINDING_LOST_INTERRUPT,
                    row);
        break;
    default:
        break;
    }
}

// A give by another task, a reset or a delete takes tokens from those who held them.
static void touch_holders(builder *self, const event *happened)
{
    bool takes_all = happened->kind == EVENT_RESET || happened->kind == EVENT_DELETE ||
                     happened->kind == EVENT_UPDATE || happened->kind == EVENT_UNKNOWN;
    if ((!takes_all && happened->kind != EVENT_GIVE) ||
        (size_t)happened->object >= self->state.semaphores.count)
        return;
    const semaphore_state *before = &self->state.semaphores.items[happened->object];
    for (size_t i = 0; i < before->holds.count && (takes_all || i == 0); i++)
        touch(self, lane_of_actor(self, before->holds.items[i].task));
}

// A switch ends handlers, and a task that leaves a deadlock frees the rest of its cycle.
static void touch_bystanders(builder *self, const event *happened)
{
    const run_state *before = &self->state;
    for (size_t row = 0; happened->kind == EVENT_GAP && row < self->line->lanes.count; row++)
        touch(self, (int32_t)row);
    if (happened->kind == EVENT_RUN) {
        touch(self, lane_of_actor(self, before->running));
        for (size_t i = 0; i < before->handlers.count; i++)
            touch(self, lane_of_actor(self, before->handlers.items[i]));
    }
    if ((size_t)happened->actor >= before->actors.count ||
        !before->actors.items[happened->actor].is_deadlocked)
        return;
    const declared_deadlock *cycle =
        &before->decls->deadlocks.items[before->actors.items[happened->actor].deadlock];
    for (size_t i = 0; i < cycle->count; i++)
        touch(self, lane_of_actor(self, cycle->links[i].task));
}

// A task that is preempted as its job ends is still ready, but has no work to wait with.
static void note_done(builder *self, int32_t row, const event *happened)
{
    if (happened->kind == EVENT_COMPLETE)
        self->notes[row].is_done = !state_has_job(&self->state.actors.items[happened->actor]);
    else if (happened->kind == EVENT_RELEASE || happened->kind == EVENT_WAKE ||
             happened->kind == EVENT_TIMEOUT)
        self->notes[row].is_done = false;
}

static void add_event(builder *self, const event *happened)
{
    int32_t row = lane_of_actor(self, happened->actor);
    if (happened->kind == EVENT_DEADLOCK && hang_is_told_late(happened)) {
        hang_tracks_mark(self->line, self->index);
        return;
    }
    touch(self, row);
    touch(self, lane_of_semaphore(self, happened->object));
    touch_holders(self, happened);
    touch_bystanders(self, happened);
    state_apply(&self->state, happened);

    if (happened->kind == EVENT_DEADLOCK) {
        mark_deadlock(self, row, happened);
    } else if (happened->kind == EVENT_FAULT) {
        mark(self, row, TRACK_FAULT, happened->object, 0);
        add_finding(self, FINDING_FAULT, row);
    } else if (happened->kind == EVENT_RESET) {
        mark(self, lane_of_semaphore(self, happened->object), TRACK_RESET, happened->actor, 0);
    } else if (row != NONE) {
        note_done(self, row, happened);
        mark_actor_event(self, row, happened);
    }
}

static void add_checkpoint(builder *self)
{
    checkpoint added = {.event = self->index};
    state_copy(&added.state, &self->state);
    ARRAY_PUSH(self->line->checkpoints, added);
}

// After a run in which nothing more can happen, spans stay open for timeline_prolong.
static void finish(timeline *line)
{
    end_reason reason = line->events.items[line->events.count - 1].detail;
    bool lasts = end_is_at_rest(reason);
    for (size_t row = 0; row < line->lanes.count; row++)
        for (int kind = 0; kind < TRACK_KINDS; kind++) {
            track *each = &line->lanes.items[row].tracks[kind];
            if (!lasts || kind == TRACK_RUNNING || kind == TRACK_BLOCKING ||
                kind == TRACK_UNBOUNDED)
                track_end(each, line->end_ns);
            if (each->spans.count)
                line->kinds |= UINT64_C(1) << kind;
        }
    timeline_prolong(line, line->end_ns);
}

static int by_event(const void *a, const void *b)
{
    const timeline_finding *one = a, *other = b;
    if (one->event != other->event)
        return one->event - other->event;
    return one->lane != other->lane ? one->lane - other->lane : (int)one->kind - (int)other->kind;
}

// One at the same instant as a tracked one is no further stop for the cursor.
static void share_stop(const timeline *line, size_t tracked, timeline_finding *added)
{
    int64_t t_ns = line->events.items[added->event].t_ns;
    for (size_t i = 0; i < tracked && line->findings.items[i].event <= added->event; i++) {
        const timeline_finding *other = &line->findings.items[i];
        if (line->events.items[other->event].t_ns == t_ns) {
            added->event = other->event;
            added->lane = other->lane;
            return;
        }
    }
}

// Errors and warnings of the kinds that have no track are shown where they first happen.
static void add_untracked(timeline *line)
{
    bool is_tracked[FINDING_KIND_COUNT] = {0};
    size_t tracked = line->findings.count;
    for (size_t i = 0; i < tracked; i++)
        is_tracked[line->findings.items[i].kind] = true;
    const finding_list *findings = findings_of(line->figures);
    for (size_t i = 0; i < findings_count(findings); i++) {
        const finding *found = findings_at(findings, i);
        int32_t at = timeline_event_at(line, found->t_ns);
        if (is_tracked[found->kind] || found->severity == SEVERITY_NOTE || at == NONE ||
            found->t_ns > line->end_ns)
            continue;
        int32_t actor = found->victim != NONE ? found->victim : found->actor;
        timeline_finding added = {found->kind, at,
                                  actor == NONE ? NONE : line->actor_lanes.items[actor], found};
        share_stop(line, tracked, &added);
        ARRAY_PUSH(line->findings, added);
    }
    if (line->findings.count > 1)
        qsort(line->findings.items, line->findings.count, sizeof(timeline_finding), by_event);
}

void lanes_build(timeline *line)
{
    builder self = {.line = line,
                    .notes = memory_zeroed(line->lanes.count + 1, sizeof(lane_notes))};
    state_copy(&self.state, &line->checkpoints.items[0].state);
    self.state.now_ns = line->begin_ns;
    for (size_t row = 0; row < line->lanes.count; row++) {
        self.notes[row] = (lane_notes){.changed_by = NONE, .queue = NONE, .place = NONE};
        touch(&self, (int32_t)row);
    }
    size_t spacing = CHECKPOINT_EVENTS + CHECKPOINT_EVENTS_PER_LANE * line->lanes.count;
    for (size_t i = 0, next = spacing; i < line->events.count; i++) {
        if (line->events.items[i].t_ns > self.state.now_ns)
            settle(&self, true);
        self.index = (int32_t)i;
        if (i == next) {
            add_checkpoint(&self);
            next += spacing;
        }
        add_event(&self, &line->events.items[i]);
    }
    settle(&self, false);
    hang_tracks_add(line);
    gap_tracks_add(line);
    finish(line);
    add_untracked(line);
    state_free(&self.state);
    free(self.notes);
    free(self.changed.items);
    free(self.waiting.items);
}
