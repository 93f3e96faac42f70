// What single families remember of each actor and semaphore. All zeroes is the start of a run.
#ifndef SIM_ANALYSIS_FINDINGS_HISTORIES_H
#define SIM_ANALYSIS_FINDINGS_HISTORIES_H

#include "sim/analysis/state.h"

// For replies.c, which also keeps `rests` for the others. The counts only grow, so that a copy of
// one tells later whether anything has happened since.
typedef struct {
    int64_t rests;            // sleeps, and blocks on a signal
    int64_t gives;            // of anything
    int64_t signals;          // gives of a signal
    int64_t took_ns;          // when it last got a signal
    int64_t cpu_at_wait_ns;   // its CPU time at its last sleep or wait for a signal
    int64_t gives_at_wait;    // and its gives then
    int32_t took, gave;       // the signals that it last got and gave
    int32_t waited_for;       // the signal of that wait, or NONE for a sleep
    bool has_taken;           // a signal
    bool has_waited;          // at all
    bool signals_before_wait; // it gave a signal before its first wait, as a client does
    bool expects_reply;       // its present wait is in the middle of its work
} request_history;

typedef enum {
    REPLY_NONE,
    REPLY_OWED,   // a wait for it timed out
    REPLY_BEHIND, // a later wait then got a token, which may have been the late one
    REPLY_LYING,  // it came, and nobody was waiting
} reply_stage;

typedef struct {
    int64_t timeouts, gives;
} reply_count;

typedef struct {
    reply_count in_all; // the rest is of the latest timeout
    reply_stage stage;
    bool is_from_server; // its giver had taken `request`
    int32_t waiter, giver, step;
    int64_t timeout_ns, given_ns;
    int64_t job, rests, gives, signals, cpu_ns; // the waiter's, at the timeout
    int32_t request;                            // the signal that it had last given, or NONE
} reply_history;

// For leaks.c: a hold that has lasted into a later round.
typedef struct {
    bool is_open, is_same_step;
    bool is_habit; // an earlier such hold did end
    int32_t task;
    int64_t since_ns, again_ns, rounds;
    int64_t first_depth, depth, rests;
    int32_t step;     // of the take that began the present hold
    int64_t job;      // its taker's, then
    bool has_unwound; // the lock has been given since
} leak_history;

// For timeout_cycles.c.
typedef struct {
    bool is_given, has_many_givers;
    int32_t giver;
} giver_history;

// `partner` held `lock`, which this task wanted, until its wait for `signal` timed out.
typedef struct {
    bool is_open;
    bool is_before_give; // not open: its own wait for `signal` timed out, with no partner known
    bool is_own_timeout; // it was this task's wait for `lock` that timed out instead
    int32_t partner, lock, signal;
    int64_t t_ns, asked_ns, partner_asked_ns, rests;
} standoff;

// For control.c: a resume that had no effect.
typedef struct {
    bool is_open;
    int32_t resumer;
    int64_t t_ns, rests;
} early_resume;

// For starvation.c: takes of one semaphore that have all failed.
typedef struct {
    int32_t semaphore;
    int64_t count, first_ns, last_ns;
    int64_t takes_before; // by anyone
} failure_streak;

// For losses.c.
typedef struct {
    int64_t given_ns; // of the last give that counted
    int32_t giver;
    int64_t run; // of that giver, if it is an interrupt; from 1
    bool is_given_twice;
    int32_t double_giver;
} give_history;

// The latest stretch with interrupts masked or the scheduler locked.
typedef struct {
    int32_t actor;
    int64_t since_ns, until_ns; // the end is TIME_NEVER while it lasts
    bool is_blamed;
} closed_stretch;

// For ordering.c. Each is a set of the first 64 edges of the lock order: those whose latest
// occurrence is sure to have come before.
typedef struct {
    uint64_t of_first, of_all; // the oldest token in the semaphore, and all of them
    uint64_t carried;          // ever
    int32_t giver, taker;
    bool is_given, is_shared, is_fed_by_interrupt, has_lost;
} signal_order;

#endif
