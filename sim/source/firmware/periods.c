// Tells the analysis of the periods that a C program's tasks keep.
#include "sim/source/firmware/runtime.h"

void board_period_ends(api_task *task, int64_t from_tick, int64_t period_ticks, int64_t next_tick)
{
    recorder *watcher = &runtime_get()->recorder;
    int64_t tick_ns = watcher->decls.tick_ns, most_ticks = TIME_LIMIT_NS / tick_ns;
    int64_t lost_ticks = watcher->machine.lost_ticks;
    if (period_ticks > 0 && period_ticks < most_ticks && from_tick > -most_ticks &&
        next_tick < most_ticks)
        pacing_period_ends(&watcher->analysis, task->task->id, (from_tick + lost_ticks) * tick_ns,
                           period_ticks * tick_ns, (next_tick + lost_ticks) * tick_ns);
}
