#include "viz/layout/breakdown.h"

#include "sim/tools/explain/explain.h"

#include <math.h>

// At scale 1.
enum {
    TWO_COLUMNS_WIDTH = 800,
    PARTS_WIDTH = 400,
    MOST_LINES = 100,
};

static int px(const breakdown *self, int length)
{
    return int_max(1, (int)lround(length * self->scale));
}

static font face_of(const breakdown *self, int size, bool is_bold)
{
    return (font){px(self, size), is_bold};
}

// Each of these moves the top of `room` past what it draws.
static void add_words(const breakdown *self, box *room, const text *words, font face, colour ink)
{
    room->height = MOST_LINES * font_height(face);
    if (words->length)
        room->y += fonts_add_paragraph(self->letters, self->out, *room, words->chars, face, ink) +
                   px(self, 6);
}

static colour colour_of(const theme *colours, cause_kind kind)
{
    if (kind == CAUSE_UNBOUNDED || kind == CAUSE_STUCK)
        return colours->danger;
    if (kind == CAUSE_OWN_WORK)
        return colours->running;
    return cause_is_blocking(kind) ? colours->blocking : colours->outline;
}

static void add_part(breakdown *self, box *room, int32_t index)
{
    const episode_part *part = &self->episode->parts.items[index];
    const theme *colours = self->colours;
    font face = face_of(self, 13, index == self->marked_part), small = face_of(self, 12, false);
    int gap = px(self, 4), line = font_height(face);
    box whole = {room->x - gap, room->y, room->width + 2 * gap,
                 line + (part->who.length ? font_height(small) : 0) + 2 * gap};
    self->parts[index] = whole;
    if (index == self->marked_part) {
        shapes_fill(self->out, whole, colours->selection);
        shapes_frame(self->out, whole, px(self, 1), colours->accent);
    }
    const time_text total = time_format(part->total_ns);
    int width = fonts_width(self->letters, total.chars, face);
    box at = {room->x, room->y + gap / 2, room->width - width - gap, 0};
    fonts_add_line(self->letters, self->out, at, explain_part_title(part->kind), face,
                   colours->ink);
    fonts_add_line(self->letters, self->out, (box){box_right(*room) - width, at.y, width, 0},
                   total.chars, face, colours->ink);
    if (part->who.length)
        fonts_add_line(self->letters, self->out, (box){at.x, at.y + line, room->width, 0},
                       part->who.chars, small, colours->faint_ink);
    double share = (double)part->total_ns / (double)self->episode->job.response_ns;
    shapes_fill(self->out,
                (box){room->x, box_bottom(whole) - gap - px(self, 1),
                      int_max((int)(share * room->width), px(self, 2)), px(self, 3)},
                colour_of(colours, part->kind));
    room->y += whole.height + px(self, 1);
}

int breakdown_draw(breakdown *self, box room)
{
    const job_episode *episode = self->episode;
    const theme *colours = self->colours;
    font plain = face_of(self, 13, false);
    int top = room.y;
    add_words(self, &room, &episode->title, face_of(self, 14, true),
              episode->is_late ? colours->danger : colours->ink);
    add_words(self, &room, &episode->outcome, plain, colours->ink);
    box story = room;
    bool is_wide = room.width >= px(self, TWO_COLUMNS_WIDTH);
    if (is_wide) {
        room.width = px(self, PARTS_WIDTH);
        story.x += room.width + px(self, 32);
        story.width -= story.x - room.x;
    }
    for (int32_t i = 0; (size_t)i < episode->parts.count; i++)
        add_part(self, &room, i);
    if (!is_wide)
        story.y = room.y + px(self, 6);
    add_words(self, &story, &episode->story, plain, colours->ink);
    return int_max(room.y, story.y) - top;
}
