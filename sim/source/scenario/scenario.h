// A checked scenario, fitted to the kernel that runs it, with every default filled in.
#ifndef SIM_SOURCE_SCENARIO_SCENARIO_H
#define SIM_SOURCE_SCENARIO_SCENARIO_H

#include "sim/support/diagnostics.h"
#include "sim/trace/declarations.h"

#define STEP_FOREVER INT64_C(-1)
#define NESTING_LIMIT 32 // lists of steps within each other

typedef enum {
    STEP_WORK,  // amount: nanoseconds
    STEP_SLEEP, // amount: ticks, at least 1 (a sleep of 0 loads as a yield)
    STEP_YIELD,
    STEP_TAKE,         // target; amount: ticks or STEP_FOREVER; body: "then"; otherwise: "else"
    STEP_GIVE,         // target
    STEP_RESET,        // target; amount: the new count
    STEP_DELETE,       // target
    STEP_SET_PRIORITY, // target: a task; amount: the priority
    STEP_REPEAT,       // amount: how often, or STEP_FOREVER; body
} step_kind;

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
} step;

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

    ARRAY(scenario_task) tasks;
    ARRAY(scenario_interrupt) interrupts;
    ARRAY(scenario_semaphore) semaphores;
    ARRAY(step) steps; // an event's `step` is an index into this

    struct expectations *expect;    // NULL if the file has none
    struct json_document *document; // what was read, with positions
    ARRAY(char *) kept;             // strings that the fields above point to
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
} scenario_overrides;

// Loads `size` bytes as saved by an editor. `path` names them in messages. `overrides` may be NULL.
// Returns NULL after adding every mistake to `problems`. Safe on any thread.
scenario *scenario_load(const char *bytes, size_t size, const char *path,
                        const scenario_overrides *overrides, diagnostics *problems);
void scenario_free(scenario *loaded);

// What `duration` is when the file gives none, for the starts that `loaded` has now.
int64_t scenario_default_duration_ns(const scenario *loaded);

#endif
