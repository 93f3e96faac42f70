// The board's side of each call: its cost, its context, faults, the heap and the console.
#include "sim/source/firmware/runtime.h"
#include "sim/support/encoding.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_CALLS_AT_ONCE = 1000000,
    TICK_LEVEL = 10000, // above all of the program's interrupts
    IDLE_LEVEL = 0,
};

kernel *board_kernel(void)
{
    return &runtime_get()->recorder.machine.kernel;
}

board_context board_where(void)
{
    const runtime *self = runtime_get();
    if (self->phase != PHASE_RUNNING)
        return CONTEXT_MAIN;
    if (self->is_in_idle_hook)
        return CONTEXT_IDLE;
    return self->recorder.machine.depth ? CONTEXT_HANDLER : CONTEXT_TASK;
}

native_task *runtime_caller(runtime *self)
{
    if (board_where() != CONTEXT_TASK)
        return NULL;
    return CONTAINER_OF(self->recorder.machine.current, native_task, recorded.on_machine);
}

static recorded_actor *stand_in(runtime *self, recorded_actor **actor, const char *name, int level)
{
    if (!*actor) {
        *actor = board_keep(sizeof **actor);
        ARRAY_PUSH(self->tasks, NULL);
        recorder_add_actor(
            &self->recorder, *actor,
            &(declared_actor){.name = name, .is_interrupt = true, .priority = level});
    }
    return *actor;
}

void runtime_name_caller(runtime *self)
{
    machine *m = &self->recorder.machine;
    if (self->phase != PHASE_RUNNING || m->depth <= self->handler_depth)
        return;
    const recorded_actor *actor = self->is_in_idle_hook
                                      ? stand_in(self, &self->idle, "idle hook", IDLE_LEVEL)
                                      : stand_in(self, &self->tick, "tick", TICK_LEVEL);
    machine_act_as(m, actor->id);
}

void runtime_note_call(runtime *self, const code_site *site)
{
    recorder *watcher = &self->recorder;
    if (watcher->machine.actor != NONE)
        watcher->actors.items[watcher->machine.actor]->step = sites_step(self, site);
}

// Code moves the clock without a word to the analysis, which must now catch up.
static void follow_code(runtime *self)
{
    naming_finish(self);
    if (self->phase == PHASE_RUNNING)
        machine_on_time(&self->recorder.machine);
}

void runtime_count_call(runtime *self)
{
    int64_t now_ns = self->recorder.machine.now_ns;
    if (self->options.cpu_hz)
        follow_code(self);
    self->has_moved = true;
    self->halt_file = NULL;
    if (self->stop_signal)
        runtime_stop(self, END_INTERRUPTED, 0);
    guard_check_stack(self);
    if (self->instant_ns != now_ns) {
        self->instant_ns = now_ns;
        self->instant_calls = 0;
    }
    if (++self->instant_calls <= MOST_CALLS_AT_ONCE)
        return;
    if (self->phase != PHASE_RUNNING)
        board_fault("zero_time_loop", NULL,
                    "main cannot wait for time to pass, since the clock starts with the scheduler");
    board_fault("zero_time_loop", NULL,
                "a loop must take time, and this one made %d calls in none; %s", MOST_CALLS_AT_ONCE,
                self->options.cpu_hz ? "the idle hook takes no time, so it must return"
                                     : "with \"semsim run FILE.c\" code takes time, and "
                                       "SEMSIM_CALL_COST=1us gives some to each kernel call");
}

static void work(runtime *self, int64_t work_ns)
{
    runtime_name_caller(self);
    machine_work(&self->recorder.machine, work_ns);
}

kernel *board_enter(board_call call)
{
    runtime *self = runtime_get();
    machine *m = &self->recorder.machine;
    runtime_count_call(self);
    if (self->phase != PHASE_RUNNING)
        return &m->kernel;
    if (call != CALL_PLAIN)
        marks_end_line(self);
    if (self->options.call_cost_ns && !(self->options.cpu_hz && self->is_in_idle_hook))
        work(self, self->options.call_cost_ns);
    if (self->code.asked.watches_points)
        timing_pass_point(self, sites_of_caller(self));
    if (call == CALL_GIVE || call == CALL_STEP)
        runtime_name_caller(self);
    if (self->options.cpu_hz)
        runtime_note_call(self, sites_of_caller(self));
    if (call == CALL_TIMED || call == CALL_STEP)
        machine_deliver(m);
    return &m->kernel;
}

void board_work_ns(int64_t work_ns)
{
    runtime *self = runtime_get();
    runtime_count_call(self);
    if (self->phase == PHASE_RUNNING)
        work(self, work_ns);
}

void board_spin_ns(int64_t spin_ns)
{
    runtime *self = runtime_get();
    int64_t until_ns = board_now_ns() + spin_ns;
    runtime_count_call(self);
    if (self->phase != PHASE_RUNNING)
        return;
    runtime_name_caller(self);
    machine_spin_until(&self->recorder.machine, until_ns);
}

int64_t board_now_ns(void)
{
    return runtime_get()->recorder.machine.now_ns;
}

void board_fault(const char *rule, const api_semaphore *about, const char *format, ...)
{
    // Not on the heap, which a crash may have left in pieces.
    static char message[512];
    runtime *self = runtime_get();
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    message[encoding_valid_length(message)] = '\0';
    runtime_name_caller(self);
    recorder_fault(&self->recorder, rule, message, about ? about->semaphore.id : NONE);
}

void board_warn(const char *format, ...)
{
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    diagnostics problems = {0};
    diagnostics_warning(&problems, NULL, (place){0}, "%s", message);
    diagnostics_flush(&problems);
    diagnostics_free(&problems);
}

void board_may_halt(const char *file, int line)
{
    runtime *self = runtime_get();
    self->halt_line = line;
    self->halt_file = file;
}

void board_skips_sleep(api_task *task)
{
    analysis *run = &runtime_get()->recorder.analysis;
    jobs_wait_begins(run, task->task->id);
    jobs_wait_ends(run, task->task->id);
}

void board_returns(api_semaphore *semaphore, board_operation operation, kernel_result result)
{
    static const event_op ops[] = {[BOARD_TAKE] = OP_TAKE,
                                   [BOARD_GIVE] = OP_GIVE,
                                   [BOARD_RESET] = OP_RESET,
                                   [BOARD_DELETE] = OP_DELETE};
    recorder *watcher = &runtime_get()->recorder;
    recorded_actor *caller = watcher->actors.items[watcher->machine.actor];
    recorder_return(watcher, caller, ops[operation], &semaphore->semaphore, result);
}

void board_owes_yield(bool owes)
{
    runtime *self = runtime_get();
    if (self->recorder.machine.depth == self->handler_depth)
        self->owes_yield = owes;
}

void *board_allocate(size_t bytes)
{
    return malloc(bytes);
}

void *board_reallocate(void *memory, size_t bytes)
{
    return realloc(memory, bytes);
}

void board_free(void *memory)
{
    free(memory);
}

void *board_keep(size_t bytes)
{
    runtime *self = runtime_get();
    void *memory = memory_zeroed(1, bytes);
    ARRAY_PUSH(self->kept, memory);
    return memory;
}

int board_print(const char *format, va_list arguments)
{
    return vprintf(format, arguments);
}

int board_format(char *out, size_t size, const char *format, va_list arguments)
{
    return vsnprintf(out, size, format, arguments);
}
