#include "sim/cli/picture_options.h"

const cli_option option_from = {
    .name = "from", .value = "T", .help = "show the run from T: ticks, or a time such as 2.5ms"};
const cli_option option_to = {.name = "to", .value = "T", .help = "show the run up to T"};
const cli_option option_scale = {
    .name = "scale", .value = "N", .help = "draw text and bars N times as large, from 0.5 to 8"};
const cli_option option_theme = {.name = "theme",
                                 .value = "NAME",
                                 .help = "the colours",
                                 .choices = (const char *const[]){"light", "dark", "grey", NULL}};

const cli_option option_picture = {.name = "output",
                                   .letter = 'o',
                                   .value = "OUT",
                                   .help = "the .png, .svg or .pdf to write; - is standard output",
                                   .kind = CLI_VALUE_PATH,
                                   .is_required = true};
const cli_option option_picture_format = {
    .name = "format",
    .value = "F",
    .help = "the format, where the ending of OUT does not give it",
    .choices = (const char *const[]){"png", "svg", "pdf", NULL}};
const cli_option option_width = {
    .name = "width", .value = "N", .help = "the width in pixels; by default 1200 times the scale"};
const cli_option option_height = {
    .name = "height", .value = "N", .help = "the height in pixels; by default what the lanes need"};
const cli_option option_title = {
    .name = "title", .value = "TEXT", .help = "a title in place of the scenario's name"};
const cli_option option_no_legend = {.name = "no-legend", .help = "leave out the legend"};
const cli_option option_no_notes = {.name = "no-notes",
                                    .help = "leave out the sentences under the timeline"};

const cli_command command_render = {
    .name = "render",
    .operands = "FILE...",
    .least = 1,
    .most = CLI_ANY_NUMBER,
    .summary = "draw the timeline as a PNG, SVG or PDF",
    .description =
        "Draws the timeline of a scenario or a trace into a file, and needs no display.\n"
        "Several files, --kernels or --protocols stack their timelines on one time axis, "
        "with the first difference marked.",
    .options =
        (const cli_option *const[]){&option_picture, &option_picture_format, &option_from,
                                    &option_to, &option_width, &option_height, &option_scale,
                                    &option_theme, &option_title, &option_no_legend,
                                    &option_no_notes, &option_kernel, &option_protocol,
                                    &option_kernels, &option_protocols, &option_duration, NULL},
    .examples =
        (const cli_example[]){
            {"semsim render example:inversion -o inversion.png", "Draws the classic inversion."},
            {"semsim render example:inheritance --protocols all -o protocols.pdf",
             "Stacks the five protocols."},
            {"semsim render example:chain --from 1 --to 6ms --theme dark --scale 2 -o chain.svg",
             "Draws a part of a run, dark and twice as large."},
            {0}},
};
