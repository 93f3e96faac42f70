#include "sim/source/scenario/run/foresight.h"

#include "sim/source/scenario/run/reach.h"

#include <stdlib.h>

// The supply that an instruction provides, or NONE.
static int32_t provided_at(const reach *paths, int32_t at)
{
    int32_t given = reach_target(paths, at, STEP_GIVE);
    int32_t resumed = reach_target(paths, at, STEP_RESUME);
    if (given == NONE && paths->code[at].amount > 0)
        given = reach_target(paths, at, STEP_RESET);
    if (given != NONE)
        return supply_of_object(given, false);
    return resumed == NONE ? NONE : supply_of_resume(paths->state, resumed);
}

static bool has_member(const index_list *list, int32_t item)
{
    for (size_t index = list->count; index-- > 0;)
        if (list->items[index] == item)
            return true;
    return false;
}

// Each actor's instructions lie together, so it can only be the last in a list.
static void note_providers(const reach *unhindered, outlook *view)
{
    for (int32_t at = 0; at < unhindered->code_count; at++) {
        int32_t id = provided_at(unhindered, at), actor = unhindered->points[at].actor;
        if (id == NONE || !unhindered->points[at].is_reached)
            continue;
        index_list *coming = &view->supplies[id].coming;
        if (!coming->count || coming->items[coming->count - 1] != actor)
            ARRAY_PUSH(*coming, actor);
    }
    for (int32_t at = 0; at < unhindered->code_count; at++) {
        int32_t id = provided_at(unhindered, at), actor = unhindered->points[at].actor;
        if (id != NONE && !unhindered->points[at].is_reached &&
            !has_member(&view->supplies[id].coming, actor))
            view->supplies[id].spent = actor;
    }
}

// Where the innermost endless loop around that instruction begins, or NONE.
static int32_t start_of_loop(const reach *paths, int32_t position)
{
    for (int32_t at = position; paths->code[at].kind != DO_END; at++)
        if (paths->code[at].kind == DO_LAP && at + paths->code[at].jump <= position)
            return at + paths->code[at].jump;
    return NONE;
}

// Whether its loop can come to the task's present wait without passing another. A suspend within a
// section may take effect only at the section's end.
static bool is_at_head(reach *unhindered, int32_t task)
{
    int32_t position = reach_position(unhindered, task);
    int32_t start = position == NONE ? NONE : start_of_loop(unhindered, position);
    if (start == NONE)
        return false;
    bool *is_early = memory_zeroed((size_t)(position - start) + 1, sizeof(bool));
    is_early[0] = true;
    for (int32_t at = start; at < position; at++) {
        if (!is_early[at - start] ||
            (unhindered->code[at].is_wait && !unhindered->points[at].is_in_section))
            continue;
        reach_list_edges(unhindered, at);
        for (size_t index = 0; index < unhindered->edges.count; index++) {
            int32_t to = unhindered->edges.items[index].to;
            if (to > at && to <= position)
                is_early[to - start] = true;
        }
    }
    bool is_head = is_early[position - start];
    free(is_early);
    return is_head;
}

// The supply that the task will wait for forever, or NONE.
static int32_t awaited_in_vain(reach *paths, int32_t id)
{
    const actor_state *task = &paths->state->actors.items[id];
    reach_list_edges(paths, paths->code_count + id);
    if (paths->edges.count || task->is_interrupt || task->status == STATUS_ENDED)
        return NONE;
    if (task_needs_resume(task) && !paths->resumes[id].can_happen)
        return supply_of_resume(paths->state, id);
    return supply_of_object(task->queued_at, false);
}

// The supply that an instruction will never get, or NONE.
static int32_t lacked_at(const reach *paths, int32_t at)
{
    int32_t actor = paths->points[at].actor, taken = reach_target(paths, at, STEP_TAKE);
    if (taken != NONE && !paths->tokens[taken].can_happen &&
        !has_member(&paths->state->actors.items[actor].held, taken))
        return supply_of_object(taken, false);
    if (reach_target(paths, at, STEP_SUSPEND) == actor && !paths->resumes[actor].can_happen)
        return supply_of_resume(paths->state, actor);
    return NONE;
}

static void note_lacks(const reach *paths, outlook *view)
{
    for (int32_t at = 0; at < paths->code_count; at++) {
        int32_t actor = paths->points[at].actor;
        bool is_ahead = paths->points[at].is_reached || at == reach_position(paths, actor);
        int32_t id = is_ahead ? lacked_at(paths, at) : NONE;
        if (id != NONE && view->actors[actor].prospect == PROSPECT_GOES_ON)
            ARRAY_PUSH(view->actors[actor].lacks, id);
    }
}

static void note_reasons(const reach *paths, outlook *view)
{
    reach unhindered;
    reach_find(&unhindered, paths->sim, paths->state, paths->options | REACH_UNHINDERED);
    note_providers(&unhindered, view);
    note_lacks(paths, view);
    for (int32_t id = 0; (size_t)id < view->actor_count; id++) {
        const actor_state *task = &paths->state->actors.items[id];
        view->actors[id].is_at_head = view->actors[id].prospect == PROSPECT_NEVER &&
                                      (!task->is_suspended || task->stopped_by == id) &&
                                      is_at_head(&unhindered, id);
    }
    reach_free(&unhindered);
}

// Whether all who run on are in endless loops, so that the future should be like the past.
static bool is_steady(const reach *paths)
{
    const simulation *sim = paths->sim;
    for (size_t index = 0; index < sim->interrupts.count; index++)
        if (!sim->plan->interrupts.items[index].period_ns &&
            heap_holds(&sim->interrupts.items[index].arrival))
            return false;
    for (int32_t id = 0; (size_t)id < sim->plan->tasks.count; id++) {
        const actor_state *task = &paths->state->actors.items[id];
        int32_t position = reach_position(paths, id);
        if (task->status == STATUS_ENDED || task_is_blocked_endlessly(task) ||
            task_needs_resume(task))
            continue;
        if (position == NONE || (!sim->plan->tasks.items[id].declared.period_ns &&
                                 start_of_loop(paths, position) == NONE))
            return false;
    }
    return true;
}

static bool has_usual_ways(const simulation *sim)
{
    for (size_t at = 0; at < sim->branches.count; at++)
        if (reach_is_usual(&sim->branches.items[at]))
            return true;
    return false;
}

static void foresee(void *context, const run_state *state, outlook *view)
{
    if (view->expects_usual && !has_usual_ways(context))
        return;
    reach paths;
    reach_find(&paths, context, state, view->expects_usual ? REACH_USUAL : 0);
    bool has_vain_wait = false, can_tell = !view->expects_usual || is_steady(&paths);
    for (int32_t id = 0; can_tell && (size_t)id < view->actor_count; id++) {
        int32_t awaited = awaited_in_vain(&paths, id);
        if (awaited == NONE)
            continue;
        has_vain_wait = true;
        view->actors[id].prospect = PROSPECT_NEVER;
        ARRAY_PUSH(view->actors[id].lacks, awaited);
    }
    if (has_vain_wait)
        note_reasons(&paths, view);
    reach_free(&paths);
}

foresight_port foresight_of(simulation *sim)
{
    return (foresight_port){foresee, sim};
}
