// Keeps the list, and passes each event to the detectors that ask for it.
#include "sim/analysis/findings/detectors.h"
#include "sim/analysis/findings/unjudged.h"

#include <stdlib.h>
#include <string.h>

// They get an event in this order, and starvation reads `is_waiting` before contention sets it.
static const finding_family *const families[] = {
    &family_hangs,          &family_starvation, &family_contention, &family_locks,   &family_losses,
    &family_tokens,         &family_schedule,   &family_delays,     &family_replies, &family_leaks,
    &family_timeout_cycles, &family_control,    &family_races,      &family_design};

const finding_row *finding_row_of(finding_kind kind)
{
    const finding_family *const *family = families;
    while (!(*family)->rows[kind].keyword)
        family++;
    return &(*family)->rows[kind];
}

finding_list *findings_new(void)
{
    finding_list *self = memory_zeroed(1, sizeof *self);
    for (size_t kind = 0; kind < EVENT_KIND_COUNT; kind++)
        for (size_t index = 0; index < COUNT_OF(families); index++)
            if (families[index]->on[kind])
                ARRAY_PUSH(self->detectors[kind], families[index]->on[kind]);
    findings_reset(self);
    return self;
}

static void free_kept_cycles(finding_list *self)
{
    for (; self->kept_cycles.count; self->kept_cycles.count--) {
        lock_cycle *cycle = self->kept_cycles.items[self->kept_cycles.count - 1];
        free(cycle->items);
        free(cycle);
    }
}

void findings_reset(finding_list *self)
{
    free_kept_cycles(self);
    self->masked = self->scheduler_locked = (closed_stretch){0};
    self->found.count = self->actors.count = self->semaphores.count = 0;
    self->suspects.count = self->watched.count = 0;
    self->passing_ns = self->counted_ns = 0;
    self->running = self->last_victim = NONE;
    lock_order_clear(&self->order);
}

void findings_free(finding_list *self)
{
    if (!self)
        return;
    for (size_t index = 0; index < self->semaphores.capacity; index++) {
        free(self->semaphores.items[index].tokens.stamps.items);
        free(self->semaphores.items[index].debts.items);
    }
    for (size_t kind = 0; kind < EVENT_KIND_COUNT; kind++)
        free(self->detectors[kind].items);
    free_kept_cycles(self);
    free(self->kept_cycles.items);
    free(self->actors.items);
    free(self->semaphores.items);
    free(self->found.items);
    free(self->suspects.items);
    free(self->watched.items);
    lock_order_free(&self->order);
    free(self);
}

static uint32_t *slot_of(finding_list *self, const finding *seen, finding_grouping grouping)
{
    if (grouping == PER_SEMAPHORE)
        return &self->semaphores.items[seen->semaphore].slots[seen->kind];
    return &self->actors.items[grouping == PER_VICTIM ? seen->victim : seen->actor]
                .slots[seen->kind];
}

static finding *entry_for(finding_list *self, const finding *seen)
{
    const finding_row *row = finding_row_of(seen->kind);
    uint32_t *slot = row->grouping == EACH_ALONE ? NULL : slot_of(self, seen, row->grouping);
    if (slot && *slot)
        return &self->found.items[*slot - 1];
    ARRAY_PUSH(self->found, *seen);
    if (slot)
        *slot = (uint32_t)self->found.count;
    finding *added = &self->found.items[self->found.count - 1];
    added->severity = row->severity;
    added->count = 0;
    call_lines_attach(self, added);
    return added;
}

void findings_note(finding_list *self, finding seen)
{
    entry_for(self, &seen)->count += seen.count ? seen.count : 1;
}

void findings_note_stretch(finding_list *self, const finding *seen, int64_t from_ns,
                           int64_t until_ns)
{
    finding *known = entry_for(self, seen);
    known->count += known->until_ns < from_ns;
    known->lasted_ns += until_ns - (known->until_ns < from_ns ? from_ns : known->until_ns);
    known->until_ns = until_ns;
}

// It takes over the arrays of the semaphore that an earlier run had in its place.
static void add_semaphore_history(finding_list *self)
{
    ARRAY_RESIZE(self->semaphores, self->semaphores.count + 1);
    semaphore_history *added = &self->semaphores.items[self->semaphores.count - 1];
    *added = (semaphore_history){.tokens = {.stamps = added->tokens.stamps, .server = NONE},
                                 .debts = added->debts,
                                 .taker = NONE,
                                 .thief = NONE,
                                 .first_refused = NONE};
    added->tokens.stamps.count = added->debts.count = 0;
}

