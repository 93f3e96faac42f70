// What a scenario says must hold: one check for each key of each entry of its "expect".
#ifndef SIM_SOURCE_SCENARIO_EXPECT_H
#define SIM_SOURCE_SCENARIO_EXPECT_H

#include "sim/analysis/findings/findings.h"
#include "sim/source/scenario/scenario.h"

enum {
    ANY = -2 // in place of an actor or a semaphore. NONE is idle, or nobody
};

typedef enum {
    // Figures of the whole run.
    EXPECT_DEADLOCK,
    EXPECT_FAULT,
    EXPECT_STUCK,
    EXPECT_MISSES,
    EXPECT_LOST_GIVES,
    EXPECT_TIMEOUTS,
    EXPECT_JOBS,
    EXPECT_UNFINISHED,
    EXPECT_LOST,
    EXPECT_TAKES,
    EXPECT_FINDING,
    EXPECT_RESPONSE,
    EXPECT_INVERSION,
    EXPECT_WAIT,
    EXPECT_HOLD,

    // The state at one moment.
    EXPECT_RUNNING,
    EXPECT_PRIORITY,
    EXPECT_STATE,
    EXPECT_COUNT,
    EXPECT_HOLDER,

    // The events as they come.
    EXPECT_ORDER,
    EXPECT_NEVER,
    EXPECT_RESULT,
    EXPECT_KIND_COUNT
} expect_kind;

typedef enum {
    TASK_IS_RUNNING,
    TASK_IS_READY,
    TASK_IS_BLOCKED,
    TASK_IS_SLEEPING,
    TASK_IS_UNSTARTED,
    TASK_IS_ENDED,
} expect_state;

extern const char *const expect_state_words[]; // ends with NULL

// Both ends are included. An open end is INT64_MIN or INT64_MAX.
typedef struct {
    int64_t min, max;
    bool is_strict; // written with < or >, so that a message can say it the same way
} expect_range;

typedef struct {
    event_kind kind;
    int32_t actor, object;
    const char *words; // as written
} expect_event;

typedef struct {
    expect_kind kind;
    int32_t actor, semaphore; // the subject, or ANY
    int64_t at_ns;            // for a check of one moment; TIME_NEVER is the end of the run
    expect_range range;       // a name or a state is its index at both ends
    ARRAY(expect_event) events;
    finding_kind finding; // of EXPECT_FINDING

    event_op op;
    int64_t call;                 // from 1; 0 is every call
    ARRAY(kernel_result) results; // one, unless `is_sequence`
    bool is_sequence;

    const char *key;         // as written
    const char *description; // may be NULL
    place at;
} expectation;

// A check that no run could fail.
typedef struct {
    const char *words; // a sentence, with the place
    place at;
    int32_t actor, semaphore; // its subject, or NONE
} vacuous_check;

// Its strings are those of the scenario's document.
typedef struct expectations {
    ARRAY(expectation) list; // those that apply to the kernel and protocol that run
    size_t left_out;         // how many are for other kernels or protocols
    ARRAY(vacuous_check) vacuous;
} expectations;

void expect_free(expectations *all); // takes NULL

// The kind of finding whose occasions the check counts, or FINDING_KIND_COUNT.
finding_kind expect_counted_finding(const expectation *wanted);

static inline bool expect_is_of_a_moment(expect_kind kind)
{
    return kind >= EXPECT_RUNNING && kind <= EXPECT_HOLDER;
}

static inline bool expect_is_a_time(expect_kind kind)
{
    return kind >= EXPECT_RESPONSE && kind <= EXPECT_HOLD;
}

#endif
