#include "viz/window/snapshot.h"

#include "sim/source/scenario/examples.h"
#include "viz/draw/save.h"
#include "viz/window/cursor.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void add_stem(text *out, const char *path)
{
    size_t prefix = strlen(EXAMPLE_PREFIX);
    const char *name = strncmp(path, EXAMPLE_PREFIX, prefix) == 0 ? path + prefix : path;
    const char *slash = strrchr(name, '/');
    name = slash ? slash + 1 : name;
    const char *dot = strrchr(name, '.');
    size_t length = dot ? (size_t)(dot - name) : strlen(name);
    if (length == 0 || name[0] == '-')
        text_add(out, "semsim");
    else
        text_add_bytes(out, name, length);
}

void snapshot_choose_path(text *out, const char *source_path, const char *ending)
{
    char *folder = getcwd(NULL, 0);
    struct stat taken;
    int number = 0;
    do {
        text_clear(out);
        if (folder && folder[1]) // the web page works in "/", which means nothing to its user
            text_printf(out, "%s/", folder);
        add_stem(out, source_path);
        text_printf(out, "-%d.%s", ++number, ending);
    } while (lstat(text_chars(out), &taken) == 0);
    free(folder);
}

// A figure wants no blank space under its lanes, and no cursor that has not been moved.
static layout_view figure_view(const viewer *self)
{
    layout_view view = self->frame.picture.view;
    view.area.x = view.area.y = 0;
    if (self->frame.picture.most_scroll == 0)
        view.area.height = 0;
    if (cursor_is_at_start(self) && !view.hides_after_cursor)
        view.cursor_event = NONE;
    return view;
}

void snapshot_tell(viewer *self, const char *path, const diagnostics *problems)
{
    text why = {0};
    diagnostics_format(problems, &why);
    if (problems->errors)
        viewer_notify(self, "Not saved. %.*s", (int)strcspn(why.chars, "\n"), why.chars);
    else
        viewer_notify(self, "Saved %s", path);
    text_free(&why);
}

void snapshot_save(viewer *self, int direction)
{
    image_format format = direction > 0 ? IMAGE_PNG : IMAGE_SVG;
    text path = {0};
    snapshot_choose_path(&path, viewer_run(self)->path, image_format_words[format]);
    layout figure = {0};
    layout_view view = figure_view(self);
    layout_build(&figure, self->files.shown, &view, self->letters);

    diagnostics problems = {0};
    save_shapes(&figure.drawn, figure.view.area, self->letters, format, text_chars(&path),
                &problems);
    snapshot_tell(self, text_chars(&path), &problems);
    diagnostics_free(&problems);
    layout_free(&figure);
    text_free(&path);
}
