// Virtual time. It jumps to whatever is due next, past the ticks that would decide nothing.
#include "sim/machine/internal.h"

static void pass_time(machine *m, int64_t to_ns)
{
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
static int64_t next_stop_ns(machine *m, int64_t to_ns)
{
    if (to_ns <= m->due_ns)
        return to_ns;
    if (m->masked) {
        m->held_back = true;
        return int64_min(to_ns, int64_min(heap_first_key(&m->arrivals), m->config.end_ns));
    }
    to_ns = int64_min(to_ns, m->other_due_ns);
    return to_ns > m->tick_due_ns ? skip_quiet_ticks(m, to_ns) : to_ns;
}

void machine_work(machine *m, int64_t work_ns)
{
    do {
        machine_deliver(m);
        int64_t to_ns = next_stop_ns(m, m->now_ns + work_ns);
        work_ns -= to_ns - m->now_ns;
        pass_time(m, to_ns);
    } while (work_ns > 0);
}

void machine_spin_until(machine *m, int64_t until_ns)
{
    for (machine_deliver(m); m->now_ns < until_ns;) {
        pass_time(m, next_stop_ns(m, until_ns));
        if (m->now_ns < until_ns)
            machine_deliver(m);
    }
}

bool machine_wait(machine *m)
{
    if (!m->starts.first && !m->arrivals.first &&
        kernel_quiet_ticks(&m->kernel) == KERNEL_FOREVER) {
        pass_time(m, machine_on_rest(m));
        return false;
    }
    pass_time(m, next_stop_ns(m, m->config.end_ns));
    return true;
}
