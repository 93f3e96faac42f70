#include "sim/cli/options.h"

#include "sim/cli/arguments.h"
#include "sim/support/decimal.h"
#include "sim/support/encoding.h"
#include "sim/trace/words.h"

#include <stdlib.h>

const cli_option option_kernel = {
    .name = "kernel", .value = "K", .help = "run on this kernel", .kind = CLI_VALUE_KERNEL};
const cli_option option_protocol = {
    .name = "protocol",
    .value = "P",
    .help = "run on the textbook kernel, with this protocol (or PIP, PCP, ICPP, NPP)",
    .kind = CLI_VALUE_PROTOCOL,
    .choices = protocol_words};
const cli_option option_duration = {
    .name = "duration", .value = "T", .help = "stop after T: ticks, or a time such as 250ms"};
const cli_option option_draw_seed = {
    .name = "seed",
    .value = "N",
    .help = "draw each range of work and each jitter, the same for each N"};
const cli_option option_kernels = {.name = "kernels",
                                   .value = "K,K",
                                   .help = "one run on each of these kernels",
                                   .kind = CLI_VALUE_KERNEL,
                                   .is_list = true};
const cli_option option_protocols = {.name = "protocols",
                                     .value = "P,P",
                                     .help = "one textbook run with each of these protocols",
                                     .kind = CLI_VALUE_PROTOCOL,
                                     .choices = protocol_words,
                                     .is_list = true};
const cli_option option_recording = {
    .name = "recording", .value = "N", .help = "of a board's trace, take this recording, from 1"};
const cli_option option_core = {
    .name = "core", .value = "N", .help = "of a board's trace, take this core, from 0"};
const cli_option option_clock = {.name = "clock",
                                 .value = "HZ",
                                 .help =
                                     "of a board's trace, the rate of its clock, such as 16MHz"};
const cli_option option_strict = {
    .name = "strict", .help = "fail on every error and warning that \"expect\" does not demand"};
const cli_option option_json = {.name = "json",
                                .help = "print one JSON object, with times in nanoseconds"};

static bool read_clock(const cli_arguments *arguments, uint32_t *clock_hz)
{
    static const char *const units[] = {"", "hz", "k", "khz", "m", "mhz", "g", "ghz", NULL};
    static const int64_t scales[] = {1, 1000, 1000000, 1000000000};
    const char *typed = cli_value(arguments, &option_clock);
    if (!typed)
        return true;
    decimal number;
    int64_t hz = 0;
    const char *rest = decimal_read(encoding_skip_spaces(typed), &number);
    int unit = rest ? words_find(units, encoding_skip_spaces(rest)) : NONE;
    if (unit != NONE && decimal_scale(number, scales[unit / 2], &hz) == DECIMAL_WHOLE && hz > 0 &&
        hz <= UINT32_MAX) {
        *clock_hz = (uint32_t)hz;
        return true;
    }
    cli_usage_error(arguments,
                    "--clock must be a rate from 1Hz to 4GHz, such as 16MHz or 32768, not \"%s\"",
                    typed);
    return false;
}

static bool read_board_choice(const cli_arguments *arguments, board_choice *choice)
{
    int64_t recording = 0, core = 0;
    if (!cli_integer(arguments, &option_recording, 1, INT32_MAX, &recording) ||
        !cli_integer(arguments, &option_core, 0, UINT8_MAX, &core))
        return false;
    *choice =
        (board_choice){(uint32_t)recording, cli_has(arguments, &option_core), (uint32_t)core, 0};
    return read_clock(arguments, &choice->clock_hz);
}

bool cli_overrides(const cli_arguments *arguments, scenario_overrides *overrides)
{
    int kernel = cli_choice(arguments, &option_kernel, NONE);
    *overrides = (scenario_overrides){
        .kernel = kernel == NONE ? NULL : kernel_traits_at((size_t)kernel),
        .has_protocol = cli_has(arguments, &option_protocol),
        .protocol = (kernel_protocol)cli_choice(arguments, &option_protocol, PROTOCOL_NONE),
        .duration = cli_value(arguments, &option_duration),
        .has_seed = cli_has(arguments, &option_draw_seed),
        .programs = &arguments->programs,
    };
    if (!cli_integer(arguments, &option_draw_seed, 0, INT64_MAX, &overrides->seed) ||
        !read_board_choice(arguments, &overrides->board))
        return false;
    if (!overrides->has_protocol || !overrides->kernel || overrides->kernel->has_protocols)
        return true;
    cli_usage_error(arguments, "--protocol is for the textbook kernel; %s has its own",
                    overrides->kernel->name);
    return false;
}

static choice_list listed(const cli_arguments *arguments, const cli_option *option)
{
    choice_list chosen = {0};
    if (cli_has(arguments, option))
        cli_choices(arguments, option, cli_value(arguments, option), &chosen);
    return chosen;
}

static bool lists_agree(const cli_arguments *arguments, const scenario_overrides *common)
{
    const char *mistake = NULL;
    if (cli_has(arguments, &option_kernels) && common->kernel)
        mistake = "give --kernel or --kernels, not both";
    else if (cli_has(arguments, &option_protocols) && common->has_protocol)
        mistake = "give --protocol or --protocols, not both";
    if (mistake)
        cli_usage_error(arguments, "%s", mistake);
    return !mistake;
}

bool cli_variants(const cli_arguments *arguments, variant_list *variants)
{
    scenario_overrides common;
    *variants = (variant_list){0};
    if (!cli_overrides(arguments, &common) || !lists_agree(arguments, &common))
        return false;
    if (!cli_has(arguments, &option_kernels) && !cli_has(arguments, &option_protocols)) {
        ARRAY_PUSH(*variants, common);
        return true;
    }
    // Beside a list of the other sort, --kernel or --protocol is a list of one.
    choice_list kernels = listed(arguments, common.kernel ? &option_kernel : &option_kernels);
    choice_list protocols =
        listed(arguments, common.has_protocol ? &option_protocol : &option_protocols);
    for (size_t index = 0; index < kernels.count; index++) {
        common.kernel = kernel_traits_at((size_t)kernels.items[index]);
        common.has_protocol = false;
        if (!common.kernel->has_protocols || !protocols.count)
            ARRAY_PUSH(*variants, common);
    }
    for (size_t index = 0; index < protocols.count; index++) {
        common.kernel = kernel_traits_at(KERNEL_TEXTBOOK);
        common.has_protocol = true;
        common.protocol = (kernel_protocol)protocols.items[index];
        ARRAY_PUSH(*variants, common);
    }
    free(kernels.items);
    free(protocols.items);
    return true;
}

void cli_variant_label(const scenario_overrides *variant, text *out)
{
    if (variant->has_protocol)
        text_printf(out, "%s/%s", kernel_traits_at(KERNEL_TEXTBOOK)->name,
                    protocol_words[variant->protocol]);
    else
        text_add(out, variant->kernel ? variant->kernel->name : "");
}

static source *open_with(source *(*opener)(const char *, const scenario_overrides *, diagnostics *),
                         const cli_arguments *arguments, const char *path)
{
    scenario_overrides overrides;
    if (!cli_overrides(arguments, &overrides))
        return NULL;
    diagnostics problems = {0};
    source *opened = opener(path, &overrides, &problems);
    diagnostics_flush(&problems);
    return opened;
}

source *cli_open(const cli_arguments *arguments, const char *path)
{
    return open_with(source_open, arguments, path);
}

source *cli_open_scenario(const cli_arguments *arguments, const char *path)
{
    return open_with(source_open_scenario, arguments, path);
}
