// Finds the job that `render --worst` asks for, in the first run.
#ifndef VIZ_WORST_OPTION_H
#define VIZ_WORST_OPTION_H

#include "sim/cli/command.h"
#include "viz/layout/layout.h"

// Builds `episode` and points the view at it. After --from or --to, it is the worst job released in
// the view's range. Returns false after printing an error; the document can then only be freed.
bool worst_option_read(const cli_arguments *arguments, document *shown, layout_view *view,
                       job_episode *episode);

#endif
