#include "viz/window/search.h"

#include "sim/analysis/describe.h"
#include "viz/window/camera.h"
#include "viz/window/cursor.h"
#include "viz/window/lane_keys.h"

#include <string.h>
#include <strings.h>

enum {
    BLOCK_EVENTS = 8192 // a search backward replays so many at a time
};

typedef struct {
    const timeline *line;
    const char *wanted;
    const lane *row; // the one of exactly that name, or NULL
    run_state state;
    text words;
} search;

static bool contains(const char *chars, const char *part)
{
    size_t length = strlen(part);
    for (; *chars; chars++)
        if ((*chars | 0x20) == (*part | 0x20) && strncasecmp(chars, part, length) == 0)
            return true;
    return false;
}

// One that differs only in its capitals will do if there is no better.
static int32_t find_lane(const timeline *line, const char *name)
{
    int32_t found = NONE;
    for (int32_t i = (int32_t)line->lanes.count; i-- > 0;) {
        const char *known = timeline_lane_name(line, &line->lanes.items[i]);
        if (strcmp(known, name) == 0 || (found == NONE && strcasecmp(known, name) == 0))
            found = i;
    }
    return found;
}

static bool matches(search *self, const event *happened)
{
    if (self->row)
        return timeline_concerns(self->row, happened);
    state_apply(&self->state, happened);
    text_clear(&self->words);
    describe_event(&self->words, &self->state, happened);
    return contains(text_chars(&self->words), self->wanted) ||
           (happened->step != NONE &&
            contains(self->line->decls->steps.items[happened->step], self->wanted));
}

// The first match from `first` up to `end` for a direction of 1, or the last for -1; or NONE.
static int32_t scan(search *self, int32_t first, int32_t end, int direction)
{
    int32_t found = NONE;
    while (first < end && found == NONE) {
        int32_t from = direction > 0 ? first : int_max(first, end - BLOCK_EVENTS);
        timeline_state_at(self->line, from - 1, &self->state);
        for (int32_t i = from; i < end && (direction < 0 || found == NONE); i++)
            if (matches(self, &self->line->events.items[i]))
                found = i;
        end = from;
    }
    return found;
}

// With the future hidden, it looks only at the past.
static int32_t find_event(const viewer *self, search *hunt, int direction, bool *has_wrapped)
{
    int32_t cursor = self->view.cursor_event, first = cursor_first_event(hunt->line);
    int32_t end = self->view.hides_after_cursor ? cursor + 1 : (int32_t)hunt->line->events.count;
    int32_t split = cursor + (direction > 0);
    int32_t found = direction > 0 ? scan(hunt, split, end, 1) : scan(hunt, first, split, -1);
    *has_wrapped = found == NONE;
    if (*has_wrapped)
        found = direction > 0 ? scan(hunt, first, split, 1) : scan(hunt, split, end, -1);
    return found;
}

static void go_to(viewer *self, int32_t event_index, int32_t lane_index)
{
    const timeline *line = viewer_line(self);
    int32_t run = self->view.cursor_run, actor = line->events.items[event_index].actor;
    cursor_to_event(self, run, event_index);
    camera_close_in(self);
    if (lane_index == NONE && actor != NONE) {
        self->lane_to_show = line->actor_lanes.items[actor];
        lane_keys_show(self, run, self->lane_to_show);
    }
}

void search_step(viewer *self, const char *wanted, int direction, text *answer)
{
    const timeline *line = viewer_line(self);
    int32_t named = find_lane(line, wanted);
    search hunt = {.line = line, .wanted = wanted};
    hunt.row = named == NONE ? NULL : &line->lanes.items[named];
    bool has_wrapped = false;
    int32_t found = find_event(self, &hunt, direction, &has_wrapped);
    if (found != NONE)
        go_to(self, found, named);
    if (named != NONE)
        cursor_select(self, self->view.cursor_run, named);
    if (found == NONE)
        text_printf(answer, "No event%s has that in it.",
                    self->view.hides_after_cursor        ? " so far"
                    : line->is_cut || line->begin_ns > 0 ? " in this part of the run"
                                                         : "");
    else
        text_printf(answer, "Found at %s%s.", TIME_TEXT(self->view.cursor_ns),
                    !has_wrapped    ? ""
                    : direction > 0 ? ", going on from the start"
                                    : ", going on from the end");
    state_free(&hunt.state);
    text_free(&hunt.words);
}
