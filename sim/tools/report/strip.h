// The text timeline of a run. It keeps the events near the start, the first error and the end, so
// its memory does not grow with the length of the run.
#ifndef SIM_TOOLS_REPORT_STRIP_H
#define SIM_TOOLS_REPORT_STRIP_H

#include "sim/analysis/measures.h"
#include "sim/support/terminal.h"

typedef struct strip strip;

// For one run. Each event goes to `live` first and to strip_add next.
strip *strip_new(const measures *live);
void strip_free(strip *self);

void strip_add(strip *self, const event *happened);

// Tells of an error at that time, at most a few thousand events ago. There is no need for a miss,
// deadlock or fault that is an event, or for a task that begins to wait with no time limit
// or is suspended.
void strip_keep(strip *self, int64_t t_ns);

// The first error of the run. Both are NONE if there is none, and the actor may be NONE alone.
typedef struct {
    int64_t t_ns;
    int32_t actor;
} strip_focus;

// After EVENT_END. Draws a short run whole, and a longer one around the focus or from its start.
void strip_draw(const strip *self, strip_focus focus, const terminal *screen, text *out);

#endif
