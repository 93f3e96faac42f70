#include "sim/tools/derive/episode.h"

#include "sim/analysis/worst_job.h"
#include "sim/support/numbers.h"

#include <stdlib.h>

enum {
    REACH = 600,            // how many events away from the subject a calm moment is looked for
    SWITCHES_PER_TICK = 16, // no switch is taken to last longer
    MOST_WAKES = 32,
    MICROSECOND_NS = 1000,
};

typedef enum {
    CALM_NOT,
    CALM_FOR_TASK, // the subject's task is between jobs
    CALM_NO_LOCKS, // and no lock is held
    CALM_NO_JOBS,  // and so is every other task
} calm;

static bool is_hang(finding_kind kind)
{
    return kind == FINDING_DEADLOCK || kind == FINDING_STUCK || kind == FINDING_PROBABLY_STUCK;
}

// Larger is worse, and 0 is no subject for an episode.
static int weight_of(const declarations *decls, const finding *found)
{
    if (found->kind == FINDING_BOOST_KEPT && decls->recording.recorder &&
        found->lasted_ns < found->count * (decls->tick_ns / SWITCHES_PER_TICK))
        return 0; // it lasted only while the board switched tasks
    if (found->kind == FINDING_OVERLOAD || found->kind == FINDING_VACUOUS_CHECK ||
        found->kind == FINDING_LOST_UPDATE)
        return 0; // it has no moment, or a scenario cannot have it
    if (found->severity == SEVERITY_ERROR || is_hang(found->kind))
        return 4;
    if (found->kind == FINDING_UNBOUNDED_INVERSION)
        return 3;
    return found->severity == SEVERITY_WARNING ? 2 : found->kind == FINDING_BLOCKING;
}

static int64_t inversion_of(const measures *figures, const finding *found)
{
    bool is_inversion =
        found->kind == FINDING_UNBOUNDED_INVERSION || found->kind == FINDING_BLOCKING;
    return is_inversion ? figures->actors.items[found->victim].worst_inversion.total_ns : 0;
}

static const finding *worst_finding(const measures *figures, int32_t task)
{
    const finding_list *findings = findings_of(figures);
    const finding *worst = NULL;
    for (size_t index = 0; index < findings_count(findings); index++) {
        const finding *found = findings_at(findings, index);
        int weight = weight_of(figures->state.decls, found);
        if (!weight || (task != NONE && found->actor != task &&
                        findings_find(findings, found->kind, task) != found))
            continue;
        if (!worst || weight > weight_of(figures->state.decls, worst) ||
            (found->kind == worst->kind &&
             inversion_of(figures, found) > inversion_of(figures, worst)))
            worst = found;
    }
    return worst;
}

// A finding has the time of its first case, which need not be its worst.
static int64_t worst_time_of(const measures *figures, const finding *found)
{
    switch (found->kind) {
    case FINDING_UNBOUNDED_INVERSION:
        return figures->actors.items[found->victim].worst_unbounded.first_ns;
    case FINDING_BLOCKING:
        return figures->actors.items[found->victim].worst_inversion.first_ns;
    case FINDING_SEMAPHORE_AS_LOCK: {
        const job_inversion *worst = &figures->actors.items[found->victim].worst_inversion;
        return worst->total_ns && worst->longest.semaphore == found->semaphore ? worst->first_ns
                                                                               : found->t_ns;
    }
    case FINDING_DEADLINE_MISS:
        return worst_job_of(figures, found->victim).release_ns;
    default:
        return found->t_ns;
    }
}

bool episode_has_subject(const measures *figures, int32_t task)
{
    return worst_finding(figures, task) != NULL;
}

episode_subject episode_subject_of(const measures *figures, int32_t task)
{
    const finding *found = worst_finding(figures, task);
    if (!found)
        return (episode_subject){.task = NONE};
    finding_parties parties = finding_parties_of(found, figures);
    free(parties.semaphores.items);
    int64_t at_ns = worst_time_of(figures, found);
    episode_subject subject = {.from_ns = at_ns,
                               .to_ns =
                                   found->kind == FINDING_LOCK_LEAKED ? found->other_ns : at_ns,
                               .has_finding = true,
                               .kind = found->kind,
                               .title = finding_title(found),
                               .task = found->victim,
                               .involved = parties.actors};
    for (size_t index = 0; found->deadlock && index < found->deadlock->count; index++)
        ARRAY_PUSH(subject.cycle, found->deadlock->links[index]);
    return subject;
}

void episode_subject_free(episode_subject *subject)
{
    free(subject->involved.items);
    free(subject->cycle.items);
}

