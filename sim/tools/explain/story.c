// The story of one job: the waits that matter most, in the order in which they began.
#include "sim/analysis/describe.h"
#include "sim/analysis/describe_hangs.h"
#include "sim/analysis/describe_objects.h"
#include "sim/tools/explain/explain.h"

enum {
    MOST_EPISODES = 5,
    MOST_NAMES = 3,
};

typedef struct {
    const declarations *decls;
    const job_account *account;
    const char *task;
    bool is_deadlocked;
    text *out;
    size_t start;
    const wait_share *told; // the last one, while the story is on the same wait
} teller;

static void begin_sentence(teller *self)
{
    if (self->out->length > self->start)
        text_add(self->out, " ");
}

static const char *actor(const teller *self, int32_t index)
{
    return name_of_actor(self->decls, index);
}

static const char *semaphore(const teller *self, int32_t index)
{
    return name_of_semaphore(self->decls, index);
}

// How many shares of the same sort come before this one, by length and then by time.
static size_t rank_of(const job_account *account, const wait_share *share)
{
    size_t rank = 0;
    for (size_t index = 0; index < account->shares.count; index++) {
        const wait_share *other = &account->shares.items[index];
        bool is_alike = cause_is_blocking(share->cause.kind)
                            ? cause_is_blocking(other->cause.kind)
                            : other->cause.kind == share->cause.kind;
        rank += is_alike && (other->total_ns > share->total_ns ||
                             (other->total_ns == share->total_ns && other < share));
    }
    return rank;
}

static void introduce_lock(teller *self, const wait_share *share)
{
    const wait_cause *cause = &share->cause;
    begin_sentence(self);
    text_printf(self->out, "At %s %s asked for %s", TIME_TEXT(share->asked_ns), self->task,
                semaphore(self, cause->semaphore));
    if (cause->holder == NONE)
        text_add(self->out, ".");
    else if (share->queued_at != cause->semaphore)
        text_printf(self->out, " and had to wait: it was blocked by the ceiling of %s, held by %s.",
                    semaphore(self, share->queued_at), actor(self, cause->holder));
    else
        text_printf(self->out, " and had to wait for %s, which held %s.",
                    actor(self, cause->holder),
                    self->decls->semaphores.items[cause->semaphore].initial > 1 ? "a token" : "it");
}

static void tell_raised(teller *self, const wait_share *share)
{
    const wait_cause *cause = &share->cause;
    text *out = self->out;
    text_printf(out, "From %s the lower-priority %s ran ahead of %s for %s",
                TIME_TEXT(share->first_ns), actor(self, cause->running),
                cause->last == NONE ? self->task : actor(self, cause->last),
                TIME_TEXT(share->total_ns));
    const char *lock = share->asked_ns == NONE && cause->semaphore != NONE
                           ? semaphore(self, cause->semaphore)
                           : NULL;
    if (cause->kind == CAUSE_PUSH_THROUGH)
        text_printf(out, ", at an inherited priority%s%s.", lock ? ", while it held " : "",
                    lock ? lock : "");
    else if (self->decls->kernel->has_protocols && self->decls->protocol == PROTOCOL_NON_PREEMPTIVE)
        text_printf(out, ", since it could not be preempted while it held %s.",
                    lock ? lock : "a mutex");
    else
        text_printf(out, ", raised to the ceiling of %s.", lock ? lock : "a mutex");
}

// Begins a sentence whose subject is the task that has to move: the holder, or one that it needs.
static void name_last(teller *self, const wait_share *share)
{
    const wait_cause *cause = &share->cause;
    const wait_share *before = self->told;
    const char *last = actor(self, cause->last);
    if (before)
        text_printf(self->out, "From %s ", TIME_TEXT(share->first_ns));
    if (cause->holder == NONE)
        text_printf(self->out, "%s, which had been woken for it first,", last);
    else if (cause->holder != cause->last)
        text_printf(self->out, "%s in turn waited for %s, which", actor(self, cause->holder), last);
    else if (before && (before->cause.holder != cause->holder ||
                        (before->cause.kind == CAUSE_CEILING && cause->kind == CAUSE_DIRECT)))
        text_printf(
            self->out, "%s held %s, and", last,
            semaphore(self, cause->kind == CAUSE_DIRECT ? cause->semaphore : share->queued_at));
    else
        text_add(self->out, last);
}

static void tell_stuck(teller *self, const wait_share *share)
{
    if (share->cause.last != NONE)
        text_printf(self->out, "%s had ended, so ", actor(self, share->cause.last));
    else
        text_printf(self->out, "From %s no task could give it, so ", TIME_TEXT(share->first_ns));
    text_printf(self->out, "%s waited %s.", self->task, TIME_TEXT(share->total_ns));
}

