#include "kernel/line.h"

#include "kernel/internal.h"

void line_init(kernel_line *line)
{
    semaphore_init(&line->sleepers, &(semaphore_config){.id = ID_NONE});
}

bool line_sleep(kernel *k, kernel_line *line, int64_t until_tick, sleep_reason reason)
{
    uint32_t before = port_mask(k);
    kernel_task *task = task_caller(k);
    wait_line_up(k, task, &line->sleepers);
    note_sleep(k, task, reason, until_tick);
    wait_block(k, task, until_tick);
    bool was_woken = task->wait_result == RESULT_ABORTED;
    port_unmask(k, before);
    return was_woken;
}

bool line_wake(kernel *k, kernel_line *line)
{
    uint32_t before = port_mask(k);
    kernel_task *first = wait_first(&line->sleepers);
    if (first)
        wait_wake(k, first, WAKE_RESUMED);
    port_unmask(k, before);
    return first != NULL;
}
