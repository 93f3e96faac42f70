// The life of a run, and the switch between tasks.
#include "sim/machine/internal.h"

#include <stdlib.h>

void machine_reset(machine *m, const machine_config *config, const kernel_config *for_kernel)
{
    *m = (machine){.actor = ID_NONE,
                   .config = *config,
                   .tick_due_ns = config->tick_ns,
                   .level = MACHINE_NO_LEVEL,
                   .current = &m->idle,
                   .idle = {.task.id = ID_NONE, .fiber = m->idle.fiber}};
    kernel_init(&m->kernel, for_kernel);
    machine_renew_due(m);
}

void machine_free(machine *m)
{
    fiber_free(&m->idle.fiber);
}

void machine_add_task(machine *m, machine_task *task, int32_t id, kernel_priority priority,
                      void (*body)(void *argument), void *argument)
{
    task->start = (heap_node){0};
    task_init(&m->kernel, &task->task, id, priority);
    fiber_prepare(&task->fiber, m->config.stack_bytes, !m->config.has_bounded_stacks, body,
                  argument);
}

void machine_switch(machine *m)
{
    m->wants_switch = false;
    kernel_task *chosen = kernel_switch(&m->kernel);
    machine_task *old = m->current;
    machine_task *next = chosen ? CONTAINER_OF(chosen, machine_task, task) : &m->idle;
    if (next == old && m->actor == old->task.id)
        return;
    m->actor = next->task.id;
    m->current = next;
    machine_on_switch(m);
    if (next != old)
        fiber_switch(&old->fiber, &next->fiber);
}

void machine_finish(machine *m, machine_outcome outcome)
{
    m->outcome = outcome;
    fiber_switch(&m->current->fiber, &m->host);
    abort(); // nothing switches back
}

void machine_halt(machine *m)
{
    machine_finish(m, MACHINE_HALTED);
}

static void call_idle_hook(machine *m)
{
    m->depth++;
    m->masked = true;
    m->config.idle_hook(m);
    m->masked = false;
    m->depth--;
    if (m->actor != ID_NONE)
        machine_announce(m, ID_NONE);
    machine_deliver_now(m);
}

static void idle(void *argument)
{
    machine *m = argument;
    do {
        machine_deliver_now(m);
        if (m->config.idle_hook)
            call_idle_hook(m);
    } while (machine_wait(m));
    machine_finish(m, MACHINE_AT_REST);
}

machine_outcome machine_run(machine *m)
{
    fiber_prepare(&m->idle.fiber, m->config.stack_bytes, !m->config.has_bounded_stacks, idle, m);
    fiber_switch(&m->host, &m->idle.fiber);
    return m->outcome;
}
