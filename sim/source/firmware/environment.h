// The SEMSIM_ variables, and what else a C program checks before it starts.
#ifndef SIM_SOURCE_FIRMWARE_ENVIRONMENT_H
#define SIM_SOURCE_FIRMWARE_ENVIRONMENT_H

#include "kernel/api/board.h"
#include "sim/support/outfile.h"

typedef struct {
    int64_t tick_ns;
    int64_t duration_ns; // TIME_NEVER for none
    int64_t call_cost_ns;
    int64_t watchdog_ns; // of the host's CPU time; 0 for none
    bool is_strict;      // any error or warning makes the exit status 1

    // semsim sets these, for a program that it has compiled with hooks.
    const char *map_path;                    // NULL for any other
    int timing_descriptor, reply_descriptor; // the second is 0 unless it is to serve many runs
    int64_t cpu_hz;                          // from the timing; 0 for any other

    outfile *trace; // open, or NULL
} environment;

// False after printing what is wrong.
bool environment_read(environment *found, const api_settings *settings);

#endif
