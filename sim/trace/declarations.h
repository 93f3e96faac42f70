// The tasks, interrupts and semaphores of a run. Events name them by index, and create new ones.
#ifndef SIM_TRACE_DECLARATIONS_H
#define SIM_TRACE_DECLARATIONS_H

#include "sim/support/memory.h"
#include "sim/support/name_map.h"
#include "sim/trace/event.h"
#include "sim/trace/recording.h"

typedef ARRAY(int32_t) index_list;

// A task or an interrupt.
typedef struct {
    const char *name;
    bool is_interrupt;
    bool forgets_yield;  // an interrupt with "yield": false
    bool is_cooperative; // a task that starts at a cooperative priority
    bool runs_once;      // a task that is known to end after one pass
    bool is_idle;        // a board's idle task, which is never woken and has no jobs
    bool is_inferred;    // a board did not record its priority or level
    int32_t priority;    // a task's first base priority, or an interrupt's level
    int64_t period_ns;   // of a task; 0 for none
    int64_t deadline_ns; // from the release; 0 for none

    // Only a running scenario knows these; a trace has the job events that follow from them.
    bool has_steps;        // its source says when a pass through them is over
    bool begins_with_wait; // it loops, and its first step is a wait, so its start releases no job
} declared_actor;

typedef struct {
    const char *name;
    semaphore_kind kind;
    bool is_lock, is_fifo, has_ceiling;
    bool starts_taken;      // it starts at 0, and is known to be given only after a take
    bool is_inferred;       // a board did not record its kind
    int32_t initial, limit; // both 1 for a mutex
    int32_t ceiling;
} declared_semaphore;

typedef struct {
    // task waits for lock, which holder has or would give. NONE for `lock` is a wait for a resume.
    int32_t task, lock, holder;
} deadlock_link;

typedef struct {
    deadlock_link *links; // owned; one for each task in it, following the cycle
    size_t count;
} declared_deadlock;

// All zeroes is empty. The strings are borrowed, or else kept with declarations_keep.
typedef struct {
    const char *name, *description; // the description may be NULL
    const char *overload;           // a sentence, if the steps ask for more than the whole CPU
    const kernel_traits *kernel;
    kernel_protocol protocol; // means something only if kernel->has_protocols
    bool smallest_is_urgent;
    int64_t tick_ns;
    uint32_t slice_ticks;
    recording_info recording;
    int64_t cpu_hz; // of a program whose code takes time, and whose steps are source lines; or 0

    ARRAY(declared_actor) actors; // from a scenario: its tasks in file order, then its interrupts
    ARRAY(declared_semaphore) semaphores;
    ARRAY(const char *) steps; // paths such as "steps[0].then[1]", or lines such as "main.c:12"
    ARRAY(const char *) texts; // of marks, and the names of variables
    name_map text_indexes;
    ARRAY(declared_deadlock) deadlocks;
    const char *fault_rule;    // a keyword, such as "use_after_delete"
    const char *fault_message; // the rule that was broken, as a clause with no names in it
    ARRAY(char *) kept;
} declarations;

// Where events go. The declarations outlive the run, and hold all that `happened` points to.
typedef struct {
    void (*receive)(void *context, const declarations *decls, const event *happened);
    void *context;
} event_sink;

// A copy of `chars` that lives as long as the declarations.
const char *declarations_keep(declarations *decls, const char *chars);

// The index of that text, which is copied if it is new.
int32_t declarations_add_text(declarations *decls, const char *chars);

// The same for a mark. So that memory is bounded, new texts become "..." once there are 100,000.
int32_t declarations_add_mark_text(declarations *decls, const char *chars);

// "main.c:12", or NULL if that step is NONE or a scenario's.
static inline const char *source_line_of(const declarations *decls, int32_t at_step)
{
    return decls->cpu_hz && at_step != NONE ? decls->steps.items[at_step] : NULL;
}

// Takes over the links, and returns their index. A cycle that forms again keeps its first index.
int32_t declarations_add_deadlock(declarations *decls, declared_deadlock cycle);

void declarations_clear(declarations *decls); // keeps the memory for the next run
void declarations_free(declarations *decls);

// The index of that name, or NONE. Both search from the start.
int32_t declarations_find_actor(const declarations *decls, const char *name);
int32_t declarations_find_semaphore(const declarations *decls, const char *name);

bool declarations_have_mutex(const declarations *decls); // without one, no protocol is at work

// Interrupts by level, then tasks from the highest priority, with ties in order. Free its items.
index_list actors_by_priority(const declarations *decls);

// A larger result is a higher priority, whichever way the file counts.
static inline int32_t urgency_of(const declarations *decls, int32_t priority)
{
    return decls->smallest_is_urgent ? -priority : priority;
}

static inline const char *name_of_actor(const declarations *decls, int32_t actor)
{
    return actor == NONE ? "idle" : decls->actors.items[actor].name;
}

static inline const char *name_of_semaphore(const declarations *decls, int32_t semaphore)
{
    return decls->semaphores.items[semaphore].name;
}

#endif
