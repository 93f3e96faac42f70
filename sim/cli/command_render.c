#include "sim/cli/picture_options.h"

const cli_command command_render = {
    .name = "render",
    .operands = "FILE...",
    .least = 1,
    .most = CLI_ANY_NUMBER,
    .summary = "draw the timeline as a PNG, SVG or PDF",
    .description =
        "Draws the timeline of a scenario, a C program or a trace into a file, and needs no "
        "display.\n"
        "Several files, --kernels or --protocols stack their timelines on one time axis, "
        "with the first difference marked.",
    .options = (const cli_option *const[]){&option_picture,   &option_picture_format,
                                           &option_from,      &option_to,
                                           &option_lanes,     &option_worst,
                                           &option_plot,      &option_worksheet,
                                           &option_answers,   &option_width,
                                           &option_height,    &option_scale,
                                           &option_theme,     &option_title,
                                           &option_no_legend, &option_no_notes,
                                           &option_kernel,    &option_protocol,
                                           &option_kernels,   &option_protocols,
                                           &option_duration,  &option_cpu,
                                           &option_programs,  &option_draw_seed,
                                           &option_recording, &option_core,
                                           &option_clock,     NULL},
    .examples =
        (const cli_example[]){
            {"semsim render example:inversion -o inversion.png", "Draws the classic inversion."},
            {"semsim render example:inheritance --protocols all -o protocols.pdf",
             "Stacks the five protocols."},
            {"semsim render example:chain --from 1 --to 6ms --theme dark --scale 2 -o chain.svg",
             "Draws a part of a run, dark and twice as large."},
            {"semsim render example:inversion --worst control -o why.png",
             "Shows where the time of control's worst job went."},
            {"semsim render example:inversion --worksheet -o sheet.pdf",
             "Makes an exercise for a class."},
            {0}},
};
