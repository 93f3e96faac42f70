// The command `semsim view`: an SDL2 window around a viewer.
#ifndef VIZ_WINDOW_WINDOW_H
#define VIZ_WINDOW_WINDOW_H

#include "sim/cli/command.h"

cli_status window_run(const cli_arguments *arguments);

#endif
