// Waits other than takes: each becomes a start, a period, a sleep, or a take of a stand-in signal.
#include "sim/support/numbers.h"
#include "sim/tools/derive/transcriber.h"

#include <stdlib.h>
#include <string.h>

enum {
    ROOMY_LIMIT = 65535
};

int64_t transcriber_nearest_tick(const transcriber *self, int64_t t_ns)
{
    int64_t tick_ns = self->decls->tick_ns;
    return (t_ns - self->part->zero_ns + tick_ns / 2) / tick_ns;
}

int64_t transcriber_ticks_to_wait(const transcriber *self, int64_t since_ns, int64_t tick)
{
    return tick - (since_ns - self->part->zero_ns) / self->decls->tick_ns -
           self->decls->kernel->extra_wait_ticks;
}

// The shortest time between two wakes from a periodic sleep.
void transcriber_find_periods(transcriber *self)
{
    const excerpt *events = self->part->events;
    struct {
        bool sleeps;
        int64_t woken_ns; // 0 before the first
    } *seen = memory_zeroed(self->decls->actors.count, sizeof *seen);
    int64_t tick_ns = self->decls->tick_ns;
    for (size_t index = 0; index < events->events.count; index++) {
        const event *happened = &events->events.items[index];
        int32_t id = happened->actor;
        if (happened->kind == EVENT_SLEEP)
            seen[id].sleeps = happened->detail == SLEEP_PERIOD;
        if (happened->kind != EVENT_WAKE || self->decls->actors.items[id].period_ns ||
            !seen[id].sleeps)
            continue;
        int64_t *period_ns = &transcriber_actor(self, id)->declared.period_ns;
        int64_t apart_ns = (happened->t_ns - seen[id].woken_ns + tick_ns / 2) / tick_ns * tick_ns;
        if (seen[id].woken_ns && (!*period_ns || apart_ns < *period_ns))
            *period_ns = apart_ns;
        seen[id].woken_ns = happened->t_ns;
        seen[id].sleeps = false;
    }
    free(seen);
}

void transcriber_begin_wait(transcriber *self, const event *happened)
{
    actor_notes *notes = &self->notes[happened->actor];
    bool is_sleep = happened->kind == EVENT_SLEEP;
    if (notes->pending != PENDING_NOTHING ||
        (is_sleep && happened->detail == SLEEP_SUSPENDED &&
         self->state.actors.items[happened->actor].is_suspended))
        return; // the call that suspends it is a step already
    bool is_between_jobs = is_sleep && happened->detail == SLEEP_PERIOD &&
                           transcriber_actor(self, happened->actor)->declared.period_ns;
    notes->pending = is_between_jobs ? PENDING_RELEASE : PENDING_WAKE;
    notes->since_ns = happened->t_ns;
    notes->is_unrecorded = is_sleep && happened->op;
    notes->is_timed = happened->value != TIME_NEVER;
}

static bool is_name_taken(const transcript *out, const char *name)
{
    for (size_t id = 0; id < out->actors.count; id++)
        if (strcmp(out->actors.items[id].declared.name, name) == 0)
            return true;
    for (size_t id = 0; id < out->semaphores.count; id++)
        if (strcmp(out->semaphores.items[id].declared.name, name) == 0)
            return true;
    return false;
}

static const char *stand_in_name(transcriber *self, int32_t task, const char *ending)
{
    text name = {0};
    text_printf(&name, "%s.%s", name_of_actor(self->decls, task), ending);
    while (is_name_taken(&self->out, name.chars))
        text_add(&name, "_");
    const char *kept = declarations_keep(&self->out.names, name.chars);
    text_free(&name);
    return kept;
}

static int32_t signal_of(transcriber *self, int32_t task)
{
    actor_notes *notes = &self->notes[task];
    if (notes->signal != NONE)
        return notes->signal;
    noted_semaphore signal = {.declared = {.name = stand_in_name(self, task, "wake"),
                                           .kind = SEMAPHORE_COUNTING,
                                           .limit = ROOMY_LIMIT},
                              .comment = "stands in for waits that are no takes"};
    notes->signal = (int32_t)self->out.semaphores.count;
    ARRAY_PUSH(self->out.semaphores, signal);
    ARRAY_PUSH(self->out.stood_in, task);
    return notes->signal;
}

