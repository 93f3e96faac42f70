#include "sim/source/scenario/run/interpreter.h"

#include "sim/machine/jobs.h"

enum {
    MOST_LAPS = 10000,      // of "forever" loops at one instant, with nothing to use up
    MOST_ROUNDS = 10000000, // of any loops at one instant
    CUES_AHEAD = 8          // two or three short sections
};

// The finite loops that an actor is in, the innermost last.
typedef struct {
    int depth;
    int64_t rounds_left[NESTING_LIMIT];
} loops;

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
        sim->laps = 0; // a loop that will end is driving the others
    if (++sim->rounds > MOST_ROUNDS || (loop->kind == DO_LAP && has_lapped_too_often(sim)))
        recorder_fault(&sim->recorder, "zero_time_loop",
                       "a loop must take time, by work, a sleep or a wait", NONE);
}

static void count_round(actor_context *self, const simulation *sim, const instruction *loop,
                        int64_t *last_ns)
{
    int64_t now_ns = sim->recorder.machine.now_ns;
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

static void fetch(const void *start, size_t size)
{
    __builtin_prefetch(start);
    __builtin_prefetch((const char *)start + size - 1);
}

static void fetch_semaphore(const simulation *sim, int32_t id)
{
    const measures *figures = &sim->recorder.analysis.figures;
    fetch(&sim->semaphores.items[id], sizeof(kernel_semaphore));
    fetch(&figures->semaphores.items[id], sizeof(semaphore_measures));
    fetch(&figures->state.semaphores.items[id], sizeof(semaphore_state));
}

// Among thousands of mutexes each take would wait for memory, so ask early for what comes next.
static void fetch_ahead(const actor_context *self, const simulation *sim, const instruction *lock)
{
    fetch_semaphore(sim, (int32_t)(lock->semaphore - sim->semaphores.items));
    fetch_semaphore(sim, lock->ahead);
    __builtin_prefetch(self->recorded.records.state->held.items);
    fetch((const char *)lock + CUES_AHEAD * sizeof(instruction), 3 * sizeof(instruction));
    __asm__ volatile(""); // or gcc drops the call, as one that does nothing
}

static void note_return(actor_context *self, simulation *sim, const instruction *call, event_op op,
                        kernel_result result)
{
    recorder_return(&sim->recorder, &self->recorded, op, call->semaphore, result);
}

static const instruction *fail_take(actor_context *self, simulation *sim, const instruction *call,
                                    kernel_result result)
{
    note_return(self, sim, call, OP_TAKE, result);
    return call + call->jump;
}

// Returns the cue that follows.
static const instruction *execute_take(actor_context *self, simulation *sim,
                                       const instruction *call, int64_t timeout_ticks, bool is_wait)
{
    self->recorded.is_timed = timeout_ticks != KERNEL_FOREVER;
    kernel_result result =
        semaphore_take(&sim->recorder.machine.kernel, call->semaphore, timeout_ticks);
    if (is_wait)
        jobs_call_returns(&sim->recorder, &self->recorded);
    if (result != RESULT_OK)
        return fail_take(self, sim, call, result);
    note_return(self, sim, call, OP_TAKE, RESULT_OK);
    return call + 1;
}

static void execute_give(actor_context *self, simulation *sim, const instruction *call)
{
    note_return(self, sim, call, OP_GIVE,
                semaphore_give(&sim->recorder.machine.kernel, call->semaphore));
}

static void execute_other(actor_context *self, simulation *sim, const instruction *call)
{
    kernel *k = &sim->recorder.machine.kernel;
    const step *written = &sim->plan->steps.items[call->step];
    if (written->kind == STEP_GIVE) {
        bool ignored = false;
        note_return(self, sim, call, OP_GIVE,
                    semaphore_give_without_yield(k, call->semaphore, &ignored));
    } else if (written->kind == STEP_YIELD) {
        task_yield(k);
    } else if (written->kind == STEP_SET_PRIORITY) {
        task_set_priority(k, &sim->contexts.items[written->target].recorded.on_machine.task,
                          ranks_find(&sim->ranks, (int32_t)call->amount));
    } else if (written->kind == STEP_RESET) {
        semaphore_reset(k, call->semaphore, (uint32_t)call->amount);
        note_return(self, sim, call, OP_RESET, RESULT_OK);
    } else {
        semaphore_delete(k, call->semaphore);
        note_return(self, sim, call, OP_DELETE, RESULT_OK);
    }
}

static const instruction *execute_call(actor_context *self, simulation *sim,
                                       const instruction *call, const loops *within)
{
    step_kind kind = call->step_kind;
    self->recorded.step = call->step;
    if (kind != STEP_GIVE)
        machine_deliver(&sim->recorder.machine);
    if (call->is_last && is_last_round(within))
        jobs_last_call(&sim->recorder, &self->recorded, kind == STEP_TAKE || kind == STEP_SLEEP);
    if (call->is_wait)
        jobs_before_wait(&sim->recorder, &self->recorded);
    if (kind == STEP_TAKE) {
        call = execute_take(self, sim, call, call->amount, call->is_wait);
        self->recorded.completes_on_wake = false;
        return call;
    }
    if (kind == STEP_SLEEP)
        task_sleep(&sim->recorder.machine.kernel, call->amount);
    else if (kind == STEP_GIVE && !self->forgets_yield)
        execute_give(self, sim, call);
    else
        execute_other(self, sim, call);
    return call + 1;
}

static void end_task(kernel *k)
{
    task_exit(k);
}

// Returns when the task's next job begins.
static void end_job(actor_context *self, simulation *sim)
{
    kernel *k = &sim->recorder.machine.kernel;
    self->recorded.step = NONE;
    if (self->recorded.rule == JOBS_BY_PASS)
        jobs_finish(&sim->recorder, &self->recorded, self->job++);
    if (self->period_ticks == 0)
        end_task(k);
    self->release_tick += self->period_ticks;
    if (!task_sleep_until(k, self->release_tick, SLEEP_PERIOD))
        jobs_go_on(&sim->recorder, &self->recorded);
}

static const instruction *take_signal(actor_context *self, simulation *sim, const instruction *call,
                                      bool ends_job)
{
    machine_deliver(&sim->recorder.machine);
    if (ends_job) {
        jobs_before_wait(&sim->recorder, &self->recorded);
    }
    self->recorded.step = call->step;
    return execute_take(self, sim, call, KERNEL_FOREVER, ends_job);
}

static const instruction *take_mutex(actor_context *self, simulation *sim, const instruction *call)
{
    if (call->ahead != NONE)
        fetch_ahead(self, sim, call);
    machine_deliver(&sim->recorder.machine);
    self->recorded.step = call->step;
    return execute_take(self, sim, call, KERNEL_FOREVER, false);
}

static const instruction *end_round(actor_context *self, simulation *sim, const instruction *loop,
                                    loops *within)
{
    count_round(self, sim, loop, &self->round_ns);
    if (--within->rounds_left[within->depth - 1] > 0)
        return loop + loop->jump;
    within->depth--;
    return loop + 1;
}

static const instruction *give(actor_context *self, simulation *sim, const instruction *call)
{
    self->recorded.step = call->step;
    execute_give(self, sim, call);
    return call + 1;
}

// With the kernel's calls inlined, all tasks switch at one depth of calls, and so the CPU predicts
// every return that follows.
void interpreter_run(void *argument)
{
    actor_context *self = argument;
    simulation *sim = self->sim;
    loops within;
    within.depth = 0;
    for (const instruction *next = &sim->code.instructions.items[self->first_instruction];;) {
        switch (next->kind) {
        case DO_WORK:
            machine_work(&sim->recorder.machine, next++->amount);
            break;
        case DO_CALL:
            next = execute_call(self, sim, next, &within);
            break;
        case DO_TAKE:
            next = take_signal(self, sim, next, false);
            break;
        case DO_TAKE_NEXT_JOB:
            next = take_signal(self, sim, next, true);
            break;
        case DO_LOCK:
            next = take_mutex(self, sim, next);
            break;
        case DO_GIVE:
            next = give(self, sim, next);
            break;
        case DO_UNLOCK:
            next = give(self, sim, next);
            break;
        case DO_JUMP:
            next += next->jump;
            break;
        case DO_REPEAT:
            within.rounds_left[within.depth++] = next++->amount;
            break;
        case DO_ROUND:
            next = end_round(self, sim, next, &within);
            break;
        case DO_LAP:
            count_round(self, sim, next, &self->lap_ns);
            next += next->jump;
            break;
        case DO_END:
            if (self->is_handler)
                return;
            end_job(self, sim);
            next += next->jump;
            break;
        default:
            __builtin_unreachable();
        }
    }
}
