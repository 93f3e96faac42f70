#include "sim/source/scenario/edit.h"

#include <stdlib.h>
#include <string.h>

static void *copy_items(const void *items, size_t count, size_t size)
{
    void *copy = memory_zeroed(count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

#define OWN_ITEMS(array)                                                                           \
    ((array).capacity = (array).count,                                                             \
     (array).items = copy_items((array).items, (array).count, sizeof *(array).items))

scenario edit_copy(const scenario *original)
{
    scenario copy = *original;
    OWN_ITEMS(copy.tasks);
    OWN_ITEMS(copy.interrupts);
    OWN_ITEMS(copy.semaphores);
    OWN_ITEMS(copy.steps);
    return copy;
}

void edit_free(scenario *copy)
{
    free(copy->tasks.items);
    free(copy->interrupts.items);
    free(copy->semaphores.items);
    free(copy->steps.items);
}

void edit_fit_ceilings(scenario *copy)
{
    for (size_t index = 0; index < copy->steps.count; index++) {
        const step *take = &copy->steps.items[index];
        if (take->kind != STEP_TAKE || (size_t)take->actor >= copy->tasks.count)
            continue;
        declared_semaphore *mutex = &copy->semaphores.items[take->target].declared;
        int32_t priority = copy->tasks.items[take->actor].declared.priority;
        bool is_above =
            copy->smallest_is_urgent ? priority < mutex->ceiling : priority > mutex->ceiling;
        if (semaphore_kind_is_mutex(mutex->kind) && (is_above || !mutex->has_ceiling)) {
            mutex->has_ceiling = true;
            mutex->ceiling = priority;
        }
    }
}

typedef struct {
    scenario *copy;
    int32_t first, second; // semaphores, unless the edit says otherwise
    bool has_changed;
} editor;

// Returns the list that takes the place of `list`.
typedef step_list list_edit(editor *self, step_list list);

static step *step_at(const editor *self, step_list list, int32_t index)
{
    return &self->copy->steps.items[list.first + index];
}

static step_list edit_lists(editor *self, step_list list, list_edit *change)
{
    for (int32_t index = 0; index < list.count; index++) {
        step_list body = edit_lists(self, step_at(self, list, index)->body, change);
        step_list otherwise = edit_lists(self, step_at(self, list, index)->otherwise, change);
        step_at(self, list, index)->body = body;
        step_at(self, list, index)->otherwise = otherwise;
    }
    return change(self, list);
}

static bool edit_task(editor self, int32_t task, list_edit *change)
{
    step_list *steps = &self.copy->tasks.items[task].steps;
    *steps = edit_lists(&self, *steps, change);
    return self.has_changed;
}

// The first such call from `index` on, or the length of the list.
static int32_t find_call(const editor *self, step_list list, int32_t index, step_kind kind,
                         int32_t semaphore)
{
    while (index < list.count && (step_at(self, list, index)->kind != kind ||
                                  step_at(self, list, index)->target != semaphore))
        index++;
    return index < list.count ? index : list.count;
}

static void move_step(editor *self, step_list list, int32_t from, int32_t to)
{
    step moved = *step_at(self, list, from);
    for (int32_t way = to > from ? 1 : -1; from != to; from += way)
        *step_at(self, list, from) = *step_at(self, list, from + way);
    *step_at(self, list, to) = moved;
    self->has_changed = true;
}

static step_list swap_nesting(editor *self, step_list list)
{
    for (int32_t next = 0; next < list.count;) {
        int32_t take = find_call(self, list, next, STEP_TAKE, self->first);
        int32_t give = find_call(self, list, take, STEP_GIVE, self->first);
        int32_t inner_take = find_call(self, list, take, STEP_TAKE, self->second);
        int32_t inner_give = find_call(self, list, inner_take, STEP_GIVE, self->second);
        next = give + 1;
        if (give == list.count || inner_take > give || step_at(self, list, inner_take)->body.count)
            continue;
        if (inner_give < give)
            move_step(self, list, inner_give, give);
        move_step(self, list, inner_take, take);
    }
    return list;
}

bool edit_swap_nesting(scenario *copy, int32_t task, int32_t outer, int32_t inner)
{
    return edit_task((editor){copy, outer, inner, false}, task, swap_nesting);
}

static step_list move_sleeps_out(editor *self, step_list list)
{
    for (int32_t next = 0; next < list.count;) {
        int32_t take = find_call(self, list, next, STEP_TAKE, self->first);
        int32_t give = find_call(self, list, take, STEP_GIVE, self->first);
        next = give + 1;
        for (int32_t index = give - 1; index > take && give < list.count; index--)
            if (step_at(self, list, index)->kind == STEP_SLEEP)
                move_step(self, list, index, give--);
    }
    return list;
}

bool edit_move_sleeps_out(scenario *copy, int32_t task, int32_t lock)
{
    return edit_task((editor){copy, lock, NONE, false}, task, move_sleeps_out);
}

// A list cannot grow where it is, so the longer one goes to the end of the steps.
static step_list yield_after_gives(editor *self, step_list list)
{
    if (find_call(self, list, 0, STEP_GIVE, self->first) == list.count)
        return list;
    int32_t first = (int32_t)self->copy->steps.count;
    for (int32_t index = 0; index < list.count; index++) {
        step next = *step_at(self, list, index);
        ARRAY_PUSH(self->copy->steps, next);
        if (next.kind != STEP_GIVE || next.target != self->first)
            continue;
        next.kind = STEP_YIELD;
        next.target = NONE;
        ARRAY_PUSH(self->copy->steps, next);
    }
    self->has_changed = true;
    return (step_list){first, (int32_t)self->copy->steps.count - first};
}

bool edit_yield_after_gives(scenario *copy, int32_t task, int32_t semaphore)
{
    return edit_task((editor){copy, semaphore, NONE, false}, task, yield_after_gives);
}

static step_list with_step(scenario *copy, step_list list, int32_t at, step added)
{
    int32_t first = (int32_t)copy->steps.count;
    for (int32_t index = 0; index <= list.count; index++) {
        step next = index == at ? added : copy->steps.items[list.first + index - (index > at)];
        ARRAY_PUSH(copy->steps, next);
    }
    return (step_list){first, list.count + 1};
}

void edit_give_at_end(scenario *copy, int32_t task, int32_t semaphore)
{
    step_list *steps = &copy->tasks.items[task].steps;
    step give = {.kind = STEP_GIVE, .target = semaphore, .actor = task, .path = "steps"};
    *steps = with_step(copy, *steps, steps->count, give);
}

// Here `first` is the index of a step.
static step_list wait_outside(editor *self, step_list list)
{
    int32_t at = self->first - list.first;
    if (at < 0 || at >= list.count)
        return list;
    step wait = *step_at(self, list, at);
    step give = {.kind = STEP_GIVE, .target = self->second, .actor = wait.actor, .path = wait.path};
    step take = give;
    take.kind = STEP_TAKE;
    take.amount = STEP_FOREVER;
    if (wait.body.count || wait.otherwise.count) {
        wait.body = with_step(self->copy, wait.body, 0, take);
        wait.otherwise = with_step(self->copy, wait.otherwise, 0, take);
        *step_at(self, list, at) = wait;
    } else {
        list = with_step(self->copy, list, at + 1, take);
    }
    self->has_changed = true;
    return with_step(self->copy, list, at, give);
}

bool edit_wait_outside(scenario *copy, int32_t wait, int32_t lock)
{
    return edit_task((editor){copy, wait, lock, false}, copy->steps.items[wait].actor,
                     wait_outside);
}

// Here `first` is the index of a step.
static step_list give_before_wait(editor *self, step_list list)
{
    int32_t at = self->first - list.first;
    if (at >= 0 && at + 1 < list.count && !step_at(self, list, at)->body.count &&
        find_call(self, list, at + 1, STEP_GIVE, self->second) == at + 1)
        move_step(self, list, at + 1, at);
    return list;
}

bool edit_give_before_wait(scenario *copy, int32_t wait, int32_t signal)
{
    return edit_task((editor){copy, wait, signal, false}, copy->steps.items[wait].actor,
                     give_before_wait);
}

// Here `second` is a task.
static step_list take_before_suspend(editor *self, step_list list)
{
    int32_t suspend = find_call(self, list, 0, STEP_SUSPEND, self->second);
    if (suspend >= list.count)
        suspend = find_call(self, list, 0, STEP_KILL, self->second);
    int32_t take = find_call(self, list, suspend, STEP_TAKE, self->first);
    if (take < list.count && !step_at(self, list, take)->body.count)
        move_step(self, list, take, suspend);
    return list;
}

bool edit_take_before_suspend(scenario *copy, int32_t task, int32_t lock, int32_t other)
{
    return edit_task((editor){copy, lock, other, false}, task, take_before_suspend);
}

bool edit_merge_mutexes(scenario *copy, int32_t kept, int32_t dropped)
{
    declared_semaphore *mutex = &copy->semaphores.items[kept].declared;
    if (!semaphore_kind_is_mutex(mutex->kind) ||
        !semaphore_kind_is_mutex(copy->semaphores.items[dropped].declared.kind))
        return false;
    mutex->kind = SEMAPHORE_RECURSIVE_MUTEX;
    for (size_t index = 0; index < copy->steps.count; index++) {
        step *call = &copy->steps.items[index];
        if ((call->kind == STEP_TAKE || call->kind == STEP_GIVE) && call->target == dropped)
            call->target = kept;
    }
    return true;
}
