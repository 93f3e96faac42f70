#include "viz/window/panels.h"

#include "sim/analysis/describe.h"

typedef struct {
    const pen *with;
    const timeline *line;
    font face;
    int row_height, time_width;
    run_state state; // after the event that is being drawn
    text words;
} event_list;

// The list scrolls only when the cursor comes near an end, so that a click moves nothing.
static int32_t first_listed(const viewer *self, int rows, int32_t count)
{
    int32_t top = self->events_top;
    int32_t cursor = self->view.cursor_event;
    int margin = rows / 4;
    if (self->needs_cursor_listed || self->needs_arranging)
        top = (int32_t)int64_clamp(top, cursor + margin + 1 - rows, cursor - margin);
    return (int32_t)int64_clamp(top, 0, int_max(count - rows, 0));
}

static bool is_of_selection(const event_list *list, const event *happened)
{
    const layout_view *view = &list->with->self->view;
    return view->selected_lane != NONE && view->selected_run == view->cursor_run &&
           timeline_concerns(&list->line->lanes.items[view->selected_lane], happened);
}

static void draw_event(event_list *list, int32_t index, box at, bool is_first)
{
    const pen *with = list->with;
    const theme *colours = with->colours;
    const event *happened = &list->line->events.items[index];
    int32_t cursor = with->self->view.cursor_event;
    box band = box_inset(at, -pen_px(with, 5), 0);
    bool is_pointed_at = pen_spot(with, band, SPOT_EVENT, index);
    if (index == cursor || is_pointed_at)
        shapes_fill(with->out, band, index == cursor ? colours->accent : colours->selection);

    bool begins_instant = is_first || happened[-1].t_ns != happened->t_ns;
    if (begins_instant && !is_first && index != cursor)
        shapes_fill(with->out, (box){band.x, at.y, band.width, pen_px(with, 1)}, colours->rule);
    if (begins_instant)
        pen_line(with, at, TIME_TEXT(happened->t_ns), list->face,
                 index == cursor ? colours->paper : colours->faint_ink);

    colour ink = caption_ink(colours, happened);
    if (index > cursor && ink == colours->ink)
        ink = colours->faint_ink;
    box tab = {at.x + list->time_width - pen_px(with, 7), at.y + pen_px(with, 3), pen_px(with, 3),
               at.height - pen_px(with, 5)};
    if (is_of_selection(list, happened))
        shapes_fill(with->out, tab, index == cursor ? colours->paper : colours->accent);
    text_clear(&list->words);
    describe_event(&list->words, &list->state, happened);
    pen_line(with, (box){at.x + list->time_width, at.y, at.width - list->time_width, at.height},
             text_chars(&list->words), list->face, index == cursor ? colours->paper : ink);
}

static void draw_events(event_list *list, box room, int32_t first, int32_t end)
{
    const pen *with = list->with;
    const event *events = list->line->events.items;
    list->time_width = pen_width(with, "00 ms", list->face);
    for (int32_t i = first; i < end; i++)
        list->time_width =
            int_max(list->time_width, pen_width(with, TIME_TEXT(events[i].t_ns), list->face));
    list->time_width += pen_px(with, 14);

    timeline_state_at(list->line, first - 1, &list->state);
    room.height = list->row_height;
    for (int32_t i = first; i < end; i++, room.y += room.height) {
        state_apply(&list->state, &events[i]);
        draw_event(list, i, room, i == first);
    }
}

void event_list_draw(const pen *with)
{
    viewer *self = with->self;
    box area = self->frame.regions.events;
    if (box_is_empty(area))
        return;
    event_list list = {.with = with, .line = viewer_line(self), .face = pen_font(with, 13, false)};
    list.row_height = font_height(list.face) + pen_px(with, PEN_ROW_GAP);
    box room = pen_list(with, area);
    int heading = pen_heading(with, room, "Events");
    room.y += heading;
    int rows = (room.height - heading) / list.row_height;
    if (rows < 1)
        return;
    int32_t count = (int32_t)list.line->events.count;
    if (self->view.hides_after_cursor)
        count = self->view.cursor_event + 1;
    int32_t first = self->events_top = first_listed(self, rows, count);
    draw_events(&list, room, first, int_min(first + rows, count));
    pen_scrollbar(with, area, (size_t)first, (size_t)rows, (size_t)count);
    state_free(&list.state);
    text_free(&list.words);
}
