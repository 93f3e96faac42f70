// Some hooks write nothing when a task begins to wait, or leave out its time limit. How the wait
// ends often shows both, and this adds them to the facts that are still in the queue.
#ifndef SIM_SOURCE_BOARD_WAITS_H
#define SIM_SOURCE_BOARD_WAITS_H

#include "sim/source/board/decoder.h"

// Each number is one more than that of a fact, or 0.
typedef struct {
    uint64_t left_at;  // the switch at which it lost the CPU
    uint64_t asked_at; // its open take
    bool is_woken;     // since it lost the CPU
} task_past;

// All zeroes needs waits_rewind.
typedef struct {
    ARRAY(task_past) tasks; // indexed as the entities are
    uint64_t seen;          // facts
    int32_t running, depth;
} wait_finder;

void waits_rewind(wait_finder *self);
void waits_look(wait_finder *self, decoder *from); // at the facts that are new

#endif
