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

const cli_option option_lanes = {
    .name = "lanes",
    .value = "A,B",
    .help = "show only these tasks, interrupts and semaphores, in this order"};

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

const cli_option option_worst = {
    .name = "worst",
    .value = "TASK",
    .help = "draw the task's worst job, with the lanes that take part and where its time went"};
const cli_option option_plot = {.name = "plot",
                                .value = "KIND",
                                .help = "draw a plot in place of the lanes",
                                .choices =
                                    (const char *const[]){"response", "load", "histogram", NULL}};

const cli_option option_worksheet = {
    .name = "worksheet", .help = "make a page to print, with the tasks and an empty grid"};
const cli_option option_answers = {.name = "answers", .help = "make the worksheet, filled in"};

const cli_option option_hidden = {.name = "hidden",
                                  .help = "show the programs, and hide all after the cursor"};
const cli_option option_at = {
    .name = "at", .value = "T", .help = "put the cursor at T: ticks, or a time such as 2.5ms"};
const cli_option option_size = {
    .name = "size", .value = "WxH", .help = "the size of the window, such as 1024x768"};
