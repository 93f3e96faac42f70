#include "viz/model/episode.h"

#include "sim/support/numbers.h"
#include "sim/tools/explain/explain.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_LANES = 9,
    MOST_NAMES = 3,
    SLIGHT = 25, // a higher-priority task that takes under this fraction of the job is left folded
};

typedef struct {
    const timeline *line;
    int32_t task;
    explanation found;
    track stretches[CAUSE_COUNT];
    int64_t *blocked_ns, *other_ns; // for each lane, how long it had a hand in the wait
} replay;

// Each lock and holder from the task to the one that must run.
static void charge_chain(replay *self, int64_t length_ns)
{
    const run_state *state = &self->found.state;
    int32_t task = self->task;
    for (int links = 0; links < MOST_LANES && task != NONE; links++) {
        const actor_state *waiter = &state->actors.items[task];
        if (!state_waits_for_lock(state, waiter))
            return;
        self->blocked_ns[self->line->semaphore_lanes.items[waiter->wants]] += length_ns;
        if (waiter->queued_at != waiter->wants)
            self->blocked_ns[self->line->semaphore_lanes.items[waiter->queued_at]] += length_ns;
        task = cause_of_wait(state, task).holder;
        if (task != NONE)
            self->blocked_ns[self->line->actor_lanes.items[task]] += length_ns;
    }
}

// The state holds until the event of that index.
static void note_stretch(replay *self, int32_t index, int64_t length_ns)
{
    const timeline *line = self->line;
    const run_state *state = &self->found.state;
    wait_cause cause = explain_cause_now(&self->found, self->task);
    track_begin(&self->stretches[cause.kind], state->now_ns, index - 1, cause.running, 0);
    track_end(&self->stretches[cause.kind], state->now_ns + length_ns);

    int64_t *costs_ns = cause_is_blocking(cause.kind) ? self->blocked_ns : self->other_ns;
    if (cause.running != NONE && explain_runner_matters(cause.kind))
        costs_ns[line->actor_lanes.items[cause.running]] += length_ns;
    if (cause.last != NONE)
        costs_ns[line->actor_lanes.items[cause.last]] += length_ns;
    if (cause.semaphore != NONE)
        costs_ns[line->semaphore_lanes.items[cause.semaphore]] += length_ns;
    charge_chain(self, length_ns);
}

static worst_job as_explained(const timeline *line, int32_t task, const listed_job *job)
{
    worst_job told = {.number = line->events.items[job->release_event].value,
                      .release_ns = job->release_ns,
                      .response_ns = job->response_ns,
                      .is_finished = job->is_finished};
    told.is_hung = !job->is_finished && worst_job_of(line->figures, task).is_hung;
    return told;
}

static void follow(replay *self, const listed_job *job)
{
    const timeline *line = self->line;
    explanation *found = &self->found;
    explain_start(found, line->figures);
    found->only = self->task;
    found->jobs.items[self->task].job = as_explained(line, self->task, job);
    timeline_state_at(line, job->release_event - 1, &found->state);
    found->state.now_ns = job->release_ns;
    event_sink sink = explain_sink(found);
    for (int32_t i = job->release_event; i <= job->end_event; i++) {
        const event *happened = &line->events.items[i];
        if (happened->t_ns > found->state.now_ns)
            note_stretch(self, i, happened->t_ns - found->state.now_ns);
        sink.receive(sink.context, line->decls, happened);
    }
}

// Takes the lane with the largest cost above `least_ns` out of `costs_ns`, or gives NONE.
static int32_t take_costliest(int64_t *costs_ns, size_t count, int64_t least_ns, int64_t *cost_ns)
{
    int32_t best = NONE;
    for (int32_t i = 0; (size_t)i < count; i++)
        if (costs_ns[i] > (best == NONE ? least_ns : costs_ns[best]))
            best = i;
    if (best != NONE) {
        *cost_ns = costs_ns[best];
        costs_ns[best] = 0;
    }
    return best;
}

// Whoever blocks it counts however little that cost.
static void choose_lanes(job_episode *out, replay *self)
{
    size_t count = self->line->lanes.count;
    int64_t slight_ns = out->job.response_ns / SLIGHT;
    int64_t *costs_ns = self->other_ns, cost_ns = 0;
    for (size_t i = 0; i < count; i++)
        if (self->blocked_ns[i])
            costs_ns[i] += self->blocked_ns[i] + slight_ns;
    costs_ns[out->lane] = INT64_MAX;
    while (out->lanes.count < MOST_LANES) {
        int32_t next = take_costliest(costs_ns, count, slight_ns, &cost_ns);
        if (next == NONE)
            break;
        ARRAY_PUSH(out->lanes, next);
    }
}

// The lane that answers for a share, or NONE.
static int32_t lane_to_blame(const timeline *line, const wait_cause *cause)
{
    if (cause->kind == CAUSE_SWITCHING)
        return NONE;
    if (cause->kind == CAUSE_SIGNAL)
        return line->semaphore_lanes.items[cause->semaphore];
    int32_t actor = cause->running != NONE ? cause->running
                    : cause->last != NONE  ? cause->last
                                           : cause->holder;
    return actor == NONE ? NONE : line->actor_lanes.items[actor];
}

