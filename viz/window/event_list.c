// The events around the cursor: all of them, or only those of the selected lane.
#include "viz/window/panels.h"

#include "sim/analysis/describe.h"

enum {
    MOST_LINES = 4,     // of one event
    MOST_STEPPED = 512, // events to replay one by one; a checkpoint is quicker for more
};

typedef struct {
    const pen *with;
    const timeline *line;
    const index_list *only; // the events that are listed, or NULL for all
    int32_t count;
    int32_t cursor; // the position of the last one that has happened, or NONE
    font face;
    box room;
    int time_width;
    run_state state; // after `applied`
    int32_t applied;
    text words;
} event_list;

static int32_t event_at(const event_list *list, int32_t position)
{
    return list->only ? list->only->items[position] : position;
}

// NULL if no lane of the cursor's run is selected.
static const lane *selected_lane(const viewer *self)
{
    const layout_view *view = &self->view;
    if (view->selected_lane == NONE || view->selected_run != view->cursor_run)
        return NULL;
    return &viewer_line(self)->lanes.items[view->selected_lane];
}

// Kept between frames, since it takes a walk over every event.
static const index_list *limited_events(viewer *self)
{
    const timeline *line = viewer_line(self);
    const lane *row = self->limits_events ? selected_lane(self) : NULL;
    viewer_frame *frame = &self->frame;
    if (row != frame->listed_lane) {
        frame->listed_lane = row;
        frame->listed_events.count = 0;
        self->needs_cursor_listed = true;
        for (int32_t i = 0; row && (size_t)i < line->events.count; i++)
            if (timeline_concerns(row, &line->events.items[i]))
                ARRAY_PUSH(frame->listed_events, i);
    }
    return row ? &frame->listed_events : NULL;
}

static int32_t place_of_cursor(const event_list *list)
{
    int32_t low = 0;
    for (int32_t high = list->count; low < high;) {
        int32_t middle = low + (high - low) / 2;
        if (event_at(list, middle) <= list->with->self->view.cursor_event)
            low = middle + 1;
        else
            high = middle;
    }
    return low - 1;
}

// Puts the event into `words`, and returns the height of its row.
static int word_row(event_list *list, int32_t position)
{
    int32_t index = event_at(list, position);
    if (!list->state.decls || index < list->applied || index - list->applied > MOST_STEPPED) {
        timeline_state_at(list->line, index, &list->state);
        list->applied = index;
    }
    while (list->applied < index)
        state_apply(&list->state, &list->line->events.items[++list->applied]);
    text_clear(&list->words);
    describe_event(&list->words, &list->state, &list->line->events.items[index]);
    int gap = pen_px(list->with, PEN_ROW_GAP), line = font_height(list->face);
    box room = {0, 0, list->room.width - list->time_width,
                int_min(MOST_LINES * line, list->room.height - gap)};
    return int_max(pen_paragraph_height(list->with, room, text_chars(&list->words), list->face),
                   line) +
           gap;
}

// The first row of a full list that ends with the row at `last`.
static int32_t top_for(event_list *list, int32_t last)
{
    int32_t first = last;
    for (int used = word_row(list, last); first > 0; first--) {
        used += word_row(list, first - 1);
        if (used > list->room.height)
            break;
    }
    return first;
}

// The list scrolls only when the cursor comes near an end, so that a click moves nothing.
static int32_t first_listed(event_list *list, int rows)
{
    const viewer *self = list->with->self;
    int32_t top = self->events_top, cursor = int_max(list->cursor, 0);
    int margin = rows / 6;
    if (self->needs_cursor_listed || self->needs_arranging) {
        int32_t least = top_for(list, int_min(cursor + margin, list->count - 1));
        top = int_min(int_max(int_min(top, cursor - margin), least), cursor);
    }
    if (top > list->count - rows)
        top = int_min(top, top_for(list, list->count - 1));
    return int_max(top, 0);
}

