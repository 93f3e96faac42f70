#include "sim/analysis/state.h"

#include <stdlib.h>
#include <string.h>

void state_reset(run_state *state, const declarations *decls)
{
    state->decls = decls;
    state->now_ns = 0;
    state->is_running_unknown = state->is_switching = false;
    state->running = state->current = state->last_masker = NONE;
    state->handlers.count = state->actors.count = state->semaphores.count = 0;
}

// Slots beyond the count keep their lists' memory from an earlier run.
static void create_actors(run_state *state, size_t count)
{
    state->actors.items =
        memory_grow(state->actors.items, &state->actors.capacity, count, sizeof(actor_state));
    for (; state->actors.count < count; state->actors.count++) {
        actor_state *actor = &state->actors.items[state->actors.count];
        const declared_actor *declared = &state->decls->actors.items[state->actors.count];
        *actor = (actor_state){.is_interrupt = declared->is_interrupt,
                               .priority = declared->priority,
                               .base = declared->priority,
                               .wants = NONE,
                               .stopped_by = NONE,
                               .joined = NONE,
                               .queued_at = NONE,
                               .held = {actor->held.items, 0, actor->held.capacity}};
    }
}

static void create_semaphores(run_state *state, size_t count)
{
    state->semaphores.items = memory_grow(state->semaphores.items, &state->semaphores.capacity,
                                          count, sizeof(semaphore_state));
    for (; state->semaphores.count < count; state->semaphores.count++) {
        semaphore_state *semaphore = &state->semaphores.items[state->semaphores.count];
        const declared_semaphore *declared =
            &state->decls->semaphores.items[state->semaphores.count];
        semaphore->is_mutex = semaphore_kind_is_mutex(declared->kind);
        semaphore->is_lock = declared->is_lock;
        semaphore->count = declared->initial;
        semaphore->depth = 0;
        semaphore->is_deleted = false;
        semaphore->holds.count = semaphore->waiters.count = 0;
    }
}

static void list_insert(index_list *list, size_t at, int32_t item)
{
    ARRAY_PUSH(*list, item);
    memmove(&list->items[at + 1], &list->items[at], (list->count - 1 - at) * sizeof(int32_t));
    list->items[at] = item;
}

// The item is in the list.
static void list_drop(index_list *list, int32_t item)
{
    size_t at = 0;
    while (list->items[at] != item)
        at++;
    for (list->count--; at < list->count; at++)
        list->items[at] = list->items[at + 1];
}

static void drop_waiter(run_state *state, actor_state *task, int32_t id)
{
    if (task->queued_at == NONE)
        return;
    list_drop(&state->semaphores.items[task->queued_at].waiters, id);
    task->queued_at = NONE;
}

static void join_queue(run_state *state, const event *happened, actor_state *task)
{
    drop_waiter(state, task, happened->actor);
    int32_t queue = happened->other != NONE ? happened->other : happened->object;
    task->queued_at = queue;
    index_list *waiters = &state->semaphores.items[queue].waiters;
    if ((size_t)happened->number >= waiters->count)
        ARRAY_PUSH(*waiters, happened->actor);
    else
        list_insert(waiters, (size_t)happened->number, happened->actor);
}

static void mark_deadlock(run_state *state, int32_t index, bool is_deadlocked)
{
    const declared_deadlock *cycle = &state->decls->deadlocks.items[index];
    for (size_t link = 0; link < cycle->count; link++) {
        actor_state *task = &state->actors.items[cycle->links[link].task];
        task->is_deadlocked = is_deadlocked;
        task->deadlock = index;
    }
}

static void set_status(run_state *state, actor_state *task, int32_t id, actor_status status)
{
    drop_waiter(state, task, id);
    if (task->is_deadlocked)
        mark_deadlock(state, task->deadlock, false);
    task->status = status;
    task->is_overdue = task->is_unknown = false;
}

static void end_handler(run_state *state)
{
    actor_state *handler = &state->actors.items[state->handlers.items[--state->handlers.count]];
    handler->is_in_handler = false;
    if (!handler->is_pending)
        set_status(state, handler, state->handlers.items[state->handlers.count], STATUS_UNSTARTED);
}

