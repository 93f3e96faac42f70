#include "sim/run/steps.h"

#include "sim/run/jobs.h"

enum {
    MOST_LAPS = 10000,     // of "forever" loops at one instant, with nothing to use up
    MOST_ROUNDS = 10000000 // of any loops at one instant
};

static void perform_list(performer *self, step_list steps, bool ends_job);

static bool is_wait(const scenario *plan, const step *next)
{
    return next->kind == STEP_SLEEP || (next->kind == STEP_TAKE && next->amount != 0 &&
                                        !plan->semaphores.items[next->target].declared.is_lock);
}

bool steps_begin_with_wait(const scenario *plan, step_list steps)
{
    if (steps.count == 0)
        return false;
    const step *first = &plan->steps.items[steps.first];
    if (first->kind == STEP_REPEAT)
        return first->amount != 0 && steps_begin_with_wait(plan, first->body);
    return is_wait(plan, first);
}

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

static void count_round(performer *self, const step *loop)
{
    stage *on = self->on;
    int64_t now_ns = on->recorder.machine.now_ns;
    recorder_poll(&on->recorder);
    if (on->instant_ns != now_ns) {
        on->instant_ns = now_ns;
        on->rounds = on->laps = on->spare_laps = 0;
    }
    bool is_endless = loop->amount == STEP_FOREVER;
    if (is_endless)
        self->lapped_ns = now_ns;
    else if (self->lapped_ns != now_ns)
        on->laps = 0; // a loop that will end is driving the others
    if (++on->rounds > MOST_ROUNDS || (is_endless && has_lapped_too_often(on))) {
        self->recorded.step = (int32_t)(loop - on->plan->steps.items);
        recorder_fault(&on->recorder, "zero_time_loop",
                       "a loop must take time, by work, a sleep or a wait", NONE);
    }
}

static void repeat(performer *self, const step *loop, bool ends_job)
{
    for (int64_t round = 1; loop->amount == STEP_FOREVER || round <= loop->amount; round++) {
        perform_list(self, loop->body, ends_job && round == loop->amount);
        count_round(self, loop);
    }
}

static void report(performer *self, const step *done, event_op op, kernel_result result)
{
    recorder_return(&self->on->recorder, &self->recorded, op, done->target,
                    &self->on->semaphores.items[done->target], result);
}

static void take(performer *self, const step *next, bool ends_job)
{
    stage *on = self->on;
    if (is_wait(on->plan, next))
        jobs_before_wait(&on->recorder, &self->recorded);
    if (ends_job && next->body.count == 0)
        self->recorded.finish = FINISH_ON_WAKE;
    self->recorded.is_timed = next->amount != STEP_FOREVER;
    kernel_result result =
        semaphore_take(&on->recorder.machine.kernel, &on->semaphores.items[next->target],
                       next->amount == STEP_FOREVER ? KERNEL_FOREVER : next->amount);
    self->recorded.finish = FINISH_ON_RETURN;
    report(self, next, OP_TAKE, result);
    step_list branch = result == RESULT_OK ? next->body : next->otherwise;
    if (branch.count)
        perform_list(self, branch, ends_job);
}

static void give(performer *self, const step *next)
{
    kernel *k = &self->on->recorder.machine.kernel;
    kernel_semaphore *semaphore = &self->on->semaphores.items[next->target];
    bool ignored = false;
    report(self, next, OP_GIVE,
           self->forgets_yield ? semaphore_give_without_yield(k, semaphore, &ignored)
                               : semaphore_give(k, semaphore));
}

// These have their effect at once, even if another task then runs before they return.
static void call(performer *self, const step *next)
{
    stage *on = self->on;
    kernel *k = &on->recorder.machine.kernel;
    if (next->kind == STEP_GIVE) {
        give(self, next);
    } else if (next->kind == STEP_RESET) {
        semaphore_reset(k, &on->semaphores.items[next->target], (uint32_t)next->amount);
        report(self, next, OP_RESET, RESULT_OK);
    } else if (next->kind == STEP_DELETE) {
        semaphore_delete(k, &on->semaphores.items[next->target]);
        report(self, next, OP_DELETE, RESULT_OK);
    } else if (next->kind == STEP_SET_PRIORITY) {
        task_set_priority(k, &on->tasks.items[next->target].task,
                          ranks_find(&on->ranks, (int32_t)next->amount));
    } else {
        task_yield(k);
    }
}

static void perform(performer *self, const step *next, bool ends_job)
{
    recorder *watcher = &self->on->recorder;
    if (next->kind != STEP_GIVE && next->kind != STEP_REPEAT)
        machine_deliver(&watcher->machine);
    switch (next->kind) {
    case STEP_WORK:
        machine_work(&watcher->machine, next->amount);
        break;
    case STEP_REPEAT:
        repeat(self, next, ends_job);
        break;
    case STEP_TAKE:
        take(self, next, ends_job);
        break;
    case STEP_SLEEP:
        jobs_before_wait(watcher, &self->recorded);
        self->recorded.finish = ends_job ? FINISH_ON_WAKE : FINISH_ON_RETURN;
        task_sleep(&watcher->machine.kernel, next->amount);
        break;
    default:
        self->recorded.finish = ends_job ? FINISH_ON_SWITCH : FINISH_ON_RETURN;
        call(self, next);
    }
}

static void perform_list(performer *self, step_list steps, bool ends_job)
{
    const step *all = self->on->plan->steps.items;
    for (int32_t index = steps.first, end = steps.first + steps.count; index < end; index++) {
        self->recorded.step = index;
        perform(self, &all[index], ends_job && index == end - 1);
    }
}

void steps_run_task(void *argument)
{
    performer *self = argument;
    recorder *watcher = &self->on->recorder;
    const scenario_task *task = &self->on->plan->tasks.items[self->recorded.id];
    bool is_by_pass = self->recorded.rule == JOBS_BY_PASS;
    int64_t period_ticks = task->declared.period_ns / watcher->who.tick_ns;
    int64_t release_tick = task->start_ns / watcher->who.tick_ns;
    for (int64_t job = 0;; job++) {
        perform_list(self, self->steps, is_by_pass);
        self->recorded.step = NONE;
        if (is_by_pass)
            jobs_finish(watcher, &self->recorded, job);
        if (period_ticks == 0)
            break;
        release_tick += period_ticks;
        if (!task_sleep_until(&watcher->machine.kernel, release_tick, SLEEP_PERIOD))
            jobs_go_on(watcher, &self->recorded);
    }
    task_exit(&watcher->machine.kernel);
}

void steps_run_handler(void *argument)
{
    performer *self = argument;
    perform_list(self, self->steps, false);
}
