#include "viz/window/viewer.h"

#include "sim/support/encoding.h"
#include "viz/window/cursor.h"
#include "viz/window/trials.h"

#include <stdlib.h>

enum {
    PLAYING_MS = 16,
    SETTLING_MS = 50,
    WATCHING_MS = 250,
};

viewer *viewer_open(const document_request *request, text *messages)
{
    viewer *self = memory_zeroed(1, sizeof *self);
    self->files.request.most_events = request->most_events;
    session_set_files(&self->files, request->paths.items, request->paths.count);
    session_set_variants(&self->files, request->variants.items, request->variants.count);
    document *none = NULL;
    bool is_loaded = session_load(&self->files, 0, &none);
    text_add(messages, text_chars(is_loaded ? &self->files.warnings : &self->files.errors));
    if (!is_loaded) {
        viewer_free(self);
        return NULL;
    }
    self->letters = fonts_new();
    self->view = layout_default_view(self->files.shown, (box){0});
    self->view.has_notes = false;
    self->text_scale = 1;
    viewer_resize(self, VIEWER_USUAL_WIDTH, VIEWER_USUAL_HEIGHT, 1);
    trials_start_afresh(self);
    return self;
}

void viewer_free(viewer *self)
{
    if (!self)
        return;
    layout_free(&self->frame.picture);
    shapes_free(&self->frame.panels);
    shapes_free(&self->frame.miniature.drawn);
    free(self->frame.spots.items);
    state_free(&self->frame.state);
    free(self->frame.listed_events.items);
    listing_free(&self->programs.lines);
    settings_free(&self->what_if.settings);
    lane_plan_free(&self->lanes);
    episode_free(&self->focus.episode);
    text_free(&self->focus.finding);
    text_free(&self->prompt.typed);
    text_free(&self->prompt.answer);
    text_free(&self->notice);
    session_free(&self->files);
    fonts_free(self->letters);
    free(self);
}

void viewer_resize(viewer *self, int width, int height, double density)
{
    if (width == self->width && height == self->height && density == self->density)
        return;
    self->width = width;
    self->height = height;
    self->density = density;
    self->is_stale = self->needs_arranging = true;
}

void viewer_notify(viewer *self, const char *format, ...)
{
    if (self->notice.length)
        text_add(&self->notice, " ");
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&self->notice, format, arguments);
    va_end(arguments);
    self->is_stale = true;
}

int viewer_tick(viewer *self, int elapsed_ms)
{
    if (session_has_changed(&self->files))
        trials_reload(self, 0);
    if (self->playback.is_on)
        cursor_play_on(self, elapsed_ms);
    if (self->playback.is_on)
        return PLAYING_MS;
    return self->files.is_settling ? SETTLING_MS : WATCHING_MS;
}

void viewer_title(const viewer *self, text *out)
{
    encoding_add_printable(out, viewer_run(self)->title);
    text_printf(out, " - %s - semsim", viewer_run(self)->kernel);
}
