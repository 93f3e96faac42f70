#include "viz/window/launch.h"

#include "viz/options.h"
#include "viz/window/camera.h"
#include "viz/window/lane_keys.h"
#include "viz/window/side_panel.h"
#include "viz/window/trials.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_SIDE = 16000
};

static bool read_size(const cli_arguments *arguments, viewer *self)
{
    const char *typed = cli_value(arguments, &option_size);
    if (!typed)
        return true;
    char *rest = NULL;
    long width = strtol(typed, &rest, 10);
    long height = *rest == 'x' || *rest == 'X' ? strtol(rest + 1, &rest, 10) : 0;
    if (*rest || width < VIEWER_LEAST_WIDTH || height < VIEWER_LEAST_HEIGHT || width > MOST_SIDE ||
        height > MOST_SIDE) {
        cli_usage_error(arguments,
                        "--size must be from %dx%d to %dx%d, such as 1024x768, not \"%s\"",
                        VIEWER_LEAST_WIDTH, VIEWER_LEAST_HEIGHT, MOST_SIDE, MOST_SIDE, typed);
        return false;
    }
    viewer_resize(self, (int)width, (int)height, 1);
    return true;
}

static bool has_range(const cli_arguments *arguments)
{
    return cli_has(arguments, &option_from) || cli_has(arguments, &option_to);
}

static bool read_range(const cli_arguments *arguments, viewer *self)
{
    int64_t from_ns = 0;
    int64_t to_ns = 0;
    if (!has_range(arguments))
        return true;
    if (!options_range(arguments, self->files.shown, &from_ns, &to_ns))
        return false;
    text_clear(&self->notice);
    trials_start_afresh(self);
    if (from_ns > 0)
        trials_go_to(self, from_ns);
    camera_show(self, from_ns, int64_clamp(to_ns, from_ns, self->files.shown->end_ns));
    return true;
}

static bool read_moment(const cli_arguments *arguments, viewer *self)
{
    int64_t t_ns = NONE;
    if (!cli_time(arguments, &option_at, viewer_line(self)->decls->tick_ns, &t_ns))
        return false;
    if (t_ns != NONE)
        trials_visit(self, t_ns, !has_range(arguments));
    return true;
}

static bool read_lanes(const cli_arguments *arguments, viewer *self)
{
    bool is_good = options_lanes(arguments, self->files.shown, &self->lanes);
    lane_keys_apply(self);
    return is_good;
}

static void hide_the_future(viewer *self)
{
    self->view.hides_after_cursor = true;
    const source *from = viewer_line(self)->from;
    if (source_scenario(from) || source_program_files(from))
        side_panel_open(self, &programs_panel);
}

viewer *launch_viewer(const cli_arguments *arguments)
{
    document_request request;
    text messages = {0};
    viewer *self = options_request(arguments, &request) ? viewer_open(&request, &messages) : NULL;
    fputs(text_chars(&messages), stderr);
    text_free(&messages);
    document_request_free(&request);
    if (self && cli_has(arguments, &option_hidden))
        hide_the_future(self);
    if (self && options_looks(arguments, &self->view.colours, &self->text_scale) &&
        read_size(arguments, self) && read_lanes(arguments, self) && read_range(arguments, self) &&
        read_moment(arguments, self))
        return self;
    viewer_free(self);
    return NULL;
}
