// The tasks and semaphores that a C program makes, and what the declarations says of them.
#include "sim/source/firmware/runtime.h"

#include "sim/trace/words.h"

#include <string.h>

#define MOST_STACK_ASKED ((size_t)16 * 1024 * 1024)

enum {
    STACK_FACTOR = 16,
    MOST_TAKERS = 64,
};

// In a program built with LeakSanitizer, what only a task's stack points to is no leak.
__attribute__((weak)) void __lsan_register_root_region(const void *start, size_t bytes);
__attribute__((weak)) void __lsan_unregister_root_region(const void *start, size_t bytes);

static void free_stack(fiber *stack)
{
    if (__lsan_unregister_root_region)
        __lsan_unregister_root_region(stack->stack, stack->stack_bytes);
    fiber_free(stack);
}

// A task that has ended may still be the one whose stack a handler runs on.
static void free_old_stacks(runtime *self)
{
    size_t left = 0;
    for (size_t index = 0; index < self->ended.count; index++) {
        native_task *task = self->ended.items[index];
        if (&task->recorded.on_machine == self->recorder.machine.current)
            self->ended.items[left++] = task;
        else
            free_stack(&task->recorded.on_machine.fiber);
    }
    self->ended.count = left;
}

api_task *board_new_task(const char *name, kernel_priority priority, size_t stack_bytes,
                         void (*body)(void *handle), void *handle)
{
    runtime *self = runtime_get();
    machine *m = &self->recorder.machine;
    const kernel_config *config = &m->kernel.config;
    free_old_stacks(self);
    native_task *task = board_keep(sizeof *task);
    task->api = (api_task){.task = &task->recorded.on_machine.task, .handle = handle};
    text variable = {0};
    if (self->options.cpu_hz && !(name && *name) &&
        code_map_name(&self->code.map, (uintptr_t)handle, 0, &variable))
        name = variable.chars;
    declared_actor declared = {.name = journal_keep_name(&self->journal, name, "task"),
                               .is_cooperative =
                                   priority >= config->level_count - config->cooperative_count,
                               .priority = self->recorder.shown[priority]};
    text_free(&variable);
    ARRAY_PUSH(self->tasks, task);
    int32_t id = recorder_add_actor(&self->recorder, &task->recorded, &declared);
    m->config.stack_bytes +=
        STACK_FACTOR * (stack_bytes < MOST_STACK_ASKED ? stack_bytes : MOST_STACK_ASKED);
    machine_add_task(m, &task->recorded.on_machine, id, priority, body, handle);
    m->config.stack_bytes = RUNTIME_STACK_BYTES;
    if (__lsan_register_root_region)
        __lsan_register_root_region(task->recorded.on_machine.fiber.stack,
                                    task->recorded.on_machine.fiber.stack_bytes);
    return &task->api;
}

api_task *board_task_of(kernel_task *task)
{
    return &CONTAINER_OF(task, native_task, recorded.on_machine.task)->api;
}

void board_name_task(api_task *task, const char *name)
{
    journal_rename_actor(&runtime_get()->journal, task->task->id, name);
}

static declared_semaphore *declared_as(runtime *self, const api_semaphore *semaphore)
{
    return &self->recorder.decls.semaphores.items[semaphore->semaphore.id];
}

// A trace counts in 31 bits, so a larger limit is shown as the largest that it can hold.
static void describe(const runtime *self, const kernel_semaphore *semaphore,
                     declared_semaphore *out)
{
    if (object_kind_holds_word(semaphore->kind)) {
        out->limit = 1;
        return;
    }
    if (semaphore->count > INT32_MAX)
        board_fault("out_of_range", NULL, "semsim cannot count more than %d tokens", INT32_MAX);
    if (self->phase == PHASE_SETUP)
        out->initial = (int32_t)semaphore->count;
    out->limit = semaphore->limit < INT32_MAX ? (int32_t)semaphore->limit : INT32_MAX;
    out->has_ceiling = semaphore->ceiling != KERNEL_NO_PRIORITY;
    out->ceiling = out->has_ceiling ? self->recorder.shown[semaphore->ceiling] : 0;
}

api_semaphore *board_new_semaphore(const char *name, semaphore_config config, void *handle)
{
    runtime *self = runtime_get();
    native_semaphore *made = board_keep(sizeof *made);
    bool is_mutex = semaphore_kind_is_mutex(config.kind);
    config.id = (int32_t)self->semaphores.count;
    semaphore_init(&made->api.semaphore, &config);
    made->api.handle = handle;
    bool is_object = semaphore_kind_is_object(config.kind);
    made->has_role = is_mutex || is_object;
    declared_semaphore declared = {.name =
                                       journal_keep_name(&self->journal, name,
                                                         is_object  ? object_kind_words[config.kind]
                                                         : is_mutex ? "mutex"
                                                                    : "sem"),
                                   .kind = config.kind,
                                   .is_lock = is_mutex,
                                   .is_fifo = config.is_fifo,
                                   .initial = (int32_t)semaphore_count(&made->api.semaphore)};
    describe(self, &made->api.semaphore, &declared);
    ARRAY_PUSH(self->semaphores, made);
    recorder_add_semaphore(&self->recorder, &declared);
    if (self->options.cpu_hz && !(name && *name))
        naming_add(self, &made->api);
    return &made->api;
}

