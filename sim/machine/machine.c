// The life of a run, and the switch between tasks.
#include "sim/machine/internal.h"

void machine_reset(machine *m, const machine_config *config, const kernel_config *for_kernel)
{
    *m = (machine){.actor = ID_NONE,
                   .config = *config,
                   .tick_due_ns = config->tick_ns,
                   .level = MACHINE_NO_LEVEL,
                   .idle = m->idle};
    kernel_init(&m->kernel, for_kernel);
    machine_renew_due(m);
}

void machine_free(machine *m)
{
    fiber_free(&m->idle);
}

void machine_add_task(machine *m, machine_task *task, int32_t id, kernel_priority priority,
                      void (*body)(void *argument), void *argument)
{
    task->id = id;
    task->start = (heap_node){0};
    task_init(&m->kernel, &task->task, id, priority);
    fiber_prepare(&task->fiber, m->config.stack_bytes, body, argument);
}

static fiber *fiber_of(machine *m, machine_task *task)
{
    return task ? &task->fiber : &m->idle;
}

void machine_switch(machine *m)
{
    m->wants_switch = false;
    kernel_task *chosen = kernel_switch(&m->kernel);
    machine_task *old = m->current;
    machine_task *next = chosen ? CONTAINER_OF(chosen, machine_task, task) : NULL;
    int32_t id = next ? next->id : ID_NONE;
    if (id != m->actor)
        machine_announce(m, id);
    if (next != old) {
        m->current = next;
        fiber_switch(fiber_of(m, old), fiber_of(m, next));
    }
}

APART void machine_finish(machine *m, machine_outcome outcome)
{
    m->outcome = outcome;
    fiber_switch(fiber_of(m, m->current), &m->host);
    __builtin_trap();
}

void machine_halt(machine *m)
{
    machine_finish(m, MACHINE_HALTED);
}

static APART void call_idle_hook(machine *m)
{
    m->depth++;
    m->masked = 1;
    m->config.idle_hook(m);
    m->masked = 0;
    m->depth--;
    if (m->actor != ID_NONE)
        machine_announce(m, ID_NONE);
    machine_deliver_now(m);
}

static HOT void idle(void *argument)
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
    fiber_prepare(&m->idle, m->config.stack_bytes, idle, m);
    fiber_switch(&m->host, &m->idle);
    return m->outcome;
}
