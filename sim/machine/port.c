// The kernel's port, on the simulated CPU.
#include "kernel/port.h"
#include "sim/machine/internal.h"

uint32_t port_mask(kernel *k)
{
    machine *m = machine_of(k);
    bool before = m->masked;
    m->masked = true;
    return before;
}

void port_unmask(kernel *k, uint32_t before)
{
    machine *m = machine_of(k);
    m->masked = before != 0;
    if (before)
        return;
    if (m->held_back)
        machine_deliver_now(m);
    else if (m->wants_switch && m->depth == 0)
        machine_switch(m);
}

void port_request_switch(kernel *k)
{
    machine_of(k)->wants_switch = true;
}

void port_pause(kernel *k)
{
    port_unmask(k, 0);
    port_mask(k);
}

bool port_in_handler(kernel *k)
{
    return machine_of(k)->depth > 0;
}

void port_halt(kernel *k)
{
    machine_halt(machine_of(k));
}
