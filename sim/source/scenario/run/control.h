// The steps that hold back or stop other tasks, each as that kernel's own call would.
#ifndef SIM_SOURCE_SCENARIO_RUN_CONTROL_H
#define SIM_SOURCE_SCENARIO_RUN_CONTROL_H

#include "sim/source/scenario/run/interpreter.h"

void control_enter(actor_context *self, const instruction *section);
void control_leave(actor_context *self, const instruction *section);

// A suspend, a resume or a kill.
void control_task(actor_context *self, const instruction *call);

static inline bool control_is_in_section(const actor_context *self)
{
    return self->mask_depth || self->recorded.on_machine.task.lock_depth;
}

// Comes before any call inside a section. A call that the kernel does not allow there is a fault.
void control_check(actor_context *self, const instruction *call);

#endif