static void draw_time(const event_list *list, int32_t position, box at, bool is_cursor)
{
    const pen *with = list->with;
    const event *events = list->line->events.items;
    int64_t t_ns = events[event_at(list, position)].t_ns;
    bool is_first = at.y == list->room.y;
    if (!is_first && events[event_at(list, position - 1)].t_ns == t_ns)
        return;
    int reach = pen_px(with, 5);
    if (!is_first && !is_cursor)
        shapes_fill(with->out, (box){at.x - reach, at.y, at.width + 2 * reach, pen_px(with, 1)},
                    with->colours->rule);
    at.height = font_height(list->face) + pen_px(with, PEN_ROW_GAP);
    pen_line(with, at, TIME_TEXT(t_ns), list->face,
             is_cursor ? with->colours->paper : with->colours->faint_ink);
}

static void draw_row(const event_list *list, int32_t position, box at)
{
    const pen *with = list->with;
    const theme *colours = with->colours;
    int32_t index = event_at(list, position), cursor = with->self->view.cursor_event;
    const event *happened = &list->line->events.items[index];
    box band = box_inset(at, -pen_px(with, 5), 0);
    if (pen_spot(with, band, SPOT_EVENT, index) || index == cursor)
        shapes_fill(with->out, band, index == cursor ? colours->accent : colours->selection);
    draw_time(list, position, at, index == cursor);

    colour ink = caption_ink(colours, happened);
    if (index > cursor && ink == colours->ink)
        ink = colours->faint_ink;
    box tab = {at.x + list->time_width - pen_px(with, 7), at.y + pen_px(with, 3), pen_px(with, 3),
               at.height - pen_px(with, 5)};
    const lane *row = selected_lane(with->self);
    if (row && timeline_concerns(row, happened))
        shapes_fill(with->out, tab, index == cursor ? colours->paper : colours->accent);
    box words = {at.x + list->time_width, at.y, at.width - list->time_width, at.height};
    pen_paragraph(with, box_inset(words, 0, pen_px(with, PEN_ROW_GAP) / 2),
                  text_chars(&list->words), list->face, index == cursor ? colours->paper : ink);
}

// For every row that could come into sight, so that the column does not depend on the scroll.
static int measure_times(const event_list *list, int rows)
{
    const viewer *self = list->with->self;
    int32_t near =
        self->needs_cursor_listed || self->needs_arranging ? list->cursor : self->events_top;
    near = int_max(int_min(near, list->count - 1), 0);
    int width = pen_width(list->with, "00 ms", list->face);
    for (int32_t i = int_max(near - rows, 0); i < int_min(near + rows, list->count); i++) {
        int64_t t_ns = list->line->events.items[event_at(list, i)].t_ns;
        width = int_max(width, pen_width(list->with, TIME_TEXT(t_ns), list->face));
    }
    return width + pen_px(list->with, 14);
}

static void draw_rows(event_list *list, box area, int rows)
{
    viewer *self = list->with->self;
    list->time_width = measure_times(list, rows);
    int32_t first = self->events_top = first_listed(list, rows), next = first;
    for (box at = list->room; next < list->count; next++, at.y += at.height) {
        at.height = word_row(list, next);
        if (box_bottom(at) > box_bottom(list->room))
            break;
        draw_row(list, next, at);
    }
    pen_scrollbar(list->with, area, (size_t)first, (size_t)(next - first), (size_t)list->count);
}

void event_list_draw(const pen *with)
{
    viewer *self = with->self;
    box area = self->frame.regions.events;
    if (box_is_empty(area))
        return;
    event_list list = {.with = with,
                       .line = viewer_line(self),
                       .only = limited_events(self),
                       .face = pen_font(with, 13, false),
                       .room = pen_list(with, area)};
    list.count = (int32_t)(list.only ? list.only->count : list.line->events.count);
    list.cursor = place_of_cursor(&list);
    if (self->view.hides_after_cursor)
        list.count = list.cursor + 1;
    text_add(&list.words, "Events");
    if (list.only)
        text_printf(&list.words, " of %s", timeline_lane_name(list.line, selected_lane(self)));
    int heading = pen_heading(with, list.room, text_chars(&list.words));
    list.room.y += heading;
    list.room.height -= heading;
    int rows = list.room.height / (font_height(list.face) + pen_px(with, PEN_ROW_GAP));
    if (rows > 0 && list.count > 0)
        draw_rows(&list, area, rows);
    state_free(&list.state);
    text_free(&list.words);
}
