#include "sim/run/stage.h"

#include "sim/run/steps.h"

#include <stdlib.h>

// Only the pages that are touched take up memory.
#define STACK_BYTES ((size_t)256 * 1024)
#define HANDLER_STACK_BYTES ((size_t)16 * 1024)

enum {
    SLOTS_FOR_EACH_TASK = 16
};

void stage_free(stage *on)
{
    for (size_t index = 0; index < on->performers.capacity; index++)
        fiber_free(&on->performers.items[index].recorded.on_machine.fiber);
    recorder_free(&on->recorder);
    ranks_free(&on->ranks);
    free(on->script.cues.items);
    free(on->semaphores.items);
    free(on->performers.items);
    free(on->interrupts.items);
    free(on->slots.items);
    free(on->slot_words.items);
}

// Handlers nest on a task's stack, at most one of each level.
static size_t stack_bytes(const scenario *plan)
{
    size_t depth = 0;
    for (size_t index = 0; index < plan->interrupts.count; index++) {
        int32_t level = plan->interrupts.items[index].declared.priority;
        depth += index == 0 || level != plan->interrupts.items[index - 1].declared.priority;
    }
    return STACK_BYTES + depth * HANDLER_STACK_BYTES;
}

// More slots would take longer waits, but the search for the next one in use would grow too.
static void add_wheel(stage *on, kernel_config *for_kernel)
{
    if (on->plan->tasks.count <= HEAP_MOST_IN_CHAIN)
        return;
    for_kernel->slot_count = 32;
    while (for_kernel->slot_count < on->plan->tasks.count * SLOTS_FOR_EACH_TASK)
        for_kernel->slot_count *= 2;
    ARRAY_RESIZE(on->slots, for_kernel->slot_count);
    ARRAY_RESIZE(on->slot_words, for_kernel->slot_count / 32);
    for_kernel->slots = on->slots.items;
    for_kernel->slot_words = on->slot_words.items;
}

static void set_stage(stage *on, const scenario *plan, const run_options *options)
{
    on->plan = plan;
    on->instant_ns = NONE;
    // The kernel links these objects, so they must have their place before it sees one.
    ARRAY_RESIZE(on->semaphores, plan->semaphores.count);
    ARRAY_RESIZE(on->interrupts, plan->interrupts.count);
    ARRAY_RESIZE(on->performers, (size_t)scenario_actor_count(plan));
    script_reset(&on->script, plan, on->semaphores.items);

    kernel_config for_kernel = ranks_gather(&on->ranks, plan);
    add_wheel(on, &for_kernel);
    machine_config for_machine = {
        .tick_ns = plan->tick_ns, .end_ns = plan->duration_ns, .stack_bytes = stack_bytes(plan)};
    recorder_reset(&on->recorder, for_machine, for_kernel, on->ranks.shown.items, options);
    cast *who = &on->recorder.who;
    who->name = plan->name;
    who->description = plan->description;
    who->smallest_is_urgent = plan->smallest_is_urgent;
    for (size_t index = 0; index < plan->steps.count; index++)
        ARRAY_PUSH(who->steps, plan->steps.items[index].path);
}

static void cast_performer(performer *actor, stage *on, step_list steps, script_part part)
{
    *actor = (performer){.recorded.on_machine.fiber = actor->recorded.on_machine.fiber,
                         .on = on,
                         .first_cue = script_add(&on->script, steps, part),
                         .round_ns = NONE,
                         .lap_ns = NONE};
}

static void add_task(stage *on, size_t index)
{
    const scenario_task *task = &on->plan->tasks.items[index];
    performer *actor = &on->performers.items[index];
    bool is_by_wait = task->repeats_forever && task->declared.period_ns == 0;
    cast_performer(actor, on, task->steps, is_by_wait ? PART_TASK_BY_WAIT : PART_TASK_BY_PASS);
    actor->period_ticks = task->declared.period_ns / on->plan->tick_ns;
    actor->release_tick = task->start_ns / on->plan->tick_ns;
    if (is_by_wait) {
        actor->recorded.rule = JOBS_BY_WAIT;
        const cue *first = &on->script.cues.items[actor->first_cue];
        while (first->kind == CUE_REPEAT)
            first++;
        actor->recorded.begins_with_wait = first->is_wait;
    }
    int32_t id = recorder_add_actor(&on->recorder, &actor->recorded, &task->declared);
    machine_add_task(&on->recorder.machine, &actor->recorded.on_machine, id,
                     ranks_find(&on->ranks, task->declared.priority), steps_perform, actor);
    machine_start_at(&on->recorder.machine, &actor->recorded.on_machine, task->start_ns);
}

static void add_interrupt(stage *on, size_t index)
{
    const scenario_interrupt *interrupt = &on->plan->interrupts.items[index];
    performer *actor = &on->performers.items[on->plan->tasks.count + index];
    cast_performer(actor, on, interrupt->steps, PART_HANDLER);
    actor->is_handler = true;
    actor->forgets_yield = interrupt->declared.forgets_yield;
    on->interrupts.items[index] = (machine_interrupt){
        .id = recorder_add_actor(&on->recorder, &actor->recorded, &interrupt->declared),
        .level = interrupt->declared.priority,
        .handler = steps_perform,
        .argument = actor,
        .at_ns = interrupt->at_ns,
        .at_count = interrupt->at_count,
        .start_ns = interrupt->start_ns,
        .period_ns = interrupt->period_ns};
    machine_add_interrupt(&on->recorder.machine, &on->interrupts.items[index]);
}

static void add_semaphore(stage *on, size_t index)
{
    const cast_semaphore *declared = &on->plan->semaphores.items[index].declared;
    semaphore_config config = {
        .id = recorder_add_semaphore(&on->recorder, declared),
        .kind = declared->kind,
        .initial = (uint32_t)declared->initial,
        .limit = (uint32_t)declared->limit,
        .is_fifo = declared->is_fifo,
        .has_ceiling = declared->has_ceiling,
        .ceiling = declared->has_ceiling ? ranks_find(&on->ranks, declared->ceiling) : 0};
    semaphore_init(&on->semaphores.items[index], &config);
}

// The one function that an engine shows.
__attribute__((used)) const measures *stage_play(stage *on, const scenario *plan,
                                                 const run_options *options)
{
    set_stage(on, plan, options);
    for (size_t index = 0; index < plan->tasks.count; index++)
        add_task(on, index);
    for (size_t index = 0; index < plan->interrupts.count; index++)
        add_interrupt(on, index);
    for (size_t index = 0; index < plan->semaphores.count; index++)
        add_semaphore(on, index);
    return recorder_run(&on->recorder);
}
