// Draws the text timeline: a lane for each actor, and a character for each equal piece of time.
#ifndef SIM_TOOLS_REPORT_LANES_H
#define SIM_TOOLS_REPORT_LANES_H

#include "sim/analysis/measures.h"
#include "sim/support/terminal.h"

enum {
    LANES_MOST_INSTANTS = 600 // no terminal shows more different times than these
};

// Consecutive events of a run.
typedef struct {
    const run_state *before; // the state before the first of them
    const measures *final;   // at the end of the run
    ARRAY(event) events;
    int64_t focus_ns;    // the time to show, if not all of them fit
    int32_t focus_actor; // gets a lane however many actors there are; may be NONE
} excerpt;

void lanes_draw(const excerpt *part, const terminal *screen, text *out);

#endif
