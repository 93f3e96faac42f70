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

static bool would_wait(const actor_context *self, const instruction *take)
{
    return take->amount != 0 && semaphore_would_wait(interpreter_kernel(self), take->semaphore);
}

// Whether the kernel refuses the call in the sections that the task is in.
static bool is_refused(const actor_context *self, const instruction *call, bool is_locked)
{
    const kernel_traits *traits = self->sim->plan->kernel;
    const kernel_task *caller = &self->recorded.on_machine.task;
    bool is_deferred = traits->defers_masked_stop && !is_locked;
    switch (call->step_kind) {
    case STEP_TAKE:
        return would_wait(self, call) ||
               (is_locked && traits->lock_forbids_timeouts && call->amount != 0 &&
                call->semaphore->owner != caller) ||
               (is_locked && traits->lock_forbids_mutexes &&
                semaphore_kind_is_mutex(call->semaphore->kind));
    case STEP_SLEEP:
        return !is_deferred;
    case STEP_SUSPEND:
        return interpreter_target(self, call) == caller && !is_deferred &&
               !traits->defers_own_suspend;
    case STEP_KILL:
        return interpreter_target(self, call) == caller && is_locked &&
               traits->lock_forbids_timeouts;
    default:
        return false;
    }
}

void control_check(actor_context *self, const instruction *call)
{
    bool is_locked = self->recorded.on_machine.task.lock_depth > 0;
    if (self->is_handler || self->sim->plan->kernel->waits_in_sections ||
        !is_refused(self, call, is_locked))
        return;
    recorder_fault(&self->sim->recorder, "wait_in_critical_section",
                   is_locked ? "this kernel does not allow a call that may wait while the "
                               "scheduler is locked"
                             : "a task cannot wait while interrupts are masked",
                   call->semaphore ? call->semaphore->id : NONE);
}
