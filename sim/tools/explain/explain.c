#include "sim/tools/explain/explain.h"

#include <stdlib.h>

enum {
    MOST_SHARES = 50 // of each sort: blocking, and the others
};

int64_t explain_late_ns(const worst_job *job, const declared_actor *task)
{
    int64_t late_ns = job->response_ns - task->deadline_ns;
    return task->deadline_ns && job->number != NONE && late_ns >= job->is_finished ? late_ns : NONE;
}

void explain_start(explanation *self, const measures *figures)
{
    *self = (explanation){
        .findings = findings_of(figures), .most_urgent_behind = INT32_MIN, .only = NONE};
    for (int32_t actor = 0; (size_t)actor < figures->state.actors.count; actor++)
        ARRAY_PUSH(self->jobs,
                   (job_account){.job = worst_job_of(figures, actor), .begun_ns = NONE});
}

static bool is_same_share(const wait_share *one, const wait_share *other)
{
    if (one->cause.kind != other->cause.kind || one->cause.running != other->cause.running)
        return false;
    if (one->cause.kind == CAUSE_INTERRUPT || one->cause.kind == CAUSE_MORE_URGENT)
        return true;
    return cause_is_same(&one->cause, &other->cause) && one->queued_at == other->queued_at &&
           one->last_status == other->last_status &&
           one->is_last_suspended == other->is_last_suspended;
}

// False if there was no room for it.
static bool add_share(job_account *account, const wait_share *added)
{
    size_t of_its_sort = 0;
    for (size_t index = account->shares.count; index-- > 0;) {
        wait_share *known = &account->shares.items[index];
        if (is_same_share(known, added)) {
            known->total_ns += added->total_ns;
            known->later_waits += known->last_asked_ns != added->asked_ns;
            known->last_asked_ns = added->asked_ns;
            return true;
        }
        of_its_sort += cause_is_blocking(known->cause.kind) == cause_is_blocking(added->cause.kind);
    }
    if (of_its_sort < MOST_SHARES)
        ARRAY_PUSH(account->shares, *added);
    return of_its_sort < MOST_SHARES;
}

static wait_share share_now(const explanation *self, int32_t task, int64_t length_ns)
{
    const run_state *state = &self->state;
    const actor_state *waiter = &state->actors.items[task];
    wait_share share = {.cause = explain_cause_now(self, task),
                        .first_ns = state->now_ns,
                        .total_ns = length_ns,
                        .asked_ns = NONE,
                        .queued_at = NONE};
    if (state_waits_for_lock(state, waiter)) {
        share.asked_ns = waiter->wants_since_ns;
        share.queued_at = waiter->queued_at;
    }
    share.last_asked_ns = share.asked_ns;
    if (share.cause.last != NONE && share.asked_ns != NONE) {
        share.last_status = state->actors.items[share.cause.last].status;
        share.is_last_suspended = state->actors.items[share.cause.last].is_suspended;
    }
    if (!explain_runner_matters(share.cause.kind))
        share.cause.running = NONE;
    return share;
}

static void set_watch(explanation *self, int32_t task, watch_kind kind)
{
    job_watch *watch = &self->watches.items[task];
    if (watch->kind != WATCH_NONE) {
        index_list *list = &self->watched[watch->kind];
        int32_t moved = list->items[--list->count];
        list->items[watch->slot] = moved;
        self->watches.items[moved].slot = watch->slot;
    }
    watch->kind = kind;
    watch->slot = self->watched[kind].count;
    if (kind != WATCH_NONE)
        ARRAY_PUSH(self->watched[kind], task);
}

// Taken off when it is set aside and added when it comes back, which leaves the time between.
static void charge_clocks(explanation *self, int32_t task, int64_t sign)
{
    job_account *account = &self->jobs.items[task];
    account->parts_ns[CAUSE_MORE_URGENT] += sign * self->tasks_ns;
    account->parts_ns[CAUSE_INTERRUPT] += sign * self->interrupts_ns;
    for (size_t index = 0; index < account->shares.count; index++) {
        wait_share *share = &account->shares.items[index];
        if (share->cause.kind == CAUSE_MORE_URGENT || share->cause.kind == CAUSE_INTERRUPT)
            share->total_ns += sign * self->watches.items[share->cause.running].cpu_ns;
    }
}