// No event ends a handler: who runs next shows which ones have ended.
static void run_handler(run_state *state, int32_t id)
{
    actor_state *handler = &state->actors.items[id];
    bool resumes = handler->is_in_handler && state->running != id;
    index_list *handlers = &state->handlers;
    while (handlers->count) {
        int32_t innermost = handlers->items[handlers->count - 1];
        if (resumes && innermost == id)
            return;
        if (!handler->is_in_handler && state->actors.items[innermost].base < handler->base)
            break;
        end_handler(state);
    }
    ARRAY_PUSH(*handlers, id);
    set_status(state, handler, id, STATUS_READY);
    handler->is_in_handler = true;
    handler->is_pending = false;
}

static void run_task(run_state *state, int32_t id)
{
    while (state->handlers.count)
        end_handler(state);
    if (state->current != NONE)
        state->actors.items[state->current].is_current = false;
    if (id != NONE)
        state->actors.items[id].is_current = true;
    state->current = id;
}

static void run(run_state *state, int32_t id)
{
    if (id != NONE && state->actors.items[id].is_interrupt)
        run_handler(state, id);
    else
        run_task(state, id);
    state->running = id;
}

static void drop_hold(run_state *state, int32_t id, size_t index)
{
    semaphore_state *lock = &state->semaphores.items[id];
    list_drop(&state->actors.items[lock->holds.items[index].task].held, id);
    if (index < --lock->holds.count)
        memmove(&lock->holds.items[index], &lock->holds.items[index + 1],
                (lock->holds.count - index) * sizeof(lock_hold));
}

static void drop_all_holds(run_state *state, int32_t id)
{
    while (state->semaphores.items[id].holds.count)
        drop_hold(state, id, state->semaphores.items[id].holds.count - 1);
}

static void apply_take(run_state *state, const event *happened, actor_state *taker)
{
    semaphore_state *semaphore = &state->semaphores.items[happened->object];
    if (taker->status != STATUS_BLOCKED)
        taker->wants = NONE;
    if (semaphore->is_mutex) {
        semaphore->count = 0;
        semaphore->depth = happened->number;
        if (semaphore->holds.count)
            return;
    } else {
        semaphore->count = happened->number;
    }
    if (semaphore->is_lock) {
        ARRAY_PUSH(semaphore->holds, (lock_hold){happened->actor, happened->t_ns});
        ARRAY_PUSH(taker->held, happened->object);
    }
}

// Anyone can give a semaphore that serves as a lock, and may so end another's hold.
static void give_back(run_state *state, int32_t giver, int32_t id)
{
    const semaphore_state *lock = &state->semaphores.items[id];
    size_t at = lock->holds.count;
    while (at > 0 && lock->holds.items[at - 1].task != giver)
        at--;
    if (at > 0)
        drop_hold(state, id, at - 1);
    else if ((int64_t)lock->holds.count + lock->count > state->decls->semaphores.items[id].limit)
        drop_hold(state, id, 0);
}

static void apply_give(run_state *state, const event *happened)
{
    semaphore_state *semaphore = &state->semaphores.items[happened->object];
    if (!semaphore->is_mutex) {
        semaphore->count = happened->number;
        if (semaphore->holds.count && happened->detail == RESULT_OK)
            give_back(state, happened->actor, happened->object);
    } else if (happened->detail == RESULT_OK) {
        semaphore->depth = happened->number;
        semaphore->count = happened->number == 0;
        if (happened->number == 0 && semaphore->holds.count)
            drop_hold(state, happened->object, 0);
    }
}

static void block(run_state *state, const event *happened, actor_state *task)
{
    if (task->wants != happened->object)
        task->wants_since_ns = happened->t_ns;
    task->wants = happened->object;
    task->purpose = (wait_purpose)happened->detail;
    task->until_ns = happened->value;
    task->status = STATUS_BLOCKED;
    join_queue(state, happened, task);
}

static void end_wait(run_state *state, actor_state *task, int32_t id, actor_status status)
{
    set_status(state, task, id, status);
    task->wants = NONE;
}

