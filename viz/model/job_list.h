// The jobs of one task that were released in the part of the run that is held.
#ifndef VIZ_MODEL_JOB_LIST_H
#define VIZ_MODEL_JOB_LIST_H

#include "sim/trace/declarations.h"

// One that is not finished lasts until its task or the run ends.
typedef struct {
    int64_t release_ns, response_ns;
    int32_t release_event, end_event;
    bool is_finished;
} listed_job;

// All zeroes is an empty one.
typedef struct {
    ARRAY(listed_job) all; // in the order of their releases
    size_t first_open;
} job_list;

// The event of that index is by this task, or is the end of the run.
void job_list_add(job_list *self, const event *events, int32_t index);

// The index of the first that is released at or after `t_ns`, or the count.
size_t job_list_seek(const job_list *self, int64_t t_ns);

// The oldest that is open at `t_ns`, both its ends included, or NULL.
const listed_job *job_list_at(const job_list *self, int64_t t_ns);

// The first with the longest response of those released from `from_ns` to `to_ns`, or NULL.
const listed_job *job_list_longest(const job_list *self, int64_t from_ns, int64_t to_ns);

static inline int64_t job_end_ns(const listed_job *job)
{
    return job->release_ns + job->response_ns;
}

// An unfinished job that has reached its deadline has missed it.
static inline bool job_is_late(const listed_job *job, int64_t deadline_ns)
{
    return deadline_ns > 0 && job->response_ns - deadline_ns >= job->is_finished;
}

#endif
