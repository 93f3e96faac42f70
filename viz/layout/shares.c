#include "viz/layout/parts.h"

#include <math.h>

enum {
    COLUMN_WIDTH = 4,
    PIXELS_PER_SPAN = 3, // with fewer, spans are too thin to be told apart
    MOST_SHARES = 4,
};

bool shares_are_needed(const sheet *on, const strip *in, const share *stack, size_t count)
{
    size_t spans = 0;
    for (size_t i = 0; i < count; i++)
        spans += sheet_count(on, in, (int)stack[i].kind);
    return spans > (size_t)(on->out->plot.width / sheet_px(on, PIXELS_PER_SPAN));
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
    layer layers[MOST_SHARES] = {0};
    for (size_t i = 0; i < count; i++) {
        layers[i].over = &in->row->tracks[stack[i].kind];
        layers[i].covered_ns = track_covered_until(layers[i].over, &layers[i].next, in->from_ns);
    }
    // Columns count from time 0, so that they keep their heights as the view pans.
    int64_t column_ns = sheet_walk(on, in, TRACK_RUNNING, sheet_px(on, COLUMN_WIDTH)).grain_ns;
    for (int64_t from_ns = in->from_ns, to_ns = 0; from_ns < in->to_ns; from_ns = to_ns) {
        to_ns = (from_ns / column_ns + 1) * column_ns;
        to_ns = to_ns < in->to_ns ? to_ns : in->to_ns;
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