static actor_history new_actor_history(bool runs_once)
{
    return (actor_history){.woken_for = NONE,
                           .giving = NONE,
                           .call_step = NONE,
                           .boosted_over = NONE,
                           .fell_ns = NONE,
                           .waker = NONE,
                           .failed_on = NONE,
                           .runs_once = runs_once};
}

static void follow_declarations(finding_list *self, const run_state *state)
{
    while (self->actors.count < state->actors.count)
        ARRAY_PUSH(self->actors,
                   new_actor_history(state->decls->actors.items[self->actors.count].runs_once));
    while (self->semaphores.count < state->semaphores.count)
        add_semaphore_history(self);
}

// What was found stays, but no later finding may rest on what came before.
static void forget_semaphore(finding_list *self, size_t id)
{
    size_t count = self->semaphores.count;
    semaphore_history before = self->semaphores.items[id];
    self->semaphores.count = id;
    add_semaphore_history(self);
    self->semaphores.count = count;
    memcpy(self->semaphores.items[id].slots, before.slots, sizeof before.slots);
}

static void forget_actor(actor_history *actor)
{
    actor_history fresh = new_actor_history(actor->runs_once);
    memcpy(fresh.slots, actor->slots, sizeof fresh.slots);
    fresh.longest_token = actor->longest_token;
    fresh.waiting_tokens = actor->waiting_tokens;
    fresh.first_token_ns = actor->first_token_ns;
    *actor = fresh;
}

static void forget_histories(finding_list *self)
{
    for (size_t id = 0; id < self->semaphores.count; id++)
        forget_semaphore(self, id);
    for (size_t id = 0; id < self->actors.count; id++)
        forget_actor(&self->actors.items[id]);
    self->masked = self->scheduler_locked = (closed_stretch){0};
    self->suspects.count = self->watched.count = 0;
    self->running = self->last_victim = NONE;
}

static int compare_findings(const void *first, const void *second)
{
    const finding *one = first, *other = second;
    const int64_t keys[] = {(int64_t)one->severity - other->severity,
                            one->severity == SEVERITY_WARNING ? one->t_ns - other->t_ns : 0,
                            (int64_t)one->kind - other->kind,
                            one->t_ns - other->t_ns,
                            one->actor - other->actor,
                            one->victim - other->victim,
                            one->semaphore - other->semaphore,
                            one->cycle && other->cycle ? one->cycle - other->cycle : 0,
                            one->words && other->words ? strcmp(one->words, other->words) : 0};
    for (size_t index = 0; index < COUNT_OF(keys); index++)
        if (keys[index])
            return keys[index] < 0 ? -1 : 1;
    return 0;
}

static void finish_list(finding_list *self, const measures *figures)
{
    for (size_t index = 0; index < COUNT_OF(families); index++)
        if (families[index]->finish)
            families[index]->finish(self, figures);
    size_t kept = 0;
    for (size_t index = 0; index < self->found.count; index++) {
        const finding *found = &self->found.items[index];
        const finding_row *row = finding_row_of(found->kind);
        if (finding_can_be_judged(&figures->state.decls->recording, found->kind) &&
            (!row->stands || row->stands(self, figures->state.decls, found)))
            self->found.items[kept++] = *found;
    }
    self->found.count = kept;
    if (kept > 1)
        qsort(self->found.items, kept, sizeof(finding), compare_findings);
}

void findings_add(finding_list *self, const measures *figures, const event *happened)
{
    event_kind kind = (event_kind)happened->kind;
    if (kind == EVENT_CREATE)
        follow_declarations(self, &figures->state);
    if (figures->state.decls->cpu_hz)
        call_lines_follow(self, happened);
    for (size_t index = 0; index < self->detectors[kind].count; index++)
        self->detectors[kind].items[index](self, &figures->state, happened);
    if (kind == EVENT_GAP)
        forget_histories(self);
    else if (kind == EVENT_UNKNOWN)
        forget_semaphore(self, (size_t)happened->object);
    else if (kind == EVENT_END)
        finish_list(self, figures);
}
