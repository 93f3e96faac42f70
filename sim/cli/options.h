// The options that several commands share, and opening the file that they apply to.
#ifndef SIM_CLI_OPTIONS_H
#define SIM_CLI_OPTIONS_H

#include "sim/cli/command.h"
#include "sim/source/source.h"

extern const cli_option option_kernel, option_protocol, option_duration, option_draw_seed;
extern const cli_option option_kernels, option_protocols;
extern const cli_option option_programs;
extern const cli_option option_cpu;    // a command that has it takes C programs
extern const cli_option option_origin; // the --from of `new`
extern const cli_option option_json;
extern const cli_option option_strict;
extern const cli_option option_recording, option_core, option_clock;

// From --kernel, --protocol, --duration and --seed. False after printing an error.
bool cli_overrides(const cli_arguments *arguments, scenario_overrides *overrides);

typedef ARRAY(scenario_overrides) variant_list;

// One entry for each of --kernels, then one for each of --protocols, which stand in for textbook
// if it is among the kernels. With neither list, the one entry of cli_overrides. All carry
// --duration and --seed. False after printing an error; otherwise free `variants->items`.
bool cli_variants(const cli_arguments *arguments, variant_list *variants);

// Adds what tells a variant from the others: "zephyr", or "textbook/ceiling".
void cli_variant_label(const scenario_overrides *variant, text *out);

// Open `path` under cli_overrides and print its warnings. NULL after printing the errors.
source *cli_open(const cli_arguments *arguments, const char *path);
source *cli_open_scenario(const cli_arguments *arguments, const char *path);

#endif
