#include "sim/tools/explore/errands.h"

#include "sim/support/numbers.h"

#include <stdlib.h>

enum {
    SWEEP_RUNS = 512,
    MOST_COMBINATIONS = 4096,
    LIST_RUNS = 4,
    RING_RUNS = 256,
    RACE_RUNS = 24,
    WORSEN_RUNS = 96,
    EAGER_ROUNDS = 4, // after these, a cycle that has not closed gets a smaller share
};

void planner_start(planner *self, const trial *as_written, uint64_t seed, shard part)
{
    const space *grid = as_written->timing.grid;
    *self = (planner){.grid = grid,
                      .part = part,
                      .chance = {hash_pair(seed, (uint64_t)part.index)},
                      .original = space_new_point(grid),
                      .together = space_new_point(grid),
                      .deadlines_ns = memory_zeroed(grid->task_count + 1, sizeof(int64_t)),
                      .next_swept = (size_t)part.index};
    leads_start(&self->known, grid);
    for (size_t i = 0; i < grid->axes.count; i++)
        if (grid->axes.items[i].kind == AXIS_START)
            self->together[i] = grid->axes.items[i].from;
    for (size_t task = 0; task < grid->task_count; task++)
        self->deadlines_ns[task] = trial_deadline_ns(as_written, task);
}

static void send(planner *self, errand task)
{
    task.runs = int64_min(task.runs, self->runs_left);
    task.seed = (uint64_t)dice_roll(&self->chance, INT64_MAX);
    self->runs_left -= task.runs;
    if (task.runs > 0)
        ARRAY_PUSH(self->round, task);
}

bool planner_is_unconfirmed(const tally *so_far, flaw what)
{
    return what.kind == FINDING_LOCK_ORDER && !tally_find(so_far, FINDING_DEADLOCK, what.key);
}

static void send_to_rings(planner *self, const tally *so_far)
{
    int64_t share = self->runs_left / (self->rounds < EAGER_ROUNDS ? 2 : 6);
    size_t count = so_far->findings.count;
    for (size_t turn = 0; turn < count && share > 1; turn++) {
        const flaw_tally *each = &so_far->findings.items[self->next_cycle++ % count];
        if (!planner_is_unconfirmed(so_far, each->what))
            continue;
        int64_t runs = int64_min(RING_RUNS, share);
        send(self, (errand){.kind = ERRAND_RING,
                            .start = each->nearest.point,
                            .cycle = each->what,
                            .focus_ns = NONE,
                            .runs = runs});
        share -= runs;
    }
}

// Of all shards the first does this, since the others would only repeat it.
static void send_to_combine(planner *self)
{
    int64_t count = scout_combination_count(self->grid, MOST_COMBINATIONS);
    int64_t runs = int64_min(count - self->next_combination, (self->runs_left + 1) / 2);
    if (count == 1 || self->part.index > 0)
        return;
    send(self, (errand){.kind = ERRAND_COMBINE,
                        .start = self->original,
                        .subject = (size_t)self->next_combination,
                        .focus_ns = NONE,
                        .runs = runs});
    self->next_combination += runs;
}

// The shards take turns.
static void send_to_list(planner *self)
{
    size_t count = self->grid->listed.count;
    for (int64_t share = self->runs_left * 3 / 4; share > 0 && self->next_listed < count;) {
        int64_t runs = int64_min(LIST_RUNS, (int64_t)(count - self->next_listed));
        if ((int64_t)self->next_listed / LIST_RUNS % self->part.count == self->part.index) {
            if (runs > self->runs_left)
                return;
            send(self, (errand){.kind = ERRAND_LIST,
                                .start = self->original,
                                .subject = self->next_listed,
                                .focus_ns = NONE,
                                .runs = runs});
            share -= runs;
        }
        self->next_listed += (size_t)runs;
    }
}

