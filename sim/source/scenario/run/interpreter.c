#include "sim/source/scenario/run/interpreter.h"

#include "sim/machine/passes.h"
#include "sim/source/scenario/choices.h"
#include "sim/source/scenario/run/control.h"

// How many rounds of loops may end at one instant before that is a fault.
enum {
    MOST_LAPS = 10000,     // of "forever" loops
    MOST_ROUNDS = 10000000 // of any loops
};

// A loop may rightly go round once for each task and for each token that is waiting for it.
static bool has_lapped_too_often(simulation *sim)
{
    if (++sim->laps <= MOST_LAPS + sim->spare_laps)
        return false;
    if (sim->spare_laps)
        return true;
    sim->spare_laps = (int64_t)sim->plan->tasks.count;
    for (size_t index = 0; index < sim->semaphores.count; index++)
        sim->spare_laps += semaphore_count(&sim->semaphores.items[index]);
    return false;
}

static void count_timeless_round(actor_context *self, const instruction *loop)
{
    self->recorded.step = loop->step;
    simulation *sim = self->sim;
    int64_t now_ns = sim->recorder.machine.now_ns;
    recorder_poll(&sim->recorder);
    if (sim->instant_ns != now_ns) {
        sim->instant_ns = now_ns;
        sim->rounds = sim->laps = sim->spare_laps = 0;
    }
    if (self->lap_ns != now_ns)
        sim->laps = 0; // this loop is finite or took time, so the laps so far were not endless
    if (++sim->rounds > MOST_ROUNDS || (loop->kind == DO_LAP && has_lapped_too_often(sim)))
        recorder_fault(&sim->recorder, "zero_time_loop",
                       "a loop must take time, by work, a sleep or a wait", NONE);
}

static void count_round(actor_context *self, const instruction *loop, int64_t *last_ns)
{
    int64_t now_ns = self->sim->recorder.machine.now_ns;
    if (*last_ns == now_ns)
        count_timeless_round(self, loop);
    *last_ns = now_ns;
}

static bool is_last_round(const loops *within)
{
    for (int depth = 0; depth < within->depth; depth++)
        if (within->rounds_left[depth] > 1)
            return false;
    return true;
}

static int64_t choose(const actor_context *self, const instruction *open)
{
    simulation *sim = self->sim;
    choice which = choice_of_step(sim->plan, open->step);
    return choice_value(sim->plan, &which, sim->occurrences.items[open->step]++);
}

int64_t interpreter_lateness_ns(void *argument)
{
    actor_context *self = argument;
    choice which = choice_of_interrupt(self->sim->plan, self->recorded.id);
    return choice_value(self->sim->plan, &which, self->arrivals++);
}

static void record_return(actor_context *self, const instruction *call, event_op op,
                          kernel_result result)
{
    recorder_return(&self->sim->recorder, &self->recorded, op, call->semaphore, result);
}

static bool take(actor_context *self, const instruction *call)
{
    recorder_before_take(&self->sim->recorder, &self->recorded, call->amount, call->is_wait);
    kernel_result result = semaphore_take(interpreter_kernel(self), call->semaphore, call->amount);
    record_return(self, call, OP_TAKE, result);
    self->recorded.completes_on_wake = false;
    return result == RESULT_OK;
}

static void give(actor_context *self, const instruction *call)
{
    kernel *k = interpreter_kernel(self);
    bool wants_switch = false;
    kernel_result result = self->forgets_yield
                               ? semaphore_give_without_yield(k, call->semaphore, &wants_switch)
                               : semaphore_give(k, call->semaphore);
    record_return(self, call, OP_GIVE, result);
}

static void set_priority(actor_context *self, const instruction *call)
{
    task_set_priority(interpreter_kernel(self), interpreter_target(self, call),
                      ranks_find(&self->sim->ranks, (int32_t)call->amount));
}

// A give belongs to the work before it, so it comes before an interrupt that is due at that time.
static void begin_call(actor_context *self, const instruction *call, const loops *within)
{
    recorder *events = &self->sim->recorder;
    step_kind kind = call->step_kind;
    self->recorded.step = call->step;
    if (kind != STEP_GIVE)
        machine_deliver(&events->machine);
    if (call->is_last && is_last_round(within))
        pass_before_last_call(events, &self->recorded, kind == STEP_TAKE || kind == STEP_SLEEP);
}

