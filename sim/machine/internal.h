// What the parts of the machine ask of each other.
#ifndef SIM_MACHINE_INTERNAL_H
#define SIM_MACHINE_INTERNAL_H

#include "sim/machine/machine.h"
#include "sim/support/numbers.h"

#define MACHINE_NO_LEVEL INT64_MIN

// Records that the CPU has passed to an ISR, or back from one.
static inline void machine_announce(machine *m, int32_t actor)
{
    m->actor = actor;
    machine_on_switch(m);
}

// Grants the switch that the kernel asked for. Returns when the caller's stack runs again.
void machine_switch(machine *m);

_Noreturn void machine_finish(machine *m, machine_outcome outcome);

// After a change to the starts or the arrivals.
void machine_renew_due(machine *m);

// Lets time pass until something is due. Returns false if nothing ever is.
bool machine_wait(machine *m);

#endif
