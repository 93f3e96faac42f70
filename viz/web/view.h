// The viewer in the page: what viz/window/window.c is to SDL2.
#ifndef VIZ_WEB_VIEW_H
#define VIZ_WEB_VIEW_H

#include "sim/cli/command.h"
#include "viz/window/viewer.h"

// `semsim view`. It returns at once, and the shell then sends input and asks for frames.
cli_status view_open(const cli_arguments *arguments);

viewer *view_shown(void); // NULL if the last files did not load

#endif
