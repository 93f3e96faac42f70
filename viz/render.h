// semsim render: the timeline as a file.
#ifndef VIZ_RENDER_H
#define VIZ_RENDER_H

#include "sim/cli/command.h"

cli_status render_run(const cli_arguments *arguments);

#endif
