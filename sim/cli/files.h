// Mistakes in the files that a command line names, found before any is read or written.
#ifndef SIM_CLI_FILES_H
#define SIM_CLI_FILES_H

#include "sim/cli/command.h"

// Both return false after printing an error.

// Standard input is named at most once. No output replaces an operand, or a scenario or a trace
// that the option could not have written itself.
bool cli_check_files(const cli_arguments *arguments);

// No output replaces `input`. For the files that a command finds by itself.
bool cli_spares_input(const cli_arguments *arguments, const char *input);

#endif
