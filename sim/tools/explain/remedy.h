// What would help a scenario. Every remedy has been checked by running the changed scenario.
#ifndef SIM_TOOLS_EXPLAIN_REMEDY_H
#define SIM_TOOLS_EXPLAIN_REMEDY_H

#include "sim/tools/derive/derive.h"
#include "sim/tools/explain/explain.h"

typedef enum {
    REMEDY_MUTEX,
    REMEDY_PROTOCOL,
    REMEDY_CEILINGS,
    REMEDY_LOCK_ORDER,
    REMEDY_ONE_MUTEX,
    REMEDY_RECURSIVE,
    REMEDY_LIMIT,
    REMEDY_HANDLER_YIELD,
    REMEDY_TASK_YIELD,
    REMEDY_GIVE,
    REMEDY_SLEEP_OUTSIDE,
    REMEDY_QUEUE_ORDER,
    REMEDY_PREEMPTIBLE,
    REMEDY_PRIORITY,
    REMEDY_TIME_SLICE,
    REMEDY_INITIAL,
    REMEDY_WAIT_OUTSIDE,
    REMEDY_GIVE_FIRST,
    REMEDY_TAKE_FIRST,
    REMEDY_KIND_COUNT
} remedy_kind;

typedef struct {
    remedy_kind kind;
    char *sentence; // names are not escaped
    int32_t task;   // whose response it improves, or NONE if it only removes a pitfall
    worst_job before, after;
} remedy;

typedef ARRAY(remedy) remedy_list;

// Keywords for JSON, ending with NULL.
extern const char *const remedy_words[];

// `from` is a scenario, `figures` its last run and `found` the explanation of that. `task` is the
// one to help, or NONE for all. `options` lets the runs be stopped, and may be NULL.
remedy_list remedies_find(const source *from, const measures *figures, const explanation *found,
                          int32_t task, const run_options *options);

// The same for the scenario that was made from a trace; none unless it matches. Tasks are indexed
// as the trace's, and times are the scenario's.
remedy_list remedies_find_derived(const derived_scenario *made, int32_t task,
                                  const run_options *options);
void remedies_free(remedy_list *list);

#endif
