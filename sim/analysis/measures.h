// The figures of a run, gathered from its events in memory that does not grow with its length.
#ifndef SIM_ANALYSIS_MEASURES_H
#define SIM_ANALYSIS_MEASURES_H

#include "sim/analysis/cause.h"
#include "sim/analysis/hangs.h"

// How one job was held up by lower-priority tasks.
typedef struct {
    int64_t total_ns;
    int64_t unbounded_ns; // the part of it that is CAUSE_UNBOUNDED
    int64_t job, first_ns;
    int64_t longest_ns; // the longest stretch with one cause, unbounded if any was
    wait_cause longest;
    int64_t latest_ns, latest_end_ns; // the latest such stretch
    wait_cause latest;
} job_inversion;

typedef struct {
    int64_t count, first_ns;
} inverted_jobs;

typedef struct {
    int64_t cpu_ns;
    size_t rank, higher_count; // its place in `by_priority`, and how many have a higher priority
    int64_t worst_response_ns; // NONE if no job was completed
    job_inversion inversion, worst_inversion; // that of the job in progress, and the worst job's
    job_inversion worst_unbounded;            // of the jobs whose inversion was unbounded
    inverted_jobs inverted, unbounded;
    int64_t worst_job, worst_release_ns;
    int64_t jobs;     // completed; set at the end
    int64_t ended_ns; // if it has ended
    int64_t misses, first_miss_ns;
    int64_t unfinished;                  // set at the end
    bool is_stuck;                       // set at the end: waits forever, but not in a deadlock
    hang verdict;                        // set at the end, or by EVENT_VERDICT
    bool has_verdict;                    // the source has given it
    int64_t raised, lost, first_lost_ns; // of an interrupt
} actor_measures;

typedef struct {
    int64_t takes, gives, timeouts, lost_gives, first_lost_ns;
    int64_t longest_wait_ns, longest_hold_ns; // those still going on at the end count
} semaphore_measures;

// All zeroes needs measures_reset before its first event.
typedef struct {
    run_state state;
    ARRAY(actor_measures) actors; // indexed as the declarations is
    ARRAY(semaphore_measures) semaphores;
    ARRAY(int64_t)
    deadlock_ns; // when each of the declarations' deadlocks formed; NONE if one opened
    habits habits;
    bool has_fault;
    event fault;
    end_reason end; // the run ended at state.now_ns
    int64_t switches, events;
    int64_t gaps, unknown_ns; // of a board. The second: while it was not known who ran

    // For inversion.c.
    bool is_ranked;          // false once an actor is created, or a base priority or a role changes
    index_list by_priority;  // the highest base priority first
    ARRAY(uint64_t) exposed; // a bit for each of those
} measures;

void measures_reset(measures *figures, const declarations *decls); // keeps the memory
void measures_add(measures *figures, const event *happened);
void measures_free(measures *figures);

// measures_add does this by itself, up to the time of its event.
void measures_pass_time(measures *figures, int64_t to_ns);

// When the task began its wait for `object`, or with NONE its wait to be resumed.
int64_t measures_waiting_since_ns(const measures *figures, int32_t task, int32_t object);

// After the end. From when the task was deadlocked or stuck, or TIME_NEVER.
int64_t measures_hung_since_ns(const measures *figures, int32_t task);

bool measures_has_deadlock(const measures *figures);

#endif
