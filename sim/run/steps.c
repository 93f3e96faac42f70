#include "sim/run/steps.h"

#include "sim/run/jobs.h"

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
static bool has_lapped_too_often(stage *on)
{
    if (++on->laps <= MOST_LAPS + on->spare_laps)
        return false;
    if (on->spare_laps)
        return true;
    on->spare_laps = (int64_t)on->plan->tasks.count;
    for (size_t index = 0; index < on->semaphores.count; index++)
        on->spare_laps += semaphore_count(&on->semaphores.items[index]);
    return false;
}

static COLD void count_timeless_round(performer *self, const cue *loop)
{
    self->recorded.step = loop->step;
    stage *on = self->on;
    int64_t now_ns = on->recorder.machine.now_ns;
    recorder_poll(&on->recorder);
    if (on->instant_ns != now_ns) {
        on->instant_ns = now_ns;
        on->rounds = on->laps = on->spare_laps = 0;
    }
    if (self->lap_ns != now_ns)
        on->laps = 0; // a loop that will end is driving the others
    if (++on->rounds > MOST_ROUNDS || (loop->kind == CUE_LAP && has_lapped_too_often(on)))
        recorder_fault(&on->recorder, "zero_time_loop",
                       "a loop must take time, by work, a sleep or a wait", NONE);
}