static void send_to_sweep(planner *self)
{
    int64_t share = self->runs_left / 2;
    for (; self->next_swept < self->grid->axes.count && share > 2;
         self->next_swept += (size_t)self->part.count) {
        const axis *along = &self->grid->axes.items[self->next_swept];
        bool is_pick = axis_is_pick(along) && along->time == 0;
        if (along->kind != AXIS_START && !is_pick)
            continue;
        int64_t runs = is_pick ? along->count * (along->times + 1) : SWEEP_RUNS;
        send(self, (errand){.kind = is_pick ? ERRAND_PICK : ERRAND_SWEEP,
                            .start = self->original,
                            .subject = self->next_swept,
                            .focus_ns = NONE,
                            .runs = runs});
        share -= runs;
    }
}

// Later leads took more finding, so they are likelier to be near something.
static errand from_a_lead(planner *self, errand task)
{
    const lead_list *list =
        dice_one_in(&self->chance, 2) ? &self->known.places : &self->known.orders;
    task.start = dice_one_in(&self->chance, 4) ? self->together : self->original;
    task.focus_ns = NONE;
    if (list->count == 0 || dice_one_in(&self->chance, 8))
        return task;
    size_t first = dice_pick(&self->chance, list->count);
    size_t second = dice_pick(&self->chance, list->count);
    const lead *chosen = &list->items[first > second ? first : second];
    task.start = chosen->point;
    task.focus_ns = chosen->t_ns;
    return task;
}

// How much of its deadline the task has been seen to use; 0 once it has missed it.
static double closeness(const planner *self, const tally *so_far, size_t task)
{
    int64_t worst_ns = so_far->worst[2 * task].seen.value;
    int64_t deadline_ns = self->deadlines_ns[task];
    return deadline_ns == 0 || worst_ns > deadline_ns ? 0 : (double)worst_ns / (double)deadline_ns;
}

static size_t choose_measure(planner *self, const tally *so_far)
{
    size_t count = self->grid->task_count;
    size_t task = dice_pick(&self->chance, count);
    if (dice_one_in(&self->chance, 2)) {
        bool is_inversion =
            so_far->worst[2 * task + 1].seen.value > 0 && dice_one_in(&self->chance, 3);
        return 2 * task + is_inversion;
    }
    for (size_t more = dice_pick(&self->chance, 2 * count); more > 0; more--) {
        size_t other = dice_pick(&self->chance, count);
        task = closeness(self, so_far, other) > closeness(self, so_far, task) ? other : task;
    }
    return 2 * task;
}

// The worst so far may be a hill that is not the highest, so some start from elsewhere.
static void send_to_worsen(planner *self, const tally *so_far)
{
    errand task = {
        .kind = ERRAND_WORSEN, .subject = choose_measure(self, so_far), .runs = WORSEN_RUNS};
    const record *worst = &so_far->worst[task.subject];
    task.start = worst->point;
    task.focus_ns = worst->seen.from_ns;
    send(self, worst->point && dice_one_in(&self->chance, 2) ? task : from_a_lead(self, task));
}

void planner_plan(planner *self, const tally *so_far, int64_t first_run, int64_t runs)
{
    self->round.count = 0;
    self->runs_left = runs;
    send_to_combine(self);
    send_to_rings(self, so_far);
    send_to_list(self);
    send_to_sweep(self);
    while (self->runs_left > 0) {
        if (self->grid->task_count > 0 && dice_one_in(&self->chance, 4))
            send_to_worsen(self, so_far);
        else
            send(self, from_a_lead(self, (errand){.kind = ERRAND_RACE, .runs = RACE_RUNS}));
    }
    for (size_t i = 0; i < self->round.count; i++) {
        self->round.items[i].first_run = first_run;
        first_run += self->round.items[i].runs;
    }
    self->rounds++;
}

void planner_learn(planner *self)
{
    for (size_t i = 0; i < self->round.count; i++)
        leads_absorb(&self->known, &self->round.items[i].found);
}

void planner_free(planner *self)
{
    leads_free(&self->known);
    free(self->original);
    free(self->together);
    free(self->deadlines_ns);
    free(self->round.items);
}
