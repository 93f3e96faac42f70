#include "sim/tools/derive/match.h"

#include "sim/support/numbers.h"
#include "sim/tools/derive/transcript.h"

#include <stdlib.h>

enum {
    TOLERANCE_PERCENT = 5
};

typedef struct {
    int64_t t_ns;   // in the trace's time
    int32_t object; // in the trace
    bool is_give, has_failed;
} seen_call;

typedef struct {
    task_figures worst;
    int64_t inversion_ns; // of the job in progress
    ARRAY(seen_call) calls;
} actor_tally;

// Either run is measured by this, so that the two are cut and counted alike.
typedef struct {
    const declarations *traced;
    int64_t from_ns, to_ns, now_ns, shift_ns; // the last turns its times into the trace's
    run_state state;
    actor_tally *actors;         // indexed as its own declarations
    int32_t *objects;            // the trace's index of each, or NONE
    const event **priming_gives; // of the trace, which the scenario leaves out
    bool has_error;
} tally;

static void note_response(tally *self, int32_t task, int64_t end_ns)
{
    actor_tally *own = &self->actors[task];
    int64_t release_ns = int64_max(self->state.actors.items[task].release_ns, self->from_ns);
    own->worst.response_ns = int64_max(own->worst.response_ns, end_ns - release_ns);
    own->inversion_ns = 0;
}

static void pass_time(tally *self, int64_t to_ns)
{
    int64_t length_ns = to_ns - self->now_ns;
    self->now_ns = to_ns;
    if (length_ns <= 0 || self->state.running == NONE)
        return;
    self->actors[self->state.running].worst.cpu_ns += length_ns;
    for (int32_t task = 0; (size_t)task < self->state.actors.count; task++) {
        actor_tally *own = &self->actors[task];
        if (!state_is_task(&self->state, task) || !cause_of_wait(&self->state, task).is_inversion)
            continue;
        own->inversion_ns += length_ns;
        own->worst.inversion_ns = int64_max(own->worst.inversion_ns, own->inversion_ns);
    }
}

static void note_call(tally *self, const event *happened)
{
    event_kind kind = happened->kind;
    bool is_use = kind == EVENT_USE, has_failed = happened->detail != RESULT_OK;
    bool is_give = kind == EVENT_GIVE || (is_use && happened->op == USE_SEND && !has_failed);
    bool is_take = kind == EVENT_TAKE || (is_use && happened->op == USE_RECEIVE) ||
                   (kind == EVENT_RETURN && happened->op == OP_TAKE && has_failed);
    if ((!is_give && !is_take) || self->objects[happened->object] == NONE)
        return;
    if (happened == self->priming_gives[self->objects[happened->object]])
        return;
    if (is_give && happened->detail == RESULT_FULL &&
        recording_lacks(&self->traced->recording, UNRECORDED_GIVE_RESULTS))
        has_failed = false;
    ARRAY_PUSH(self->actors[happened->actor].calls,
               (seen_call){happened->t_ns + self->shift_ns, self->objects[happened->object],
                           is_give, has_failed && kind != EVENT_TAKE});
}

static void count_events(tally *self, const excerpt *events)
{
    size_t index = excerpt_count_before(events, self->from_ns);
    excerpt_state_after(events, index, &self->state);
    for (size_t last = excerpt_count_before(events, self->to_ns + 1); index < last; index++) {
        const event *happened = &events->events.items[index];
        pass_time(self, happened->t_ns);
        if (happened->kind == EVENT_COMPLETE)
            note_response(self, happened->actor, happened->t_ns);
        note_call(self, happened);
        state_apply(&self->state, happened);
    }
    pass_time(self, self->to_ns);
    for (int32_t task = 0; (size_t)task < self->state.actors.count; task++)
        if (state_has_job(&self->state.actors.items[task]) &&
            self->state.actors.items[task].status != STATUS_ENDED)
            note_response(self, task, self->to_ns);
    // A deadlock may be concluded long after it formed.
    for (index = 0; index < events->events.count; index++)
        self->has_error |= events->events.items[index].kind == EVENT_DEADLOCK ||
                           events->events.items[index].kind == EVENT_FAULT;
}

static tally tally_of(const episode *part, const excerpt *events, int64_t shift_ns)
{
    const declarations *decls = events->before.decls, *traced = part->events->before.decls;
    tally self = {.traced = traced,
                  .from_ns = part->from_ns - shift_ns,
                  .now_ns = part->from_ns - shift_ns,
                  .to_ns = part->to_ns - shift_ns,
                  .shift_ns = shift_ns,
                  .priming_gives = episode_priming_gives(part),
                  .actors = memory_zeroed(decls->actors.count, sizeof(actor_tally)),
                  .objects = memory_zeroed(decls->semaphores.count, sizeof(int32_t))};
    for (int32_t id = 0; (size_t)id < decls->semaphores.count; id++) {
        int32_t same = declarations_find_semaphore(traced, name_of_semaphore(decls, id));
        self.objects[id] =
            same != NONE && transcript_keeps(&traced->semaphores.items[same]) ? same : NONE;
    }
    count_events(&self, events);
    return self;
}

