// Turns the words of a command line into cli_arguments, and commands into help.
#ifndef SIM_CLI_ARGUMENTS_H
#define SIM_CLI_ARGUMENTS_H

#include "sim/cli/command.h"
#include "sim/support/terminal.h"

// `words` follow the command's name and end with NULL. False after printing an error.
bool cli_parse(const cli_command *command, char *const *words, cli_arguments *arguments);
void cli_arguments_free(cli_arguments *arguments);

// The indexes of the choices in a list option's value, with no repeats. False after printing an
// error, which cannot happen once cli_parse has passed it.
typedef ARRAY(int) choice_list;
bool cli_choices(const cli_arguments *arguments, const cli_option *option, const char *value,
                 choice_list *chosen);

void cli_help_program(const terminal *screen, text *out);
void cli_help_command(const cli_command *command, const terminal *screen, text *out);

// Pieces of that, with no line breaks, for the man page.
void cli_help_usage(const cli_command *command, text *out);
void cli_help_option(const cli_option *option, text *term, text *meaning);

#endif
