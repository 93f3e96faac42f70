// The orders in which tasks take locks, and the cycles among them that could close as deadlocks.
#ifndef SIM_ANALYSIS_FINDINGS_LOCK_ORDER_H
#define SIM_ANALYSIS_FINDINGS_LOCK_ORDER_H

#include "sim/analysis/state.h"

enum {
    LOCK_ORDER_DEPTH = 8 // how many of the locks that a task holds are looked at
};

// `task` asked for `wanted` while it held `held`.
typedef struct {
    int32_t task, held, wanted;
    int64_t t_ns; // the first time
    int32_t step; // of that call; only the findings fill it in
} lock_pair;

// Each pair wants what the next one holds, and each has another task.
typedef ARRAY(lock_pair) lock_cycle;

typedef struct {
    lock_pair pair;
    int32_t always_held[LOCK_ORDER_DEPTH]; // every time that it happened; NONE fills the rest
    int32_t next;                          // in its bucket
} lock_edge;

// All zeroes is an empty one. It grows with the distinct pairs only.
typedef struct {
    ARRAY(lock_edge) edges;
    index_list buckets;
    ARRAY(lock_cycle) cycles;

    // Sets of the first 64 edges, which ordering.c keeps. Two that have occurred, and of which
    // neither overlaps the other, are never in one cycle.
    uint64_t occurred, spread;
    uint64_t overlaps[64];
} lock_order;

// `held` lists the task's locks in the order taken. Returns the edges, as a set.
uint64_t lock_order_note(lock_order *order, int32_t task, const int32_t *held, size_t held_count,
                         int32_t wanted, int64_t t_ns);

// Fills `cycles`, so that each pair that is in any cycle is in one of them. A cycle does not count
// if an outer lock keeps its tasks apart; `tokens` says how many tasks each semaphore admits.
// Returns false if there were too many paths to try them all.
bool lock_order_find_cycles(lock_order *order, const index_list *tokens, size_t task_count);

void lock_order_clear(lock_order *order); // keeps the memory
void lock_order_free(lock_order *order);

#endif
