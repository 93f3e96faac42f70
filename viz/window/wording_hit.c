#include "viz/window/wording.h"

#include "sim/analysis/describe.h"
#include "sim/analysis/describe_objects.h"
#include "sim/trace/words.h"

#include <inttypes.h>

static void add_step(text *out, const timeline *line, const event *happened)
{
    if (happened->step == NONE)
        return;
    text_printf(out, ", in %s", line->decls->steps.items[happened->step]);
    const scenario *plan = source_scenario(line->from);
    if (plan && (size_t)happened->step < plan->steps.count)
        text_printf(out, ", line %d", plan->steps.items[happened->step].at.line);
}

// A name may have a line break in it, which must not end the tooltip's line.
static void end_line(text *out, size_t start)
{
    for (size_t i = start; i < out->length; i++)
        if (out->chars[i] == '\n')
            out->chars[i] = ' ';
    text_add(out, "\n");
}

static void add_sentence(text *out, const timeline *line, int32_t event_index)
{
    size_t start = out->length;
    run_state state = {0};
    timeline_state_at(line, event_index, &state);
    describe_event(out, &state, &line->events.items[event_index]);
    state_free(&state);
    end_line(out, start);
}

void wording_event(text *out, const timeline *line, int32_t event_index)
{
    const event *happened = &line->events.items[event_index];
    add_sentence(out, line, event_index);
    text_printf(out, "At %s", TIME_TEXT(happened->t_ns));
    add_step(out, line, happened);
}

static void add_actor(text *out, const timeline *line, int32_t actor, bool tells_all)
{
    const declared_actor *declared = &line->decls->actors.items[actor];
    const actor_measures *figures = &line->figures->actors.items[actor];
    text_printf(out, "%s %d", declared->is_interrupt ? "Interrupt of level" : "Task of priority",
                declared->priority);
    if (declared->period_ns)
        text_printf(out, ", period %s", TIME_TEXT(declared->period_ns));
    if (declared->deadline_ns)
        text_printf(out, ", deadline %s", TIME_TEXT(declared->deadline_ns));
    if (!tells_all)
        return;
    text_printf(out, "\nCPU time: %s", TIME_TEXT(figures->cpu_ns));
    if (declared->is_interrupt) {
        text_printf(out, "\nRaised: %" PRId64 ", lost: %" PRId64, figures->raised, figures->lost);
        return;
    }
    text_printf(out, "\nJobs: %" PRId64 ", misses: %" PRId64, figures->jobs, figures->misses);
    if (figures->jobs)
        text_printf(out, "\nWorst response: %s", TIME_TEXT(figures->worst_response_ns));
    if (figures->worst_inversion.total_ns)
        text_printf(out, "\nWorst inversion: %s", TIME_TEXT(figures->worst_inversion.total_ns));
}

static void add_semaphore(text *out, const timeline *line, int32_t semaphore, bool tells_all)
{
    const declared_semaphore *declared = &line->decls->semaphores.items[semaphore];
    const semaphore_measures *figures = &line->figures->semaphores.items[semaphore];
    if (semaphore_kind_is_object(declared->kind))
        text_printf(out, "Kind: %s", describe_kind(line->decls, declared->kind));
    else
        text_printf(out, "Kind: %s, used as a %s", object_kind_words[declared->kind],
                    declared->is_lock ? "lock" : "signal");
    if (!tells_all)
        return;
    text_printf(out, "\nTakes: %" PRId64 ", timeouts: %" PRId64 ", lost gives: %" PRId64,
                figures->takes, figures->timeouts, figures->lost_gives);
    text_printf(out, "\nLongest wait: %s", TIME_TEXT(figures->longest_wait_ns));
    if (declared->is_lock)
        text_printf(out, "\nLongest hold: %s", TIME_TEXT(figures->longest_hold_ns));
}

static void add_lane(text *out, const timeline *line, const lane *row, bool tells_all)
{
    text_add(out, timeline_lane_name(line, row));
    end_line(out, 0);
    if (row->actor == NONE)
        add_semaphore(out, line, row->semaphore, tells_all);
    else
        add_actor(out, line, row->actor, tells_all);
}

