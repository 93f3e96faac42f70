// Places words so that none overlaps another or is cut. Each label offers several wordings, the
// fullest first, and gets the first for which there is room, or none.
#ifndef VIZ_LAYOUT_LABELS_H
#define VIZ_LAYOUT_LABELS_H

#include "viz/draw/fonts.h"

enum {
    LABEL_WORDINGS = 5
};

typedef enum {
    LABEL_CENTRED, // or as near to the middle of its room as it can be
    LABEL_LEFT,
    LABEL_BESIDE, // right of `anchor`, or else left of it
    LABEL_AFTER,  // the same, but it goes left only if no wording fits on the right
    LABEL_FIXED,  // exactly in the middle of its room
} label_alignment;

// Within a zone, labels are placed in this order. The first three have no words.
typedef enum {
    RANK_OBSTACLE,
    RANK_LINE,
    RANK_BACKDROP,
    RANK_ALARM,
    RANK_CAUSE,
    RANK_STATE,
    RANK_DETAIL,
} label_rank;

typedef struct {
    int zone; // labels of different zones cannot meet, so they are never compared
    label_rank rank;
    box room, anchor;
    label_alignment alignment;
    font face;
    colour ink, paper;
    bool has_plate;   // it is always drawn on `paper`, and not only where a line crosses it
    bool is_afloat;   // its plate takes the colour of the backdrops behind it
    bool may_shorten; // its last wording is a name, which may lose some letters
} label;

typedef struct {
    label asked;
    size_t order;
    size_t wordings[LABEL_WORDINGS]; // in `strings`
    int wording_count;
} label_entry;

// All zeroes is an empty one.
typedef struct {
    ARRAY(label_entry) entries;
    ARRAY(box) lines, moving_lines;
    text strings;
} labels;

// False if the room is too small for any word. Otherwise labels_offer adds its wordings.
bool labels_open(labels *self, label asked);
void labels_offer(labels *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

void labels_keep_clear(labels *self, int zone, box at);
void labels_add_backdrop(labels *self, int zone, box at, colour paper);

// Lines are avoided where possible, and otherwise hidden behind the label.
void labels_add_line(labels *self, int zone, box at);
void labels_add_long_line(labels *self, box at); // in whichever zones it crosses

// One such as the cursor, which passes behind labels: they would jump about if they avoided it.
void labels_add_moving_line(labels *self, box at);

// Draws those that fit wholly inside `bounds`, and forgets them all.
void labels_place(labels *self, shapes *out, fonts *letters, box bounds);
void labels_free(labels *self);

#endif
