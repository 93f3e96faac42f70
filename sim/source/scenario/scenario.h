// A checked scenario, fitted to the kernel that runs it, with every default filled in.
#ifndef SIM_SOURCE_SCENARIO_SCENARIO_H
#define SIM_SOURCE_SCENARIO_SCENARIO_H

#include "sim/source/board/choice.h"
#include "sim/support/diagnostics.h"
#include "sim/trace/declarations.h"

#define STEP_FOREVER INT64_C(-1)
#define NESTING_LIMIT 32 // lists of steps within each other

typedef enum {
    STEP_WORK,  // amount: nanoseconds, the longest of a range; spread_ns; picks
    STEP_SLEEP, // amount: ticks, at least 1 (a sleep of 0 loads as a yield)
    STEP_YIELD,
    STEP_TAKE,           // target; amount: ticks or STEP_FOREVER; body: "then"; otherwise: "else"
    STEP_GIVE,           // target
    STEP_RESET,          // target; amount: the new count
    STEP_DELETE,         // target
    STEP_SET_PRIORITY,   // target: a task; amount: the priority
    STEP_REPEAT,         // amount: how often, or STEP_FOREVER; body
    STEP_CRITICAL,       // body, with interrupts masked
    STEP_LOCK_SCHEDULER, // body
    STEP_SUSPEND,        // target: a task, as in the next two
    STEP_RESUME,
    STEP_KILL,
    STEP_EITHER, // body: its branches, at least one; picks
    STEP_BRANCH, // body. A file has only the list
} step_kind;

// The values that a choice takes, one for each time that a run comes to it. The last one repeats.
// With none, see choice_value.
typedef struct {
    const int64_t *values;
    size_t count;
} pick_list;

// A stretch of the scenario's `steps`.
typedef struct {
    int32_t first, count;
} step_list;

typedef struct {
    step_kind kind;
    int32_t target;
    int64_t amount;
    step_list body, otherwise;
    int32_t actor;    // whose step it is, numbered as in the declarations
    const char *path; // within that actor: "steps[0].then[1]"
    place at;
    int64_t spread_ns; // how much shorter than `amount` the work can be
    int32_t range;     // numbers the file's ranges, so that a seed's draws survive an added step
    pick_list picks;
} step;

static inline bool step_uses_semaphore(step_kind kind)
{
    return kind == STEP_TAKE || kind == STEP_GIVE || kind == STEP_RESET || kind == STEP_DELETE;
}

static inline bool step_is_section(step_kind kind)
{
    return kind == STEP_CRITICAL || kind == STEP_LOCK_SCHEDULER;
}

typedef struct {
    declared_actor declared;
    int64_t start_ns;
    bool repeats_forever; // it has a "forever" repeat somewhere
    step_list steps;
    place at;
} scenario_task;

typedef struct {
    declared_actor declared;
    int64_t *at_ns; // ascending, with any repeats kept
    size_t at_count;
    int64_t start_ns, period_ns; // used instead when period_ns is not 0
    int64_t jitter_ns;           // each arrival can be this much late
    pick_list picks;             // how late
    step_list steps;
    place at;
} scenario_interrupt;

typedef struct {
    declared_semaphore declared;
    place at;
} scenario_semaphore;

typedef struct {
    char *path;
    const char *name, *description; // the description may be NULL
    const kernel_traits *kernel;
    kernel_protocol protocol;
    bool smallest_is_urgent;
    bool negative_is_cooperative;
    int64_t tick_ns;
    int64_t duration_ns; // TIME_NEVER: until nothing can happen
    bool duration_is_default;
    uint32_t slice_ticks;
    bool has_seed; // then work and jitter are drawn
    int64_t seed;

    ARRAY(scenario_task) tasks;
    ARRAY(scenario_interrupt) interrupts;
    ARRAY(scenario_semaphore) semaphores;
    ARRAY(step) steps; // an event's `step` is an index into this

    // NULL unless it runs a C program. It then has no steps or `interrupts`, and nothing above but
    // its path until scenario_learn_names. Its `tasks` are all the run's actors, in the run's
    // order.
    struct program_setup *program;

    struct expectations *expect;    // NULL if the file has none
    struct json_document *document; // what was read, with positions
    ARRAY(void *) kept;             // strings and picks that the fields above point to
} scenario;

// Its actors are its tasks, and then its interrupts.
static inline int32_t scenario_actor_count(const scenario *plan)
{
    return (int32_t)(plan->tasks.count + plan->interrupts.count);
}

// NULL for a task.
static inline scenario_interrupt *scenario_interrupt_of(const scenario *plan, int32_t actor)
{
    size_t index = (size_t)actor;
    return index < plan->tasks.count ? NULL : &plan->interrupts.items[index - plan->tasks.count];
}

static inline const declared_actor *scenario_actor(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    return interrupt ? &interrupt->declared : &plan->tasks.items[actor].declared;
}

// What the command line changes. All zeroes runs the file as written.
typedef struct {
    const kernel_traits *kernel;
    bool has_protocol; // implies the textbook kernel
    kernel_protocol protocol;
    const char *duration; // as typed, since a bare number counts the file's ticks
    bool has_seed;
    int64_t seed;
    board_choice board;                     // for a board's trace, and an error for any other file
    const struct program_options *programs; // with NULL, no C source is compiled
} scenario_overrides;

// Loads `size` bytes as saved by an editor. `path` names them in messages. `overrides` may be NULL.
// Returns NULL after adding every mistake to `problems`. Safe on any thread.
scenario *scenario_load(const char *bytes, size_t size, const char *path,
                        const scenario_overrides *overrides, diagnostics *problems);
void scenario_free(scenario *loaded);

// What `duration` is when the file gives none, for the starts that `loaded` has now.
int64_t scenario_default_duration_ns(const scenario *loaded);

#endif