static void name_culprits(episode_part *part, const timeline *line, const job_account *account)
{
    int64_t *costs_ns = memory_zeroed(line->lanes.count, sizeof *costs_ns);
    for (size_t i = 0; i < account->shares.count; i++) {
        const wait_share *share = &account->shares.items[i];
        int32_t blamed = lane_to_blame(line, &share->cause);
        if (share->cause.kind == part->kind && blamed != NONE)
            costs_ns[blamed] += share->total_ns;
    }
    int64_t rest_ns = part->total_ns, cost_ns = 0;
    for (int named = 0; named < MOST_NAMES; named++, rest_ns -= cost_ns) {
        int32_t next = take_costliest(costs_ns, line->lanes.count, 0, &cost_ns);
        if (next == NONE)
            break;
        text_printf(&part->who, "%s%s", named ? ", " : "",
                    timeline_lane_name(line, &line->lanes.items[next]));
        if (cost_ns < part->total_ns)
            text_printf(&part->who, " %s", TIME_TEXT(cost_ns));
    }
    if (part->who.length && rest_ns > 0)
        text_printf(&part->who, ", others %s", TIME_TEXT(rest_ns));
    free(costs_ns);
}

static int by_cost(const void *a, const void *b)
{
    const episode_part *one = a, *other = b;
    if (one->total_ns != other->total_ns)
        return one->total_ns > other->total_ns ? -1 : 1;
    return (int)other->kind - (int)one->kind;
}

static void list_parts(job_episode *out, const replay *self)
{
    const job_account *account = &self->found.jobs.items[self->task];
    for (cause_kind kind = 0; kind < CAUSE_COUNT; kind++) {
        episode_part part = {kind, account->parts_ns[kind], self->stretches[kind], {0}};
        if (!part.total_ns) {
            free(part.stretches.spans.items);
            continue;
        }
        name_culprits(&part, self->line, account);
        ARRAY_PUSH(out->parts, part);
    }
    if (out->parts.count)
        qsort(out->parts.items, out->parts.count, sizeof(episode_part), by_cost);
    for (size_t i = out->parts.count; i-- > 0;)
        if (out->parts.items[i].kind != CAUSE_OWN_WORK)
            out->main_part = (int32_t)i;
}

static void word_main_cause(job_episode *out, const char *name)
{
    if (out->main_part == NONE)
        return;
    const episode_part *part = &out->parts.items[out->main_part];
    text_printf(&out->main_cause, "%s's longest delay, %s: %s", name, TIME_TEXT(part->total_ns),
                explain_part_title(part->kind));
    text_printf(&out->main_cause, part->who.length ? " (%s)." : "%s.", text_chars(&part->who));
}

static void word(job_episode *out, replay *self)
{
    const timeline *line = self->line;
    const char *name = name_of_actor(line->decls, self->task);
    worst_job *job = &self->found.jobs.items[self->task].job;
    text_printf(&out->title, "%s, job %" PRId64 ": %s %s", name, job->number + 1,
                job->is_finished ? "response" : "unfinished after", TIME_TEXT(job->response_ns));
    text_add(&out->outcome, "It");
    if (line->is_cut && line->events.items[out->job.end_event].kind == EVENT_END) {
        text_printf(&out->outcome, " was released at %s, and goes on after this part of the run.",
                    TIME_TEXT(job->release_ns));
        job->is_finished = true; // so that the story does not say that the run ended
    } else {
        explain_outcome(&self->found, self->task, &out->outcome);
    }
    explain_story(&self->found, self->task, &out->story);
    if (!out->story.length && out->main_part == NONE)
        text_add(&out->story, "It never waited.");
    word_main_cause(out, name);
}

static int64_t told_until_ns(const timeline *line, int32_t task, const listed_job *job)
{
    int64_t since_ns = job->is_finished ? TIME_NEVER : measures_hung_since_ns(line->figures, task);
    if (since_ns <= job->release_ns || since_ns >= job_end_ns(job))
        return job_end_ns(job);
    return int64_min(since_ns + (since_ns - job->release_ns) / 2, job_end_ns(job));
}

void episode_build(job_episode *out, const timeline *line, int32_t run, int32_t lane_index,
                   const listed_job *job)
{
    replay self = {.line = line,
                   .task = line->lanes.items[lane_index].actor,
                   .blocked_ns = memory_zeroed(line->lanes.count, sizeof(int64_t)),
                   .other_ns = memory_zeroed(line->lanes.count, sizeof(int64_t))};
    episode_free(out);
    *out =
        (job_episode){.run = run,
                      .lane = lane_index,
                      .number = line->events.items[job->release_event].value,
                      .job = *job,
                      .told_ns = told_until_ns(line, self.task, job),
                      .is_late = job_is_late(job, line->decls->actors.items[self.task].deadline_ns),
                      .main_part = NONE};
    follow(&self, job);
    list_parts(out, &self);
    choose_lanes(out, &self);
    word(out, &self);
    explain_free(&self.found);
    free(self.blocked_ns);
    free(self.other_ns);
}

void episode_free(job_episode *self)
{
    for (size_t i = 0; i < self->parts.count; i++) {
        free(self->parts.items[i].stretches.spans.items);
        text_free(&self->parts.items[i].who);
    }
    free(self->parts.items);
    free(self->lanes.items);
    text_free(&self->title);
    text_free(&self->outcome);
    text_free(&self->main_cause);
    text_free(&self->story);
    *self = (job_episode){0};
}

const listed_job *episode_worst_job(const timeline *line, int32_t lane_index)
{
    const lane *row = &line->lanes.items[lane_index];
    if (!row->jobs.all.count)
        return NULL;
    const listed_job *worst =
        timeline_job(line, lane_index, worst_job_of(line->figures, row->actor).number);
    return worst ? worst : job_list_longest(&row->jobs, 0, TIME_NEVER);
}
