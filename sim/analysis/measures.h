// The figures of a run, gathered from its events in memory that does not grow with its length.
#ifndef SIM_ANALYSIS_MEASURES_H
#define SIM_ANALYSIS_MEASURES_H

#include "sim/analysis/cause.h"

// How one job was held up by less urgent tasks.
typedef struct {
    int64_t total_ns;
    int64_t unbounded_ns; // the part of it that is CAUSE_UNBOUNDED
    int64_t job, first_ns;
    int64_t longest_ns; // the longest stretch with one cause, unbounded if any was
    wait_cause longest;
    int64_t latest_ns, latest_end_ns; // the latest such stretch
    wait_cause latest;
} job_inversion;

// A task's place among the bits of `exposed`, and that of its word in `busy_words`.
typedef struct {
    uint64_t *word;
    uint64_t bit, word_bit;
    uint64_t urgent_bits, urgent_words; // where more urgent tasks are: in its word, and before it
} exposure;

typedef struct {
    int64_t cpu_ns;
    exposure place;
    int64_t worst_response_ns;                // NONE if no job was completed
    job_inversion inversion, worst_inversion; // that of the job in progress, and the worst job's
    int64_t worst_job, worst_release_ns;
    int64_t jobs; // completed; set at the end
    int64_t misses, first_miss_ns;
    int64_t unfinished;                  // set at the end
    bool is_stuck;                       // set at the end: waits for good, but not in a deadlock
    int64_t raised, lost, first_lost_ns; // of an interrupt
} actor_measures;

typedef struct {
    int64_t takes, gives, timeouts, lost_gives, first_lost_ns;
    int64_t longest_wait_ns, longest_hold_ns; // those still going on at the end count
    int64_t padding;                          // to 64 bytes, so that an index is a shift
} semaphore_measures;

// All zeroes needs measures_reset before its first event.
typedef struct {
    run_state state;
    ARRAY(actor_measures) actors; // indexed as the declarations is
    ARRAY(semaphore_measures) semaphores;
    ARRAY(int64_t) deadlock_ns; // when each of the declarations' deadlocks formed
    bool has_fault;
    event fault;
    end_reason end; // the run ended at state.now_ns
    int64_t switches;
    int64_t events;       // set at the end
    int64_t other_events; // those that are no switch, take or successful give

    // Which tasks could suffer inversion now, so that no event costs a walk over all of them.
    index_list by_urgency;
    ARRAY(uint64_t) exposed;
    uint64_t busy_words; // which of those are not 0, and whether the order is stale
    uint64_t unranked;   // where the bits of new tasks go, until the order is renewed
} measures;

void measures_reset(measures *figures, const declarations *decls); // keeps the memory
void measures_add(measures *figures, const event *happened);
void measures_free(measures *figures);
int64_t measures_events(const measures *figures); // so far

// Where an actor's state and figures are. They move when actors are created.
typedef struct {
    actor_state *state;
    actor_measures *figures;
} actor_records;

static inline actor_records measures_find(const measures *figures, int32_t actor)
{
    if ((size_t)actor >= figures->actors.count)
        return (actor_records){0};
    return (actor_records){&figures->state.actors.items[actor], &figures->actors.items[actor]};
}

// The two halves of measures_add, for a caller that knows when time passes, and has the records of
// the event's actor as state_change wants them.
void measures_pass_time(measures *figures, int64_t to_ns);
void measures_count(measures *figures, const event *happened, actor_records actor);

#endif
