// Writes a transcript as a scenario file.
#include "sim/support/host.h"
#include "sim/support/numbers.h"
#include "sim/tools/derive/drafting.h"
#include "sim/tools/derive/transcript.h"
#include "sim/trace/words.h"

#include <stdlib.h>

enum {
    DEFAULT_LIMIT = 65535
};

static void write_task(const transcript *self, const noted_actor *task, json_draft *item)
{
    const declared_actor *declared = &task->declared;
    draft_add_number(item, "priority", declared->priority);
    if (task->start_tick)
        draft_add_number(item, "start", task->start_tick);
    if (declared->period_ns)
        draft_add_time(item, "period", declared->period_ns);
    if (declared->deadline_ns && declared->deadline_ns != declared->period_ns)
        draft_add_time(item, "deadline", declared->deadline_ns);
    transcript_write_steps(self, task, item);
}

// The time between raises, if it is always the same and they go on to the end; or 0.
static int64_t period_of(const transcript *self, const noted_actor *interrupt)
{
    const int64_t *at_ns = interrupt->raises_ns.items;
    size_t count = interrupt->raises_ns.count;
    int64_t period_ns = count > 2 ? at_ns[1] - at_ns[0] : 0;
    for (size_t index = 2; index < count; index++)
        if (at_ns[index] - at_ns[index - 1] != period_ns)
            return 0;
    return at_ns[count - 1] + period_ns >= self->part->stop_ns - self->part->zero_ns ? period_ns
                                                                                     : 0;
}

static void write_interrupt(const transcript *self, const noted_actor *interrupt, json_draft *item)
{
    int64_t period_ns = period_of(self, interrupt);
    if (interrupt->declared.priority > 1)
        draft_add_number(item, "level", interrupt->declared.priority);
    if (interrupt->declared.forgets_yield)
        draft_add(item, "yield", JSON_BOOLEAN, "false");
    if (period_ns) {
        draft_add_time(item, "start", interrupt->raises_ns.items[0]);
        draft_add_time(item, "period", period_ns);
    } else {
        json_draft *times = draft_add_list(item, "at");
        for (size_t index = 0; index < interrupt->raises_ns.count; index++)
            draft_add_time(times, NULL, interrupt->raises_ns.items[index]);
    }
    transcript_write_steps(self, interrupt, item);
}

// Equal tasks that start together run in the file's order, so that is the order in which they ran.
static int compare_actors(const void *left, const void *right, void *context)
{
    const transcript *self = context;
    const declarations *decls = self->part->events->before.decls;
    const noted_actor *one = &self->actors.items[*(const int32_t *)left];
    const noted_actor *other = &self->actors.items[*(const int32_t *)right];
    int32_t higher =
        urgency_of(decls, other->declared.priority) - urgency_of(decls, one->declared.priority);
    size_t own_rank = one->rank - 1, other_rank = other->rank - 1; // 0, for never, goes last
    return higher ? higher : (own_rank > other_rank) - (own_rank < other_rank);
}

static void write_actors(const transcript *self, bool are_interrupts, json_draft *root)
{
    index_list order = {0};
    for (int32_t id = 0; (size_t)id < self->actors.count; id++)
        if (self->actors.items[id].is_used &&
            self->actors.items[id].declared.is_interrupt == are_interrupts)
            ARRAY_PUSH(order, id);
    if (!order.count)
        return;
    if (!are_interrupts)
        host_sort(order.items, order.count, sizeof(int32_t), compare_actors, (void *)self);
    json_draft *list = draft_add_list(root, are_interrupts ? "interrupts" : "tasks");
    for (size_t index = 0; index < order.count; index++) {
        const noted_actor *actor = &self->actors.items[order.items[index]];
        json_draft *item = draft_add_object(list);
        draft_add_string(item, "name", actor->declared.name);
        draft_add_string(item, "comment", actor->comment);
        (are_interrupts ? write_interrupt : write_task)(self, actor, item);
    }
    free(order.items);
}

static void write_semaphore(const declarations *decls, const noted_semaphore *noted,
                            json_draft *item)
{
    const declared_semaphore *declared = &noted->declared;
    draft_add_string(item, "name", declared->name);
    draft_add_string(item, "kind", semaphore_kind_words[declared->kind]);
    if (declared->has_ceiling && kernel_minds_ceilings(decls->kernel, decls->protocol))
        draft_add_number(item, "ceiling", declared->ceiling);
    if (!semaphore_kind_is_mutex(declared->kind)) {
        if (declared->initial)
            draft_add_number(item, "initial", declared->initial);
        if (declared->kind == SEMAPHORE_COUNTING && declared->limit != DEFAULT_LIMIT)
            draft_add_number(item, "limit", declared->limit);
        if (declared->is_fifo && decls->kernel->has_fifo)
            draft_add_string(item, "order", "fifo");
        if (declared->initial || declared->is_lock)
            draft_add_string(item, "role", declared->is_lock ? "lock" : "signal");
    }
    draft_add_string(item, "comment", noted->comment);
}

static void write_settings(const episode *part, const char *description, json_draft *root)
{
    const declarations *decls = part->events->before.decls;
    const kernel_traits *kernel = decls->kernel;
    draft_add_string(root, "description", description);
    draft_add_string(root, "kernel", kernel->name);
    if (kernel->has_protocols)
        draft_add_string(root, "protocol", protocol_words[decls->protocol]);
    if (decls->smallest_is_urgent != kernel->smallest_is_urgent)
        draft_add_string(root, "most_urgent", decls->smallest_is_urgent ? "smallest" : "largest");
    draft_add_time(root, "tick", decls->tick_ns);
    if (decls->slice_ticks != kernel->default_slice_ticks)
        draft_add_number(root, "time_slice", decls->slice_ticks);
    int64_t grain_ns = part->grain_ns;
    draft_add_time(root, "duration",
                   int64_max((part->stop_ns - part->zero_ns) / grain_ns * grain_ns, grain_ns));
}

void transcript_write(const transcript *self, const char *description, text *out)
{
    json_draft root = {.type = JSON_OBJECT, .chars = memory_copy_text("")};
    write_settings(self->part, description, &root);
    json_draft *semaphores = NULL;
    for (size_t id = 0; id < self->semaphores.count; id++) {
        if (!self->semaphores.items[id].is_used)
            continue;
        semaphores = semaphores ? semaphores : draft_add_list(&root, "semaphores");
        write_semaphore(self->part->events->before.decls, &self->semaphores.items[id],
                        draft_add_object(semaphores));
    }
    write_actors(self, false, &root);
    write_actors(self, true, &root);
    json_draft_write(&root, out);
    json_draft_free(&root);
}
