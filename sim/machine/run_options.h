// What the caller of a run can ask of it, whatever the source of its events.
#ifndef SIM_MACHINE_RUN_OPTIONS_H
#define SIM_MACHINE_RUN_OPTIONS_H

#include "sim/trace/declarations.h"

// All zeroes is a plain run.
typedef struct {
    // Gets each event after the analysis has. It may be called on a task's stack of 256 KiB.
    event_sink sink;
    // A scenario calls it, with the sink's context, as each step begins; with NONE after the last.
    void (*on_step)(void *context, int32_t actor, int32_t at_step, int64_t now_ns);
    // Asked every thousand or so steps; true ends the run as END_INTERRUPTED.
    bool (*should_stop)(void *context, int64_t now_ns);
    void *stop_context;
    // Delivers the ticks at which nothing happens too, to test that skipping them is safe.
    bool every_tick;
} run_options;

#endif
