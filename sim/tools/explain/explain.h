// Where the time of each task's worst job went. A first pass over a run picks the jobs, and a
// second follows them, so memory does not grow with the length of the run.
#ifndef SIM_TOOLS_EXPLAIN_EXPLAIN_H
#define SIM_TOOLS_EXPLAIN_EXPLAIN_H

#include "sim/analysis/analysis.h"
#include "sim/analysis/worst_job.h"

// All the time that one job lost in one way to one actor.
typedef struct {
    wait_cause cause;
    int64_t first_ns, total_ns;
    int64_t asked_ns; // when it asked for the lock that it waited for, or NONE
    int64_t last_asked_ns;
    int64_t later_waits;      // how often it asked again, and lost time in the same way
    int32_t queued_at;        // that lock, or the one whose ceiling blocked it
    actor_status last_status; // of the end of the chain of holders
    bool is_last_suspended;
} wait_share;

typedef struct {
    worst_job job;
    // These add up to the response. CAUSE_NO_JOB stands for the work of the task's earlier jobs.
    int64_t parts_ns[CAUSE_COUNT];
    int64_t begun_ns; // when the job before it was done, if that was after its release; or NONE
    ARRAY(wait_share) shares; // in order of first_ns. A job with very many keeps only the first
} job_account;

// A job whose wait cannot change is set aside and charged in one go, so that a moment does not
// cost a visit to every open job.
typedef enum {
    WATCH_NONE,
    WATCH_EACH_MOMENT,
    WATCH_ASLEEP, // or waiting for a signal: who runs makes no difference
    WATCH_BEHIND, // ready behind higher-priority tasks, with no room left to name another
    WATCH_COUNT
} watch_kind;

typedef struct {
    watch_kind kind;
    size_t slot;      // in the list of that kind
    wait_share sleep; // while asleep: its `first_ns` is when it was set aside
    int64_t cpu_ns;   // of this actor so far
} job_watch;

// All zeroes needs explain_start.
typedef struct {
    ARRAY(job_account) jobs;      // indexed as the declarations' actors; an interrupt has no job
    const finding_list *findings; // of the run
    run_state state;              // its own, since a cause is read from the state before an event
    ARRAY(job_watch) watches;
    index_list watched[WATCH_COUNT]; // tasks whose chosen job has been released and is not done
    int32_t most_urgent_behind;      // no base urgency of those is above it
    int64_t tasks_ns, interrupts_ns; // CPU time so far
    int32_t only;           // the one task to follow, if it is set before the run, or NONE for all
    index_list last_takers; // of each semaphore
} explanation;

// `figures` are those of a finished run. Send the events of the next one to explain_sink.
void explain_start(explanation *self, const measures *figures);
event_sink explain_sink(explanation *self);
void explain_free(explanation *self);

// The sum of the parts in which it waited for a lock or behind a lower-priority task.
int64_t explain_blocked_ns(const job_account *account);

// By how much the job passed its deadline, which is 0 for an unfinished job that has reached it.
// NONE if it did not.
int64_t explain_late_ns(const worst_job *job, const declared_actor *task);

// Whether the finding is to do with `task`, or with a semaphore that its job waited for. Any
// finding concerns NONE.
bool explain_concerns(const explanation *self, const finding *found, int32_t task);

// The part to which the time of a task's chosen job goes, from the latest event on.
static inline wait_cause explain_cause_now(const explanation *self, int32_t task)
{
    wait_cause cause = cause_of_wait(&self->state, task);
    if (cause.kind == CAUSE_OWN_WORK &&
        self->state.actors.items[task].jobs_closed < self->jobs.items[task].job.number)
        cause.kind = CAUSE_NO_JOB;
    return cause;
}

// False for a part in which it makes no difference who runs meanwhile.
static inline bool explain_runner_matters(cause_kind kind)
{
    return kind != CAUSE_SLEEPING && kind != CAUSE_SIGNAL && kind != CAUSE_HOLDER_SLEEPS &&
           kind != CAUSE_SUSPENDED && kind != CAUSE_LOST_TICKS && kind != CAUSE_UNRECORDED &&
           kind != CAUSE_STUCK;
}

// The keyword of a part, and what it is called in a table.
const char *explain_part_word(cause_kind part);
const char *explain_part_title(cause_kind part);

// Adds " was released at 2 ms and done at 16 ms, 4 ms after its deadline."
void explain_outcome(const explanation *self, int32_t task, text *out);

// Adds a few sentences on what held the job up; nothing if it never waited. Names are not escaped.
void explain_story(const explanation *self, int32_t task, text *out);

#endif
