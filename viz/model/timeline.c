#include "viz/model/timeline.h"

#include "sim/cli/progress.h"
#include "sim/support/numbers.h"
#include "viz/model/lanes.h"

#include <stdlib.h>

typedef struct {
    timeline *line;
    size_t most_events;
    progress shown;
} keeper;

static void keep_step(void *context, int32_t actor, int32_t at_step, int64_t now_ns)
{
    const keeper *self = context;
    timeline *line = self->line;
    if (now_ns < line->begin_ns)
        step_trails_forget(&line->steps, actor);
    if (line->steps.count >= 2 * self->most_events)
        line->steps_known_ns = int64_min(line->steps_known_ns, now_ns);
    else if (!line->is_cut)
        step_trails_add(&line->steps, actor,
                        (step_visit){now_ns, (int32_t)line->events.count, at_step});
}

// A C program tells of its lines only in its events.
static void keep_call(keeper *self, const event *happened)
{
    int32_t caller = step_trails_caller(happened);
    if (self->line->decls->cpu_hz && caller != NONE)
        keep_step(self, caller, happened->step, happened->t_ns);
}

static void keep_event(void *context, const declarations *decls, const event *happened)
{
    keeper *self = context;
    timeline *line = self->line;
    run_state *first = &line->checkpoints.items[0].state;
    if (!line->decls) {
        line->decls = decls;
        state_reset(first, decls);
    }
    if (line->is_cut)
        return;
    if (happened->kind != EVENT_END && happened->t_ns < line->begin_ns) {
        state_apply(first, happened);
        keep_call(self, happened);
        return;
    }
    // A cut run gets an end of its own, so that every timeline has one.
    event kept = *happened;
    line->is_cut = happened->kind != EVENT_END && line->events.count + 1 >= self->most_events;
    if (line->is_cut) {
        kept = event_make(EVENT_END, happened->t_ns, NONE, NONE);
        kept.detail = END_CUT_SHORT;
    }
    ARRAY_PUSH(line->events, kept);
    keep_call(self, happened);
}

static bool has_enough(void *context, int64_t now_ns)
{
    keeper *self = context;
    if (progress_is_due(&self->shown))
        progress_show_time(&self->shown, now_ns, TIME_NEVER);
    return self->line->is_cut || progress_is_interrupted();
}

static void order_lanes(timeline *line)
{
    const declarations *decls = line->decls;
    int32_t *order = actors_by_priority(decls).items;
    ARRAY_RESIZE(line->actor_lanes, decls->actors.count);
    for (size_t i = 0; i < decls->actors.count; i++) {
        line->actor_lanes.items[order[i]] = (int32_t)i;
        int32_t urgency = urgency_of(decls, decls->actors.items[order[i]].priority);
        ARRAY_PUSH(line->lanes,
                   (lane){.actor = order[i], .semaphore = NONE, .highest_urgency = urgency});
    }
    free(order);
    for (size_t i = 0; i < decls->semaphores.count; i++) {
        ARRAY_PUSH(line->semaphore_lanes, (int32_t)line->lanes.count);
        ARRAY_PUSH(line->lanes, (lane){.actor = NONE, .semaphore = (int32_t)i});
    }
    for (int32_t i = 0; (size_t)i < line->lanes.count; i++)
        ARRAY_PUSH(line->order, i);
}

static void list_jobs(timeline *line)
{
    const event *events = line->events.items;
    int32_t last = (int32_t)line->events.count - 1;
    for (int32_t i = 0; i < last; i++)
        if (events[i].actor != NONE)
            job_list_add(&line->lanes.items[line->actor_lanes.items[events[i].actor]].jobs, events,
                         i);
    for (size_t i = 0; i < line->actor_lanes.count; i++)
        job_list_add(&line->lanes.items[i].jobs, events, last);
}

