#include "sim/run/steps.h"

#include "sim/run/jobs.h"

enum {
    MOST_LAPS = 10000,     // of "forever" loops at one instant, with nothing to use up
    MOST_ROUNDS = 10000000 // of any loops at one instant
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

static APART void count_timeless_round(performer *self, const cue *loop)
{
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

static void count_round(performer *self, const cue *loop, int64_t *last_ns)
{
    int64_t now_ns = self->on->recorder.machine.now_ns;
    if (RARELY(*last_ns == now_ns))
        count_timeless_round(self, loop);
    *last_ns = now_ns;
}

static void mark_if_last(performer *self, const cue *next, const loops *within, job_finish finish)
{
    if (!next->is_last || self->is_handler || self->recorded.rule != JOBS_BY_PASS)
        return;
    for (int depth = 0; depth < within->depth; depth++)
        if (within->rounds_left[depth] > 1)
            return;
    self->recorded.finish = finish;
}

// Unless it is inlined first, gcc takes a function that only prefetches for one that does nothing.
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

static bool take(performer *self, stage *on, const cue *next)
{
    if (RARELY(next->ahead != NONE))
        fetch_semaphore(on, next->ahead);
    if (next->is_wait)
        jobs_before_wait(&on->recorder, &self->recorded);
    self->recorded.is_timed = next->amount != KERNEL_FOREVER;
    kernel_semaphore *semaphore = &on->semaphores.items[next->target];
    kernel_result result = semaphore_take(&on->recorder.machine.kernel, semaphore, next->amount);
    self->recorded.finish = FINISH_ON_RETURN;
    recorder_return(&on->recorder, &self->recorded, OP_TAKE, next->target, semaphore, result);
    return result == RESULT_OK;
}

static APART kernel_result give_without_yield(kernel *k, kernel_semaphore *semaphore)
{
    bool ignored = false;
    return semaphore_give_without_yield(k, semaphore, &ignored);
}

static void give(performer *self, stage *on, const cue *next)
{
    kernel *k = &on->recorder.machine.kernel;
    kernel_semaphore *semaphore = &on->semaphores.items[next->target];
    kernel_result result = RARELY(self->forgets_yield) ? give_without_yield(k, semaphore)
                                                       : semaphore_give(k, semaphore);
    recorder_return(&on->recorder, &self->recorded, OP_GIVE, next->target, semaphore, result);
}

static APART void call(performer *self, stage *on, const cue *next)
{
    kernel *k = &on->recorder.machine.kernel;
    step_kind kind = on->plan->steps.items[next->step].kind;
    if (kind == STEP_SLEEP) {
        jobs_before_wait(&on->recorder, &self->recorded);
        task_sleep(k, next->amount);
    } else if (kind == STEP_YIELD) {
        task_yield(k);
    } else if (kind == STEP_SET_PRIORITY) {
        task_set_priority(k, &on->tasks.items[next->target].task,
                          ranks_find(&on->ranks, (int32_t)next->amount));
    } else {
        kernel_semaphore *semaphore = &on->semaphores.items[next->target];
        if (kind == STEP_RESET)
            semaphore_reset(k, semaphore, (uint32_t)next->amount);
        else
            semaphore_delete(k, semaphore);
        recorder_return(&on->recorder, &self->recorded, kind == STEP_RESET ? OP_RESET : OP_DELETE,
                        next->target, semaphore, RESULT_OK);
    }
}

static APART void end_task(kernel *k)
{
    task_exit(k);
}

// Returns when the task's next job begins.
static void end_job(performer *self, stage *on)
{
    kernel *k = &on->recorder.machine.kernel;
    if (self->recorded.rule == JOBS_BY_PASS)
        jobs_finish(&on->recorder, &self->recorded, self->job++);
    if (self->period_ticks == 0)
        end_task(k);
    self->release_tick += self->period_ticks;
    if (!task_sleep_until(k, self->release_tick, SLEEP_PERIOD))
        jobs_go_on(&on->recorder, &self->recorded);
}

// Returns the cue that follows, or NULL when a handler is done.
static const cue *perform(performer *self, stage *on, const cue *next, loops *within)
{
    machine *m = &on->recorder.machine;
    self->recorded.step = next->step;
    switch (next->kind) {
    case CUE_WORK:
        machine_work(m, next->amount);
        break;
    case CUE_TAKE:
        machine_deliver(m);
        mark_if_last(self, next, within, FINISH_ON_WAKE);
        return take(self, on, next) ? next + 1 : next + next->jump;
    case CUE_GIVE:
        mark_if_last(self, next, within, FINISH_ON_SWITCH);
        give(self, on, next);
        break;
    case CUE_OTHER_CALL:
        machine_deliver(m);
        mark_if_last(self, next, within, next->is_wait ? FINISH_ON_WAKE : FINISH_ON_SWITCH);
        call(self, on, next);
        break;
    case CUE_JUMP:
        return next + next->jump;
    case CUE_REPEAT:
        within->rounds_left[within->depth++] = next->amount;
        break;
    case CUE_ROUND:
        count_round(self, next, &self->round_ns);
        if (--within->rounds_left[within->depth - 1] > 0)
            return next + next->jump;
        within->depth--;
        break;
    case CUE_LAP:
        count_round(self, next, &self->lap_ns);
        return next + next->jump;
    case CUE_END:
        if (self->is_handler)
            return NULL;
        end_job(self, on);
        return &on->cues.items[self->first_cue];
    default:
        __builtin_unreachable();
    }
    return next + 1;
}

// With the kernel's calls inlined, all tasks switch at one depth of calls, and so the CPU predicts
// every return that follows.
HOT void steps_perform(void *argument)
{
    performer *self = argument;
    stage *on = self->on;
    loops within = {0};
    for (const cue *next = &on->cues.items[self->first_cue]; next;)
        next = perform(self, on, next, &within);
}
