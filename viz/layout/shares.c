#include "viz/layout/parts.h"

#include <math.h>

enum {
    COLUMN_WIDTH = 4,
    PIXELS_PER_SPAN = 3, // with fewer, spans are too thin to be told apart
    MOST_SHARES = 4,
    MOST_PERCENT_UNDER_WORDS = 25,
};

bool shares_are_needed(const sheet *on, size_t spans_in_view)
{
    return sheet_is_crowded(on, spans_in_view, PIXELS_PER_SPAN);
}

// An actor's running is told above its bar where there is room, since that may be dark.
static void name_share(sheet *on, const strip *in, box band, const share *first, int64_t to_ns)
{
    if (!first->verb || to_ns <= in->from_ns)
        return;
    int64_t covered_ns = track_covered_ns(&in->row->tracks[first->kind], in->from_ns, to_ns);
    long percent = lrint(100.0 * (double)covered_ns / (double)(to_ns - in->from_ns));
    bool is_above = first->kind == TRACK_RUNNING &&
                    in->note.height >= font_height((font){on->sizes.small_size, false});
    label said = {.zone = in->zone,
                  .rank = RANK_DETAIL,
                  .room = box_inset(is_above ? in->note : band, sheet_px(on, 3), sheet_px(on, 1)),
                  .alignment = LABEL_LEFT,
                  .face = {on->sizes.small_size, false},
                  .ink = on->colours->ink,
                  .paper = in->paper,
                  .is_afloat = true,
                  .has_plate =
                      !is_above && in->row->actor != NONE && percent > MOST_PERCENT_UNDER_WORDS};
    if (!labels_open(&on->words, said))
        return;
    if (percent == 0)
        labels_offer(&on->words, "%s under 1%% of the time", first->verb);
    else
        labels_offer(&on->words, "%s %ld%% of the time", first->verb, percent);
}

typedef struct {
    const track *over;
    size_t next;
    int64_t covered_ns; // up to the column at hand
    box pending;        // not drawn yet, since the next column may be just like it
} layer;

// Anything at all gets a pixel, so that a rare turn is not lost.
static int layer_height(layer *self, int64_t from_ns, int64_t to_ns, int full)
{
    size_t first = self->next;
    int64_t before_ns = self->covered_ns;
    self->covered_ns = track_covered_until(self->over, &self->next, to_ns);
    if (self->covered_ns == before_ns && self->next == first)
        return 0;
    double part = (double)(self->covered_ns - before_ns) / (double)(to_ns - from_ns);
    return int_max(1, (int)lrint(part * full));
}

static void extend(sheet *on, layer *self, box at, colour ink)
{
    if (self->pending.y == at.y && self->pending.height == at.height) {
        self->pending.width = box_right(at) - self->pending.x;
        return;
    }
    shapes_fill(on->drawn, self->pending, ink);
    self->pending = at;
}

void shares_draw(sheet *on, const strip *in, box band, const share *stack, size_t count)
{
    // The frame shows how high the whole of the time would be.
    int64_t end_ns = int64_min(in->to_ns, in->line->end_ns);
    if (end_ns > in->from_ns)
        shapes_frame(on->drawn, sheet_between(on, band, in->from_ns, end_ns), sheet_px(on, 1),
                     on->colours->rule);
    name_share(on, in, band, &stack[0], end_ns);
    layer layers[MOST_SHARES] = {0};
    for (size_t i = 0; i < count; i++) {
        layers[i].over = &in->row->tracks[stack[i].kind];
        layers[i].covered_ns = track_covered_until(layers[i].over, &layers[i].next, in->from_ns);
    }
    // Columns count from time 0, so that they keep their heights as the view pans.
    int64_t column_ns = sheet_walk(on, in, TRACK_RUNNING, sheet_px(on, COLUMN_WIDTH)).grain_ns;
    for (int64_t from_ns = in->from_ns, to_ns = 0; from_ns < in->to_ns; from_ns = to_ns) {
        to_ns = int64_min((from_ns / column_ns + 1) * column_ns, in->to_ns);
        box column = sheet_between(on, band, from_ns, to_ns);
        int left = band.height;
        for (size_t i = 0; i < count; i++) {
            column.height = int_min(left, layer_height(&layers[i], from_ns, to_ns, band.height));
            left -= column.height;
            column.y = band.y + left;
            extend(on, &layers[i], column, stack[i].ink);
        }
    }
    for (size_t i = 0; i < count; i++)
        shapes_fill(on->drawn, layers[i].pending, stack[i].ink);
    sheet_use(on, USED_SHARES);
}
