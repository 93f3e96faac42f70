#include "sim/cli/picture_options.h"

const cli_command command_view = {
    .name = "view",
    .operands = "FILE...",
    .least = 1,
    .most = CLI_ANY_NUMBER,
    .summary = "step through the timeline in a window",
    .description =
        "Shows a scenario, a C program or a trace as a timeline. Left and Right step through its "
        "events, with "
        "a sentence on each and the state of the kernel. ? lists the keys, and Q quits.\n"
        "Saving the file in an editor reloads it. Several files, --kernels or --protocols stack "
        "their timelines on one time axis, with the first difference marked.\n"
        "With no display, use \"semsim render\".",
    .options =
        (const cli_option *const[]){
            &option_at,        &option_hidden,   &option_from,     &option_to,
            &option_lanes,     &option_size,     &option_scale,    &option_theme,
            &option_kernel,    &option_protocol, &option_kernels,  &option_protocols,
            &option_duration,  &option_cpu,      &option_programs, &option_draw_seed,
            &option_recording, &option_core,     &option_clock,    NULL},
    .examples =
        (const cli_example[]){
            {"semsim view example:inversion", "Opens the classic inversion."},
            {"semsim view example:chain --at 3ms --theme dark --scale 1.5",
             "Opens at a moment, dark and in larger text."},
            {"semsim view example:inheritance --protocols all", "Stacks the five protocols."},
            {0}},
};
