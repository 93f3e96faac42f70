// Who and what takes part in a run. Events point into it by index, and it grows as they come.
#ifndef SIM_TRACE_CAST_H
#define SIM_TRACE_CAST_H

#include "sim/support/memory.h"
#include "sim/trace/event.h"

typedef ARRAY(int32_t) index_list;

// A task or an interrupt.
typedef struct {
    const char *name;
    bool is_interrupt;
    bool forgets_yield;  // an interrupt with "yield": false
    bool is_cooperative; // a task that starts at a cooperative priority
    bool runs_once;      // a task that is known to end after one pass
    int32_t priority;    // a task's first base priority, or an interrupt's level
    int64_t period_ns;   // of a task; 0 for none
    int64_t deadline_ns; // from the release; 0 for none
} cast_actor;

typedef struct {
    const char *name;
    semaphore_kind kind;
    bool is_lock, is_fifo, has_ceiling;
    bool starts_taken;      // it starts at 0, and is known to be given only after a take
    int32_t initial, limit; // both 1 for a mutex
    int32_t ceiling;
} cast_semaphore;

typedef struct {
    int32_t task, lock, holder; // task waits for lock, which holder has
} deadlock_link;

typedef struct {
    deadlock_link *links; // owned; one for each task in it, following the cycle
    size_t count;
} cast_deadlock;

// All zeroes is an empty cast. Its strings are borrowed, or else kept with cast_keep.
typedef struct {
    const char *name, *description; // the description may be NULL
    const kernel_traits *kernel;
    kernel_protocol protocol; // means something only if kernel->has_protocols
    bool smallest_is_urgent;
    int64_t tick_ns;
    uint32_t slice_ticks;

    ARRAY(cast_actor) actors; // from a scenario: its tasks in file order, then its interrupts
    ARRAY(cast_semaphore) semaphores;
    ARRAY(const char *) steps; // paths within an actor, such as "steps[0].then[1]"
    ARRAY(cast_deadlock) deadlocks;
    const char *fault_rule;    // a keyword, such as "use_after_delete"
    const char *fault_message; // the rule that was broken, as a clause with no names in it
    ARRAY(char *) kept;
} cast;

// Where events go. The cast outlives the run, and holds all that `happened` points to.
typedef struct {
    void (*receive)(void *context, const cast *who, const event *happened);
    void *context;
} event_sink;

// A copy of `chars` that lives as long as the cast.
const char *cast_keep(cast *who, const char *chars);

// Takes over the links, and returns their index. A cycle that forms again keeps its first index.
int32_t cast_add_deadlock(cast *who, cast_deadlock cycle);

void cast_clear(cast *who); // keeps the memory for the next run
void cast_free(cast *who);

// The index of that name, or NONE. Both search from the start.
int32_t cast_find_actor(const cast *who, const char *name);
int32_t cast_find_semaphore(const cast *who, const char *name);

// Interrupts by level, then tasks by urgency, with ties as in the cast. Free its items.
index_list cast_order(const cast *who);

// Larger is more urgent, whichever way the file counts.
static inline int32_t cast_urgency(const cast *who, int32_t priority)
{
    return who->smallest_is_urgent ? -priority : priority;
}

static inline const char *cast_actor_name(const cast *who, int32_t actor)
{
    return actor == NONE ? "idle" : who->actors.items[actor].name;
}

static inline const char *cast_semaphore_name(const cast *who, int32_t semaphore)
{
    return who->semaphores.items[semaphore].name;
}

#endif
