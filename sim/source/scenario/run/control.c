#include "sim/source/scenario/run/control.h"

#include "kernel/control.h"
#include "kernel/port.h"

void control_enter(actor_context *self, const instruction *section)
{
    if (section->step_kind == STEP_LOCK_SCHEDULER)
        kernel_lock_scheduler(interpreter_kernel(self));
    else if (self->mask_depth++ == 0)
        kernel_mask(interpreter_kernel(self));
}

void control_leave(actor_context *self, const instruction *section)
{
    if (section->step_kind == STEP_LOCK_SCHEDULER)
        kernel_unlock_scheduler(interpreter_kernel(self));
    else if (--self->mask_depth == 0)
        kernel_unmask(interpreter_kernel(self), 0);
}

static void resume(actor_context *self, kernel_task *task)
{
    kernel *k = interpreter_kernel(self);
    if (!self->forgets_yield) {
        task_resume(k, task);
        return;
    }
    uint32_t before = port_mask(k);
    bool was_held_back = kernel_hold_switch(k);
    task_resume(k, task);
    kernel_end_hold(k, was_held_back);
    port_unmask(k, before);
}

void control_task(actor_context *self, const instruction *call)
{
    kernel *k = interpreter_kernel(self);
    kernel_task *task = interpreter_target(self, call);
    if (call->step_kind == STEP_RESUME) {
        resume(self, task);
    } else if (call->step_kind == STEP_KILL) {
        task_abort(k, task);
    } else {
        task_suspend(k, task);
        if (task->state != TASK_READY && task == k->running)
            kernel_reschedule(k); // RT-Thread leaves that to the caller
    }
}

bool control_admits(actor_context *self, const instruction *call)
{
    (void)self;
    (void)call;
    return true;
}
