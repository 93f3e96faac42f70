#include "sim/cli/command.h"

extern const cli_command command_run;
extern const cli_command command_view;
extern const cli_command command_render;
extern const cli_command command_explain;
extern const cli_command command_analyze;
extern const cli_command command_compare;
extern const cli_command command_export;
extern const cli_command command_test;
extern const cli_command command_explore;
extern const cli_command command_examples;
extern const cli_command command_new;

// clang-format off
const cli_command *const cli_commands[] = {
    &command_run,
    &command_view,
    &command_render,
    &command_explain,
    &command_analyze,
    &command_compare,
    &command_export,
    &command_test,
    &command_explore,
    &command_examples,
    &command_new,
    NULL,
};
// clang-format on
