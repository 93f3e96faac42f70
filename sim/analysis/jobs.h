// Concludes from events where each task's jobs begin and end, and whether they meet their
// deadlines.
//
// A task with a period, or one that runs once, has a job for each pass through its code. Any other
// task loops: its job begins when a sleep or a wait for a signal ends, and lasts until the next
// such wait that it begins with no lock held.
#ifndef SIM_ANALYSIS_JOBS_H
#define SIM_ANALYSIS_JOBS_H

#include "kernel/heap.h"
#include "sim/analysis/pacing.h"
#include "sim/trace/declarations.h"

struct analysis;

typedef struct {
    bool loops;
    bool may_be_no_job;   // its first job is withdrawn if it spends no time on it
    bool is_between_jobs; // the end of its present wait releases a job
    bool may_wait_again;  // that wait is not decided: a task woken to try again may find no token
    bool is_within_job;   // see jobs_take_is_within_job
    int64_t period_ns;    // 0 unless late jobs are released by the clock
    int64_t deadline_ns;
    int64_t release_ns; // of its latest job
    int64_t due_ns;     // when its wait between jobs should end, or TIME_NEVER
    int64_t judged;     // jobs before this one have had their miss, if they are still open
    heap_node timer;    // no later than its next deadline or late release; `order` is the task
    task_pace pace;
} task_jobs;

typedef struct {
    ARRAY(task_jobs) tasks; // indexed as the actors are
    heap timers;
    bool wakes_can_be_late; // there has been a section, a suspend or a resume
} job_tracker;

// Adds an event of the source to the analysis, with the job events that come before and after it.
void jobs_push(struct analysis *run, const event *happened);

// The next four are for a source that knows more than its events show. They act at the time of
// the latest event, or of measures_pass_time.

// Until it succeeds or returns, the task's take is no wait for a signal, whatever it looks like.
// An event does not show, for one, that its timeout is 0.
void jobs_take_is_within_job(struct analysis *run, int32_t task);

// For a wait that leaves no event, such as a sleep until a time that has passed.
void jobs_wait_begins(struct analysis *run, int32_t task);
void jobs_wait_ends(struct analysis *run, int32_t task);

// The task's start releases a job, which counts from then even if the start is held back.
void jobs_first_is_due(struct analysis *run, int32_t task, int64_t due_ns);

// For the job in progress too. 0 is none.
void jobs_set_deadline(struct analysis *run, int32_t task, int64_t deadline_ns);

// No deadline or late release comes before this.
static inline int64_t jobs_next_timer_ns(const job_tracker *jobs)
{
    return heap_first_key(&jobs->timers);
}

// Once that time has come, and all else that happens at it.
void jobs_fire_timer(struct analysis *run);

// If no task ever runs again: until when releases and deadlines still come, up to `end_ns`; or 0.
int64_t jobs_last_due_ns(const struct analysis *run, int64_t end_ns);

#endif
