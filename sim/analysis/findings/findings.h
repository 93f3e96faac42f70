// What went wrong in a run, and what else is worth saying of it. Every command and the viewer read
// this list. Its memory follows the declarations, not the length of the run.
#ifndef SIM_ANALYSIS_FINDINGS_FINDINGS_H
#define SIM_ANALYSIS_FINDINGS_FINDINGS_H

#include "sim/analysis/findings/lock_order.h"
#include "sim/analysis/measures.h"
#include "sim/support/text.h"

typedef enum {
    SEVERITY_ERROR,
    SEVERITY_WARNING,
    SEVERITY_NOTE,
} finding_severity;

extern const char *const severity_words[]; // ends with NULL

// Each kind uses the fields named beside it, and the other indexes are NONE. Its detector and its
// row are in the file of its family: see detectors.h.
typedef enum {
    FINDING_DEADLOCK,      // `deadlock`, in which `victim` is the first; `words`: advice
    FINDING_FAULT,         // `actor` broke a rule at `step`, over `semaphore`; each may be NONE
    FINDING_STUCK,         // `victim` never gets `semaphore`, or a resume, from `actor` or anyone
    FINDING_DEADLINE_MISS, // of `victim`
    FINDING_LOST_UPDATE,   // `actor` at `step` overwrote the change of `victim` to `words`

    FINDING_PROBABLY_STUCK,      // the same, where the events cannot make it certain
    FINDING_UNBOUNDED_INVERSION, // `actor` ran while `victim` waited for `semaphore`
    FINDING_SEMAPHORE_AS_LOCK,   // `victim` waited for `semaphore`, held by lower-priority `actor`
    FINDING_LOST_GIVE,           // `actor` gave `semaphore` at its limit
    FINDING_LOST_INTERRUPT,      // `actor` was raised while still pending
    FINDING_TOKEN_TAKEN,         // `actor` took `semaphore` before the woken `victim` ran
    FINDING_BOOST_KEPT,       // `actor` ran ahead of `victim` at `priority`, got over `semaphore`
    FINDING_BOOST_DROPPED,    // `actor` fell to `priority` while `victim` waited for `semaphore`
    FINDING_BOOST_NOT_PASSED, // `actor` stayed at `priority`, below its waiter's `victim_priority`
    FINDING_NO_YIELD,         // `actor` woke `victim` with `semaphore`, and asked for no switch
    FINDING_ENDS_HOLDING,     // `actor`, or a job of it, ended while it held `semaphore`
    FINDING_STARVED,          // `victim` got no CPU, or never got `semaphore`
    FINDING_LOCK_ORDER,       // `cycle`
    FINDING_NOT_OWNER,        // `actor` gave the lock `semaphore`, which `victim` or nobody held
    FINDING_STARTS_TAKEN,  // `victim` asked for `semaphore`, which nobody can be the first to give
    FINDING_LATE_TOKEN,    // `actor` gave `semaphore`, and `victim` served it after its deadline
    FINDING_BACKLOG,       // `actor` gives `semaphore` faster than `victim` takes it
    FINDING_STALE_TOKEN,   // `actor` gave `semaphore` too late for `intruder`, and `victim` took it
    FINDING_LOCK_LEAKED,   // `actor` came round with `semaphore`, which `victim` or nobody wants
    FINDING_TIMEOUT_CYCLE, // `cycle`, until the wait of `victim` for `semaphore` timed out
    FINDING_LOST_RESUME,   // `actor` resumed `victim` before it had suspended itself
    FINDING_KILLED_HOLDING, // `actor` deleted `victim`, which held `semaphore`
    FINDING_OVERLOAD,       // `words`, or NULL
    FINDING_VACUOUS_CHECK,  // `words`; `actor` or `semaphore` is the check's subject

    FINDING_TOKEN_WAIT, // `actor` gave `semaphore`, and the token lay waiting for `victim`
    FINDING_BLOCKING,   // the lower-priority `actor` held up `victim`, over `semaphore` if any
    FINDING_TIMEOUT,    // of waits for `semaphore`, the first by `victim`
    FINDING_UNFINISHED, // one for all the jobs that are open at the end
    FINDING_KIND_COUNT
} finding_kind;

