// Which of a task's jobs is the one to explain, and to hold against a bound.
#ifndef SIM_ANALYSIS_WORST_JOB_H
#define SIM_ANALYSIS_WORST_JOB_H

#include "sim/analysis/measures.h"

// The job with the longest response, or an unfinished one that is older or can never finish.
typedef struct {
    int64_t number; // from 0; NONE if the task had no job
    int64_t release_ns;
    int64_t response_ns; // if unfinished, its age when the run or the task ended
    bool is_finished;
    bool is_hung; // unfinished, and it never will be
} worst_job;

worst_job worst_job_of(const measures *figures, int32_t task);

#endif