static void bring_back(explanation *self, int32_t task, int64_t now_ns)
{
    job_watch *watch = &self->watches.items[task];
    if (watch->kind == WATCH_BEHIND) {
        charge_clocks(self, task, 1);
    } else if (watch->kind == WATCH_ASLEEP) {
        watch->sleep.total_ns = now_ns - watch->sleep.first_ns;
        self->jobs.items[task].parts_ns[watch->sleep.cause.kind] += watch->sleep.total_ns;
        add_share(&self->jobs.items[task], &watch->sleep);
    } else {
        return;
    }
    set_watch(self, task, WATCH_EACH_MOMENT);
}

// Those that a task of this base urgency does not outrank or equal.
static void bring_back_above(explanation *self, int32_t urgency, int64_t now_ns)
{
    const index_list *behind = &self->watched[WATCH_BEHIND];
    if (self->most_urgent_behind <= urgency)
        return;
    self->most_urgent_behind = urgency;
    for (size_t index = behind->count; index-- > 0;)
        if (state_base_urgency(&self->state, behind->items[index]) > urgency)
            bring_back(self, behind->items[index], now_ns);
}

static void bring_back_all(explanation *self, int64_t now_ns)
{
    for (watch_kind kind = WATCH_ASLEEP; kind < WATCH_COUNT; kind++)
        while (self->watched[kind].count)
            bring_back(self, self->watched[kind].items[0], now_ns);
}

static void account_for(explanation *self, int32_t task, int64_t length_ns)
{
    job_account *account = &self->jobs.items[task];
    const actor_state *now = &self->state.actors.items[task];
    wait_share share = share_now(self, task, length_ns);
    if (share.cause.kind == CAUSE_SLEEPING || share.cause.kind == CAUSE_SIGNAL ||
        share.cause.kind == CAUSE_SUSPENDED) {
        self->watches.items[task].sleep = share;
        set_watch(self, task, WATCH_ASLEEP);
        return;
    }
    account->parts_ns[share.cause.kind] += length_ns;
    if (share.cause.kind <= CAUSE_OWN_WORK || add_share(account, &share) ||
        cause_is_blocking(share.cause.kind) || now->status != STATUS_READY)
        return;
    charge_clocks(self, task, -1);
    set_watch(self, task, WATCH_BEHIND);
    if (state_base_urgency(&self->state, task) > self->most_urgent_behind)
        self->most_urgent_behind = state_base_urgency(&self->state, task);
}

static void pass_time(explanation *self, int64_t length_ns)
{
    int32_t running = self->state.running;
    bool is_task = state_is_task(&self->state, running);
    if (is_task || running == NONE)
        bring_back_above(self, state_base_urgency(&self->state, running), self->state.now_ns);
    if (running != NONE) {
        self->watches.items[running].cpu_ns += length_ns;
        *(is_task ? &self->tasks_ns : &self->interrupts_ns) += length_ns;
    }
    const index_list *open = &self->watched[WATCH_EACH_MOMENT];
    for (size_t index = open->count; index-- > 0;)
        account_for(self, open->items[index], length_ns);
}

static void follow_job(explanation *self, const event *happened)
{
    job_account *account = &self->jobs.items[happened->actor];
    if (happened->kind == EVENT_COMPLETE && happened->value + 1 == account->job.number &&
        happened->t_ns > account->job.release_ns)
        account->begun_ns = happened->t_ns;
    if (happened->value != account->job.number ||
        (self->only != NONE && happened->actor != self->only))
        return;
    set_watch(self, happened->actor, WATCH_NONE);
    if (happened->kind != EVENT_RELEASE)
        return;
    // The number of a job that was withdrawn is used again.
    *account = (job_account){.job = account->job,
                             .begun_ns = NONE,
                             .shares = {account->shares.items, 0, account->shares.capacity}};
    set_watch(self, happened->actor, WATCH_EACH_MOMENT);
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    explanation *self = context;
    if (!self->state.decls)
        state_reset(&self->state, decls);
    if (happened->t_ns > self->state.now_ns)
        pass_time(self, happened->t_ns - self->state.now_ns);
    if (happened->kind == EVENT_UPDATE || happened->kind == EVENT_GAP ||
        happened->kind == EVENT_END)
        bring_back_all(self, happened->t_ns);
    else if ((size_t)happened->actor < self->watches.count)
        bring_back(self, happened->actor, happened->t_ns);
    state_apply(&self->state, happened);
    // A trace that is still being written may have gained a task since the first run.
    while (self->jobs.count < self->state.actors.count)
        ARRAY_PUSH(self->jobs, (job_account){.job.number = NONE});
    while (self->watches.count < self->state.actors.count)
        ARRAY_PUSH(self->watches, (job_watch){0});
    while (self->last_takers.count < self->state.semaphores.count)
        ARRAY_PUSH(self->last_takers, NONE);
    if (happened->kind == EVENT_TAKE)
        self->last_takers.items[happened->object] = happened->actor;
    if (happened->kind == EVENT_RELEASE || happened->kind == EVENT_COMPLETE ||
        happened->kind == EVENT_WITHDRAW)
        follow_job(self, happened);
    else if (happened->kind == EVENT_EXIT)
        set_watch(self, happened->actor, WATCH_NONE);
}

