// Judges a run against its scenario's expectations, event by event, in constant memory.
#ifndef SIM_TOOLS_EXPECT_CHECKER_H
#define SIM_TOOLS_EXPECT_CHECKER_H

#include "sim/analysis/measures.h"
#include "sim/source/scenario/expect.h"

typedef enum {
    SEEN_VALUE,    // `seen` is what the run showed
    SEEN_OPEN_JOB, // `seen` is the age of a job that the end of the run cut off
    SEEN_HUNG_JOB, // a job can never finish
    SEEN_NOTHING,  // no job was completed, the call did not return, or the run ended before `at`

    // Of a program.
    SEEN_NO_SUBJECT,  // it has not made that task or semaphore
    SEEN_OTHER_NAMES, // it has made things in another order than the plan has them
} seen_kind;

typedef struct {
    const expectation *wanted;
    bool holds;
    bool is_cut_off; // it does not hold, but only because the run's duration ended too soon to tell
    seen_kind how;
    int64_t seen;
    int64_t progress;   // events of an order that have come, or calls that have returned
    int64_t deciding;   // the number, from 1, of the last event that mattered; 0 for none
    int64_t decided_ns; // its time
    bool is_settled;    // later events cannot change it
} verdict;

// All zeroes needs checker_start.
typedef struct {
    const scenario *plan;
    const measures *figures;
    ARRAY(verdict)
    verdicts;            // in file order. Unless the file speaks of faults, the last forbids one
    size_t written;      // how many of them the file has
    size_t failed;       // set by checker_finish
    index_list watching; // the verdicts that need to see events
    int64_t events;
} checker;

// `figures` is the object that the run will update. Keeps the memory of an earlier run.
void checker_start(checker *self, const scenario *plan, const measures *figures);

// Must get each event after `figures` has. Has no `receive` if the figures alone will do.
event_sink checker_sink(checker *self);

// After the last event. Returns whether everything holds.
bool checker_finish(checker *self);
void checker_free(checker *self);

#endif
