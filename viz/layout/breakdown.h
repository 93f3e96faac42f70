// A job's parts and story, for the window's panel and for a figure alike.
#ifndef VIZ_LAYOUT_BREAKDOWN_H
#define VIZ_LAYOUT_BREAKDOWN_H

#include "viz/layout/layout.h"

typedef struct {
    const job_episode *episode;
    int32_t marked_part; // or NONE
    const theme *colours;
    double scale;
    fonts *letters;
    shapes *out;
    box parts[CAUSE_COUNT]; // set to where each of the episode's parts is drawn
} breakdown;

// Takes as much height as it needs, and returns that. In a wide room, the story stands beside the
// parts.
int breakdown_draw(breakdown *self, box room);

#endif
