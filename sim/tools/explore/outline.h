// How an actor would run if it were alone: for how long, and when it would hold a lock.
#ifndef SIM_TOOLS_EXPLORE_OUTLINE_H
#define SIM_TOOLS_EXPLORE_OUTLINE_H

#include "sim/analysis/findings/lock_order.h"
#include "sim/tools/explore/space.h"

// The work from taking a lock until the next take or give of one; or a section that holds back
// interrupts or the scheduler.
typedef struct {
    int64_t base_ns;        // the tick on which the task last started or woke, from its start
    int64_t from_ns, to_ns; // from that tick
    int32_t last_work;      // the step that ends it
    bool ends_in_take;      // so a task that gets in here could close a deadlock
} lock_window;

// A nested take with no window that ends in it.
typedef struct {
    int32_t take;
} lock_gap;

enum {
    OUTLINE_MOST_WINDOWS = 32
};

typedef struct {
    int64_t length_ns; // of one job, with its sleeps and timeouts; at most TIME_LIMIT_NS
    bool nests_locks;
    bool can_be_overtaken; // work comes before a step whose effect depends on what came just before
    lock_window windows[OUTLINE_MOST_WINDOWS]; // of the first pass through each loop
    size_t window_count;
    lock_gap gaps[OUTLINE_MOST_WINDOWS];
    size_t gap_count;
} outline;

void outline_of(const scenario *plan, int32_t actor, int64_t scale, outline *found);
void outline_note_lock_order(const scenario *plan, int32_t task, lock_order *order);

// A sum of two times that stops at TIME_LIMIT_NS.
int64_t outline_sum_ns(int64_t first_ns, int64_t second_ns);

#endif
