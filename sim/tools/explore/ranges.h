// Where the axes of a space come from: the user, or the scenario itself.
#ifndef SIM_TOOLS_EXPLORE_RANGES_H
#define SIM_TOOLS_EXPLORE_RANGES_H

#include "sim/tools/explore/space.h"

// Adds the axis of one --vary, such as "uart.start=0..2ms:50us". False after saying `why` not.
bool ranges_parse(space *grid, const char *typed, text *why);

// Fills an empty space with ranges that let every task meet every other.
// False if that would take more than SPACE_MOST_AXES.
bool ranges_derive(space *grid);

#endif