static void close_job(run_state *state, const event *happened, actor_state *task)
{
    if (!state_has_job(task))
        return;
    if (happened->kind == EVENT_WITHDRAW) {
        task->jobs_released--;
        return;
    }
    task->jobs_closed++;
    if (state_has_job(task)) {
        int64_t next_ns = task->release_ns + state->decls->actors.items[happened->actor].period_ns;
        task->release_ns = next_ns < happened->t_ns ? next_ns : happened->t_ns;
    }
}

static void apply_control(run_state *state, const event *happened, actor_state *actor)
{
    event_kind kind = happened->kind;
    if (kind == EVENT_MASK || kind == EVENT_UNMASK) {
        actor->masks = kind == EVENT_MASK;
        state->last_masker = happened->actor;
    } else if (kind == EVENT_LOCK_SCHEDULER || kind == EVENT_UNLOCK_SCHEDULER) {
        actor->locks_scheduler = kind == EVENT_LOCK_SCHEDULER;
    } else if (!happened->value) {
        actor->is_suspended = kind == EVENT_SUSPEND;
        actor->is_killed = kind == EVENT_KILL;
        actor->stopped_by = kind == EVENT_RESUME ? NONE : happened->other;
    }
}

static void apply_to_actor(run_state *state, const event *happened)
{
    actor_state *actor = &state->actors.items[happened->actor];
    switch (happened->kind) {
    case EVENT_TAKE:
        apply_take(state, happened, actor);
        break;
    case EVENT_BLOCK:
        block(state, happened, actor);
        break;
    case EVENT_COMPLETE:
    case EVENT_WITHDRAW:
        close_job(state, happened, actor);
        break;
    case EVENT_RETURN:
        if (happened->detail != RESULT_OK && actor->status != STATUS_BLOCKED)
            actor->wants = NONE;
        break;
    case EVENT_USE:
        state->semaphores.items[happened->object].count = happened->number;
        if (actor->status != STATUS_BLOCKED)
            actor->wants = NONE;
        break;
    case EVENT_REQUEUE:
        if (actor->status == STATUS_BLOCKED)
            join_queue(state, happened, actor);
        break;
    case EVENT_WAKE:
        state->is_switching = happened->op;
        set_status(state, actor, happened->actor, STATUS_READY);
        actor->is_suspended = false; // a kernel that keeps it suspended says so at once
        if (happened->detail != WAKE_RETRY)
            actor->wants = NONE;
        break;
    case EVENT_TIMEOUT:
        state->is_switching = happened->op;
        end_wait(state, actor, happened->actor, STATUS_READY);
        break;
    case EVENT_SLEEP:
        actor->joined = happened->other;
        end_wait(state, actor, happened->actor,
                 happened->detail == SLEEP_PERIOD ? STATUS_BETWEEN_JOBS : STATUS_SLEEPING);
        actor->until_ns = happened->value;
        actor->is_suspended = happened->detail == SLEEP_SUSPENDED;
        actor->is_unknown = happened->op;
        break;
    case EVENT_EXIT:
        end_wait(state, actor, happened->actor, STATUS_ENDED);
        actor->masks = actor->locks_scheduler = actor->is_suspended = false;
        break;
    case EVENT_MASK:
    case EVENT_UNMASK:
    case EVENT_LOCK_SCHEDULER:
    case EVENT_UNLOCK_SCHEDULER:
    case EVENT_SUSPEND:
    case EVENT_RESUME:
    case EVENT_KILL:
        apply_control(state, happened, actor);
        break;
    case EVENT_PRIORITY:
        actor->priority = happened->number;
        break;
    case EVENT_BASE:
        actor->base = happened->number;
        break;
    case EVENT_RELEASE:
        if (!state_has_job(actor)) {
            actor->release_ns = happened->t_ns;
            actor->is_overdue = actor->status != STATUS_READY;
        }
        actor->jobs_released++;
        break;
    case EVENT_RAISE:
        actor->is_pending = true;
        set_status(state, actor, happened->actor, STATUS_READY);
        break;
    default:
        break;
    }
}

static void forget_object(run_state *state, int32_t id)
{
    semaphore_state *object = &state->semaphores.items[id];
    drop_all_holds(state, id);
    object->count = object->depth = 0;
}