static calm calm_of(const run_state *state, int32_t subject)
{
    calm level = CALM_NO_JOBS;
    for (int32_t id = 0; (size_t)id < state->actors.count; id++) {
        const actor_state *actor = &state->actors.items[id];
        bool is_busy = actor->is_interrupt ? actor->status == STATUS_READY
                                           : state_has_job(actor) && actor->status != STATUS_ENDED;
        if (id == subject && is_busy)
            return CALM_NOT;
        if (actor->held.count || actor->masks || actor->locks_scheduler)
            level = CALM_FOR_TASK;
        else if (is_busy && level == CALM_NO_JOBS)
            level = CALM_NO_LOCKS;
    }
    return level;
}

static bool may_be_at_tick(const event *happened)
{
    return happened->kind == EVENT_TIMEOUT ||
           (happened->kind == EVENT_WAKE &&
            (happened->detail == WAKE_TIME || happened->detail == WAKE_START));
}

// Each wake a whole number of ticks away counts, and more so if the kernel switched for it.
static int support_for(const event *const *wakes, size_t count, int64_t t_ns, int64_t tick_ns)
{
    int votes = 0;
    for (size_t index = 0; index < count; index++) {
        int64_t off_ns = llabs(wakes[index]->t_ns - t_ns) % tick_ns;
        if (int64_min(off_ns, tick_ns - off_ns) <= tick_ns / 200)
            votes += wakes[index]->op ? 8 : 1;
    }
    return votes;
}

// A board's ticks do not fall on multiples of their length. The wakes nearby show where they do.
static int64_t tick_phase_ns(const excerpt *events, int64_t near_ns)
{
    const declarations *decls = events->before.decls;
    const event *wakes[MOST_WAKES];
    size_t count = 0, index = excerpt_count_before(events, near_ns);
    for (size_t earlier = 0; index > 0 && earlier < MOST_WAKES / 2;)
        earlier += may_be_at_tick(&events->events.items[--index]);
    for (; index < events->events.count && count < MOST_WAKES; index++)
        if (may_be_at_tick(&events->events.items[index]))
            wakes[count++] = &events->events.items[index];
    int64_t best_ns = 0;
    int most_votes = 0;
    for (index = 0; index < count && decls->recording.recorder; index++) {
        int votes = support_for(wakes, count, wakes[index]->t_ns, decls->tick_ns);
        if (votes > most_votes) {
            most_votes = votes;
            best_ns = wakes[index]->t_ns;
        }
    }
    return best_ns / MICROSECOND_NS * MICROSECOND_NS % decls->tick_ns;
}

static int64_t tick_up_to(int64_t t_ns, int64_t phase_ns, int64_t tick_ns)
{
    return (t_ns - phase_ns + tick_ns) / tick_ns * tick_ns + phase_ns - tick_ns;
}

static size_t less(size_t count, size_t fewer)
{
    return count > fewer ? count - fewer : 0;
}

// The latest of the calmest ticks up to `latest_ns`.
static int64_t choose_start(const episode *self, int64_t latest_ns)
{
    const excerpt *events = self->events;
    int64_t tick_ns = events->before.decls->tick_ns;
    int64_t phase_ns = tick_phase_ns(events, latest_ns);
    int64_t best_ns = tick_up_to(latest_ns, phase_ns, tick_ns);
    size_t last = excerpt_count_before(events, latest_ns), index = less(last, REACH);
    calm best = CALM_NOT;
    run_state state = {0};
    excerpt_state_after(events, index, &state);
    for (; index <= last && index < events->events.count; index++) {
        const event *next = &events->events.items[index];
        int64_t at_ns = tick_up_to(int64_min(next->t_ns, latest_ns), phase_ns, tick_ns);
        calm level =
            index == 0 || at_ns > state.now_ns ? calm_of(&state, self->subject->task) : CALM_NOT;
        if (level >= best && level != CALM_NOT) {
            best = level;
            best_ns = at_ns;
        }
        state_apply(&state, next);
    }
    state_free(&state);
    return best_ns;
}

// Into the first of the calmest spells after `earliest_ns`, by at most a tick.
static int64_t choose_end(const episode *self, int64_t earliest_ns)
{
    const excerpt *events = self->events;
    const episode_subject *subject = self->subject;
    int64_t tick_ns = events->before.decls->tick_ns, best_ns = NONE;
    size_t index = excerpt_count_before(events, earliest_ns + 1), last = index + REACH;
    bool is_hung = subject->has_finding && is_hang(subject->kind);
    calm best = CALM_NOT;
    run_state state = {0};
    excerpt_state_after(events, index, &state);
    for (; index < events->events.count && index < last && best != CALM_NO_JOBS; index++) {
        const event *next = &events->events.items[index];
        int64_t since_ns = int64_max(state.now_ns, earliest_ns);
        calm level = next->t_ns > since_ns ? calm_of(&state, subject->task) : CALM_NOT;
        if (is_hung && next->t_ns > since_ns && state.running == NONE)
            level = CALM_NO_JOBS; // the jobs that hang never end
        if (level > best) {
            best = level;
            // A cure for a hang needs time to show.
            int64_t spare_ns = tick_ns + (is_hung ? since_ns - self->from_ns : 0);
            best_ns = int64_min(next->t_ns, since_ns + spare_ns);
        }
        state_apply(&state, next);
    }
    if (best_ns == NONE)
        best_ns = index < events->events.count ? state.now_ns : events->last_ns;
    state_free(&state);
    return best_ns;
}

