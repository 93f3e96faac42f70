// What is wrong with a board's file, or left out of it, in words.
#ifndef SIM_SOURCE_BOARD_WARNINGS_H
#define SIM_SOURCE_BOARD_WARNINGS_H

#include "sim/source/board/choice.h"
#include "sim/source/board/survey.h"
#include "sim/support/diagnostics.h"

// All that is known of a file once it is open.
typedef struct {
    board_choice choice;
    contents found;
    const board_recording *chosen;
    survey seen;
    uint32_t clock_hz;
    bool is_clock_assumed, is_clock_from_ticks, has_bad_name;
} board_file;

void board_warn(const board_file *file, const char *path, diagnostics *problems);

// At `clock_hz`, or with 0 at its own rate. With neither, a count passes for a nanosecond.
int64_t recording_length_ns(const board_recording *of, uint32_t clock_hz);

#endif