// Returns false for a take that failed.
static bool call_kernel(actor_context *self, const instruction *call)
{
    if (control_is_in_section(self))
        control_check(self, call);
    switch (call->step_kind) {
    case STEP_TAKE:
        return take(self, call);
    case STEP_GIVE:
        give(self, call);
        break;
    case STEP_SLEEP:
        task_sleep(interpreter_kernel(self), call->amount);
        break;
    case STEP_YIELD:
        task_yield(interpreter_kernel(self));
        break;
    case STEP_SET_PRIORITY:
        set_priority(self, call);
        break;
    case STEP_RESET:
        semaphore_reset(interpreter_kernel(self), call->semaphore, (uint32_t)call->amount);
        record_return(self, call, OP_RESET, RESULT_OK);
        break;
    case STEP_DELETE:
        semaphore_delete(interpreter_kernel(self), call->semaphore);
        record_return(self, call, OP_DELETE, RESULT_OK);
        break;
    case STEP_SUSPEND:
    case STEP_RESUME:
    case STEP_KILL:
        control_task(self, call);
        break;
    default: // the rest are not calls
        break;
    }
    return true;
}

// Like a give, the end of a section belongs to the work before it, and so may end the job.
static void leave_section(actor_context *self, const instruction *section, const loops *within)
{
    self->recorded.step = section->step;
    if (section->is_last && is_last_round(within))
        pass_complete(&self->sim->recorder, &self->recorded);
    control_leave(self, section);
}

// A release keeps to its time, though ticks have been lost or a resume has cut the sleep short.
static void await_release(actor_context *self)
{
    machine *m = &self->sim->recorder.machine;
    while (self->release_tick - m->lost_ticks > m->kernel.ticks)
        task_sleep_until(&m->kernel, self->release_tick - m->lost_ticks, SLEEP_PERIOD);
}

// Returns when the task's next job begins.
static void end_job(actor_context *self)
{
    recorder *events = &self->sim->recorder;
    self->recorded.step = NONE;
    if (self->has_job_per_pass)
        pass_end(events, &self->recorded, self->job++);
    if (self->period_ticks == 0)
        task_exit(interpreter_kernel(self));
    self->release_tick += self->period_ticks;
    await_release(self);
    pass_begin_at_once(events, &self->recorded);
}

// Returns whether the loop has another round.
static bool end_round(actor_context *self, const instruction *loop, loops *within)
{
    count_round(self, loop, &self->round_ns);
    if (--within->rounds_left[within->depth - 1] > 0)
        return true;
    within->depth--;
    return false;
}

static const instruction *branch(const actor_context *self, const instruction *now, int64_t jump)
{
    branch_history *past = &self->sim->branches.items[now - self->sim->code.instructions.items];
    *past = (branch_history){past->passes + 1, past->jump == jump ? past->streak + 1 : 1, jump};
    return now + jump;
}

// Returns the instruction that comes next, or NULL at the end of an ISR.
static const instruction *execute(actor_context *self, const instruction *now, loops *within)
{
    switch (now->kind) {
    case DO_WORK:
        machine_work(&self->sim->recorder.machine, now->amount);
        return now + 1;
    case DO_RANGE:
        machine_work(&self->sim->recorder.machine, choose(self, now));
        return now + 1;
    case DO_EITHER:
        return branch(self, now, 1 + choose(self, now));
    case DO_ENTER:
        self->recorded.step = now->step;
        machine_deliver(&self->sim->recorder.machine);
        control_enter(self, now);
        return now + 1;
    case DO_LEAVE:
        leave_section(self, now, within);
        return now + 1;
    case DO_CALL:
        begin_call(self, now, within);
        if (now->step_kind == STEP_TAKE && now->amount != KERNEL_FOREVER)
            return branch(self, now, call_kernel(self, now) ? 1 : now->jump);
        return call_kernel(self, now) ? now + 1 : now + now->jump;
    case DO_REPEAT:
        within->rounds_left[within->depth++] = now->amount;
        return now + 1;
    case DO_ROUND:
        return end_round(self, now, within) ? now + now->jump : now + 1;
    case DO_LAP:
        count_round(self, now, &self->lap_ns);
        break;
    case DO_END:
        if (self->is_handler)
            return NULL;
        end_job(self);
        break;
    case DO_JUMP:
        break;
    }
    return now + now->jump;
}

static void tell_step(const actor_context *self, const instruction *now)
{
    const recorder *events = &self->sim->recorder;
    instruction_kind kind = now->kind;
    if (kind == DO_WORK || kind == DO_RANGE || kind == DO_CALL || kind == DO_ENTER ||
        kind == DO_END)
        events->options.on_step(events->options.sink.context, self->recorded.id,
                                kind == DO_END ? NONE : now->step, events->machine.now_ns);
}

void interpreter_run(void *argument)
{
    actor_context *self = argument;
    const instruction *next = &self->sim->code.instructions.items[self->first_instruction];
    const bool is_watched = self->sim->recorder.options.on_step != NULL;
    for (self->at = next; next; self->at = next) {
        if (is_watched)
            tell_step(self, next);
        next = execute(self, next, &self->within);
    }
}
