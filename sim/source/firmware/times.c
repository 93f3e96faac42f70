// What a program can learn of the CPU's time, and do to the kernel's clock.
#include "sim/source/firmware/runtime.h"

int64_t board_cpu_ns(const api_task *task)
{
    const measures *figures = &runtime_get()->recorder.analysis.figures;
    if (task)
        return figures->actors.items[task->task->id].cpu_ns;
    int64_t idle_ns = board_now_ns();
    for (size_t index = 0; index < figures->actors.count; index++)
        idle_ns -= figures->actors.items[index].cpu_ns;
    return idle_ns;
}

void board_adds_ticks(int64_t count)
{
    runtime_get()->recorder.machine.lost_ticks -= count;
}