static void tell_put_off(teller *self, const wait_share *share)
{
    const wait_cause *cause = &share->cause;
    text_printf(self->out, "From %s %s was ready, but the kernel did not switch to it: ",
                TIME_TEXT(share->first_ns),
                cause->last == NONE ? self->task : actor(self, cause->last));
    if (cause->running == NONE)
        text_add(self->out, "the CPU stayed idle");
    else
        text_printf(self->out, "the %s %s ran on",
                    self->decls->actors.items[cause->running].is_cooperative ? "cooperative"
                                                                             : "lower-priority",
                    actor(self, cause->running));
    text_printf(self->out, " for %s.", TIME_TEXT(share->total_ns));
}

static void tell_section(teller *self, const wait_share *share)
{
    const wait_cause *cause = &share->cause;
    text_printf(self->out, "From %s %s kept %s for %s, so %s could not run.",
                TIME_TEXT(share->first_ns), actor(self, cause->running),
                cause_section_words(cause->kind), TIME_TEXT(share->total_ns),
                cause->last == NONE ? self->task : actor(self, cause->last));
}

static void tell_cause(teller *self, const wait_share *share)
{
    const wait_cause *cause = &share->cause;
    const time_text total = time_format(share->total_ns);
    const char *of_wait = share->later_waits ? " over several waits"
                          : self->told       ? ""
                                             : " of that wait";
    if (cause->kind == CAUSE_STUCK) {
        tell_stuck(self, share);
    } else if (cause->kind == CAUSE_SWITCH_PUT_OFF) {
        tell_put_off(self, share);
    } else if (cause_section_words(cause->kind)) {
        tell_section(self, share);
    } else if (cause->kind == CAUSE_UNBOUNDED) {
        text_printf(self->out,
                    "From %s %s, which has no part in that lock, ran instead of %s for %s; "
                    "nothing limits such a wait.",
                    TIME_TEXT(share->first_ns), actor(self, cause->running),
                    actor(self, cause->last), total.chars);
    } else if (cause->kind == CAUSE_HOLDER_SLEEPS) {
        name_last(self, share);
        text_printf(self->out, " %s for %s%s.",
                    share->is_last_suspended               ? "was suspended"
                    : share->last_status == STATUS_BLOCKED ? "was waiting for a signal"
                                                           : "slept",
                    total.chars, of_wait);
    } else if (cause->running == cause->last) {
        name_last(self, share);
        text_printf(self->out, " ran for %s%s.", total.chars, of_wait);
    } else {
        tell_raised(self, share);
    }
}

static void tell_blocking(teller *self, const wait_share *share)
{
    const wait_share *told = self->told;
    if (told &&
        (told->asked_ns != share->asked_ns || told->cause.semaphore != share->cause.semaphore))
        self->told = NULL;
    if (!self->told && share->asked_ns != NONE)
        introduce_lock(self, share);
    // The ending tells of a deadlock.
    if (share->cause.kind != CAUSE_STUCK || !self->is_deadlocked) {
        begin_sentence(self);
        tell_cause(self, share);
    }
    self->told = share;
}

static const char *subject_of(const teller *self, const wait_share *share)
{
    if (share->cause.kind == CAUSE_SUSPENDED || share->cause.kind == CAUSE_LOST_TICKS)
        return share->cause.last == NONE ? "the program" : actor(self, share->cause.last);
    return share->cause.kind == CAUSE_SIGNAL ? semaphore(self, share->cause.semaphore)
                                             : actor(self, share->cause.running);
}

// "a (3 ms), b (2 ms) and others (1 ms)", or just "a" if it is the only one.
static void list_subjects(teller *self, cause_kind kind)
{
    const job_account *account = self->account;
    const wait_share *longest[MOST_NAMES + 1] = {0};
    size_t count = 0;
    int64_t rest_ns = account->parts_ns[kind];
    for (size_t index = 0; index < account->shares.count; index++) {
        const wait_share *share = &account->shares.items[index];
        size_t rank = share->cause.kind == kind ? rank_of(account, share) : SIZE_MAX;
        if (rank <= MOST_NAMES) {
            longest[rank] = share;
            rest_ns -= share->total_ns;
            count++;
        }
    }
    // The last place goes to a name only if "others" would stand for that one alone.
    if (rest_ns > 0 && longest[MOST_NAMES]) {
        rest_ns += longest[MOST_NAMES]->total_ns;
        count--;
    }
    size_t items = count + (rest_ns > 0);
    for (size_t rank = 0; rank < count && longest[rank]; rank++) {
        text_printf(self->out, "%s%s", text_separator(rank, items),
                    subject_of(self, longest[rank]));
        if (items > 1)
            text_printf(self->out, " (%s)", TIME_TEXT(longest[rank]->total_ns));
    }
    if (rest_ns > 0)
        text_printf(self->out, "%sothers (%s)", text_separator(count, items), TIME_TEXT(rest_ns));
}

static bool awaits_an_object(const teller *self)
{
    for (size_t index = 0; index < self->account->shares.count; index++) {
        const wait_cause *cause = &self->account->shares.items[index].cause;
        if (cause->kind == CAUSE_SIGNAL && cause->semaphore != NONE &&
            semaphore_kind_is_object(self->decls->semaphores.items[cause->semaphore].kind))
            return true;
    }
    return false;
}