// What lay behind a lost event or a starved task, where the advice depends on it.
typedef enum {
    ORIGIN_USUAL,
    ORIGIN_MASKED,           // `intruder` had interrupts masked for `lasted_ns`
    ORIGIN_SCHEDULER_LOCKED, // or the scheduler locked
    ORIGIN_OWN_HANDLER,      // the interrupt's handler was itself still running
    ORIGIN_GIVEN_TWICE,      // by one run of the handler `intruder`
    ORIGIN_POLLING,          // `left` takes failed, and none succeeded
} finding_origin;

typedef struct {
    int32_t actor, step;
} finding_call;

// The first time that it happened to one task or semaphore, with totals for the whole run.
typedef struct {
    finding_kind kind;
    finding_severity severity;
    int64_t t_ns;
    int64_t count;
    int64_t lasted_ns; // how long the wrong task ran, a starved one went without or a token lay
    // When the giver's take failed, or NONE; when a backlog was counted; or when the token that
    // waited longest was given.
    int64_t other_ns;
    int64_t earlier_ns; // of a stale token, when the wait timed out; `other_ns` is then its give
    int64_t until_ns;   // the end of its latest stretch, if it has stretches
    int64_t left;       // tokens, at the end
    int32_t actor, victim, semaphore, step;
    int32_t other_step; // of a lost update: where `victim` wrote
    int32_t intruder;   // of a boost dropped or not passed: who ran instead of `actor`
    int32_t priority, victim_priority;
    bool was_harmless; // the kernel freed the mutex or refused the give, or there was no deadlock
    bool is_of_job;    // the task goes on, and it was its job that ended
    finding_origin origin;
    const char *words;     // from the source, which keeps them
    finding_call calls[3]; // in a C program: see call_lines.c
    uint32_t call_count;
    const lock_cycle *cycle;
    const declared_deadlock *deadlock;
} finding;

typedef struct finding_list finding_list;

// These four are for analysis.c. `figures` has already had the event.
finding_list *findings_new(void);
void findings_reset(finding_list *self); // keeps the memory
void findings_add(finding_list *self, const measures *figures, const event *happened);
void findings_free(finding_list *self);

// For a source, before EVENT_END: an expectation in its file that no run could fail.
void findings_add_vacuous_check(finding_list *self, int32_t actor, int32_t semaphore,
                                const char *words);

// The rest come after EVENT_END, and what they return lasts until the next run.

// Errors by kind, then warnings by time, then notes by kind.
size_t findings_count(const finding_list *self);
const finding *findings_at(const finding_list *self, size_t index);

const finding *findings_first_error(const finding_list *self); // the earliest, or NULL

// The first of that kind whose victim is `task`, or that has it in its deadlock; or NULL. With NONE
// for `task`, any of that kind.
const finding *findings_find(const finding_list *self, finding_kind kind, int32_t task);
int64_t findings_total(const finding_list *self, finding_kind kind, int32_t task); // their counts

const char *finding_keyword(finding_kind kind);    // for JSON: "boost_kept"
const char *finding_kind_title(finding_kind kind); // "Boost kept too long"
const char *finding_title(const finding *found);
const char *finding_advice(const finding *found); // the usual cure in a sentence, or NULL

// Whether it is a known mistake of design, and not just a bad outcome.
bool finding_is_pitfall(const finding *found);

// What happened, in sentences with names and times, which for a pitfall follow its title. Names
// are not escaped.
void finding_message(const finding *found, const measures *figures, text *out);
void finding_describe(const finding *found, const measures *figures, text *out); // with no title

// Who and what it concerns, each once.
typedef struct {
    index_list actors, semaphores;
} finding_parties;

finding_parties finding_parties_of(const finding *found, const measures *figures);
void finding_parties_free(finding_parties *parties);

// Equal for the same finding in two runs of one scenario with different timing.
uint64_t finding_identity(const finding *found);

#endif
