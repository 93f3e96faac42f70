// Reads a finished list, and puts its findings into words.
#include "sim/analysis/findings/detectors.h"
#include "sim/support/hash.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const char *const severity_words[] = {"error", "warning", "note", NULL};

size_t findings_count(const finding_list *self)
{
    return self->found.count;
}

const finding *findings_at(const finding_list *self, size_t index)
{
    return &self->found.items[index];
}

const finding *findings_first_error(const finding_list *self)
{
    const finding *first = NULL;
    for (size_t index = 0; index < self->found.count; index++) {
        const finding *found = &self->found.items[index];
        if (found->severity == SEVERITY_ERROR && (!first || found->t_ns < first->t_ns))
            first = found;
    }
    return first;
}

static bool befalls(const finding *found, finding_kind kind, int32_t task)
{
    if (found->kind != kind)
        return false;
    for (size_t index = 0; found->deadlock && index < found->deadlock->count; index++)
        if (found->deadlock->links[index].task == task)
            return true;
    return task == NONE || found->victim == task;
}

const finding *findings_find(const finding_list *self, finding_kind kind, int32_t task)
{
    for (size_t index = 0; index < self->found.count; index++)
        if (befalls(&self->found.items[index], kind, task))
            return &self->found.items[index];
    return NULL;
}

int64_t findings_total(const finding_list *self, finding_kind kind, int32_t task)
{
    int64_t total = 0;
    for (size_t index = 0; index < self->found.count; index++)
        if (befalls(&self->found.items[index], kind, task))
            total += self->found.items[index].count;
    return total;
}

const char *finding_keyword(finding_kind kind)
{
    return finding_row_of(kind)->keyword;
}

const char *finding_kind_title(finding_kind kind)
{
    return finding_row_of(kind)->title;
}

static finding_row fitted_row(const finding *found)
{
    finding_row row = *finding_row_of(found->kind);
    if (row.reword)
        row.reword(found, &row.title, &row.advice);
    return row;
}

const char *finding_title(const finding *found)
{
    return fitted_row(found).title;
}

const char *finding_advice(const finding *found)
{
    return fitted_row(found).advice;
}

bool finding_is_pitfall(const finding *found)
{
    return finding_row_of(found->kind)->advice != NULL;
}

void finding_describe(const finding *found, const measures *figures, text *out)
{
    const declarations *decls = figures->state.decls;
    const finding_names name = {
        .figures = figures,
        .decls = decls,
        .actor = name_of_actor(decls, found->actor),
        .victim = name_of_actor(decls, found->victim),
        .intruder = name_of_actor(decls, found->intruder),
        .semaphore = found->semaphore == NONE ? NULL : name_of_semaphore(decls, found->semaphore),
        .at = time_format(found->t_ns),
        .lasted = time_format(found->lasted_ns)};
    finding_row_of(found->kind)->describe(found, &name, out);
    call_lines_describe(found, decls, out);
}

void finding_message(const finding *found, const measures *figures, text *out)
{
    if (finding_is_pitfall(found))
        text_printf(out, "%s: ", finding_title(found));
    finding_describe(found, figures, out);
}

bool finding_is_scenario_step(const declarations *decls, int32_t step)
{
    return step != NONE && strncmp(decls->steps.items[step], "steps[", strlen("steps[")) == 0;
}

void finding_add_times(const finding *found, text *out)
{
    if (found->count == 2)
        text_add(out, " This happened twice.");
    else if (found->count > 2)
        text_printf(out, " This happened %" PRId64 " times.", found->count);
}

void finding_add_party(index_list *parties, int32_t id)
{
    for (size_t index = 0; index < parties->count; index++)
        if (parties->items[index] == id)
            return;
    if (id != NONE)
        ARRAY_PUSH(*parties, id);
}

finding_parties finding_parties_of(const finding *found, const measures *figures)
{
    finding_parties parties = {0};
    finding_add_party(&parties.actors, found->victim);
    finding_add_party(&parties.actors, found->actor);
    finding_add_party(&parties.actors, found->intruder);
    finding_add_party(&parties.semaphores, found->semaphore);
    if (finding_row_of(found->kind)->add_parties)
        finding_row_of(found->kind)->add_parties(found, figures, &parties);
    return parties;
}

void finding_parties_free(finding_parties *parties)
{
    free(parties->actors.items);
    free(parties->semaphores.items);
}

static uint64_t hash_ids(int32_t first, int32_t second)
{
    return hash_pair((uint32_t)first, (uint32_t)second);
}

// A cycle gives a sum, so that it makes no difference which task closed it.
uint64_t finding_identity(const finding *found)
{
    if (found->words && found->kind == FINDING_VACUOUS_CHECK)
        return hash_name(found->words);
    uint64_t sum = 0;
    for (size_t index = 0; found->deadlock && index < found->deadlock->count; index++)
        sum += hash_ids(found->deadlock->links[index].task, found->deadlock->links[index].lock);
    for (size_t index = 0; found->cycle && index < found->cycle->count; index++)
        sum += hash_ids(found->cycle->items[index].task, found->cycle->items[index].wanted);
    if (found->deadlock || found->cycle)
        return sum;
    switch (finding_row_of(found->kind)->grouping) {
    case PER_ACTOR:
        return (uint64_t)found->actor;
    case PER_VICTIM:
        return (uint64_t)found->victim;
    case PER_SEMAPHORE:
        return (uint64_t)found->semaphore;
    default:
        return hash_ids(found->actor, found->step);
    }
}
