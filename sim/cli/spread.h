// The options with which `test` and `explore` spread their work over cores and machines.
#ifndef SIM_CLI_SPREAD_H
#define SIM_CLI_SPREAD_H

#include "sim/cli/command.h"
#include "sim/support/parallel.h"

extern const cli_option option_jobs, option_shard;

// False after printing an error.
bool cli_spread(const cli_arguments *arguments, size_t *threads, shard *part);

#endif
