// What the parts of the scenario loader share. Nothing outside sim/source/scenario includes this.
#ifndef SIM_SOURCE_SCENARIO_LOADER_H
#define SIM_SOURCE_SCENARIO_LOADER_H

#include "sim/source/scenario/choices.h"
#include "sim/support/json/fields.h"
#include "sim/support/name_map.h"

enum {
    PRIORITY_LIMIT = 9999,
    ACTOR_LIMIT = 10000, // tasks, and as many interrupts
    DEFAULT_DURATION_JOB_LIMIT = 10000000
};

typedef enum {
    NAME_SEMAPHORE = 1,
    NAME_TASK = 2,
    NAME_INTERRUPT = 4,
    NAME_ACTOR = NAME_TASK | NAME_INTERRUPT
} name_kind;

typedef struct {
    const json_value *name;
    name_kind kind;
    int32_t index;
} name_entry;

typedef enum {
    PRIORITIES_WRITTEN,
    PRIORITIES_BY_RATE,
    PRIORITIES_BY_DEADLINE,
    PRIORITIES_UNKNOWN, // after a mistake, so that no task is blamed for having none
} priority_rule;

typedef struct {
    json_reader in;
    scenario *plan;
    const kernel_traits *written; // the kernel that the file names; plan->kernel is the one to run
    bool kernel_is_unknown;       // after that mistake, no other is blamed on the kernel
    priority_rule priorities;
    int32_t range_count;
    ARRAY(name_entry) names;
    name_map entry_of;
} loader;

// Declares the "name" of `object` and returns it, or "?" after a mistake.
const char *loader_declare(loader *self, const json_value *object, name_kind kind, int32_t index);

// The declaration of `name`, or NULL. An interrupt's index follows the tasks', as in the
// declarations.
const name_entry *loader_find(const loader *self, const char *name);

// The index of what `name` names, or NONE after reporting at `at` that it is none of `kinds`.
int32_t loader_resolve(const loader *self, const char *name, place at, name_kind kinds);

// The same for a value, which may be NULL or no string.
int32_t loader_read_name(const loader *self, const json_value *value, name_kind kinds);

// The kernel that `value` names, or NULL.
const kernel_traits *loader_read_kernel(const loader *self, const json_value *value);

#define TRAIT(flag) offsetof(kernel_traits, flag)

// Whether the kernel that runs has that trait. If only the file's kernel has it, warns that
// `feature` is dropped; if neither has, it is an error. `owner` is a name, or NULL.
bool loader_has_feature(const loader *self, size_t trait, place at, const char *feature,
                        const char *owner);

bool loader_read_priority(const loader *self, const json_value *value, const char *owner,
                          int32_t *priority);

// A time above 0.
bool loader_read_span(const loader *self, const json_value *value, int64_t *time_ns);

// The protocol that `value` names, by any of its names, or NONE.
int loader_read_protocol(const loader *self, const json_value *value);

// Once the task's period and deadline are known.
void loader_read_task_priority(const loader *self, const json_value *object, declared_actor *task);

// A time or a range.
void loader_read_work(loader *self, const json_value *value, step *out);

// The "pick" of `object`. Only the kind and the ends of `open` count.
pick_list loader_read_picks(const loader *self, const json_value *object, choice open);

void loader_read_arrivals(const loader *self, const json_value *object, scenario_interrupt *out);

// In place of all that follows, for a file that has "program".
void loader_read_program(loader *self, const json_value *root, const scenario_overrides *overrides);
void loader_free_program(scenario *plan);

// Each file's part of the work, in the order in which it is done.
void loader_read_settings(loader *self, const json_value *root,
                          const scenario_overrides *overrides);
void loader_read_semaphore(loader *self, const json_value *object);
void loader_read_task(loader *self, const json_value *object);
void loader_rank_tasks(const loader *self);
void loader_read_interrupt(loader *self, const json_value *object);
step_list loader_read_steps(loader *self, const json_value *list, int32_t actor);
step_list loader_read_task_steps(loader *self, const json_value *object, int32_t task);
void loader_derive_from_steps(loader *self, const json_value *semaphores);
void loader_note_step_facts(scenario *plan); // only once it is free of errors
void loader_check_deletes(const loader *self);
void loader_default_duration(loader *self, place at);
void loader_warn_of_unreached(const loader *self); // of a scenario with no mistakes

// The "forever" repeat that would keep a run with no duration going, or NULL.
const step *loader_find_endless_loop(const scenario *plan);

#endif
