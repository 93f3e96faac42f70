// What the command line says of a board's trace.
#ifndef SIM_SOURCE_BOARD_CHOICE_H
#define SIM_SOURCE_BOARD_CHOICE_H

#include <stdbool.h>
#include <stdint.h>

// All zeroes takes the longest recording of the first core, at the file's own clock rate.
typedef struct {
    uint32_t recording; // from 1
    bool has_core;
    uint32_t core; // from 0
    uint32_t clock_hz;
} board_choice;

static inline bool board_choice_is_made(const board_choice *choice)
{
    return choice->recording || choice->has_core || choice->clock_hz;
}

#endif