timeline *timeline_load(source *from, int64_t begin_ns, size_t most_events, diagnostics *problems)
{
    timeline *self = memory_zeroed(1, sizeof *self);
    self->from = from;
    self->begin_ns = begin_ns;
    self->steps_known_ns = TIME_NEVER;
    ARRAY_PUSH(self->checkpoints, (checkpoint){0});
    keeper sink = {.line = self, .most_events = most_events};
    run_options options = {.sink = {keep_event, &sink},
                           .on_step = keep_step,
                           .should_stop = has_enough,
                           .stop_context = &sink};
    self->figures = source_run(from, &options, problems);
    progress_clear(&sink.shown);
    if (!self->figures) {
        timeline_free(self);
        return NULL;
    }
    self->end_ns = self->events.items[self->events.count - 1].t_ns;
    if (self->begin_ns > self->end_ns)
        self->begin_ns = self->end_ns;
    order_lanes(self);
    list_jobs(self);
    lanes_build(self);
    return self;
}

void timeline_free(timeline *self)
{
    if (!self)
        return;
    for (size_t row = 0; row < self->lanes.count; row++) {
        for (int kind = 0; kind < TRACK_KINDS; kind++)
            free(self->lanes.items[row].tracks[kind].spans.items);
        free(self->lanes.items[row].jobs.all.items);
    }
    for (size_t i = 0; i < self->checkpoints.count; i++)
        state_free(&self->checkpoints.items[i].state);
    step_trails_free(&self->steps);
    free(self->events.items);
    free(self->lanes.items);
    free(self->actor_lanes.items);
    free(self->semaphore_lanes.items);
    free(self->order.items);
    free(self->findings.items);
    free(self->checkpoints.items);
    free(self->queues.items);
    if (self->from)
        source_close(self->from);
    free(self);
}

void timeline_prolong(timeline *self, int64_t t_ns)
{
    for (size_t row = 0; row < self->lanes.count; row++)
        for (int kind = 0; kind < TRACK_KINDS; kind++) {
            track *each = &self->lanes.items[row].tracks[kind];
            if (each->is_open)
                each->spans.items[each->spans.count - 1].to_ns = t_ns;
        }
}

int32_t timeline_event_at(const timeline *self, int64_t t_ns)
{
    size_t low = 0;
    for (size_t high = self->events.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (self->events.items[middle].t_ns <= t_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return (int32_t)low - 1;
}

void timeline_state_at(const timeline *self, int32_t event_index, run_state *out)
{
    const checkpoint *start = &self->checkpoints.items[self->checkpoints.count - 1];
    while (start > self->checkpoints.items && start->event > event_index + 1)
        start--;
    state_copy(out, &start->state);
    for (int32_t i = start->event; i <= event_index && (size_t)i < self->events.count; i++)
        state_apply(out, &self->events.items[i]);
}

const char *timeline_lane_name(const timeline *self, const lane *row)
{
    return row->actor != NONE ? name_of_actor(self->decls, row->actor)
                              : name_of_semaphore(self->decls, row->semaphore);
}

int32_t timeline_find_lane(const timeline *self, const char *name, bool is_semaphore)
{
    int32_t found = is_semaphore ? declarations_find_semaphore(self->decls, name)
                                 : declarations_find_actor(self->decls, name);
    const index_list *lanes = is_semaphore ? &self->semaphore_lanes : &self->actor_lanes;
    return found == NONE ? NONE : lanes->items[found];
}

int32_t timeline_place_of(const timeline *self, int32_t lane_index)
{
    for (int32_t position = 0; (size_t)position < self->order.count; position++)
        if (self->order.items[position] == lane_index)
            return position;
    return NONE;
}

const listed_job *timeline_job(const timeline *self, int32_t lane_index, int64_t number)
{
    const job_list *jobs = &self->lanes.items[lane_index].jobs;
    if (!jobs->all.count)
        return NULL;
    int64_t position = number - self->events.items[jobs->all.items[0].release_event].value;
    return position >= 0 && position < (int64_t)jobs->all.count ? &jobs->all.items[position] : NULL;
}

difference_side timeline_side(const timeline *self, const char *where)
{
    return (difference_side){.where = where,
                             .decls = self->decls,
                             .events = self->events.items,
                             .count = self->events.count};
}

bool timeline_concerns(const lane *row, const event *happened)
{
    // Only in these events is `other` a semaphore.
    bool queues = happened->kind == EVENT_BLOCK || happened->kind == EVENT_REQUEUE;
    if (row->actor != NONE)
        return happened->actor == row->actor || (!queues && happened->other == row->actor);
    return happened->object == row->semaphore || (queues && happened->other == row->semaphore);
}
