// The instructions that a scenario's actors can still come to, from where they are now. It never
// misses one: any branch may be taken, and one token may serve any number of takes.
#ifndef SIM_SOURCE_SCENARIO_RUN_REACH_H
#define SIM_SOURCE_SCENARIO_RUN_REACH_H

#include "kernel/behaviour.h"
#include "sim/analysis/outlook.h"
#include "sim/source/scenario/run/simulation.h"

typedef struct {
    int32_t actor;
    bool is_reached;
    bool is_in_section; // where a call that would wait may be put off or refused
    bool has_rounds; // it ends a finite loop in which the actor now is, and not for the last time
} reach_point;

// Something that may yet happen, and the points to look at again if it does.
typedef struct {
    bool can_happen;
    index_list waiting;
} reach_chance;

typedef struct {
    int32_t to;
    bool has_taken; // it is the way on from a take that succeeded
} reach_edge;

typedef enum {
    REACH_UNHINDERED = 1, // as if every wait could end
    REACH_USUAL = 2, // as if a branch that has long gone one way always did; this may miss some
} reach_option;

typedef struct {
    const simulation *sim;
    int options;
    const run_state *state;
    const kernel_behaviour *rules;
    const instruction *code;
    int32_t code_count;
    bool is_at_rest; // so nobody goes on, even one whose token is free but whose wake went astray
    reach_point *points; // one for each instruction, and then one for where each actor is now

    reach_chance *tokens, *failures; // of each semaphore: a give, and a wait ended with no token
    reach_chance *resumes;           // of each actor
    reach_chance reordering;         // of priorities, which may let a task pass a ceiling
    index_list work;
    ARRAY(reach_edge) edges;
} reach;

void reach_find(reach *self, const simulation *sim, const run_state *state, int options);
void reach_free(reach *self);

bool reach_is_usual(const branch_history *past); // whether it has long gone one way

// The index of the instruction that the actor is at, or NONE if it has not begun.
int32_t reach_position(const reach *self, int32_t actor);

// Fills `edges` with the ways on from that point.
void reach_list_edges(reach *self, int32_t point);

// The semaphore or task that a call names, if the instruction is a call of that kind; or NONE.
int32_t reach_target(const reach *self, int32_t at, step_kind kind);

#endif
