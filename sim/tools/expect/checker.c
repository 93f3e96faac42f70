#include "sim/tools/expect/checker.h"

#include "sim/tools/expect/observe.h"

#include <stdlib.h>

static const expectation no_fault = {
    .kind = EXPECT_FAULT, .actor = ANY, .semaphore = ANY, .at_ns = TIME_NEVER};

static bool needs_events(const expectation *wanted)
{
    return wanted->kind >= EXPECT_ORDER ||
           (expect_is_of_a_moment(wanted->kind) && wanted->at_ns != TIME_NEVER);
}

void checker_start(checker *self, const scenario *plan, const measures *figures)
{
    self->plan = plan;
    self->figures = figures;
    self->verdicts.count = self->watching.count = self->failed = 0;
    self->events = 0;
    self->written = plan->expect ? plan->expect->list.count : 0;

    bool speaks_of_faults = false;
    for (size_t i = 0; i < self->written; i++) {
        const expectation *wanted = &plan->expect->list.items[i];
        ARRAY_PUSH(self->verdicts, (verdict){.wanted = wanted, .holds = true});
        if (needs_events(wanted))
            ARRAY_PUSH(self->watching, (int32_t)i);
        speaks_of_faults |=
            expect_counted_finding(wanted) == FINDING_FAULT &&
            (wanted->range.min > 0 || (wanted->actor == ANY && wanted->semaphore == ANY));
    }
    if (!speaks_of_faults)
        ARRAY_PUSH(self->verdicts, (verdict){.wanted = &no_fault, .holds = true});
}

static bool event_matches(const expect_event *pattern, const event *happened)
{
    return happened->kind == pattern->kind &&
           (pattern->actor == ANY || pattern->actor == happened->actor) &&
           (pattern->object == ANY || pattern->object == happened->object) &&
           !(happened->kind == EVENT_WAKE && happened->detail == WAKE_START);
}

// Each watch_ function returns whether the event mattered.

// Which event is the last before the moment shows only afterwards, so each one is sampled.
static bool watch_moment(verdict *on, const run_state *state, const event *happened)
{
    const expectation *wanted = on->wanted;
    if (happened->t_ns > wanted->at_ns) {
        on->is_settled = true;
        return false;
    }
    if (wanted->actor >= (int32_t)state->actors.count ||
        wanted->semaphore >= (int32_t)state->semaphores.count)
        return false;
    on->seen = observe_moment(wanted, state);
    return true;
}

static bool watch_order(verdict *on, const event *happened)
{
    const expect_event *events = on->wanted->events.items;
    int64_t count = (int64_t)on->wanted->events.count;
    if (!event_matches(&events[on->progress], happened))
        return false;
    on->is_settled = ++on->progress == count;
    return true;
}

static bool watch_never(verdict *on, const event *happened)
{
    for (size_t i = 0; i < on->wanted->events.count; i++) {
        if (event_matches(&on->wanted->events.items[i], happened)) {
            on->seen = (int64_t)i;
            on->holds = false;
            on->is_settled = true;
            return true;
        }
    }
    return false;
}

static bool watch_result(verdict *on, const event *happened)
{
    const expectation *wanted = on->wanted;
    if (happened->kind != EVENT_RETURN || happened->actor != wanted->actor ||
        happened->op != wanted->op || happened->object != wanted->semaphore)
        return false;
    if (++on->progress < wanted->call)
        return true;

    size_t index = wanted->is_sequence ? (size_t)on->progress - 1 : 0;
    on->seen = happened->detail;
    on->holds = index < wanted->results.count && wanted->results.items[index] == happened->detail;
    on->is_settled = !on->holds || wanted->call > 0;
    return true;
}

static bool watch(verdict *on, const run_state *state, const event *happened)
{
    switch (on->wanted->kind) {
    case EXPECT_ORDER:
        return watch_order(on, happened);
    case EXPECT_NEVER:
        return watch_never(on, happened);
    case EXPECT_RESULT:
        return watch_result(on, happened);
    default:
        return watch_moment(on, state, happened);
    }
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    checker *self = context;
    self->events++;
    for (size_t i = self->watching.count; i-- > 0;) {
        verdict *on = &self->verdicts.items[self->watching.items[i]];
        if (watch(on, &self->figures->state, happened)) {
            on->deciding = self->events;
            on->decided_ns = happened->t_ns;
        }
        if (on->is_settled)
            self->watching.items[i] = self->watching.items[--self->watching.count];
    }
}

event_sink checker_sink(checker *self)
{
    return (event_sink){.receive = self->watching.count > 0 ? receive : NULL, .context = self};
}

static bool is_within(expect_range range, int64_t value)
{
    return value >= range.min && value <= range.max;
}

static bool hangs(const measures *figures, int32_t task)
{
    return observe_finding(figures, FINDING_DEADLOCK, task) ||
           observe_finding(figures, FINDING_STUCK, task);
}

