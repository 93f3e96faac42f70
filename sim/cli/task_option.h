// Reads an option that names a task.
#ifndef SIM_CLI_TASK_OPTION_H
#define SIM_CLI_TASK_OPTION_H

#include "sim/analysis/state.h"
#include "sim/cli/command.h"

// `task` is NONE if the option is absent. False after printing an error.
bool cli_task(const cli_arguments *arguments, const cli_option *option, const run_state *state,
              int32_t *task);

#endif
