#include "sim/source/scenario/run/simulation.h"

#include "sim/source/scenario/expect.h"
#include "sim/source/scenario/overload.h"
#include "sim/source/scenario/run/foresight.h"
#include "sim/source/scenario/run/interpreter.h"

#include <stdlib.h>
#include <string.h>

// Only the pages that are touched take up memory.
#define STACK_BYTES ((size_t)256 * 1024)
#define HANDLER_STACK_BYTES ((size_t)16 * 1024)

void simulation_free(simulation *sim)
{
    for (size_t index = 0; index < sim->contexts.capacity; index++)
        fiber_free(&sim->contexts.items[index].recorded.on_machine.fiber);
    recorder_free(&sim->recorder);
    ranks_free(&sim->ranks);
    free(sim->code.instructions.items);
    free(sim->branches.items);
    free(sim->semaphores.items);
    free(sim->contexts.items);
    free(sim->interrupts.items);
    free(sim->occurrences.items);
}

// ISRs nest on a task's stack, at most one of each level.
static size_t stack_bytes(const scenario *plan)
{
    size_t depth = 0;
    for (size_t index = 0; index < plan->interrupts.count; index++) {
        int32_t level = plan->interrupts.items[index].declared.priority;
        depth += index == 0 || level != plan->interrupts.items[index - 1].declared.priority;
    }
    return STACK_BYTES + depth * HANDLER_STACK_BYTES;
}

static void set_up(simulation *sim, const scenario *plan, const run_options *options)
{
    sim->plan = plan;
    sim->instant_ns = NONE;
    // The kernel links these objects, so they must have their place before it sees one.
    ARRAY_RESIZE(sim->semaphores, plan->semaphores.count);
    ARRAY_RESIZE(sim->interrupts, plan->interrupts.count);
    ARRAY_RESIZE(sim->contexts, (size_t)scenario_actor_count(plan));
    ARRAY_RESIZE(sim->occurrences, plan->steps.count + 1);
    memset(sim->occurrences.items, 0, sim->occurrences.count * sizeof(int64_t));
    instructions_reset(&sim->code, plan, sim->semaphores.items);

    kernel_config for_kernel = ranks_gather(&sim->ranks, plan);
    machine_config for_machine = {.tick_ns = plan->tick_ns,
                                  .end_ns = plan->duration_ns,
                                  .stack_bytes = stack_bytes(plan),
                                  .has_bounded_stacks = true};
    recorder_reset(&sim->recorder, for_machine, for_kernel, sim->ranks.shown.items, options);
    sim->recorder.analysis.foresight = foresight_of(sim);
    declarations *decls = &sim->recorder.decls;
    decls->name = plan->name;
    decls->description = plan->description;
    decls->smallest_is_urgent = plan->smallest_is_urgent;
    for (size_t index = 0; index < plan->steps.count; index++)
        ARRAY_PUSH(decls->steps, plan->steps.items[index].path);
}

static void init_context(actor_context *actor, simulation *sim, step_list steps, bool is_one_job)
{
    *actor = (actor_context){.recorded.on_machine.fiber = actor->recorded.on_machine.fiber,
                             .sim = sim,
                             .first_instruction = instructions_add(&sim->code, steps, is_one_job),
                             .round_ns = NONE,
                             .lap_ns = NONE};
}

static void add_task(simulation *sim, size_t index)
{
    const scenario_task *task = &sim->plan->tasks.items[index];
    actor_context *actor = &sim->contexts.items[index];
    bool is_by_wait = task->repeats_forever && task->declared.period_ns == 0;
    init_context(actor, sim, task->steps, !is_by_wait);
    actor->period_ticks = task->declared.period_ns / sim->plan->tick_ns;
    actor->release_tick = task->start_ns / sim->plan->tick_ns;
    actor->has_job_per_pass = !is_by_wait;
    declared_actor declared = task->declared;
    declared.has_steps = true;
    if (is_by_wait) {
        const instruction *first = &sim->code.instructions.items[actor->first_instruction];
        while (first->kind == DO_REPEAT)
            first++;
        declared.begins_with_wait = first->is_wait;
    }
    int32_t id = recorder_add_actor(&sim->recorder, &actor->recorded, &declared);
    machine_add_task(&sim->recorder.machine, &actor->recorded.on_machine, id,
                     ranks_find(&sim->ranks, task->declared.priority), interpreter_run, actor);
    machine_start_at(&sim->recorder.machine, &actor->recorded.on_machine, task->start_ns);
    if (!declared.begins_with_wait)
        jobs_first_is_due(&sim->recorder.analysis, id, task->start_ns);
}

static void add_interrupt(simulation *sim, size_t index)
{
    const scenario_interrupt *interrupt = &sim->plan->interrupts.items[index];
    actor_context *actor = &sim->contexts.items[sim->plan->tasks.count + index];
    init_context(actor, sim, interrupt->steps, false);
    actor->is_handler = true;
    actor->forgets_yield = interrupt->declared.forgets_yield;
    sim->interrupts.items[index] = (machine_interrupt){
        .id = recorder_add_actor(&sim->recorder, &actor->recorded, &interrupt->declared),
        .level = interrupt->declared.priority,
        .handler = interpreter_run,
        .lateness_ns = interrupt->jitter_ns > 0 ? interpreter_lateness_ns : NULL,
        .argument = actor,
        .at_ns = interrupt->at_ns,
        .at_count = interrupt->at_count,
        .start_ns = interrupt->start_ns,
        .period_ns = interrupt->period_ns};
    machine_add_interrupt(&sim->recorder.machine, &sim->interrupts.items[index]);
}

static void add_semaphore(simulation *sim, size_t index)
{
    const declared_semaphore *declared = &sim->plan->semaphores.items[index].declared;
    semaphore_config config = {
        .id = recorder_add_semaphore(&sim->recorder, declared),
        .kind = declared->kind,
        .initial = (uint32_t)declared->initial,
        .limit = (uint32_t)declared->limit,
        .is_fifo = declared->is_fifo,
        .has_ceiling = declared->has_ceiling,
        .ceiling = declared->has_ceiling ? ranks_find(&sim->ranks, declared->ceiling) : 0};
    semaphore_init(&sim->semaphores.items[index], &config);
}

// The findings that the file shows without being run.
static void add_remarks(simulation *sim)
{
    finding_list *findings = sim->recorder.analysis.findings;
    const expectations *wanted = sim->plan->expect;
    for (size_t index = 0; wanted && index < wanted->vacuous.count; index++) {
        const vacuous_check *check = &wanted->vacuous.items[index];
        findings_add_vacuous_check(findings, check->actor, check->semaphore, check->words);
    }
    text words = {0};
    if (overload_describe(sim->plan, &words))
        sim->recorder.decls.overload = declarations_keep(&sim->recorder.decls, words.chars);
    text_free(&words);
}

const measures *simulation_run(simulation *sim, const scenario *plan, const run_options *options)
{
    set_up(sim, plan, options);
    for (size_t index = 0; index < plan->tasks.count; index++)
        add_task(sim, index);
    for (size_t index = 0; index < plan->interrupts.count; index++)
        add_interrupt(sim, index);
    ARRAY_RESIZE(sim->branches, sim->code.instructions.count);
    memset(sim->branches.items, 0, sim->branches.count * sizeof(branch_history));
    for (size_t index = 0; index < plan->semaphores.count; index++)
        add_semaphore(sim, index);
    add_remarks(sim);
    return recorder_run(&sim->recorder);
}
