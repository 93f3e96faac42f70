// A first reading of a recording, for what only the whole of it shows: which semaphores serve as
// locks, priorities that are not listed, the length of the tick, and what is missing.
#ifndef SIM_SOURCE_BOARD_SURVEY_H
#define SIM_SOURCE_BOARD_SURVEY_H

#include "sim/source/board/decoder.h"

typedef struct {
    int32_t tick;           // the tick interrupt, or NONE
    int64_t tick_ns;        // 0 if unknown
    int64_t timeless_ticks; // before the clock first moved
    int64_t losses, first_loss_ns;
    bool has_switches, has_interrupts, has_calls, has_other_core;
    bool lacks_names, lacks_priorities;
} survey;

// Reads to the end from where `from` has begun, and completes its entities.
survey survey_take(decoder *from, const format_reader *reader);

// To three digits, since a measured rate is nearly always meant to be a round one.
int64_t survey_round(int64_t measured);

#endif