event_sink explain_sink(explanation *self)
{
    return (event_sink){receive, self};
}

void explain_free(explanation *self)
{
    for (size_t index = 0; index < self->jobs.count; index++)
        free(self->jobs.items[index].shares.items);
    free(self->jobs.items);
    free(self->watches.items);
    for (watch_kind kind = 0; kind < WATCH_COUNT; kind++)
        free(self->watched[kind].items);
    free(self->last_takers.items);
    state_free(&self->state);
}

int64_t explain_blocked_ns(const job_account *account)
{
    int64_t total_ns = 0;
    for (int part = 0; part < CAUSE_COUNT; part++)
        total_ns += cause_is_blocking((cause_kind)part) ? account->parts_ns[part] : 0;
    return total_ns;
}

static bool share_meets(const wait_share *share, const finding *found)
{
    const wait_cause *cause = &share->cause;
    return (found->semaphore != NONE && cause->semaphore == found->semaphore) ||
           (found->actor != NONE && cause_is_blocking(cause->kind) &&
            (cause->last == found->actor || cause->running == found->actor));
}

bool explain_concerns(const explanation *self, const finding *found, int32_t task)
{
    if (task == NONE || found->kind == FINDING_FAULT || found->actor == task ||
        found->victim == task)
        return true;
    for (size_t index = 0; found->cycle && index < found->cycle->count; index++)
        if (found->cycle->items[index].task == task ||
            found->cycle->items[index].held == self->state.actors.items[task].wants)
            return true;
    if (found->deadlock && findings_find(self->findings, found->kind, task) == found)
        return true;
    const job_account *account = &self->jobs.items[task];
    for (size_t index = 0; index < account->shares.count; index++)
        if (share_meets(&account->shares.items[index], found))
            return true;
    // A handler's jobs begin after its waits, so they never show which signal it serves.
    return found->kind == FINDING_LOST_GIVE && self->last_takers.items[found->semaphore] == task;
}

const char *explain_part_word(cause_kind part)
{
    return part == CAUSE_NO_JOB ? "earlier_jobs" : cause_words[part];
}

const char *explain_part_title(cause_kind part)
{
    static const char *const titles[CAUSE_COUNT] = {
        [CAUSE_NO_JOB] = "its earlier jobs",
        [CAUSE_OWN_WORK] = "own work",
        [CAUSE_INTERRUPT] = "interrupts",
        [CAUSE_MORE_URGENT] = "higher or equal priorities",
        [CAUSE_SLEEPING] = "sleeping",
        [CAUSE_SIGNAL] = "waiting for a signal",
        [CAUSE_SUSPENDED] = "suspended",
        [CAUSE_LOST_TICKS] = "lost ticks",
        [CAUSE_SWITCHING] = "the kernel's switches",
        [CAUSE_UNRECORDED] = "waits that were not recorded",
        [CAUSE_MASKED] = "interrupts masked",
        [CAUSE_SCHEDULER_LOCKED] = "the scheduler locked",
        [CAUSE_DIRECT] = "direct blocking",
        [CAUSE_CHAIN] = "blocking through a chain",
        [CAUSE_PUSH_THROUGH] = "push-through blocking",
        [CAUSE_CEILING] = "ceiling blocking",
        [CAUSE_UNBOUNDED] = "unbounded inversion",
        [CAUSE_HOLDER_SLEEPS] = "a holder that sleeps",
        [CAUSE_SWITCH_PUT_OFF] = "a switch put off",
        [CAUSE_STUCK] = "a lock that is never given"};
    return titles[part];
}
