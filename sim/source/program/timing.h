// What semsim asks of one run of a program, as it is sent to the process: a head, then its entries.
#ifndef SIM_SOURCE_PROGRAM_TIMING_H
#define SIM_SOURCE_PROGRAM_TIMING_H

#include "sim/support/memory.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    TIMING_NAME_BYTES = 128, // of a longer name, only the start counts

    // What a server sends for each run: the trace, then perhaps the first of these and a survey,
    // and last the second and the process's wait status, as an int.
    TIMING_SURVEY_FOLLOWS = 1,
    TIMING_STATUS_FOLLOWS = 0,
    TIMING_STATUS_HUNG = -1, // it waited in the host for TIMING_PATIENCE_S, and was killed
    TIMING_PATIENCE_S = 5,

    TIMING_SAMPLES = 8,
};

typedef enum {
    TIMING_HANDLER, // an interrupt `name` of level `number`; `detail` is the function at `address`
    TIMING_ARRIVAL, // the latest handler is raised at `time_ns`, and then every `period_ns`
    TIMING_START,   // the interrupt `name` first comes at `time_ns`, and its later arrivals follow
    TIMING_DELAY,   // `name` loses `time_ns` at its point `number` (0: all) on the line `detail`
} timing_kind;

typedef struct {
    uint64_t kind; // a timing_kind; these structs have no padding, since they are sent whole
    int64_t number, time_ns, period_ns;
    uint64_t address;
    char name[TIMING_NAME_BYTES], detail[TIMING_NAME_BYTES];
} timing_entry;

typedef ARRAY(timing_entry) timing_list;

// A point of preemption is an access to memory or a kernel call, with interrupts enabled.
// A survey has these lines:
//   line ACTOR POINTS FIRST_NS SAMPLE_NS... FILE:LINE
//   plan ACTOR FIRST_NS LAST_NS PERIOD_NS MADE_NS IS_REPLY
//   accesses COUNT
// sim/tools/explore/program_survey.h says what they mean.
typedef struct {
    int64_t cpu_hz;
    int64_t duration_ns; // 0 leaves it to SEMSIM_DURATION
    uint64_t entry_count;
    uint64_t wants_survey;
} timing_head;

#endif
