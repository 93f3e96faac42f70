#include "sim/tools/explore/tally.h"

#include <stdlib.h>

void tally_start(tally *self, const space *grid)
{
    size_t count = trial_measure_count(grid);
    *self = (tally){.grid = grid, .worst = memory_zeroed(count + 1, sizeof *self->worst)};
    for (size_t i = 0; i < count; i++)
        self->worst[i].seen.value = NONE;
}

static bool beats(const record *offered, const record *held)
{
    if (!held->point || offered->seen.value != held->seen.value)
        return !held->point || offered->seen.value > held->seen.value;
    if (offered->seen.is_open != held->seen.is_open)
        return offered->seen.is_open;
    if (offered->distance != held->distance)
        return offered->distance < held->distance;
    return offered->run < held->run;
}

static void offer(const space *grid, record *held, record offered, const int64_t *point)
{
    if (offered.seen.value == NONE || !beats(&offered, held))
        return;
    offered.point = held->point ? held->point : space_new_point(grid);
    space_copy_point(grid, offered.point, point);
    *held = offered;
}

static bool precedes(flaw first, flaw second)
{
    if (first.fails != second.fails)
        return first.fails;
    if (first.severity != second.severity)
        return first.severity < second.severity;
    return first.kind != second.kind ? first.kind < second.kind : first.key < second.key;
}

static flaw_tally *finding_of(tally *self, flaw what)
{
    size_t at = 0;
    while (at < self->findings.count && precedes(self->findings.items[at].what, what))
        at++;
    if (at < self->findings.count && !precedes(what, self->findings.items[at].what))
        return &self->findings.items[at];

    ARRAY_PUSH(self->findings, (flaw_tally){0});
    for (size_t i = self->findings.count - 1; i > at; i--)
        self->findings.items[i] = self->findings.items[i - 1];
    self->findings.items[at] = (flaw_tally){.what = what};
    return &self->findings.items[at];
}

void tally_add(tally *self, const trial *done, const int64_t *point, int64_t run)
{
    record offered = {.distance = space_distance(self->grid, point), .run = run};
    self->runs++;
    self->failed_runs += done->has_failed;
    for (size_t i = 0; i < done->flaws.count; i++) {
        flaw_tally *found = finding_of(self, done->flaws.items[i]);
        found->runs++;
        offer(self->grid, &found->nearest, offered, point);
    }
    for (size_t i = 0; i < trial_measure_count(self->grid); i++) {
        offered.seen = trial_measure(done, i);
        offer(self->grid, &self->worst[i], offered, point);
    }
}

void tally_add_flaw(tally *self, flaw what, const int64_t *point)
{
    record offered = {.distance = space_distance(self->grid, point)};
    offer(self->grid, &finding_of(self, what)->nearest, offered, point);
}

const flaw_tally *tally_find(const tally *self, finding_kind kind, uint64_t key)
{
    for (size_t i = 0; i < self->findings.count; i++)
        if (self->findings.items[i].what.kind == kind && self->findings.items[i].what.key == key)
            return &self->findings.items[i];
    return NULL;
}

size_t tally_failures(const tally *self)
{
    size_t count = 0;
    while (count < self->findings.count && self->findings.items[count].what.fails)
        count++;
    return count;
}

void tally_absorb(tally *self, tally *other)
{
    self->runs += other->runs;
    self->failed_runs += other->failed_runs;
    other->runs = other->failed_runs = 0;
    for (size_t i = 0; i < other->findings.count; i++) {
        flaw_tally *theirs = &other->findings.items[i];
        flaw_tally *ours = finding_of(self, theirs->what);
        ours->runs += theirs->runs;
        theirs->runs = 0;
        offer(self->grid, &ours->nearest, theirs->nearest, theirs->nearest.point);
    }
    for (size_t i = 0; i < trial_measure_count(self->grid); i++)
        offer(self->grid, &self->worst[i], other->worst[i], other->worst[i].point);
}

void tally_free(tally *self)
{
    for (size_t i = 0; i < trial_measure_count(self->grid); i++)
        free(self->worst[i].point);
    for (size_t i = 0; i < self->findings.count; i++)
        free(self->findings.items[i].nearest.point);
    free(self->worst);
    free(self->findings.items);
}
