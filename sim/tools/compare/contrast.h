// Puts into words how one instant went in two runs that were alike until then.
#ifndef SIM_TOOLS_COMPARE_CONTRAST_H
#define SIM_TOOLS_COMPARE_CONTRAST_H

#include "sim/analysis/state.h"
#include "sim/support/text.h"

typedef struct {
    const char *where;
    run_state before, after;
    ARRAY(event) events; // of that instant
    bool has_ended;      // at that instant, or earlier
    end_reason end;
} contrast_side;

// Each adds whole sentences. The second tells only of who has the CPU.
void contrast_behaviour(const contrast_side sides[2], int64_t t_ns, text *out);
void contrast_cpu(const contrast_side sides[2], int64_t t_ns, text *out);

#endif
