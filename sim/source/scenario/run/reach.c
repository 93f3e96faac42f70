#include "sim/source/scenario/run/reach.h"

#include "sim/source/scenario/run/interpreter.h"

#include <stdlib.h>

enum {
    LEAST_STREAK = 5, // of passes that went one way, for that to be the usual way
};

static const actor_context *context_of(const reach *self, int32_t actor)
{
    return &self->sim->contexts.items[actor];
}

int32_t reach_position(const reach *self, int32_t actor)
{
    const instruction *at = context_of(self, actor)->at;
    return at ? (int32_t)(at - self->code) : NONE;
}

int32_t reach_target(const reach *self, int32_t at, step_kind kind)
{
    if (at == NONE || self->code[at].kind != DO_CALL || self->code[at].step_kind != kind)
        return NONE;
    return self->sim->plan->steps.items[self->code[at].step].target;
}

static void allow(reach *self, reach_chance *chance)
{
    chance->can_happen = true;
    while (chance->waiting.count)
        ARRAY_PUSH(self->work, chance->waiting.items[--chance->waiting.count]);
}

// If it cannot happen so far, `point` is looked at again once it can.
static bool can_happen(reach_chance *chance, int32_t point)
{
    if (!chance->can_happen)
        ARRAY_PUSH(chance->waiting, point);
    return chance->can_happen;
}

static bool holds_mutex(const reach *self, int32_t task, int32_t semaphore)
{
    const semaphore_state *mutex = &self->state->semaphores.items[semaphore];
    return mutex->is_mutex && mutex->holds.count && mutex->holds.items[0].task == task;
}

static bool nests(const reach *self, int32_t mutex)
{
    return self->rules->traits.plain_mutex_nests ||
           self->state->decls->semaphores.items[mutex].kind == SEMAPHORE_RECURSIVE_MUTEX;
}

static bool can_fail(reach *self, int32_t semaphore, int32_t point)
{
    return can_happen(&self->failures[semaphore], point) ||
           (self->rules->suspension == SUSPENSION_IS_A_WAIT &&
            can_happen(&self->resumes[self->points[point].actor], point));
}

static void add_edge(reach *self, int32_t to, bool has_taken)
{
    ARRAY_PUSH(self->edges, (reach_edge){to, has_taken});
}

bool reach_is_usual(const branch_history *past)
{
    return past->streak >= LEAST_STREAK && past->streak > 2 * (past->passes - past->streak);
}

// The only way on from a branch that counts, or 0 if all do.
static int64_t usual_jump(const reach *self, int32_t at)
{
    const branch_history *past = &self->sim->branches.items[at];
    return self->options & REACH_USUAL && reach_is_usual(past) ? past->jump : 0;
}

static bool usually_succeeds(const reach *self, int32_t at)
{
    return usual_jump(self, at) == 1 && self->code[at].jump != 1;
}

static void list_take(reach *self, int32_t at, int32_t semaphore)
{
    const instruction *take = &self->code[at];
    bool may_be_refused = take->amount != 0 && self->points[at].is_in_section;
    if (may_be_refused || can_happen(&self->tokens[semaphore], at) ||
        (holds_mutex(self, self->points[at].actor, semaphore) && nests(self, semaphore)))
        add_edge(self, at + 1, true);
    if (usually_succeeds(self, at))
        return;
    if (may_be_refused || take->amount != KERNEL_FOREVER || can_fail(self, semaphore, at))
        add_edge(self, at + take->jump, false);
}

static void list_call(reach *self, int32_t at)
{
    int32_t actor = self->points[at].actor, taken = reach_target(self, at, STEP_TAKE);
    bool suspends_itself = reach_target(self, at, STEP_SUSPEND) == actor;
    if (taken != NONE)
        list_take(self, at, taken);
    else if (self->points[at].is_in_section ||
             (suspends_itself ? can_happen(&self->resumes[actor], at)
                              : reach_target(self, at, STEP_KILL) != actor))
        add_edge(self, at + 1, false);
}

// The way back to the start of a finite loop is new only to an actor that is inside it now.
static void list_instruction(reach *self, int32_t at)
{
    const instruction *now = &self->code[at];
    if (now->kind == DO_CALL) {
        list_call(self, at);
    } else if (now->kind == DO_EITHER && usual_jump(self, at)) {
        add_edge(self, at + (int32_t)usual_jump(self, at), false);
    } else if (now->kind == DO_EITHER) {
        for (int32_t way = 0; way < self->sim->plan->steps.items[now->step].body.count; way++)
            add_edge(self, at + 1 + way, false);
    } else if (now->kind == DO_END) {
        if (context_of(self, self->points[at].actor)->period_ticks)
            add_edge(self, at + now->jump, false);
    } else if (now->kind == DO_JUMP || now->kind == DO_LAP) {
        add_edge(self, at + now->jump, false);
    } else {
        add_edge(self, at + 1, false);
        if (self->points[at].has_rounds)
            add_edge(self, at + now->jump, false);
    }
}

