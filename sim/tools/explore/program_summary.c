#include "sim/tools/explore/program_summary.h"

#include "sim/tools/explore/program_survey.h"

#include <inttypes.h>

void summary_add_program_limits(const space *grid, text *out)
{
    if (grid->seen->duration_ns)
        text_printf(out,
                    "what comes after %s, since a plain run reaches no new line there (--duration "
                    "sets the length); ",
                    TIME_TEXT(grid->seen->duration_ns));
    text_add(out, grid->is_open ? "deadlines and \"expect\" with a delay or a slower CPU; delays "
                                  "in code that a plain run does not reach; "
                                : "all that --vary did not name; ");
    text_add(out, "a board's own times, since these are an estimate; ");
}

void summary_add_program_probe(const space *grid, const int64_t *point, text *out)
{
    size_t count = 0;
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        if (along->kind != AXIS_DELAY || point[i] == 0)
            continue;
        const axis_delay *delay = &along->delays.items[point[i] - 1];
        text_printf(out, "%s%s was held for %s ", count++ ? ", and " : "",
                    scenario_actor(grid->plan, along->actor)->name, TIME_TEXT(delay->by_ns));
        if (delay->point)
            text_printf(out, "before its access or call number %" PRId64, delay->point);
        else
            text_add(out, "before each access or call");
        text_printf(out, " at %s", delay->line);
    }
    text_add(out, count ? ", to be preempted there. On a board, any such delay does the same"
                        : "this needs a slower CPU than was asked for. The time that code takes "
                          "is an estimate, so a board may be that slow");
}
