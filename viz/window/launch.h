// Makes a viewer from the command line of `semsim view`.
#ifndef VIZ_WINDOW_LAUNCH_H
#define VIZ_WINDOW_LAUNCH_H

#include "sim/cli/command.h"
#include "viz/window/viewer.h"

// Prints any warnings. Returns NULL after printing an error. It needs no display.
viewer *launch_viewer(const cli_arguments *arguments);

#endif
