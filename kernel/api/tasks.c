#include "kernel/api/api.h"

static list_node alive = {&alive, &alive};

void api_fail_assertion(const char *condition, const char *file, int line)
{
    board_fault("assertion", NULL, "the assertion %s failed at %s:%d", condition, file, line);
}

api_task *api_running(void)
{
    kernel_task *running = board_kernel()->running;
    return running ? board_task_of(running) : NULL;
}

api_task *api_caller(void)
{
    board_context where = board_where();
    if (where == CONTEXT_HANDLER)
        kernel_fault(board_kernel(), FAULT_WAIT_IN_HANDLER, NULL);
    if (where != CONTEXT_TASK)
        board_fault("no_task", NULL, "only a task can make this call, and not %s",
                    where == CONTEXT_IDLE ? "the idle hook" : "main with no scheduler running");
    return api_running();
}

void api_require_preemptible(void)
{
    kernel *k = board_kernel();
    const kernel_task *task = api_caller()->task;
    uint32_t was_masked = port_mask(k);
    port_unmask(k, was_masked);
    if (was_masked || task->lock_depth)
        board_fault("wait_in_critical_section", NULL, "a task cannot wait while %s",
                    was_masked ? "interrupts are masked" : "the scheduler is locked");
}

api_task *api_new_task(const char *name, kernel_priority priority, size_t stack_bytes,
                       void (*body)(void *handle), void *handle)
{
    kernel *k = board_kernel();
    api_task *task = board_new_task(name, priority, stack_bytes, body, handle);
    uint32_t before = port_mask(k);
    list_insert_before(&alive, &task->link);
    port_unmask(k, before);
    return task;
}

void api_end_task(api_task *task)
{
    kernel *k = board_kernel();
    uint32_t before = port_mask(k);
    if (task->task->state != TASK_ENDED) {
        list_remove(&task->link);
        task_abort(k, task->task);
    }
    port_unmask(k, before);
}

void api_suspend(api_task *task)
{
    task_suspend(board_kernel(), task->task);
}

api_task *api_next_task(const api_task *task)
{
    list_node *next = task ? task->link.next : alive.next;
    return next == &alive ? NULL : CONTAINER_OF(next, api_task, link);
}

bool api_is_task_handle(const void *handle)
{
    for (const api_task *task = api_next_task(NULL); task; task = api_next_task(task))
        if (task->handle == handle)
            return true;
    return false;
}

bool api_sleep(int64_t ticks)
{
    api_task *self = api_caller();
    task_sleep(board_kernel(), ticks);
    return ticks <= 0 || self->task->wait_result == RESULT_OK;
}

bool api_sleep_until(int64_t tick, sleep_reason reason)
{
    api_task *self = api_caller();
    bool has_slept = task_sleep_until(board_kernel(), tick, reason);
    if (!has_slept)
        board_skips_sleep(self);
    return !has_slept || self->task->wait_result == RESULT_OK;
}
