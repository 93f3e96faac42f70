// Opens documents and lays them out inside a test. Any error in them fails the test.
#ifndef TESTS_VIZ_DRAWN_H
#define TESTS_VIZ_DRAWN_H

#include "viz/layout/layout.h"

typedef struct {
    document *shown;
    fonts *letters;
    layout_view view; // change it, and call drawn_again
    layout picture;
} drawn;

// The whole run, 1200 pixels wide and as tall as it likes, with its notes.
drawn drawn_file(const char *path);
drawn drawn_request(document_request *request); // which it frees
drawn drawn_protocols(const char *path);        // under each of the five
void drawn_again(drawn *self);
void drawn_free(drawn *self);

// The index of the lane with that name, in the first run.
int32_t drawn_lane(const drawn *self, const char *name);
const track *drawn_track(const drawn *self, const char *name, int kind);

// The first text with that in it, or NULL: anywhere, or else on the lane with that name.
const shape *drawn_text(const drawn *self, const char *lane_name, const char *part);

#define MS(count) ((int64_t)((count)*1e6))

#endif
