// The options of the commands that draw. semsim reads them for --help, and semsim-view for use.
#ifndef SIM_CLI_PICTURE_OPTIONS_H
#define SIM_CLI_PICTURE_OPTIONS_H

#include "sim/cli/options.h"

// Of render and view alike.
extern const cli_option option_from, option_to, option_scale, option_theme, option_lanes;

// Of render.
extern const cli_option option_picture, option_picture_format, option_width, option_height;
extern const cli_option option_title, option_no_legend, option_no_notes, option_worst, option_plot,
    option_worksheet, option_answers;

// Of view.
extern const cli_option option_hidden, option_at, option_size;

#endif