static void count_round(performer *self, const stage *on, const cue *loop, int64_t *last_ns)
{
    int64_t now_ns = on->recorder.machine.now_ns;
    if (RARELY(*last_ns == now_ns))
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

static INLINED void fetch(const void *start, size_t size)
{
    __builtin_prefetch(start);
    __builtin_prefetch((const char *)start + size - 1);
}

static INLINED void fetch_semaphore(const stage *on, int32_t id)
{
    const measures *figures = &on->recorder.figures;
    fetch(&on->semaphores.items[id], sizeof(kernel_semaphore));
    fetch(&figures->semaphores.items[id], sizeof(semaphore_measures));
    fetch(&figures->state.semaphores.items[id], sizeof(semaphore_state));
}

// Among thousands of mutexes each take would wait for memory, so ask early for what comes next.
static APART void fetch_ahead(const performer *self, const stage *on, const cue *lock)
{
    fetch_semaphore(on, (int32_t)(lock->semaphore - on->semaphores.items));
    fetch_semaphore(on, lock->ahead);
    __builtin_prefetch(self->recorded.records.state->held.items);
    fetch((const char *)lock + CUES_AHEAD * sizeof(cue), 3 * sizeof(cue));
    __asm__ volatile(""); // or gcc drops the call, as one that does nothing
}

static void note_return(performer *self, stage *on, const cue *call, event_op op,
                        kernel_result result)
{
    recorder_return(&on->recorder, &self->recorded, op, call->semaphore, result);
}

static HOT APART const cue *fail_take(performer *self, stage *on, const cue *call,
                                      kernel_result result)
{
    note_return(self, on, call, OP_TAKE, result);
    return call + call->jump;
}

// Returns the cue that follows.
static const cue *perform_take(performer *self, stage *on, const cue *call, int64_t timeout_ticks,
                               bool is_wait)
{
    if (recorder_is_heard(&on->recorder))
        self->recorded.is_timed = timeout_ticks != KERNEL_FOREVER;
    kernel_result result =
        semaphore_take(&on->recorder.machine.kernel, call->semaphore, timeout_ticks);
    if (is_wait)
        jobs_call_returns(&on->recorder, &self->recorded);
    if (RARELY(result != RESULT_OK))
        return fail_take(self, on, call, result);
    note_return(self, on, call, OP_TAKE, RESULT_OK);
    return call + 1;
}

static void perform_give(performer *self, stage *on, const cue *call)
{
    note_return(self, on, call, OP_GIVE,
                semaphore_give(&on->recorder.machine.kernel, call->semaphore));
}

static APART void perform_other(performer *self, stage *on, const cue *call)
{
    kernel *k = &on->recorder.machine.kernel;
    const step *written = &on->plan->steps.items[call->step];
    if (written->kind == STEP_GIVE) {
        bool ignored = false;
        note_return(self, on, call, OP_GIVE,
                    semaphore_give_without_yield(k, call->semaphore, &ignored));
    } else if (written->kind == STEP_YIELD) {
        task_yield(k);
    } else if (written->kind == STEP_SET_PRIORITY) {
        task_set_priority(k, &on->performers.items[written->target].recorded.on_machine.task,
                          ranks_find(&on->ranks, (int32_t)call->amount));
    } else if (written->kind == STEP_RESET) {
        semaphore_reset(k, call->semaphore, (uint32_t)call->amount);
        note_return(self, on, call, OP_RESET, RESULT_OK);
    } else {
        semaphore_delete(k, call->semaphore);
        note_return(self, on, call, OP_DELETE, RESULT_OK);
    }
}

static HOT APART const cue *perform_call(performer *self, stage *on, const cue *call,
                                         const loops *within)
{
    step_kind kind = call->step_kind;
    self->recorded.step = call->step;
    if (kind != STEP_GIVE)
        machine_deliver(&on->recorder.machine);
    if (call->is_last && is_last_round(within))
        jobs_last_call(&on->recorder, &self->recorded, kind == STEP_TAKE || kind == STEP_SLEEP);
    if (call->is_wait)
        jobs_before_wait(&on->recorder, &self->recorded);
    if (kind == STEP_TAKE) {
        call = perform_take(self, on, call, call->amount, call->is_wait);
        self->recorded.completes_on_wake = false;
        return call;
    }
    if (kind == STEP_SLEEP)
        task_sleep(&on->recorder.machine.kernel, call->amount);
    else if (kind == STEP_GIVE && !self->forgets_yield)
        perform_give(self, on, call);
    else
        perform_other(self, on, call);
    return call + 1;
}

static void begin_common_call(performer *self, stage *on, const cue *call, bool is_mutex)
{
    // Besides a sink, only a fault wants the step, and these calls on a signal have none.
    if (is_mutex || recorder_is_heard(&on->recorder))
        self->recorded.step = call->step;
    KNOWN(!call->semaphore->is_deleted);
    machine_in_task(&on->recorder.machine, &self->recorded.on_machine);
    KNOWN(semaphore_kind_is_mutex(call->semaphore->kind) == is_mutex);
    const semaphore_state *seen = &on->recorder.figures.state.semaphores.items[call->semaphore->id];
    KNOWN(seen->is_mutex == is_mutex);
    KNOWN(seen->is_lock == is_mutex);
    KNOWN(is_mutex || seen->holds.count == 0);
}

static APART void end_task(kernel *k)
{
    task_exit(k);
}

// Returns when the task's next job begins.
static void end_job(performer *self, stage *on)
{
    kernel *k = &on->recorder.machine.kernel;
    self->recorded.step = NONE;
    machine_in_task(&on->recorder.machine, &self->recorded.on_machine);
    if (self->recorded.rule == JOBS_BY_PASS)
        jobs_finish(&on->recorder, &self->recorded, self->job++);
    if (self->period_ticks == 0)
        end_task(k);
    self->release_tick += self->period_ticks;
    if (!task_sleep_until(k, self->release_tick, SLEEP_PERIOD))
        jobs_go_on(&on->recorder, &self->recorded);
}

static const cue *take_signal(performer *self, stage *on, const cue *call, bool ends_job)
{
    machine_deliver(&on->recorder.machine);
    if (ends_job) {
        KNOWN(self->recorded.rule == JOBS_BY_WAIT);
        KNOWN(!self->recorded.may_be_no_job);
        jobs_before_wait(&on->recorder, &self->recorded);
    }
    begin_common_call(self, on, call, false);
    return perform_take(self, on, call, KERNEL_FOREVER, ends_job);
}

static const cue *take_mutex(performer *self, stage *on, const cue *call)
{
    if (RARELY(call->ahead != NONE))
        fetch_ahead(self, on, call);
    machine_deliver(&on->recorder.machine);
    begin_common_call(self, on, call, true);
    return perform_take(self, on, call, KERNEL_FOREVER, false);
}

static const cue *end_round(performer *self, stage *on, const cue *loop, loops *within)
{
    count_round(self, on, loop, &self->round_ns);
    KNOWN(within->depth > 0);
    if (--within->rounds_left[within->depth - 1] > 0)
        return loop + loop->jump;
    within->depth--;
    return loop + 1;
}

static const cue *give(performer *self, stage *on, const cue *call, bool is_mutex)
{
    begin_common_call(self, on, call, is_mutex);
    perform_give(self, on, call);
    return call + 1;
}

// With the kernel's calls inlined, all tasks switch at one depth of calls, and so the CPU predicts
// every return that follows.
HOT void steps_perform(void *argument)
{
    performer *self = argument;
    stage *on = self->on;
    loops within;
    within.depth = 0;
    for (const cue *next = &on->script.cues.items[self->first_cue];;) {
        switch (next->kind) {
        case CUE_WORK:
            machine_work(&on->recorder.machine, next++->amount);
            break;
        case CUE_CALL:
            next = perform_call(self, on, next, &within);
            break;
        case CUE_TAKE:
            next = take_signal(self, on, next, false);
            break;
        case CUE_TAKE_NEXT_JOB:
            next = take_signal(self, on, next, true);
            break;
        case CUE_LOCK:
            next = take_mutex(self, on, next);
            break;
        case CUE_GIVE:
            next = give(self, on, next, false);
            break;
        case CUE_UNLOCK:
            next = give(self, on, next, true);
            break;
        case CUE_JUMP:
            next += next->jump;
            break;
        case CUE_REPEAT:
            within.rounds_left[within.depth++] = next++->amount;
            break;
        case CUE_ROUND:
            next = end_round(self, on, next, &within);
            break;
        case CUE_LAP:
            count_round(self, on, next, &self->lap_ns);
            next += next->jump;
            break;
        case CUE_END:
            if (self->is_handler)
                return;
            end_job(self, on);
            next += next->jump;
            break;
        default:
            __builtin_unreachable();
        }
    }
}
