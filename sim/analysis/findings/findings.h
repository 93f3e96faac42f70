// The known mistakes that a run falls into, found from its events. Memory follows the declarations,
// not the length of the run, and a healthy run has none.
#ifndef SIM_ANALYSIS_FINDINGS_FINDINGS_H
#define SIM_ANALYSIS_FINDINGS_FINDINGS_H

#include "sim/analysis/findings/lock_order.h"
#include "sim/support/text.h"

// Each kind uses the fields named beside it, and the other indexes are NONE.
typedef enum {
    TRAP_SEMAPHORE_AS_LOCK, // `victim` waited for `semaphore`, held by the less urgent `actor`
    TRAP_LOST_GIVE,         // `actor` gave `semaphore` at its limit
    TRAP_LOST_INTERRUPT,    // `actor` was raised while still pending
    TRAP_TOKEN_TAKEN,       // `actor` took `semaphore` before the woken `victim` ran
    TRAP_BOOST_KEPT,        // `actor` ran ahead of `victim` at `priority`, got over `semaphore`
    TRAP_BOOST_DROPPED,     // `actor` fell to `priority` while `victim` waited for `semaphore`
    TRAP_BOOST_NOT_PASSED,  // `actor` stayed at `priority`, below its waiter's `victim_priority`
    TRAP_NO_YIELD,          // `actor` woke `victim` with `semaphore`, and asked for no switch
    TRAP_ENDS_HOLDING,      // `actor`, or a job of it, ended while it held `semaphore`
    TRAP_STARVED,           // `victim` got no CPU, or never got `semaphore`
    TRAP_LOCK_ORDER,        // `cycle`
    TRAP_NOT_OWNER,         // `actor` gave the lock `semaphore`, which `victim` or nobody held
    TRAP_STARTS_TAKEN,      // `victim` asked for `semaphore`, which nobody can be the first to give
    TRAP_LATE_TOKEN,        // `actor` gave `semaphore`, and `victim` served it after its deadline
    TRAP_BACKLOG,           // `actor` gives `semaphore` faster than `victim` takes it
    TRAP_KIND_COUNT
} trap_kind;

// The first time that it happened to one task or semaphore, with totals for the whole run.
typedef struct {
    trap_kind kind;
    int64_t t_ns;
    int64_t count;
    int64_t lasted_ns; // how long the wrong task ran, a starved one went without or a token lay
    int64_t other_ns;  // when the giver's take failed, or NONE; when a backlog was counted
    int64_t left;      // the tokens of a backlog
    int32_t actor, victim, semaphore;
    int32_t intruder; // of a boost dropped or not passed: who ran instead of `actor`
    int32_t priority, victim_priority;
    bool was_harmless; // the kernel freed the mutex or refused the give, or there was no deadlock
    bool is_of_job;    // the task goes on, and it was its job that ended
    const lock_cycle *cycle;
} trap;

typedef struct trap_finder trap_finder;

trap_finder *traps_new(void); // for one run
void traps_free(trap_finder *finder);

// Call it with every event, EVENT_END included, once `state` has had that event. From a sink:
// traps_add(finder, &source_measures(from)->state, happened).
void traps_add(trap_finder *finder, const run_state *state, const event *happened);

// After EVENT_END: the traps in order of time. They last until traps_free.
size_t traps_count(const trap_finder *finder);
const trap *traps_at(const trap_finder *finder, size_t index);

// How long a token lay in a semaphore before the job that served it began.
typedef struct {
    int32_t semaphore, giver;
    int64_t given_ns, waited_ns;
    int64_t left;  // how many were still there at the end
    bool is_spare; // a task gave it, and its taker rested meanwhile
} token_wait;

// After EVENT_END: the longest for a looping task, trap or not. NULL if none had to wait.
const token_wait *traps_token_wait(const trap_finder *finder, int32_t task);
void token_wait_describe(const token_wait *wait, const declarations *decls, int32_t task,
                         text *out);

// Keywords for JSON, such as "boost_kept", ending with NULL.
extern const char *const trap_words[];

// A few words to head it with: "Boost kept too long".
const char *trap_title(const trap *found);

// What happened, in a sentence or two with names and times. Names are not escaped.
void trap_describe(const trap *found, const declarations *decls, text *out);

// The usual cure, in one sentence.
const char *trap_advice(const trap *found);

#endif
