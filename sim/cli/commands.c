#include "sim/cli/command.h"

extern const cli_command command_run;

// clang-format off
const cli_command *const cli_commands[] = {
    &command_run,
    NULL,
};
// clang-format on
