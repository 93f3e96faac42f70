#include "viz/layout/labels.h"

#include "sim/support/encoding.h"

#include <limits.h>
#include <stdlib.h>

enum {
    LEAST_TO_SHRINK_TWICE = 15 // pixels
};

typedef ARRAY(box) box_list;

typedef struct {
    const labels *from;
    shapes *out;
    fonts *letters;
    box bounds;
    box_list taken, zone_lines; // in the zone at hand
    ARRAY(const label *) backdrops;
    box_list lines; // those that cross the label at hand
    text shortened;
} placer;

static void add_entry(labels *self, label asked)
{
    size_t order = self->entries.count;
    ARRAY_PUSH(self->entries, (label_entry){.asked = asked, .order = order});
}

bool labels_open(labels *self, label asked)
{
    if (asked.room.width < asked.face.size || asked.room.height < asked.face.size)
        return false;
    add_entry(self, asked);
    return true;
}

void labels_offer(labels *self, const char *format, ...)
{
    label_entry *entry = &self->entries.items[self->entries.count - 1];
    if (entry->wording_count == LABEL_WORDINGS)
        return;
    entry->wordings[entry->wording_count++] = self->strings.length;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&self->strings, format, arguments);
    va_end(arguments);
    text_add_bytes(&self->strings, "", 1);
}

void labels_keep_clear(labels *self, int zone, box at)
{
    add_entry(self, (label){.zone = zone, .rank = RANK_OBSTACLE, .room = at});
}

void labels_add_backdrop(labels *self, int zone, box at, colour paper)
{
    add_entry(self, (label){.zone = zone, .rank = RANK_BACKDROP, .room = at, .paper = paper});
}

void labels_add_line(labels *self, int zone, box at)
{
    add_entry(self, (label){.zone = zone, .rank = RANK_LINE, .room = at});
}

void labels_add_long_line(labels *self, box at)
{
    ARRAY_PUSH(self->lines, at);
}

void labels_add_moving_line(labels *self, box at)
{
    ARRAY_PUSH(self->moving_lines, at);
}

static bool meets(box a, box b)
{
    return a.x < box_right(b) && b.x < box_right(a) && a.y < box_bottom(b) && b.y < box_bottom(a);
}

static bool meets_any(const box_list *boxes, box at)
{
    for (size_t i = 0; i < boxes->count; i++)
        if (meets(boxes->items[i], at))
            return true;
    return false;
}

static int padding_of(const label *asked)
{
    return asked->face.size / 4;
}

// A line of text is taller than its letters, so it may stand in a room that is a little lower.
static box band_of(const label *asked)
{
    int height = int_min(font_height(asked->face), asked->room.height);
    return (box){asked->room.x, asked->room.y + (asked->room.height - height) / 2,
                 asked->room.width, height};
}

typedef struct {
    box room; // the band, within the bounds
    int width, wanted_x;
    bool minds_lines;
    int best_x; // INT_MIN until a place is found
} search;

static void try_place(const placer *self, search *hunt, int x)
{
    box at = {x, hunt->room.y, hunt->width, hunt->room.height};
    bool is_better =
        hunt->best_x == INT_MIN || abs(x - hunt->wanted_x) < abs(hunt->best_x - hunt->wanted_x);
    if (is_better && x >= hunt->room.x && box_right(at) <= box_right(hunt->room) &&
        !meets_any(&self->taken, at) && !(hunt->minds_lines && meets_any(&self->lines, at)))
        hunt->best_x = x;
}

static void try_beside_each(const placer *self, search *hunt, const box_list *boxes)
{
    for (size_t i = 0; i < boxes->count && hunt->best_x != hunt->wanted_x; i++) {
        try_place(self, hunt, box_right(boxes->items[i]));
        try_place(self, hunt, boxes->items[i].x - hunt->width);
    }
}

static int find_x(const placer *self, const label *asked, int width, bool minds_lines)
{
    box band = band_of(asked);
    search hunt = {box_intersect(band, self->bounds), width, band.x + (band.width - width) / 2,
                   minds_lines, INT_MIN};
    if (asked->alignment == LABEL_LEFT)
        hunt.wanted_x = band.x;
    if (asked->alignment == LABEL_BESIDE || asked->alignment == LABEL_AFTER)
        hunt.wanted_x = box_right(asked->anchor);
    try_place(self, &hunt, hunt.wanted_x);
    if (asked->alignment == LABEL_BESIDE) {
        try_place(self, &hunt, asked->anchor.x - width);
    } else if (asked->alignment == LABEL_CENTRED || asked->alignment == LABEL_LEFT) {
        try_place(self, &hunt, hunt.room.x);
        try_place(self, &hunt, box_right(hunt.room) - width);
        try_beside_each(self, &hunt, &self->taken);
        try_beside_each(self, &hunt, &self->lines);
    }
    return hunt.best_x;
}

static void draw_plate(placer *self, const label *asked, box at)
{
    shapes_fill(self->out, at, asked->paper);
    for (size_t i = 0; asked->is_afloat && i < self->backdrops.count; i++)
        shapes_fill(self->out, box_intersect(at, self->backdrops.items[i]->room),
                    self->backdrops.items[i]->paper);
}