static void forget_all(run_state *state)
{
    run(state, NONE);
    state->is_running_unknown = true;
    state->is_switching = false;
    for (int32_t id = 0; (size_t)id < state->semaphores.count; id++)
        forget_object(state, id);
    for (int32_t id = 0; (size_t)id < state->actors.count; id++) {
        actor_state *actor = &state->actors.items[id];
        if (actor->status == STATUS_ENDED)
            continue;
        end_wait(state, actor, id, STATUS_UNSTARTED);
        actor->priority = actor->base;
        actor->masks = actor->locks_scheduler = actor->is_suspended = actor->is_pending = false;
        actor->is_unknown = !actor->is_interrupt && !state->decls->actors.items[id].is_idle;
    }
}

void state_apply(run_state *state, const event *happened)
{
    state->now_ns = happened->t_ns;
    switch (happened->kind) {
    case EVENT_CREATE:
        if (happened->actor != NONE)
            create_actors(state, (size_t)happened->actor + 1);
        if (happened->object != NONE)
            create_semaphores(state, (size_t)happened->object + 1);
        break;
    case EVENT_UPDATE:
        state->semaphores.items[happened->object].is_lock =
            state->decls->semaphores.items[happened->object].is_lock;
        break;
    case EVENT_RUN:
        run(state, happened->actor);
        state->is_running_unknown = happened->detail && happened->actor == NONE;
        state->is_switching = happened->op;
        break;
    case EVENT_GAP:
        forget_all(state);
        break;
    case EVENT_UNKNOWN:
        forget_object(state, happened->object);
        break;
    case EVENT_GIVE:
        apply_give(state, happened);
        break;
    case EVENT_RESET:
        state->semaphores.items[happened->object].count = happened->number;
        drop_all_holds(state, happened->object);
        break;
    case EVENT_DELETE:
        state->semaphores.items[happened->object].is_deleted = true;
        drop_all_holds(state, happened->object);
        break;
    case EVENT_DEADLOCK:
        mark_deadlock(state, happened->number, true);
        break;
    case EVENT_MARK:
    case EVENT_FAULT:
    case EVENT_END:
        break;
    default:
        apply_to_actor(state, happened);
    }
}

#define COPY_ARRAY(to, from)                                                                       \
    do {                                                                                           \
        ARRAY_RESIZE(to, (from).count);                                                            \
        if ((from).count)                                                                          \
            memcpy((to).items, (from).items, (from).count * sizeof *(to).items);                   \
    } while (0)

void state_copy(run_state *to, const run_state *from)
{
    state_reset(to, from->decls);
    to->now_ns = from->now_ns;
    to->running = from->running;
    to->current = from->current;
    to->last_masker = from->last_masker;
    to->is_running_unknown = from->is_running_unknown;
    to->is_switching = from->is_switching;
    COPY_ARRAY(to->handlers, from->handlers);
    create_actors(to, from->actors.count);
    for (size_t index = 0; index < from->actors.count; index++) {
        actor_state *actor = &to->actors.items[index];
        index_list held = actor->held;
        COPY_ARRAY(held, from->actors.items[index].held);
        *actor = from->actors.items[index];
        actor->held = held;
    }
    create_semaphores(to, from->semaphores.count);
    for (size_t index = 0; index < from->semaphores.count; index++) {
        semaphore_state *copy = &to->semaphores.items[index];
        const semaphore_state *original = &from->semaphores.items[index];
        copy->count = original->count;
        copy->depth = original->depth;
        copy->is_deleted = original->is_deleted;
        copy->is_lock = original->is_lock;
        COPY_ARRAY(copy->holds, original->holds);
        COPY_ARRAY(copy->waiters, original->waiters);
    }
}

void state_free(run_state *state)
{
    for (size_t index = 0; index < state->actors.capacity; index++)
        free(state->actors.items[index].held.items);
    for (size_t index = 0; index < state->semaphores.capacity; index++) {
        free(state->semaphores.items[index].holds.items);
        free(state->semaphores.items[index].waiters.items);
    }
    free(state->handlers.items);
    free(state->actors.items);
    free(state->semaphores.items);
    *state = (run_state){0};
}
