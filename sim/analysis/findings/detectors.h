// What the parts of the trap finder share. Others use traps.h.
#ifndef SIM_ANALYSIS_FINDINGS_DETECTORS_H
#define SIM_ANALYSIS_FINDINGS_DETECTORS_H

#include "sim/analysis/findings/findings.h"

// For each kind, one past the index of its trap in `found`, or 0.
typedef uint32_t finding_slots[FINDING_KIND_COUNT];

typedef struct {
    finding_slots slots;
    int64_t ready_since_ns;  // when it last woke or lost the CPU
    int64_t takes_before;    // of the semaphore that it waits for, when its wait began
    int32_t woken_for;       // the token that it must still compete for, or NONE
    int32_t giving;          // the semaphore of a give that has not returned, or NONE
    int32_t boosted_over;    // the mutex of its last rise, or NONE
    int32_t fell_from;       // the priority before its last fall
    int64_t fell_ns;         // NONE if it never fell
    int32_t waker, woken_by; // the handler and semaphore of a wake that may lack its switch
    int64_t woken_ns;
    int32_t failed_on; // the semaphore of its last take that failed, or NONE
    int64_t failed_ns;
    int64_t passing_before_ns;       // the finder's `passing_ns` at `ready_since_ns`
    int64_t rested_ns;               // when it last woke between two jobs
    token_wait token, longest_token; // that of the job in progress, and the worst
    bool is_watched, is_waiting, runs_once;
} finding_actor;

typedef struct {
    int64_t serial, t_ns;
    int32_t giver;
} token_stamp;

// Of a queue since it was last empty. A rise is a new peak that comes in spite of a take.
typedef struct {
    int64_t since_ns, rose_ns, longest_gap_ns;
    int64_t peak, rises;
    bool was_served; // since the last rise
} token_growth;

// The tokens in a signal, which are taken to leave in the order in which they came.
typedef struct {
    ARRAY(token_stamp) stamps; // those before `first` have left
    size_t first;
    int64_t given, taken;
    int64_t absorbed; // the highest peak that was worked off
    token_growth growth;
    int32_t server; // the last looping task to ask, or NONE
} token_queue;

typedef struct {
    int32_t actor;
    int64_t tokens; // taken and not given back
} token_debt;

typedef struct {
    finding_slots slots;
    token_queue tokens;
    ARRAY(token_debt) debts; // unlike the state's holds, another's give does not end these
    int32_t first_refused;   // the first to find it empty, or NONE
    int64_t refused_ns;
    bool was_opened;
    int64_t takes;
    int32_t taker; // of the token that is out, or NONE
    int32_t thief; // who has taken it without waiting since a waiter was woken, or NONE
    int64_t theft_ns;
} finding_semaphore;

typedef struct {
    finding what;
    int64_t until_ns; // the end of its latest stretch
} finding_record;

struct finding_list {
    ARRAY(finding_actor) actors;
    ARRAY(finding_semaphore) semaphores;
    ARRAY(finding_record) found;
    lock_order order;
    int32_t running;
    int64_t passing_ns; // the CPU time, up to `counted_ns`, of tasks that are known to end
    int64_t counted_ns;

    // Many states last no time at all, so a wrong schedule counts only once time has passed.
    ARRAY(finding) suspects;
    int64_t suspected_ns;
    index_list watched; // tasks that may be waiting behind the wrong one
    int32_t last_victim;
};

static inline finding finding_make(finding_kind kind, int64_t t_ns, int32_t actor, int32_t victim,
                                   int32_t semaphore)
{
    return (finding){.kind = kind,
                     .t_ns = t_ns,
                     .actor = actor,
                     .victim = victim,
                     .semaphore = semaphore,
                     .intruder = NONE};
}

// Counts one more occasion. The details of the first are kept.
void finding_count_occasion(finding_list *finder, finding seen);

void finding_locks_watch(finding_list *finder, const run_state *state, const event *happened);
void finding_locks_finish(finding_list *finder, const declarations *decls);

void finding_tokens_watch(finding_list *finder, const run_state *state, const event *happened);
void finding_tokens_finish(finding_list *finder, const run_state *state);

// The traps in which the wrong task runs: the three of boosts, and the missing yield.
void finding_schedule_watch(finding_list *finder, const run_state *state, const event *happened);
void finding_schedule_inspect(finding_list *finder, const run_state *state);

#endif