static void tally_free(tally *self)
{
    for (size_t id = 0; id < self->state.decls->actors.count; id++)
        free(self->actors[id].calls.items);
    free(self->actors);
    free(self->objects);
    free((void *)self->priming_gives);
    state_free(&self->state);
}

static bool is_same_call(const seen_call *one, const seen_call *other)
{
    return one->object == other->object && one->is_give == other->is_give &&
           one->has_failed == other->has_failed;
}

// Those from `first` on, but for any so near the end that the other run may just not have got
// there.
static int64_t count_rest(match *self, const episode *part, const actor_tally *own, size_t first)
{
    int64_t count = 0;
    for (size_t index = first; index < own->calls.count; index++) {
        int64_t t_ns = own->calls.items[index].t_ns;
        if (t_ns >= part->to_ns - part->noise_ns)
            break;
        self->first_unlike_ns = int64_min(self->first_unlike_ns, t_ns);
        count++;
    }
    return count;
}

static void compare_calls(match *self, const episode *part, const actor_tally *traced,
                          const actor_tally *modelled)
{
    size_t same = 0;
    for (; same < traced->calls.count && same < modelled->calls.count; same++) {
        const seen_call *one = &traced->calls.items[same], *other = &modelled->calls.items[same];
        if (!is_same_call(one, other))
            break;
        self->worst_shift_ns = int64_max(self->worst_shift_ns, llabs(one->t_ns - other->t_ns));
    }
    int64_t missing = count_rest(self, part, traced, same);
    self->same_calls += (int64_t)same;
    self->calls += (int64_t)same + missing;
    self->extra_calls += int64_max(count_rest(self, part, modelled, same) - missing, 0);
}

static bool is_near(const episode *part, int64_t traced_ns, int64_t modelled_ns)
{
    return llabs(traced_ns - modelled_ns) <= traced_ns / 100 * TOLERANCE_PERCENT + part->noise_ns;
}

static void compare_task(match *self, const episode *part, task_match row)
{
    if (!row.traced.response_ns && !row.traced.cpu_ns && !row.modelled.response_ns)
        return;
    row.is_close = is_near(part, row.traced.response_ns, row.modelled.response_ns) &&
                   is_near(part, row.traced.inversion_ns, row.modelled.inversion_ns) &&
                   is_near(part, row.traced.cpu_ns, row.modelled.cpu_ns);
    self->faults += !row.is_close;
    ARRAY_PUSH(self->tasks, row);
}

static bool has_finding(const episode *part, const measures *figures)
{
    const episode_subject *subject = part->subject;
    const finding_list *findings = findings_of(figures);
    int32_t task = subject->task;
    if (task != NONE)
        task = declarations_find_actor(figures->state.decls,
                                       name_of_actor(part->events->before.decls, task));
    // The steps make certain what events could not.
    if (subject->kind == FINDING_PROBABLY_STUCK || subject->kind == FINDING_STUCK)
        return findings_find(findings, FINDING_STUCK, task) ||
               findings_find(findings, FINDING_DEADLOCK, task);
    return findings_find(findings, subject->kind, task);
}

match match_of(const episode *part, const excerpt *run, const measures *figures)
{
    static const actor_tally absent;
    const declarations *decls = part->events->before.decls;
    tally traced = tally_of(part, part->events, 0), modelled = tally_of(part, run, part->zero_ns);
    match self = {.first_unlike_ns = TIME_NEVER};
    index_list order = actors_by_priority(decls);
    for (size_t index = 0; index < order.count; index++) {
        int32_t id = order.items[index];
        const declared_actor *actor = &decls->actors.items[id];
        int32_t same = declarations_find_actor(run->before.decls, actor->name);
        const actor_tally *other = same == NONE ? &absent : &modelled.actors[same];
        compare_calls(&self, part, &traced.actors[id], other);
        if (!actor->is_interrupt && !actor->is_idle)
            compare_task(&self, part,
                         (task_match){id, traced.actors[id].worst, other->worst, true});
    }
    self.has_finding = !part->subject->has_finding || has_finding(part, figures);
    self.adds_error =
        modelled.has_error && !traced.has_error &&
        !(part->subject->has_finding && part->subject->kind == FINDING_PROBABLY_STUCK);
    self.faults += run->is_full + !self.has_finding + self.adds_error +
                   (self.first_unlike_ns != TIME_NEVER) +
                   (self.worst_shift_ns >
                    (part->to_ns - part->from_ns) / 100 * TOLERANCE_PERCENT + part->noise_ns);
    free(order.items);
    tally_free(&traced);
    tally_free(&modelled);
    return self;
}

void match_free(match *self)
{
    free(self->tasks.items);
}
