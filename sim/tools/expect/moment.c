#include "sim/tools/expect/moment.h"

#include "sim/analysis/describe.h"
#include "sim/tools/expect/observe.h"

typedef struct {
    const measures *final, *now;
    moment *moments;
    size_t count;
    int64_t events, shown; // so far
} replay;

// The others repeat what a neighbour says.
static bool is_shown(const event *happened)
{
    return happened->kind != EVENT_CREATE && happened->kind != EVENT_REQUEUE &&
           !(happened->kind == EVENT_RETURN && happened->detail == RESULT_OK) &&
           !(happened->kind == EVENT_WAKE && happened->detail == WAKE_START);
}

// A figure that is too large went wrong when it passed its limit, and one that is too small when
// it stopped growing.
static bool completes_figure(const replay *self, const verdict *failed)
{
    int64_t figure = observe_figure(failed->wanted, self->now);
    if (failed->seen > failed->wanted->range.max)
        return figure > failed->wanted->range.max;
    return failed->seen > 0 && figure == failed->seen;
}

static bool is_worst_of_task(const replay *self, const verdict *failed, const event *happened)
{
    int32_t task = failed->wanted->actor;
    const actor_measures *of = &self->final->actors.items[task];
    const actor_measures *now = &self->now->actors.items[task];
    if (failed->wanted->kind == EXPECT_INVERSION)
        return failed->seen > 0 && (now->inversion.total_ns == failed->seen ||
                                    now->worst_inversion.total_ns == failed->seen);
    return failed->how == SEEN_VALUE && happened->kind == EVENT_COMPLETE &&
           happened->actor == task && happened->value == of->worst_job;
}

static int32_t victim_of(const measures *figures, finding_kind kind, int32_t task)
{
    const finding *found = observe_finding(figures, kind, task);
    return found ? found->victim : NONE;
}

static bool begins_last_wait(const replay *self, int32_t task, const event *happened)
{
    if (task == NONE || happened->actor != task)
        return false;
    const actor_state *last = &self->final->state.actors.items[task];
    if (task_needs_resume(last))
        return (happened->kind == EVENT_SUSPEND || happened->kind == EVENT_SLEEP) &&
               happened->t_ns >= measures_waiting_since_ns(self->final, task, NONE);
    return last->status == STATUS_BLOCKED && happened->kind == EVENT_BLOCK &&
           happened->t_ns >= last->wants_since_ns;
}

// A deadlock through a signal has its event only at the end of the run.
static bool closes_deadlock(const replay *self, int32_t task, const event *happened)
{
    const finding *found = observe_finding(self->final, FINDING_DEADLOCK, task);
    if (!found || found->t_ns != happened->t_ns)
        return false;
    if (happened->kind == EVENT_DEADLOCK)
        return true;
    const run_state *last = &self->final->state;
    bool is_of_locks = true;
    for (size_t index = 0; index < found->deadlock->count; index++) {
        int32_t lock = found->deadlock->links[index].lock;
        is_of_locks &= lock != NONE && last->semaphores.items[lock].is_lock;
    }
    return !is_of_locks && begins_last_wait(self, found->victim, happened);
}

// Where nothing decides it, the moment is the end of the run.
static bool decides(const replay *self, const verdict *failed, const event *happened)
{
    const expectation *wanted = failed->wanted;
    if (wanted->kind >= EXPECT_RUNNING && failed->how != SEEN_HUNG_JOB)
        return self->events == failed->deciding;
    // A program makes its tasks and semaphores as it goes.
    if (happened->kind == EVENT_CREATE || failed->how >= SEEN_NO_SUBJECT ||
        wanted->actor >= (int32_t)self->now->actors.count ||
        wanted->semaphore >= (int32_t)self->now->semaphores.count)
        return false;
    if (wanted->kind == EXPECT_FINDING) {
        const finding *found = observe_first_counted(wanted, self->final);
        return found && happened->t_ns >= found->t_ns;
    }
    if (wanted->kind == EXPECT_DEADLOCK)
        return closes_deadlock(self, wanted->actor, happened);
    if (wanted->kind == EXPECT_FAULT)
        return happened->kind == EVENT_FAULT;
    if (wanted->kind == EXPECT_STUCK)
        return begins_last_wait(self, victim_of(self->final, FINDING_STUCK, wanted->actor),
                                happened);
    if (failed->how == SEEN_HUNG_JOB)
        return begins_last_wait(self, wanted->actor, happened);
    if (wanted->kind == EXPECT_RESPONSE || wanted->kind == EXPECT_INVERSION)
        return is_worst_of_task(self, failed, happened);
    return completes_figure(self, failed);
}

static void locate(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    replay *self = context;
    self->events++;
    self->shown += is_shown(happened);
    for (size_t i = 0; i < self->count; i++) {
        moment *each = &self->moments[i];
        if (each->is_found)
            continue;
        each->number = self->shown;
        each->t_ns = happened->t_ns;
        each->is_found = decides(self, each->failed, happened);
    }
}

static void quote(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    replay *self = context;
    if (!is_shown(happened))
        return;
    self->shown++;
    for (size_t i = 0; i < self->count; i++) {
        moment *each = &self->moments[i];
        if (self->shown < each->number - MOMENT_BEFORE || self->shown > each->number + MOMENT_AFTER)
            continue;
        if (self->shown == each->number)
            each->marked = each->count;
        moment_line *line = &each->lines[each->count++];
        line->t_ns = happened->t_ns;
        describe_event(&line->words, &self->now->state, happened);
    }
}

static bool has_quoted_all(void *context, int64_t now_ns)
{
    (void)now_ns;
    const replay *self = context;
    for (size_t i = 0; i < self->count; i++)
        if (self->shown < self->moments[i].number + MOMENT_AFTER)
            return false;
    return true;
}

static bool has_found_all(void *context, int64_t now_ns)
{
    (void)now_ns;
    const replay *self = context;
    for (size_t i = 0; i < self->count; i++)
        if (!self->moments[i].is_found)
            return false;
    return true;
}

void moment_find(const checker *check, moment *moments, size_t count)
{
    runner *machine = runner_new();
    replay self = {.final = check->figures,
                   .now = runner_measures(machine),
                   .moments = moments,
                   .count = count};
    run_options options = {
        .sink = {locate, &self}, .should_stop = has_found_all, .stop_context = &self};
    runner_run(machine, check->plan, &options);

    self.shown = 0;
    options.sink.receive = quote;
    options.should_stop = has_quoted_all;
    runner_run(machine, check->plan, &options);
    runner_free(machine);

    for (size_t i = 0; i < count; i++)
        if (moments[i].failed->wanted->at_ns < check->figures->state.now_ns)
            moments[i].t_ns = moments[i].failed->wanted->at_ns;
}

void moment_free(moment *found)
{
    for (size_t i = 0; i < found->count; i++)
        text_free(&found->lines[i].words);
}
