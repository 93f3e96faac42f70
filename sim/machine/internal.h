// What the parts of the machine ask of each other.
#ifndef SIM_MACHINE_INTERNAL_H
#define SIM_MACHINE_INTERNAL_H

#include "sim/machine/machine.h"
#include "sim/support/numbers.h"

#define MACHINE_NO_LEVEL INT64_MIN

// A scenario's kernel calls take no time and do not nest, so its engines can do without a mask.
#ifdef MACHINE_NEVER_MASKS
#define MACHINE_MASKS false
#else
#define MACHINE_MASKS true
#endif

static inline bool machine_is_masked(const machine *m)
{
    return MACHINE_MASKS && m->masked;
}

static inline void machine_set_masked(machine *m, bool is_masked)
{
    if (MACHINE_MASKS)
        m->masked = is_masked;
}

static inline void machine_announce(machine *m, int32_t actor)
{
    m->actor = actor;
    machine_on_switch(m, true);
}

// Grants the switch that the kernel asked for. Returns when the caller's stack runs again.
void machine_switch(machine *m);

_Noreturn void machine_finish(machine *m, machine_outcome outcome);

// After a change to the starts or the arrivals.
void machine_renew_due(machine *m);

// Lets time pass until something is due. Returns false if nothing ever is.
bool machine_wait(machine *m);

#endif