// The report's worst response is that of completed jobs, but a limit must not overlook the job
// that was so late that it never completed.
static void judge_response(verdict *on, const measures *figures)
{
    const expectation *wanted = on->wanted;
    const actor_state *task = &figures->state.actors.items[wanted->actor];
    int64_t completed_ns = observe_figure(wanted, figures);
    int64_t age_ns = figures->state.now_ns - task->release_ns;
    // A job that is cut off in good time says nothing against an exact response.
    bool counts_open_job =
        state_has_job(task) && (wanted->range.min != wanted->range.max || completed_ns == NONE ||
                                age_ns > wanted->range.max);

    on->seen = completed_ns;
    on->how = completed_ns == NONE ? SEEN_NOTHING : SEEN_VALUE;
    on->holds = completed_ns != NONE && is_within(wanted->range, completed_ns);
    if (hangs(figures, wanted->actor) || (state_has_job(task) && end_is_at_rest(figures->end))) {
        on->how = SEEN_HUNG_JOB;
        on->holds = wanted->range.max == INT64_MAX;
    } else if (counts_open_job && age_ns > completed_ns) {
        on->how = SEEN_OPEN_JOB;
        on->seen = age_ns;
        on->holds = is_within(wanted->range, age_ns) &&
                    (completed_ns != NONE || wanted->range.max == INT64_MAX);
    }
    on->is_cut_off = !on->holds && completed_ns == NONE && figures->end == END_DURATION &&
                     on->how != SEEN_HUNG_JOB && on->seen <= wanted->range.max;
}

static void judge_moment(verdict *on, const measures *figures)
{
    const expectation *wanted = on->wanted;
    if (wanted->at_ns == TIME_NEVER)
        on->seen = observe_moment(wanted, &figures->state);
    else if (!on->deciding)
        on->seen = observe_unmade(wanted, figures->state.decls);
    if (wanted->at_ns != TIME_NEVER && wanted->at_ns > figures->state.now_ns &&
        !end_is_at_rest(figures->end))
        on->how = SEEN_NOTHING;
    on->holds = on->how == SEEN_VALUE && is_within(wanted->range, on->seen);
    on->is_cut_off = on->how == SEEN_NOTHING && figures->end == END_DURATION;
}

// One call that is picked by its number has had its say, whatever comes later.
static void judge_result(verdict *on, const measures *figures)
{
    const expectation *wanted = on->wanted;
    int64_t needed = wanted->call > 0 ? wanted->call : (int64_t)wanted->results.count;
    if (on->progress < needed && on->holds) {
        on->how = SEEN_NOTHING;
        on->holds = false;
    } else if (on->holds && !wanted->call && hangs(figures, wanted->actor)) {
        on->how = SEEN_HUNG_JOB;
        on->holds = false;
    }
}

// A program's expectations have the numbers of an earlier run. From best to worst:
typedef enum {
    NAME_FITS,
    NAME_IS_ABSENT,
    NAME_HAS_MOVED,
} name_fit;

static name_fit worse(name_fit first, name_fit second)
{
    return first > second ? first : second;
}

static name_fit fit_of(int32_t expected, int32_t found, size_t count)
{
    if (found == expected)
        return NAME_FITS;
    return found == NONE && (size_t)expected >= count ? NAME_IS_ABSENT : NAME_HAS_MOVED;
}

// Either may be ANY or NONE.
static name_fit fit_of_names(const checker *self, int32_t actor, int32_t semaphore)
{
    const declarations *decls = self->figures->state.decls;
    name_fit fit = NAME_FITS;
    if (actor >= 0)
        fit = fit_of(actor, declarations_find_actor(decls, scenario_actor(self->plan, actor)->name),
                     decls->actors.count);
    if (semaphore < 0)
        return fit;
    const char *name = self->plan->semaphores.items[semaphore].declared.name;
    return worse(
        fit, fit_of(semaphore, declarations_find_semaphore(decls, name), decls->semaphores.count));
}

// An absent name elsewhere than in the subject does no harm: no event matches it.
static name_fit fit_of_check(const checker *self, const expectation *wanted)
{
    name_fit others = NAME_FITS;
    if (wanted->kind == EXPECT_RUNNING || wanted->kind == EXPECT_HOLDER)
        others = fit_of_names(self, (int32_t)wanted->range.min, ANY);
    for (size_t i = 0; i < wanted->events.count; i++)
        others = worse(others, fit_of_names(self, wanted->events.items[i].actor,
                                            wanted->events.items[i].object));
    return others == NAME_HAS_MOVED ? others : fit_of_names(self, wanted->actor, wanted->semaphore);
}

static void judge(const checker *self, verdict *on)
{
    const measures *figures = self->figures;
    const expectation *wanted = on->wanted;
    name_fit fit = self->plan->program ? fit_of_check(self, wanted) : NAME_FITS;
    if (fit != NAME_FITS) {
        on->how = fit == NAME_IS_ABSENT ? SEEN_NO_SUBJECT : SEEN_OTHER_NAMES;
        on->holds = fit == NAME_IS_ABSENT && wanted->kind < EXPECT_RUNNING &&
                    wanted->kind != EXPECT_RESPONSE && is_within(wanted->range, 0);
    } else if (wanted->kind == EXPECT_RESPONSE) {
        judge_response(on, figures);
    } else if (expect_is_of_a_moment(wanted->kind)) {
        judge_moment(on, figures);
    } else if (wanted->kind == EXPECT_ORDER) {
        on->holds = on->is_settled;
    } else if (wanted->kind == EXPECT_RESULT) {
        judge_result(on, figures);
    } else if (wanted->kind != EXPECT_NEVER) {
        on->seen = observe_figure(wanted, figures);
        on->holds = is_within(wanted->range, on->seen);
    }
}

bool checker_finish(checker *self)
{
    for (size_t i = 0; i < self->verdicts.count; i++) {
        judge(self, &self->verdicts.items[i]);
        self->failed += !self->verdicts.items[i].holds;
    }
    return self->failed == 0;
}

void checker_free(checker *self)
{
    free(self->verdicts.items);
    free(self->watching.items);
    *self = (checker){0};
}