static bool can_get_awaited(reach *self, const actor_state *task, int32_t point)
{
    return can_happen(&self->tokens[task->queued_at], point) ||
           (task->queued_at != task->wants && can_happen(&self->reordering, point));
}

// Some kernels cancel the time limit of a task that is suspended, and no event shows that.
static bool can_time_out(const reach *self, const actor_state *task)
{
    return task->until_ns != TIME_NEVER &&
           (!task->is_suspended || self->rules->suspension == SUSPENSION_LEAVES_QUEUE);
}

// A take that is under way may already have its token, or may already have failed.
static void list_present_take(reach *self, int32_t point, int32_t at)
{
    const actor_state *task = &self->state->actors.items[self->points[point].actor];
    bool is_waiting = task->status == STATUS_BLOCKED;
    if (!is_waiting || can_get_awaited(self, task, point))
        add_edge(self, at + 1, false);
    if (!usually_succeeds(self, at) &&
        (!is_waiting || can_time_out(self, task) || can_fail(self, task->wants, point)))
        add_edge(self, at + self->code[at].jump, false);
}

static bool will_begin(const reach *self, int32_t actor)
{
    size_t tasks = self->sim->plan->tasks.count;
    if ((size_t)actor < tasks)
        return !context_of(self, actor)->at;
    const machine_interrupt *interrupt = &self->sim->interrupts.items[(size_t)actor - tasks];
    const actor_state *handler = &self->state->actors.items[actor];
    return heap_holds(&interrupt->arrival) || handler->status == STATUS_READY;
}

static void list_present(reach *self, int32_t point)
{
    int32_t actor = self->points[point].actor, at = reach_position(self, actor);
    const actor_state *task = &self->state->actors.items[actor];
    if (self->is_at_rest || task->status == STATUS_ENDED ||
        (task_needs_resume(task) && !can_happen(&self->resumes[actor], point) &&
         (self->rules->suspension != SUSPENSION_IS_A_WAIT || task->status != STATUS_BLOCKED)))
        return;
    if (will_begin(self, actor))
        add_edge(self, (int32_t)context_of(self, actor)->first_instruction, false);
    if (reach_target(self, at, STEP_TAKE) != NONE)
        list_present_take(self, point, at);
    else if (reach_target(self, at, STEP_SUSPEND) == actor)
        add_edge(self, at + 1, false);
    else if (at != NONE)
        add_edge(self, at, false);
}

void reach_list_edges(reach *self, int32_t point)
{
    self->edges.count = 0;
    if (point < self->code_count)
        list_instruction(self, point);
    else
        list_present(self, point);
}

static void allow_end(reach *self, int32_t task)
{
    const index_list *held = &self->state->actors.items[task].held;
    for (size_t index = 0; index < held->count && self->rules->ending; index++)
        if (holds_mutex(self, task, held->items[index]))
            allow(self, &self->tokens[held->items[index]]);
}

static void allow_call(reach *self, const step *call, int32_t actor)
{
    int32_t target = call->target;
    if (call->kind == STEP_GIVE) {
        if (!self->state->semaphores.items[target].is_mutex ||
            (holds_mutex(self, actor, target) && !nests(self, target)))
            allow(self, &self->tokens[target]);
    } else if (call->kind == STEP_RESET || call->kind == STEP_DELETE) {
        if (call->kind == STEP_DELETE || call->amount > 0)
            allow(self, &self->tokens[target]);
        if (call->kind == STEP_DELETE || self->rules->reset_fails_waiters)
            allow(self, &self->failures[target]);
    } else if (call->kind == STEP_RESUME) {
        allow(self, &self->resumes[target]);
    } else if (call->kind == STEP_KILL) {
        allow_end(self, target);
    } else if (call->kind == STEP_SET_PRIORITY) {
        allow(self, &self->reordering);
    }
}

static void come_to(reach *self, int32_t at)
{
    const instruction *now = &self->code[at];
    int32_t actor = self->points[at].actor;
    if (self->points[at].is_reached)
        return;
    self->points[at].is_reached = true;
    ARRAY_PUSH(self->work, at);
    if (now->kind == DO_CALL)
        allow_call(self, &self->sim->plan->steps.items[now->step], actor);
    else if (now->kind == DO_END && !context_of(self, actor)->period_ticks)
        allow_end(self, actor);
}

static void spread(reach *self)
{
    while (self->work.count) {
        reach_list_edges(self, self->work.items[--self->work.count]);
        for (size_t index = 0; index < self->edges.count; index++)
            come_to(self, self->edges.items[index].to);
    }
}

