// The interrupt controller: the tick, the starts of tasks, and ISRs that nest by level.
#include "sim/machine/internal.h"

void machine_renew_due(machine *m)
{
    int64_t next_ns = int64_min(heap_first_key(&m->starts), heap_first_key(&m->arrivals));
    m->other_due_ns = int64_min(next_ns, m->config.end_ns);
    m->due_ns = int64_min(m->other_due_ns, m->tick_due_ns);
}

void machine_start_at(machine *m, machine_task *task, int64_t start_ns)
{
    heap_insert(&m->starts, &task->start, start_ns, (uint64_t)task->task.id);
    machine_renew_due(m);
}

static void await_arrival(machine *m, machine_interrupt *interrupt)
{
    int64_t at_ns = interrupt->start_ns;
    if (interrupt->period_ns) {
        interrupt->start_ns += interrupt->period_ns;
    } else if (interrupt->at_count) {
        at_ns = *interrupt->at_ns++;
        interrupt->at_count--;
    } else {
        return;
    }
    if (interrupt->lateness_ns) // which cannot put it before the arrival that has just come
        at_ns = int64_max(m->now_ns, at_ns + interrupt->lateness_ns(interrupt->argument));
    heap_insert(&m->arrivals, &interrupt->arrival, at_ns, (uint64_t)interrupt->id);
}

void machine_time_interrupt(machine *m, machine_interrupt *interrupt)
{
    if (heap_holds(&interrupt->arrival))
        heap_remove(&m->arrivals, &interrupt->arrival);
    await_arrival(m, interrupt);
    machine_renew_due(m);
}

void machine_add_interrupt(machine *m, machine_interrupt *interrupt)
{
    interrupt->arrival = interrupt->pending = (heap_node){0};
    machine_time_interrupt(m, interrupt);
}

void machine_raise(machine *m, machine_interrupt *interrupt)
{
    bool is_lost = heap_holds(&interrupt->pending);
    if (!is_lost)
        heap_insert(&m->pending, &interrupt->pending, -(int64_t)interrupt->level,
                    (uint64_t)interrupt->id);
    m->due_ns = m->now_ns;
    machine_on_raise(m, interrupt->id, is_lost);
}

void machine_act_as(machine *m, int32_t interrupt)
{
    if (m->actor == interrupt)
        return;
    machine_on_raise(m, interrupt, false);
    machine_announce(m, interrupt);
}

static void start_due_tasks(machine *m)
{
    while (heap_first_key(&m->starts) <= m->now_ns) {
        machine_task *task = CONTAINER_OF(m->starts.first, machine_task, start);
        heap_remove(&m->starts, &task->start);
        task_start(&m->kernel, &task->task);
    }
}

// The tick can be pending only once. The idle hook is masked here, but not on a board.
static void lose_ticks(machine *m)
{
    if (!m->kernel.config.traits->loses_masked_ticks || (m->current == &m->idle && m->depth == 0))
        return;
    int64_t lost = (m->now_ns - m->tick_due_ns) / m->config.tick_ns;
    m->tick_due_ns += lost * m->config.tick_ns;
    m->lost_ticks += lost;
}

// Ticks that came while interrupts were masked are delivered late, unless they are lost.
// Nothing preempts the tick, even if a C program's hook or timer takes time in it.
static void deliver_ticks(machine *m)
{
    if (m->now_ns - m->tick_due_ns >= m->config.tick_ns)
        lose_ticks(m);
    m->depth++;
    m->masked = true;
    while (m->tick_due_ns <= m->now_ns) {
        m->tick_due_ns += m->config.tick_ns;
        kernel_tick(&m->kernel);
    }
    if (m->now_ns >= m->other_due_ns)
        start_due_tasks(m);
    m->masked = false;
    m->held_back = false;
    m->depth--;
}

static void raise_arrivals(machine *m)
{
    while (heap_first_key(&m->arrivals) <= m->now_ns) {
        machine_interrupt *interrupt = CONTAINER_OF(m->arrivals.first, machine_interrupt, arrival);
        heap_remove(&m->arrivals, &interrupt->arrival);
        await_arrival(m, interrupt);
        machine_raise(m, interrupt);
    }
    machine_renew_due(m);
}

static void raise_due(machine *m)
{
    if (m->now_ns < m->due_ns)
        return;
    if (m->now_ns >= m->config.end_ns)
        machine_finish(m, MACHINE_TIME_UP);
    if (!m->masked)
        deliver_ticks(m);
    if (m->now_ns >= m->other_due_ns)
        raise_arrivals(m);
    m->due_ns = int64_min(m->other_due_ns, m->tick_due_ns);
}

static void run_handlers(machine *m, int32_t interrupted)
{
    int64_t outer_level = m->level;
    while (m->pending.first && -m->pending.first->key > outer_level) {
        machine_interrupt *next = CONTAINER_OF(m->pending.first, machine_interrupt, pending);
        heap_remove(&m->pending, &next->pending);
        // Otherwise a trace could not tell this from one ISR preempting the other.
        if (m->actor != interrupted && next->level > m->level)
            machine_announce(m, interrupted);
        m->level = next->level;
        m->depth++;
        machine_announce(m, next->id);
        next->handler(next->argument);
        kernel_leave_handler(&m->kernel);
        raise_due(m);
        m->depth--;
    }
    m->level = outer_level;
}

void machine_deliver_now(machine *m)
{
    m->held_back = m->masked;
    if (m->masked) {
        raise_due(m);
        return;
    }
    int32_t interrupted = m->actor;
    do {
        raise_due(m);
        if (m->pending.first)
            run_handlers(m, interrupted);
        if (m->wants_switch && m->depth == 0)
            machine_switch(m);
        else if (m->actor != interrupted)
            machine_announce(m, interrupted);
    } while (m->now_ns >= m->due_ns);
}
