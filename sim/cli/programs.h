// The C sources among a command's operands, and how they are to be built and run.
#ifndef SIM_CLI_PROGRAMS_H
#define SIM_CLI_PROGRAMS_H

#include "sim/cli/command.h"

// Whether the command takes programs, and a source is among the operands so far.
bool cli_names_program(const cli_arguments *arguments);

// Leaves one operand for each program, and fills in `programs`. False after printing an error.
bool cli_gather_programs(cli_arguments *arguments);

#endif