// Whether the holder can give a nested mutex as often as it has taken it. `least` is how deeply it
// holds the mutex at each point, at the least, with 0 for a point that it has not come to.
static bool can_unwind(reach *self, int32_t holder, int32_t mutex, int64_t *least)
{
    index_list work = {0};
    ARRAY_PUSH(work, self->code_count + holder);
    least[self->code_count + holder] = self->state->semaphores.items[mutex].depth;
    bool is_free = false;
    while (work.count && !is_free) {
        int32_t point = work.items[--work.count], at = point < self->code_count ? point : NONE;
        bool takes = reach_target(self, at, STEP_TAKE) == mutex;
        int64_t depth = least[point] + takes - (reach_target(self, at, STEP_GIVE) == mutex);
        is_free = depth <= 0;
        reach_list_edges(self, point);
        if (at != NONE && self->code[at].kind == DO_ROUND && self->code[at].amount > 1)
            add_edge(self, at + self->code[at].jump, false); // each round may give once more
        for (size_t index = 0; index < self->edges.count; index++) {
            reach_edge way = self->edges.items[index];
            if ((takes && !way.has_taken) || (least[way.to] && least[way.to] <= depth))
                continue;
            least[way.to] = depth;
            ARRAY_PUSH(work, way.to);
        }
    }
    free(work.items);
    return is_free;
}

static int32_t end_of_code(const reach *self, int32_t actor)
{
    return (size_t)actor + 1 < self->sim->contexts.count
               ? (int32_t)context_of(self, actor + 1)->first_instruction
               : self->code_count;
}

static void allow_nested_mutexes(reach *self, int64_t *least)
{
    for (int32_t id = 0; (size_t)id < self->state->semaphores.count; id++) {
        const semaphore_state *mutex = &self->state->semaphores.items[id];
        if (self->tokens[id].can_happen || !mutex->is_mutex || !nests(self, id))
            continue;
        int32_t holder = mutex->holds.items[0].task;
        for (int32_t at = (int32_t)context_of(self, holder)->first_instruction;
             at < end_of_code(self, holder); at++)
            least[at] = 0;
        if (can_unwind(self, holder, id, least))
            allow(self, &self->tokens[id]);
    }
}

static void lay_out_points(reach *self, int32_t actor)
{
    const loops *within = &context_of(self, actor)->within;
    int32_t position = reach_position(self, actor);
    int sections = 0, depth = within->depth;
    for (int32_t at = (int32_t)context_of(self, actor)->first_instruction;
         at < end_of_code(self, actor); at++) {
        const instruction *now = &self->code[at];
        sections += (now->kind == DO_ENTER) - (now->kind == DO_LEAVE);
        self->points[at] = (reach_point){.actor = actor, .is_in_section = sections > 0};
        if (now->kind == DO_ROUND && at + now->jump <= position && position <= at && depth > 0)
            self->points[at].has_rounds = within->rounds_left[--depth] > 1;
    }
    self->points[self->code_count + actor].actor = actor;
    ARRAY_PUSH(self->work, self->code_count + actor);
}

void reach_find(reach *self, const simulation *sim, const run_state *state, int options)
{
    bool is_unhindered = options & REACH_UNHINDERED;
    size_t actors = state->actors.count, semaphores = state->semaphores.count;
    size_t points = sim->code.instructions.count + actors;
    *self = (reach){.sim = sim,
                    .options = options,
                    .state = state,
                    .is_at_rest = sim->recorder.analysis.is_at_rest && !is_unhindered,
                    .rules = sim->recorder.machine.kernel.behaviour,
                    .code = sim->code.instructions.items,
                    .code_count = (int32_t)sim->code.instructions.count,
                    .points = memory_zeroed(points, sizeof(reach_point)),
                    .tokens = memory_zeroed(semaphores, sizeof(reach_chance)),
                    .failures = memory_zeroed(semaphores, sizeof(reach_chance)),
                    .resumes = memory_zeroed(actors, sizeof(reach_chance))};
    for (size_t id = 0; id < semaphores; id++) {
        const semaphore_state *now = &state->semaphores.items[id];
        self->failures[id].can_happen = is_unhindered || now->is_deleted;
        self->tokens[id].can_happen =
            self->failures[id].can_happen || now->count > 0 || (now->is_mutex && !now->holds.count);
    }
    for (int32_t id = 0; (size_t)id < actors; id++) {
        self->resumes[id].can_happen = is_unhindered;
        lay_out_points(self, id);
    }
    int64_t *least = memory_zeroed(points, sizeof *least);
    while (self->work.count) {
        spread(self);
        allow_nested_mutexes(self, least);
    }
    free(least);
}

static void free_chances(reach_chance *chances, size_t count)
{
    for (size_t index = 0; index < count; index++)
        free(chances[index].waiting.items);
    free(chances);
}

void reach_free(reach *self)
{
    free_chances(self->tokens, self->state->semaphores.count);
    free_chances(self->failures, self->state->semaphores.count);
    free_chances(self->resumes, self->state->actors.count);
    free(self->reordering.waiting.items);
    free(self->points);
    free(self->work.items);
    free(self->edges.items);
}