static int count_characters(const char *chars)
{
    int count = 0;
    for (; *chars; count++)
        encoding_next(&chars);
    return count;
}

static bool place_wording(placer *self, const label *asked, const char *chars)
{
    int padding = padding_of(asked);
    // Words are never narrower than this, and measuring is the dear part.
    if (count_characters(chars) * asked->face.size / 5 > asked->room.width)
        return false;
    int width = fonts_width(self->letters, chars, asked->face) + 2 * padding;
    if (width > asked->room.width)
        return false;
    int x = find_x(self, asked, width, true);
    bool is_crossed = x == INT_MIN;
    if (is_crossed && self->lines.count)
        x = find_x(self, asked, width, false);
    if (x == INT_MIN)
        return false;

    box band = band_of(asked);
    box at = {x, band.y, width, band.height};
    ARRAY_PUSH(self->taken, at);
    for (size_t i = 0; i < self->from->moving_lines.count; i++)
        is_crossed |= meets(self->from->moving_lines.items[i], at);
    if (asked->has_plate || is_crossed)
        draw_plate(self, asked, at);
    int height = font_height(asked->face);
    shapes_text(
        self->out,
        (box){x + padding, band.y - (height - band.height) / 2, width - 2 * padding, height}, chars,
        asked->face, asked->ink);
    return true;
}

static void find_lines(placer *self, const box *lines, size_t count, box band)
{
    for (size_t i = 0; i < count; i++)
        if (meets(lines[i], band))
            ARRAY_PUSH(self->lines, lines[i]);
}

// A name that does not fit is tried a little smaller, and then with some letters left out.
static void squeeze(placer *self, label asked, const char *name)
{
    for (int tries = asked.face.size >= LEAST_TO_SHRINK_TWICE ? 2 : 1; tries > 0; tries--) {
        asked.face.size -= asked.face.size / 7;
        if (place_wording(self, &asked, name))
            return;
    }
    // In steps, so that zooming does not measure a name anew at every width.
    int pitch = asked.face.size;
    int room = (asked.room.width - 2 * padding_of(&asked)) / pitch * pitch;
    if (room >= 5 * pitch &&
        fonts_fit_name(self->letters, name, asked.face, room, &self->shortened) > 0)
        place_wording(self, &asked, text_chars(&self->shortened));
}

static bool place_any(placer *self, const label_entry *entry, label asked)
{
    for (int i = 0; i < entry->wording_count; i++)
        if (place_wording(self, &asked, self->from->strings.chars + entry->wordings[i]))
            return true;
    return false;
}

static void place(placer *self, const label_entry *entry)
{
    const label *asked = &entry->asked;
    box band = band_of(asked);
    int height = font_height(asked->face);
    int top = band.y - (height - band.height) / 2;
    if (top < self->bounds.y || top + height > box_bottom(self->bounds))
        return;
    self->lines.count = 0;
    find_lines(self, self->from->lines.items, self->from->lines.count, band);
    find_lines(self, self->zone_lines.items, self->zone_lines.count, band);

    if (entry->wording_count == 0 || place_any(self, entry, *asked))
        return;
    label again = *asked;
    again.alignment = LABEL_BESIDE;
    if (asked->alignment == LABEL_AFTER)
        place_any(self, entry, again);
    else if (asked->may_shorten)
        squeeze(self, *asked,
                self->from->strings.chars + entry->wordings[entry->wording_count - 1]);
}

static int by_turn(const void *a, const void *b)
{
    const label_entry *first = a;
    const label_entry *second = b;
    if (first->asked.zone != second->asked.zone)
        return first->asked.zone - second->asked.zone;
    if (first->asked.rank != second->asked.rank)
        return (int)first->asked.rank - (int)second->asked.rank;
    return first->order < second->order ? -1 : 1;
}

void labels_place(labels *self, shapes *out, fonts *letters, box bounds)
{
    if (self->entries.count)
        qsort(self->entries.items, self->entries.count, sizeof(label_entry), by_turn);
    placer work = {.from = self, .out = out, .letters = letters, .bounds = bounds};
    for (size_t i = 0; i < self->entries.count; i++) {
        const label_entry *entry = &self->entries.items[i];
        if (i > 0 && entry->asked.zone != entry[-1].asked.zone)
            work.taken.count = work.zone_lines.count = work.backdrops.count = 0;
        if (entry->asked.rank == RANK_OBSTACLE)
            ARRAY_PUSH(work.taken, entry->asked.room);
        else if (entry->asked.rank == RANK_LINE)
            ARRAY_PUSH(work.zone_lines, entry->asked.room);
        else if (entry->asked.rank == RANK_BACKDROP)
            ARRAY_PUSH(work.backdrops, &entry->asked);
        else
            place(&work, entry);
    }
    free(work.taken.items);
    free(work.lines.items);
    free(work.zone_lines.items);
    free(work.backdrops.items);
    text_free(&work.shortened);
    self->entries.count = self->lines.count = self->moving_lines.count = 0;
    text_clear(&self->strings);
}

void labels_free(labels *self)
{
    free(self->entries.items);
    free(self->lines.items);
    free(self->moving_lines.items);
    text_free(&self->strings);
    *self = (labels){0};
}