static void tell_part(teller *self, cause_kind kind)
{
    const time_text total = time_format(self->account->parts_ns[kind]);
    if (kind == CAUSE_SLEEPING) {
        text_printf(self->out, "slept for %s", total.chars);
        return;
    }
    if (kind == CAUSE_SUSPENDED)
        text_printf(self->out, "spent %s suspended by ", total.chars);
    else if (kind == CAUSE_LOST_TICKS)
        text_printf(self->out, "woke %s late, since ticks were lost in a critical section of ",
                    total.chars);
    else if (kind == CAUSE_SIGNAL)
        text_printf(self->out, "waited %s %son ", total.chars,
                    awaits_an_object(self) ? "" : "for a signal ");
    else
        text_printf(self->out, "lost %s to %s", total.chars,
                    kind == CAUSE_INTERRUPT ? "interrupts from " : "");
    list_subjects(self, kind);
}

static void tell_other_parts(teller *self)
{
    static const cause_kind others[] = {CAUSE_MORE_URGENT, CAUSE_INTERRUPT, CAUSE_SIGNAL,
                                        CAUSE_SLEEPING,    CAUSE_SUSPENDED, CAUSE_LOST_TICKS};
    size_t count = 0, done = 0;
    for (size_t index = 0; index < COUNT_OF(others); index++)
        count += self->account->parts_ns[others[index]] > 0;
    if (!count)
        return;
    begin_sentence(self);
    text_printf(self->out, "%s %s", self->task, explain_blocked_ns(self->account) ? "also " : "");
    for (size_t index = 0; index < COUNT_OF(others); index++) {
        if (!self->account->parts_ns[others[index]])
            continue;
        text_add(self->out, !done ? "" : done + 1 < count ? ", " : ", and ");
        tell_part(self, others[index]);
        done++;
    }
    text_add(self->out, ".");
}

static void tell_episodes(teller *self)
{
    int64_t untold_ns = explain_blocked_ns(self->account);
    for (size_t index = 0; index < self->account->shares.count; index++) {
        const wait_share *share = &self->account->shares.items[index];
        if (!cause_is_blocking(share->cause.kind) || rank_of(self->account, share) >= MOST_EPISODES)
            continue;
        tell_blocking(self, share);
        untold_ns -= share->total_ns;
    }
    if (untold_ns > 0)
        text_printf(self->out, " Other waits of these kinds came to %s.", TIME_TEXT(untold_ns));
}

static void tell_deadlock(teller *self, const run_state *state, int32_t task)
{
    const declared_deadlock *cycle =
        &self->decls->deadlocks.items[state->actors.items[task].deadlock];
    if (cycle->count <= MOST_NAMES) {
        text_add(self->out, "It ended up in a deadlock: ");
        describe_deadlock(self->out, state, cycle);
    }
    for (size_t index = 0; index < cycle->count && cycle->count > MOST_NAMES; index++) {
        if (cycle->links[index].task != task)
            continue;
        text_printf(self->out, "It ended up in a deadlock of %zu tasks, in which ", cycle->count);
        describe_link(self->out, state, &cycle->links[index]);
    }
    text_add(self->out, ".");
}

static void tell_last_wait(teller *self, const actor_state *last)
{
    text_add(self->out, "When the run ended it was still waiting for ");
    describe_wait(self->out, self->decls, last->wants, last->purpose);
    if (self->account->job.is_hung)
        text_add(self->out, last->purpose == WAIT_TOKEN ? ", which nothing will give"
                                                        : ", which will never come");
    text_add(self->out, ".");
}

static void tell_ending(teller *self, const run_state *state, int32_t task)
{
    const actor_state *last = &state->actors.items[task];
    if (self->account->job.is_finished ||
        (last->status != STATUS_BLOCKED && !last->is_killed && !last->is_deadlocked))
        return;
    begin_sentence(self);
    if (last->is_killed)
        text_printf(self->out, "It was killed by %s before the job was done.",
                    last->stopped_by == NONE ? "the program" : actor(self, last->stopped_by));
    else if (last->is_deadlocked)
        tell_deadlock(self, state, task);
    else
        tell_last_wait(self, last);
}

void explain_story(const explanation *self, int32_t task, text *out)
{
    const job_account *account = &self->jobs.items[task];
    teller story = {.decls = self->state.decls,
                    .account = account,
                    .task = name_of_actor(self->state.decls, task),
                    .is_deadlocked = self->state.actors.items[task].is_deadlocked,
                    .out = out,
                    .start = out->length};
    if (account->begun_ns != NONE)
        text_printf(out, "It could not begin until %s, when the job before it was done.",
                    TIME_TEXT(account->begun_ns));

    tell_episodes(&story);
    tell_other_parts(&story);
    tell_ending(&story, &self->state, task);
}
