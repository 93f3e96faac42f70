// Saves what the window would show after some inputs (see input_list.h), with no display:
//   shoot OUT.png INPUTS [COMMAND] -- ARGUMENTS OF semsim view
// A COMMAND is run by sh after the inputs, and the viewer then sees any file that it has changed.
#include "tests/viz/input_list.h"
#include "viz/draw/save.h"
#include "viz/window/frame.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool save(const viewer *self, const char *path)
{
    const shapes *layers[] = {&self->frame.picture.drawn, &self->frame.panels};
    shapes whole = {0};
    for (size_t layer = 0; layer < COUNT_OF(layers); layer++)
        for (size_t i = 0; i < layers[layer]->list.count; i++) {
            const shape *each = &layers[layer]->list.items[i];
            if (each->kind == SHAPE_TEXT)
                shapes_text(&whole, each->at, shapes_chars(layers[layer], each), each->face,
                            each->ink);
            else
                ARRAY_PUSH(whole.list, *each);
        }
    diagnostics problems = {0};
    bool is_saved = save_shapes(&whole, (box){0, 0, self->width, self->height}, self->letters,
                                IMAGE_PNG, path, &problems);
    diagnostics_flush(&problems);
    diagnostics_free(&problems);
    shapes_free(&whole);
    return is_saved;
}

static bool change_files(viewer *self, const char *command)
{
    bool has_run = system(command) == 0;
    viewer_tick(self, 0);
    viewer_tick(self, 0);
    frame_update(self);
    return has_run;
}

int main(int argc, char **argv)
{
    int dashes = argc > 3 && strcmp(argv[3], "--") == 0 ? 3 : 4;
    if (argc <= dashes || strcmp(argv[dashes], "--") != 0) {
        fputs("usage: shoot OUT.png INPUTS [COMMAND] -- FILE... [OPTION...]\n", stderr);
        return 2;
    }
    viewer *self = input_list_launch(argv + dashes + 1);
    bool is_good = self && input_list_run(self, argv[2]) &&
                   (dashes == 3 || change_files(self, argv[3])) && save(self, argv[1]);
    if (!is_good)
        fprintf(stderr, "shoot: %s was not saved\n", argv[1]);
    viewer_free(self);
    return is_good ? 0 : 1;
}
