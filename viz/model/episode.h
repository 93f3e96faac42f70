// One job, as `semsim explain` accounts for it, with when each part happened and who took part.
#ifndef VIZ_MODEL_EPISODE_H
#define VIZ_MODEL_EPISODE_H

#include "viz/model/timeline.h"

typedef struct {
    cause_kind kind;
    int64_t total_ns;
    track stretches; // what: who runs, or NONE
    text who;        // to whom the time went, the costliest first; may be empty
} episode_part;

// All zeroes is none. It has indexes into its timeline, but no pointers.
typedef struct {
    int32_t run, lane;
    int64_t number; // from 0
    listed_job job;
    int64_t told_ns; // its end or, if it hangs, a little after that began
    bool is_late;
    ARRAY(episode_part) parts; // the costliest first
    int32_t main_part;         // the costliest that is not its own work, or NONE
    index_list lanes;          // those that take part, its own among them
    text title, outcome, main_cause, story;
} job_episode;

void episode_build(job_episode *out, const timeline *line, int32_t run, int32_t lane_index,
                   const listed_job *job);
void episode_free(job_episode *self); // leaves it all zeroes

// The job that `semsim explain` tells of or, if that is not held, the longest that is. May be NULL.
const listed_job *episode_worst_job(const timeline *line, int32_t lane_index);

#endif