// The finding of a hang that the state at its start does not yet show, or NULL.
static const finding *hang_behind(const timeline *line, const layout_hit *hit,
                                  const run_state *state)
{
    int32_t task = line->lanes.items[hit->lane].actor;
    if (hit->kind == TRACK_STUCK)
        return findings_find(findings_of(line->figures), FINDING_STUCK, task);
    if (hit->kind == TRACK_DEADLOCKED && !state->actors.items[task].is_deadlocked)
        return findings_find(findings_of(line->figures), FINDING_DEADLOCK, task);
    return NULL;
}

static void add_span_title(text *out, const timeline *line, const layout_hit *hit)
{
    const lane *row = &line->lanes.items[hit->lane];
    const span *found = hit->found;
    const char *name = timeline_lane_name(line, row);
    run_state state = {0};
    timeline_state_at(
        line, timeline_event_at(line, int64_clamp(hit->t_ns, found->from_ns, found->to_ns - 1)),
        &state);
    const finding *hang_found = hang_behind(line, hit, &state);
    if (hit->kind == TRACK_BLOCKING || hit->kind == TRACK_UNBOUNDED) {
        wording_inversion(out, &state, row->actor);
    } else if (hang_found) {
        finding_describe(hang_found, line->figures, out);
    } else if (hit->kind == TRACK_BLOCKED || hit->kind == TRACK_DEADLOCKED) {
        text_printf(out, "%s %s", name, hit->kind == TRACK_BLOCKED ? "" : "is deadlocked: it ");
        wording_chain(out, &state, row->actor);
    } else if (hit->kind == TRACK_BOOST) {
        text_printf(out, "%s has priority %d in place of %d", name, found->what, found->detail);
    } else if (hit->kind == TRACK_BASE) {
        text_printf(out, "%s has been set to priority %d", name, found->what);
    } else if (hit->kind >= TRACK_HOLD && hit->kind < TRACK_HOLDER) {
        text_printf(out, "%s holds %s", name, name_of_semaphore(line->decls, found->what));
    } else if (row->actor != NONE) {
        text_printf(out, "%s: ", name);
        wording_actor(out, &state, row->actor);
    } else {
        text_printf(out, "%s: ", name);
        wording_semaphore(out, &state, row->semaphore);
    }
    state_free(&state);
    end_line(out, 0);
}

static void add_span(text *out, const timeline *line, const layout_hit *hit, int64_t until_ns)
{
    const span *found = hit->found;
    add_span_title(out, line, hit);
    if (found->to_ns > until_ns)
        text_printf(out, "Since %s\n", TIME_TEXT(found->from_ns));
    else
        text_printf(out, "For %s, from %s to %s\n", TIME_TEXT(found->to_ns - found->from_ns),
                    TIME_TEXT(found->from_ns), TIME_TEXT(found->to_ns));
}

static void add_job(text *out, const timeline *line, const layout_hit *hit)
{
    const listed_job *job = hit->job;
    text_printf(out, "Job %" PRId64 " of %s", line->events.items[job->release_event].value + 1,
                timeline_lane_name(line, &line->lanes.items[hit->lane]));
    end_line(out, 0);
    text_printf(out, "Released at %s; %s %s\nClick to go there", TIME_TEXT(job->release_ns),
                job->is_finished ? "response" : "unfinished after", TIME_TEXT(job->response_ns));
}

void wording_hit(text *out, const document *shown, const layout_hit *hit, int64_t until_ns)
{
    if (hit->lane == NONE || (hit->t_ns != NONE && !hit->found && !hit->job))
        return;
    const timeline *line = shown->runs.items[hit->run].line;
    const lane *row = &line->lanes.items[hit->lane];
    if (hit->job) {
        add_job(out, line, hit);
    } else if (!hit->found) {
        add_lane(out, line, row, until_ns == TIME_NEVER && !line->is_cut);
    } else if (hit->kind == TRACK_DEADLINE) {
        text_printf(out, "The deadline of job %" PRId64 " of %s",
                    line->events.items[hit->found->event].value + 1, timeline_lane_name(line, row));
        end_line(out, 0);
        text_printf(out, "At %s", TIME_TEXT(hit->found->from_ns));
    } else if (hit->found->from_ns == hit->found->to_ns) {
        wording_event(out, line, hit->found->event);
    } else {
        add_span(out, line, hit, until_ns);
    }
}
