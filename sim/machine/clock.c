// Virtual time. It jumps to whatever is due next, past the ticks that would decide nothing.
#include "sim/machine/internal.h"

void machine_clear_alarm(machine *m, machine_alarm *alarm)
{
    if (alarm->link.next) {
        list_remove(&alarm->link);
        alarm->link.next = NULL;
    } else if (heap_holds(&alarm->node)) {
        heap_remove(&m->alarms, &alarm->node);
    }
}

// Most alarms are cleared long before their time, so none is sorted until one could be due.
void machine_set_alarm(machine *m, machine_alarm *alarm, int64_t at_ns, uint64_t order)
{
    alarm->node.key = at_ns;
    alarm->node.order = order;
    list_insert_before(&m->unsorted_alarms, &alarm->link);
    m->alarm_ns = int64_min(m->alarm_ns, at_ns);
}

static void sort_alarms(machine *m)
{
    while (!list_is_empty(&m->unsorted_alarms)) {
        machine_alarm *alarm = CONTAINER_OF(m->unsorted_alarms.next, machine_alarm, link);
        machine_clear_alarm(m, alarm);
        heap_insert(&m->alarms, &alarm->node, alarm->node.key, alarm->node.order);
    }
    m->alarm_ns = heap_first_key(&m->alarms);
}

static void ring_alarms(machine *m, int64_t before_ns)
{
    for (sort_alarms(m); m->alarm_ns < before_ns; sort_alarms(m)) {
        machine_alarm *alarm = CONTAINER_OF(m->alarms.first, machine_alarm, node);
        m->now_ns = alarm->node.key;
        heap_remove(&m->alarms, &alarm->node);
        machine_on_time(m);
        alarm->ring(m, alarm);
    }
}

static void pass_time(machine *m, int64_t to_ns)
{
    if (m->alarm_ns < to_ns)
        ring_alarms(m, to_ns);
    m->now_ns = to_ns;
    machine_on_time(m);
}

// Skips the quiet ticks before `to_ns`, and returns the time of the first other one, if sooner.
static int64_t skip_quiet_ticks(machine *m, int64_t to_ns)
{
    int64_t quiet = m->config.every_tick ? 0 : kernel_quiet_ticks(&m->kernel);
    if (quiet == 0)
        return m->tick_due_ns;
    int64_t count = int64_min(quiet, (to_ns - m->tick_due_ns - 1) / m->config.tick_ns + 1);
    m->tick_due_ns += count * m->config.tick_ns;
    m->due_ns = int64_min(m->other_due_ns, m->tick_due_ns);
    for (; count > UINT32_MAX; count -= UINT32_MAX)
        kernel_skip_ticks(&m->kernel, UINT32_MAX);
    kernel_skip_ticks(&m->kernel, (uint32_t)count);
    return int64_min(to_ns, m->tick_due_ns);
}

// How far toward `to_ns` time can go before something must be delivered.
static int64_t reach(machine *m, int64_t to_ns)
{
    if (to_ns <= m->due_ns)
        return to_ns;
    if (machine_is_masked(m)) {
        m->held_back = true;
        return int64_min(to_ns, int64_min(heap_first_key(&m->arrivals), m->config.end_ns));
    }
    to_ns = int64_min(to_ns, m->other_due_ns);
    return to_ns > m->tick_due_ns ? skip_quiet_ticks(m, to_ns) : to_ns;
}

static void work_in_parts(machine *m, int64_t work_ns)
{
    do {
        machine_deliver(m);
        int64_t to_ns = reach(m, m->now_ns + work_ns);
        work_ns -= to_ns - m->now_ns;
        pass_time(m, to_ns);
    } while (work_ns > 0);
}

void machine_work(machine *m, int64_t work_ns)
{
    if (m->now_ns + work_ns < m->due_ns)
        pass_time(m, m->now_ns + work_ns);
    else
        work_in_parts(m, work_ns);
}

bool machine_wait(machine *m)
{
    sort_alarms(m); // few are set now, and this forgets the times of those that were cleared
    if (!m->starts.first && !m->arrivals.first &&
        kernel_quiet_ticks(&m->kernel) == KERNEL_FOREVER) {
        pass_time(m, machine_on_rest(m));
        return false;
    }
    pass_time(m, reach(m, m->config.end_ns));
    return true;
}
