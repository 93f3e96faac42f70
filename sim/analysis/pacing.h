// The period and deadline of a task in a C program, which its calls show only as it runs.
#ifndef SIM_ANALYSIS_PACING_H
#define SIM_ANALYSIS_PACING_H

#include <stdbool.h>
#include <stdint.h>

struct analysis;

// All zeroes is a task that has made no such call.
typedef struct {
    int64_t period_ns, next_ns; // of its last call
    bool is_periodic;           // its last two calls kept one rhythm
    bool has_own_deadline;
    int64_t late_job; // which ended late at a first call, if `began_late`
    bool began_late;
    bool is_behind;   // its next job was due before that call
    bool has_missed;  // since that call
    bool is_in_doubt; // at its deadline it was waiting, so it may have left its loop
} task_pace;

// The task calls for a sleep until `next_ns`, to end the period that began at `from_ns`.
void pacing_period_ends(struct analysis *run, int32_t task, int64_t from_ns, int64_t period_ns,
                        int64_t next_ns);

// 0 is none. The job in which a task first gets a deadline counts from now.
void pacing_set_deadline(struct analysis *run, int32_t task, int64_t deadline_ns);

// For jobs.c, at a deadline: whether only the task's next call can tell if this is a miss.
bool pacing_defers_miss(struct analysis *run, int32_t task);

#endif