void board_semaphore_changed(api_semaphore *semaphore)
{
    runtime *self = runtime_get();
    if (self->phase == PHASE_ENDED)
        return;
    describe(self, &semaphore->semaphore, declared_as(self, semaphore));
    journal_semaphore_changed(&self->journal, semaphore->semaphore.id);
    if (api_linked.show_semaphore)
        api_linked.show_semaphore(semaphore);
}

void board_name_semaphore(api_semaphore *semaphore, const char *name)
{
    runtime *self = runtime_get();
    declared_semaphore *declared = declared_as(self, semaphore);
    declared->name = journal_keep_name(&self->journal, name, declared->name);
    if (self->code.unnamed.semaphore == semaphore && name && *name)
        self->code.unnamed.semaphore = NULL;
    board_semaphore_changed(semaphore);
}

const char *board_name_of(const kernel_semaphore *semaphore)
{
    return runtime_get()->recorder.decls.semaphores.items[semaphore->id].name;
}

void objects_set_role(runtime *self, api_semaphore *semaphore, bool is_lock)
{
    CONTAINER_OF(semaphore, native_semaphore, api)->has_role = true;
    declared_as(self, semaphore)->is_lock = is_lock;
    // The recorder's own state needs the role too, to find deadlocks and the ends of jobs.
    event update = recorder_event(&self->recorder, EVENT_UPDATE, NONE, semaphore->semaphore.id);
    measures_add(&self->recorder.analysis.figures, &update);
    board_semaphore_changed(semaphore);
}

// A semaphore that has been filled once, and has at most one taker so far, may be a lock in its
// first hold. A signal's taker would be another than its giver, and would come back for more.
// RT-Thread has no binary kind, so a counting one qualifies if it was filled before any take.
static bool may_be_first_hold(const native_semaphore *semaphore, int32_t caller)
{
    const index_list *takers = &semaphore->takers;
    if (semaphore->has_role || semaphore->fills != 1 ||
        (semaphore->api.semaphore.limit != 1 && semaphore->was_asked_unfilled))
        return false;
    return takers->count ? takers->count == 1 && takers->items[0] != caller
                         : semaphore->filler == caller;
}

// One that began with a token may yet turn out to be a lock, and a wait for a lock ends no job.
static bool is_signal(runtime *self, api_semaphore *semaphore)
{
    const native_semaphore *known = CONTAINER_OF(semaphore, native_semaphore, api);
    const declared_semaphore *declared = declared_as(self, semaphore);
    if (may_be_first_hold(known, self->recorder.machine.actor))
        return false;
    return !declared->is_lock && (known->has_role || known->seems_signal || declared->initial == 0);
}

void board_before_take(api_semaphore *semaphore, int64_t timeout_ticks)
{
    runtime *self = runtime_get();
    recorder *watcher = &self->recorder;
    recorded_actor *caller = watcher->actors.items[watcher->machine.actor];
    native_semaphore *known = CONTAINER_OF(semaphore, native_semaphore, api);
    known->was_asked_unfilled |= known->fills == 0;
    recorder_before_take(watcher, caller, timeout_ticks, is_signal(self, semaphore));
}

static bool has_taken(const native_semaphore *semaphore, int32_t task)
{
    for (size_t index = 0; index < semaphore->takers.count; index++)
        if (semaphore->takers.items[index] == task)
            return true;
    return false;
}

static void learn_role(runtime *self, native_semaphore *semaphore, const event *happened)
{
    index_list *takers = &semaphore->takers;
    bool is_taker = has_taken(semaphore, happened->actor);
    if (happened->kind == EVENT_TAKE && !is_taker && self->tasks.items[happened->actor]) {
        if (takers->count == MOST_TAKERS)
            memmove(takers->items, takers->items + 1, --takers->count * sizeof(int32_t));
        ARRAY_PUSH(*takers, happened->actor);
    } else if (happened->kind == EVENT_GIVE && happened->detail == RESULT_OK) {
        semaphore->seems_signal |= !is_taker;
        semaphore->fills++;
        semaphore->filler = happened->actor;
        if (is_taker)
            objects_set_role(self, &semaphore->api, true);
    }
}

void objects_follow(runtime *self, const event *happened)
{
    event_kind kind = happened->kind;
    if (kind == EVENT_TAKE || kind == EVENT_GIVE || kind == EVENT_RESET || kind == EVENT_USE) {
        native_semaphore *semaphore = self->semaphores.items[happened->object];
        if (!semaphore->has_role)
            learn_role(self, semaphore, happened);
        if (api_linked.show_semaphore)
            api_linked.show_semaphore(&semaphore->api);
    } else if ((kind == EVENT_PRIORITY || kind == EVENT_BASE) && api_linked.show_task) {
        api_linked.show_task(&self->tasks.items[happened->actor]->api);
    } else if (kind == EVENT_EXIT) {
        ARRAY_PUSH(self->ended, self->tasks.items[happened->actor]);
    }
}
