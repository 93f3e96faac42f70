// How closely a run of the scenario follows the episode that it was made from.
#ifndef SIM_TOOLS_DERIVE_MATCH_H
#define SIM_TOOLS_DERIVE_MATCH_H

#include "sim/tools/derive/episode.h"

// Of a task's jobs, as far as they lie within the episode.
typedef struct {
    int64_t response_ns, inversion_ns; // the worst
    int64_t cpu_ns;
} task_figures;

typedef struct {
    int32_t task; // in the trace
    task_figures traced, modelled;
    bool is_close;
} task_match;

typedef struct {
    ARRAY(task_match) tasks;   // from the highest priority
    int64_t calls, same_calls; // takes and gives: in the trace, and with the same result
    int64_t extra_calls;       // that only the scenario makes
    int64_t worst_shift_ns;    // between the times of the same call
    int64_t first_unlike_ns;   // the trace's time of the first call that differs, or TIME_NEVER
    bool has_finding;          // the subject's, if it has one
    bool adds_error;           // a deadlock or a fault that the trace lacks
    int64_t faults;            // 0 if it matches; more is worse
} match;

// `run` has all the events of the scenario's run, and `figures` are its own.
match match_of(const episode *part, const excerpt *run, const measures *figures);
void match_free(match *self);

#endif
