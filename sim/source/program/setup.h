// How to build and run one program: from the command line, or from a scenario that names it.
#ifndef SIM_SOURCE_PROGRAM_SETUP_H
#define SIM_SOURCE_PROGRAM_SETUP_H

#include "sim/source/program/timing.h"
#include "sim/support/diagnostics.h"
#include "sim/support/word_list.h"

typedef struct program_setup {
    const char *name;         // of its runs; NULL for that of the first source
    word_list sources, flags; // their paths start from `folder`
    text folder;              // empty for the working folder
    const char *duration;     // as typed, since a bare number counts its ticks; NULL for none
    int64_t cpu_hz;
    timing_list timing;
    ARRAY(place) places; // of the entries that a file has

    // For one run, in a copy.
    int64_t duration_ns; // in place of `duration`, unless 0
    text *survey;        // gets one, unless NULL

    struct program *built; // set by whoever opens it
} program_setup;

#endif
