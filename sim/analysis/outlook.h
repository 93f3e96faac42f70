// Who could still end each wait. A scenario reads this from the steps that are still ahead. For any
// other source, habits.c concludes it from what the tasks have done so far.
#ifndef SIM_ANALYSIS_OUTLOOK_H
#define SIM_ANALYSIS_OUTLOOK_H

#include "sim/analysis/state.h"

// What a task can wait for: a token or data from an object, room in an object, or its own resume.
typedef struct {
    index_list coming; // those who would still provide it, if nothing held them back
    int32_t spent;     // one who provided it and has no more, or NONE
} supply;

typedef enum {
    PROSPECT_GOES_ON,
    PROSPECT_PROBABLY_NEVER,
    PROSPECT_NEVER,
} task_prospect;

typedef struct {
    task_prospect prospect;
    bool is_at_head; // of its loop: at the wait with which each round begins
    // The supply that it will wait for forever; or, if it goes on, those that it will never get.
    index_list lacks;
} actor_outlook;

typedef struct {
    actor_outlook *actors;
    supply *supplies;
    size_t actor_count, supply_count;
    bool expects_usual; // asks the source to leave out the branches that the run keeps passing by
} outlook;

// The port through which a source that knows its tasks' steps fills in a new outlook.
typedef struct {
    void (*foresee)(void *context, const run_state *state, outlook *view);
    void *context;
} foresight_port;

outlook outlook_new(const run_state *state); // in which everyone goes on
void outlook_free(outlook *view);

static inline int32_t supply_of_object(int32_t object, bool is_room)
{
    return 2 * object + is_room;
}

static inline int32_t supply_of_resume(const run_state *state, int32_t task)
{
    return 2 * (int32_t)state->semaphores.count + task;
}

// NONE for a resume.
static inline int32_t supply_object(const run_state *state, int32_t id)
{
    return id < supply_of_resume(state, 0) ? id / 2 : NONE;
}

static inline bool task_is_blocked_endlessly(const actor_state *task)
{
    return task->status == STATUS_BLOCKED && task->until_ns == TIME_NEVER;
}

// A sleep with no end counts too. Inside a section, a task that has been suspended may run on.
static inline bool task_needs_resume(const actor_state *task)
{
    bool runs_on = task->is_current && (task->masks || task->locks_scheduler);
    return !runs_on && task->status != STATUS_READY &&
           (task->is_suspended ||
            (task->status == STATUS_SLEEPING && task->until_ns == TIME_NEVER));
}

#endif
