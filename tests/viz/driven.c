#include "tests/viz/driven.h"

#include "tests/viz/input_list.h"
#include "viz/window/frame.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_CHARS = 1 << 14,
    MOST_WORDS = 32,
};

const char *driven_classic(const char *bus_kind, int radio_ms)
{
    char json[MOST_CHARS];
    snprintf(json, sizeof json,
             "{'name': 'Classic', 'description': 'Spoiler: control is late.',\n"
             "'semaphores': [{'name': 'bus', 'kind': '%s'%s}], 'tasks': [\n"
             "{'name': 'control', 'priority': 3, 'start': 2, 'deadline': 10, 'steps': [\n"
             "{'work': 1}, {'take': 'bus'}, {'work': 1}, {'give': 'bus'}, {'work': 1}]},\n"
             "{'name': 'radio', 'priority': 2, 'start': 4, 'steps': [{'work': %d}]},\n"
             "{'name': 'logger', 'priority': 1, 'steps': [\n"
             "{'work': 1}, {'take': 'bus'}, {'work': 4}, {'give': 'bus'}, {'work': 1}]}]}",
             bus_kind, strcmp(bus_kind, "binary") == 0 ? ", 'initial': 1" : "", radio_ms);
    return scratch_json("classic.json", json);
}

viewer *driven_open(const char *format, ...)
{
    // The viewer borrows --duration from its arguments.
    static char line[MOST_CHARS];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    char *words[MOST_WORDS] = {strtok(line, " ")};
    for (size_t i = 1; words[i - 1] && i + 1 < MOST_WORDS; i++)
        words[i] = strtok(NULL, " ");
    viewer *self = input_list_launch(words);
    ck_assert_ptr_nonnull(self);
    frame_update(self);
    return self;
}

void driven_do(viewer *self, const char *format, ...)
{
    text inputs = {0};
    va_list values;
    va_start(values, format);
    text_vprintf(&inputs, format, values);
    va_end(values);
    ck_assert_msg(input_list_run(self, text_chars(&inputs)), "bad inputs: %s", text_chars(&inputs));
    text_free(&inputs);
}

static const char *name_of(const timeline *line, int32_t lane_index)
{
    const lane *row = &line->lanes.items[lane_index];
    return row->actor == NONE ? name_of_semaphore(line->decls, row->semaphore)
                              : name_of_actor(line->decls, row->actor);
}

void driven_point(viewer *self, const char *lane_name, int64_t t_ns)
{
    const timeline *line = viewer_line(self);
    for (int32_t i = 0; (size_t)i < line->lanes.count; i++)
        if (strcmp(name_of(line, i), lane_name) == 0) {
            box bar = layout_find_row(&self->frame.picture, self->view.cursor_run, i)->bar;
            driven_do(self, "mousemove %d %d", layout_x_of(&self->frame.picture, t_ns),
                      bar.y + bar.height / 2);
            return;
        }
    ck_abort_msg("no lane %s", lane_name);
}

static bool is_text_in(const shape *each, box within)
{
    return each->kind == SHAPE_TEXT && box_contains(within, each->at.x, each->at.y);
}

void driven_point_at_words(viewer *self, box within, const char *part)
{
    const shapes *panels = &self->frame.panels;
    for (size_t i = 0; i < panels->list.count; i++) {
        const shape *each = &panels->list.items[i];
        if (is_text_in(each, within) && strstr(shapes_chars(panels, each), part)) {
            driven_do(self, "mousemove %d %d", each->at.x + 2, each->at.y + each->at.height / 2);
            return;
        }
    }
    ck_abort_msg("no \"%s\" in: %s", part, driven_words(self, within));
}

const char *driven_words(viewer *self, box within)
{
    static text words;
    frame_update(self);
    text_clear(&words);
    const shapes *panels = &self->frame.panels;
    for (size_t i = 0; i < panels->list.count; i++) {
        if (!is_text_in(&panels->list.items[i], within))
            continue;
        for (const char *at = shapes_chars(panels, &panels->list.items[i]); *at; at++) {
            bool is_unbroken_space = strncmp(at, "\u00a0", 2) == 0;
            text_add_bytes(&words, is_unbroken_space ? " " : at, 1);
            at += is_unbroken_space;
        }
        text_add(&words, " ");
    }
    return text_chars(&words);
}

const char *driven_all_words(viewer *self)
{
    return driven_words(self, (box){0, 0, self->width, self->height});
}

const char *driven_selection(const viewer *self)
{
    if (self->view.selected_lane == NONE)
        return "";
    return name_of(self->files.shown->runs.items[self->view.selected_run].line,
                   self->view.selected_lane);
}
