// The known mistakes that a run falls into, found from its events. Memory follows the declarations,
// not the length of the run, and a healthy run has none.
#ifndef SIM_ANALYSIS_FINDINGS_FINDINGS_H
#define SIM_ANALYSIS_FINDINGS_FINDINGS_H

#include "sim/analysis/findings/lock_order.h"
#include "sim/analysis/measures.h"
#include "sim/support/text.h"

// Each kind uses the fields named beside it, and the other indexes are NONE.
typedef enum {
    FINDING_SEMAPHORE_AS_LOCK, // `victim` waited for `semaphore`, held by the less urgent `actor`
    FINDING_LOST_GIVE,         // `actor` gave `semaphore` at its limit
    FINDING_LOST_INTERRUPT,    // `actor` was raised while still pending
    FINDING_TOKEN_TAKEN,       // `actor` took `semaphore` before the woken `victim` ran
    FINDING_BOOST_KEPT,        // `actor` ran ahead of `victim` at `priority`, got over `semaphore`
    FINDING_BOOST_DROPPED,     // `actor` fell to `priority` while `victim` waited for `semaphore`
    FINDING_BOOST_NOT_PASSED,  // `actor` stayed at `priority`, below its waiter's `victim_priority`
    FINDING_NO_YIELD,          // `actor` woke `victim` with `semaphore`, and asked for no switch
    FINDING_ENDS_HOLDING,      // `actor`, or a job of it, ended while it held `semaphore`
    FINDING_STARVED,           // `victim` got no CPU, or never got `semaphore`
    FINDING_LOCK_ORDER,        // `cycle`
    FINDING_NOT_OWNER,         // `actor` gave the lock `semaphore`, which `victim` or nobody held
    FINDING_STARTS_TAKEN, // `victim` asked for `semaphore`, which nobody can be the first to give
    FINDING_LATE_TOKEN,   // `actor` gave `semaphore`, and `victim` served it after its deadline
    FINDING_BACKLOG,      // `actor` gives `semaphore` faster than `victim` takes it
    FINDING_KIND_COUNT
} finding_kind;

// The first time that it happened to one task or semaphore, with totals for the whole run.
typedef struct {
    finding_kind kind;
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
} finding;

typedef struct finding_list finding_list;

finding_list *findings_new(void); // for one run
void findings_free(finding_list *finder);

// Call it with every event, EVENT_END included, once `state` has had that event. From a sink:
// findings_add(finder, &source_measures(from)->state, happened).
void findings_add(finding_list *finder, const measures *figures, const event *happened);
void findings_reset(finding_list *finder);

// After EVENT_END: the traps in order of time. They last until findings_free.
size_t findings_count(const finding_list *finder);
const finding *findings_at(const finding_list *finder, size_t index);

// How long a token lay in a semaphore before the job that served it began.
typedef struct {
    int32_t semaphore, giver;
    int64_t given_ns, waited_ns;
    int64_t left;  // how many were still there at the end
    bool is_spare; // a task gave it, and its taker rested meanwhile
} token_wait;

// After EVENT_END: the longest for a looping task, trap or not. NULL if none had to wait.
const token_wait *findings_token_wait(const finding_list *finder, int32_t task);
void token_wait_describe(const token_wait *wait, const declarations *decls, int32_t task,
                         text *out);

// Keywords for JSON, such as "boost_kept", ending with NULL.
extern const char *const finding_words[];

// A few words to head it with: "Boost kept too long".
const char *finding_title(const finding *found);

// What happened, in a sentence or two with names and times. Names are not escaped.
void finding_describe(const finding *found, const declarations *decls, text *out);

// The usual cure, in one sentence.
const char *finding_advice(const finding *found);

#endif
