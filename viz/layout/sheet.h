// What the parts of the layout share while they build one picture.
#ifndef VIZ_LAYOUT_SHEET_H
#define VIZ_LAYOUT_SHEET_H

#include "viz/layout/labels.h"
#include "viz/layout/layout.h"

// The heights of a lane's strips from the top, and the sizes of what is in them.
typedef struct {
    int note, minor_note, bare_note; // with findings to name, with only blocking, and with neither
    int boost;                       // only in lanes that need it
    int bar;
    int foot, queue; // under an actor's bar, and under a semaphore's
    int name_size, text_size, small_size, symbol;
    bool is_roomy; // it has two-line names, and words for takes and gives
    bool is_tight; // it has room for little but the bars
} lane_sizes;

// In a sheet's `used`, beside the bits of the tracks.
enum {
    USED_SHARES = TRACK_KINDS,
    USED_DIFFERENCE,
};

typedef struct {
    layout *out;
    shapes *drawn;
    const document *shown;
    const layout_view *view;
    const theme *colours;
    fonts *letters;
    labels words;
    lane_sizes sizes;
    box page; // the area within its margins
    int names_width;
    int lanes_height; // of all of them, in sight or not
    int words_top;    // in the lanes, no words stand above this
    uint64_t used;    // what has been drawn, for the legend
} sheet;

// One lane as it stands in the picture.
typedef struct {
    const timeline *line;
    const declarations *decls;
    const lane *row;
    const layout_row *spot;
    int zone;
    box note, boost, bar, foot;
    colour paper;
    int64_t from_ns, to_ns; // what may be shown
    int32_t last_event;
} strip;

int sheet_px(const sheet *self, double length); // scaled, and at least 1
font sheet_font(const sheet *self, double size, bool is_bold);
void sheet_use(sheet *self, int kind);

// The last time that may be shown, which is the cursor's if what follows it is hidden.
int64_t sheet_horizon_ns(const sheet *self);

strip sheet_strip(const sheet *self, const layout_row *spot);
bool sheet_in_sight(const sheet *self, box at);

int64_t sheet_grain_ns(const sheet *self, int pixels); // at least 1

// A walk over what the lane may show of that track, in grains of so many pixels.
track_walk sheet_walk(const sheet *self, const strip *on, int kind, int grain);

// Whether a piece is one span from its true beginning to its true end, so that its length is known.
bool sheet_shows_whole(const strip *on, const track_piece *piece);

// The part of `band` between two times, at least one pixel wide.
box sheet_between(const sheet *self, box band, int64_t from_ns, int64_t to_ns);

// How many of the track's spans are in view. Hidden ones count, so that stepping changes no look.
size_t sheet_count(const sheet *self, const strip *on, int kind);

// Whether that many things would have less than `pixels_each` of the width of the plot.
bool sheet_is_crowded(const sheet *self, size_t count, int pixels_each);

// A label for what a lane is doing, in the middle of `room`.
label sheet_label(const sheet *self, const strip *on, box room, colour ink, colour paper);

#endif