// An interrupt that only gives the task's signal, at the times of the trace.
static void set_alarm(transcriber *self, int32_t task)
{
    actor_notes *notes = &self->notes[task];
    if (notes->alarm == NONE) {
        noted_actor alarm = {.declared = {.name = stand_in_name(self, task, "alarm"),
                                          .is_interrupt = true,
                                          .priority = 1},
                             .is_used = true,
                             .comment = "stands in for what ended those waits"};
        ARRAY_PUSH(alarm.steps, (noted_step){.kind = STEP_GIVE, .target = notes->signal});
        ARRAY_PUSH(alarm.steps, (noted_step){.marker = MARKER_PASS_END, .target = NONE});
        notes->alarm = (int32_t)self->out.actors.count;
        ARRAY_PUSH(self->out.actors, alarm);
    }
    int64_t grain_ns = self->part->grain_ns, at_ns = self->now_ns - self->part->zero_ns;
    ARRAY_PUSH(transcriber_actor(self, notes->alarm)->raises_ns, at_ns / grain_ns * grain_ns);
}

static bool cuts_passes(const transcriber *self, int32_t task)
{
    const declared_actor *declared = &transcriber_actor(self, task)->declared;
    return !declared->period_ns && !declared->runs_once && !self->notes[task].held.count &&
           !self->notes[task].sections;
}

// `waker` is NONE if the clock, or something unknown, ended the wait.
static void wait_for_stand_in(transcriber *self, int32_t task, int32_t waker)
{
    int32_t signal = signal_of(self, task);
    if (cuts_passes(self, task))
        transcriber_end_pass(self, task);
    transcriber_add(self, task, STEP_TAKE, signal, STEP_FOREVER);
    if (waker == NONE || waker == task || self->decls->actors.items[waker].is_idle)
        set_alarm(self, task);
    else
        transcriber_add(self, waker, STEP_GIVE, signal, 0);
}

// It still ends a job, so the task gives itself the token.
void transcriber_skip_wait(transcriber *self, int32_t task)
{
    if (!cuts_passes(self, task))
        return;
    int32_t signal = signal_of(self, task);
    transcriber_add(self, task, STEP_GIVE, signal, 0);
    transcriber_end_pass(self, task);
    transcriber_add(self, task, STEP_TAKE, signal, STEP_FOREVER);
}

static int32_t waker_of(const transcriber *self, const event *wake)
{
    const actor_notes *notes = &self->notes[wake->actor];
    if (wake->kind == EVENT_TIMEOUT)
        return NONE;
    if (wake->other != NONE)
        return wake->other;
    // A board tells every wake as the clock's, and a task's creator is not told.
    bool is_clocks = wake->detail == WAKE_TIME && notes->is_timed && !notes->is_unrecorded;
    return is_clocks ? NONE : self->state.running;
}

static bool is_at_tick(const transcriber *self, const event *wake)
{
    int64_t tick_ns = self->decls->tick_ns;
    int64_t off_ns = llabs(wake->t_ns - self->part->zero_ns -
                           transcriber_nearest_tick(self, wake->t_ns) * tick_ns);
    bool is_loose = self->style != WAITS_AS_SIGNALS;
    if (wake->kind == EVENT_WAKE && wake->other != NONE)
        return false;
    if (self->part->noise_ns == 0)
        return true; // any delay comes from a section, which the scenario has too
    if (waker_of(self, wake) == NONE)
        return is_loose || (wake->detail == WAKE_START && off_ns <= 2 * self->part->grain_ns);
    if (wake->detail == WAKE_START && is_loose)
        return off_ns <= tick_ns / 8;
    return off_ns <= int64_min(self->part->noise_ns, tick_ns / 50) && is_loose;
}

static void start(transcriber *self, const event *wake)
{
    noted_actor *task = transcriber_actor(self, wake->actor);
    task->is_used = true;
    if (task->declared.period_ns || is_at_tick(self, wake))
        task->start_tick = transcriber_nearest_tick(self, wake->t_ns);
    else
        wait_for_stand_in(self, wake->actor, waker_of(self, wake));
}

void transcriber_end_wait(transcriber *self, const event *happened)
{
    int32_t task = happened->actor;
    actor_notes *notes = &self->notes[task];
    pending_kind was = notes->pending;
    if (was == PENDING_TAKE || happened->t_ns >= self->part->stop_ns)
        return;
    notes->pending = PENDING_NOTHING;
    if (was == PENDING_START)
        start(self, happened);
    if (was != PENDING_WAKE)
        return;
    int64_t ticks = transcriber_ticks_to_wait(self, notes->since_ns,
                                              transcriber_nearest_tick(self, happened->t_ns));
    if (ticks < 1 || !is_at_tick(self, happened)) {
        wait_for_stand_in(self, task, waker_of(self, happened));
        return;
    }
    transcriber_add(self, task, STEP_SLEEP, NONE, ticks);
    if (cuts_passes(self, task))
        transcriber_end_pass(self, task);
}
