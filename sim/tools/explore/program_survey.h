// What a plain run of a program shows of the timings that could be tried.
#ifndef SIM_TOOLS_EXPLORE_PROGRAM_SURVEY_H
#define SIM_TOOLS_EXPLORE_PROGRAM_SURVEY_H

#include "sim/source/program/setup.h"
#include "sim/source/scenario/run/runner.h"

// The points of preemption that one actor passed on one source line.
typedef struct {
    int32_t actor;
    int64_t points, first_ns;
    int64_t samples_ns[TIMING_SAMPLES]; // when it passed some of them; 0 for none
    uint64_t taken;                     // the bits of the semaphores that it asks for there
    char label[TIMING_NAME_BYTES];
} surveyed_line;

// The first arrival that was planned for an interrupt.
typedef struct {
    int32_t actor;
    int64_t at_ns, last_ns; // the first, and the last that was planned with it
    int64_t period_ns, made_ns;
    bool is_reply; // more were planned after it had come, as for a device that answers requests
} surveyed_plan;

typedef struct program_survey {
    ARRAY(surveyed_line) lines;
    ARRAY(surveyed_plan) plans;
    int64_t duration_ns;    // of the runs of a search, if that is less than the program's; or 0
    int64_t end_ns;         // of such a run
    int64_t settled_ns;     // when the CPU was first idle with everything made
    int64_t longest_gap_ns; // between two wakes of one task, or two arrivals of one interrupt
    int64_t accesses;       // to memory, and blocks of code
} program_survey;

// `plan` names a program. Only the `should_stop` of `stop` is used.
program_survey program_survey_take(const scenario *plan, const run_options *stop);
uint64_t program_survey_bit(const char *semaphore); // one of 64, by its name
void program_survey_free(program_survey *self);

#endif