static int64_t lead_ticks(const episode *self)
{
    run_state state = {0};
    excerpt_state_after(self->events, excerpt_count_before(self->events, self->from_ns), &state);
    int64_t ticks = 0;
    for (size_t id = 0; id < state.actors.count; id++) {
        const actor_state *task = &state.actors.items[id];
        if (task->held.count)
            ticks = 1 + state.decls->kernel->extra_wait_ticks;
        else if (task->status == STATUS_BLOCKED || task->is_suspended)
            ticks = int64_max(ticks, 1);
    }
    state_free(&state);
    return ticks;
}

// The longest time that a board's kernel took to switch, or to serve a tick.
static int64_t longest_switch_ns(const episode *self)
{
    const excerpt *events = self->events;
    int64_t longest_ns = 0;
    size_t index = excerpt_count_before(events, self->from_ns);
    run_state state = {0};
    excerpt_state_after(events, index, &state);
    for (; index < excerpt_count_before(events, self->to_ns); index++) {
        const event *next = &events->events.items[index];
        if (state.is_switching)
            longest_ns = int64_max(longest_ns, next->t_ns - state.now_ns);
        state_apply(&state, next);
    }
    state_free(&state);
    return int64_min(longest_ns, events->before.decls->tick_ns / SWITCHES_PER_TICK);
}

static int64_t time_of_event(const excerpt *events, size_t index)
{
    return index < events->events.count ? events->events.items[index].t_ns : events->last_ns;
}

episode episode_choose(const excerpt *events, const episode_subject *subject, size_t margin)
{
    const declarations *decls = events->before.decls;
    episode self = {.events = events, .subject = subject, .grain_ns = 1};
    int64_t from_ns = subject->from_ns, to_ns = subject->to_ns;
    if (!subject->has_finding && !subject->is_named)
        to_ns = time_of_event(events, REACH / 2);
    if (margin) {
        from_ns = time_of_event(events, less(excerpt_count_before(events, from_ns), margin));
        to_ns = time_of_event(events, excerpt_count_before(events, to_ns) + margin);
    }
    self.from_ns = choose_start(&self, from_ns);
    self.to_ns = subject->is_named ? int64_min(to_ns, events->last_ns) : choose_end(&self, to_ns);
    self.stop_ns = self.to_ns;
    if (self.to_ns == events->last_ns && (end_is_at_rest(events->end) || events->end == END_FAULT))
        self.stop_ns +=
            int64_min(self.to_ns - self.from_ns + decls->tick_ns, TIME_LIMIT_NS - self.to_ns);
    self.zero_ns = self.from_ns - lead_ticks(&self) * decls->tick_ns;
    if (decls->recording.recorder || decls->cpu_hz) {
        self.grain_ns = decls->tick_ns >= INT64_C(100) * MICROSECOND_NS ? MICROSECOND_NS : 1;
        self.noise_ns = 4 * longest_switch_ns(&self) + 10 * self.grain_ns;
    }
    if (episode_ends_by_exit(&self))
        self.stop_ns += self.noise_ns; // so that the task that exits gets that far
    return self;
}

const event **episode_priming_gives(const episode *self)
{
    const excerpt *events = self->events;
    const declarations *decls = events->before.decls;
    const event **gives = memory_zeroed(decls->semaphores.count, sizeof(const event *));
    size_t first = excerpt_count_before(events, self->from_ns);
    run_state state = {0};
    excerpt_state_after(events, first, &state);
    for (size_t index = excerpt_count_before(events, self->to_ns); index-- > first;) {
        const event *call = &events->events.items[index];
        if (call->kind != EVENT_GIVE && call->kind != EVENT_TAKE && call->kind != EVENT_BLOCK)
            continue;
        size_t id = (size_t)call->object;
        const declared_semaphore *lock = &decls->semaphores.items[id];
        bool is_held = id < state.semaphores.count && (state.semaphores.items[id].holds.count ||
                                                       state.semaphores.items[id].waiters.count);
        bool primes = call->kind == EVENT_GIVE && call->detail == RESULT_OK && lock->is_lock &&
                      !semaphore_kind_is_mutex(lock->kind) && lock->limit == 1 && !is_held;
        gives[id] = primes ? call : NULL;
    }
    state_free(&state);
    return gives;
}
