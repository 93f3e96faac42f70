// The life of a C program's run. This stands in for main, so it is also where the process exits.
#include "sim/source/firmware/runtime.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LONG_RUN_NS INT64_C(3600000000000)

enum {
    STATUS_FAULT = 1,
    STATUS_ERROR = 2,
    STATUS_SIGNAL = 128,
};

// The APIs' calls have no argument that could lead here.
static runtime *current;

static void complain(const char *message, const char *detail)
{
    diagnostics problems = {0};
    diagnostics_error(&problems, NULL, (place){0}, "%s%s", message, detail);
    diagnostics_flush(&problems);
    diagnostics_free(&problems);
}

// After EVENT_END. Returns false if something could not be written.
static bool finish(runtime *self)
{
    self->phase = PHASE_ENDED;
    self->recorder.machine.masked = true; // main may still make calls, and none must switch
    self->recorder.machine.kernel.running = NULL;
    guard_stop();
    bool has_printed = fflush(stdout) == 0 && !ferror(stdout);
    bool has_traced = journal_close(&self->journal);
    timing_finish(self);
    guard_release();
    if (!has_printed)
        complain("the program's standard output could not be written", "");
    return has_printed && has_traced;
}

// After `finish`. The gravest finding comes first.
static bool fails_strictly(const runtime *self)
{
    const finding_list *findings = self->journal.analysis.findings;
    bool fails = self->options.is_strict && findings_count(findings) > 0 &&
                 findings_at(findings, 0)->severity != SEVERITY_NOTE;
    if (fails)
        complain("with SEMSIM_STRICT=1, an error or a warning fails the run", "");
    return fails;
}

static int finish_with_status(runtime *self)
{
    end_reason reason = self->recorder.analysis.figures.end;
    if (!finish(self))
        return STATUS_ERROR;
    if (reason == END_INTERRUPTED)
        return STATUS_SIGNAL + self->stop_signal;
    return reason == END_FAULT || (self->status == 0 && fails_strictly(self)) ? STATUS_FAULT
                                                                              : self->status;
}

// For an end that does not come from the machine.
static void record_end(runtime *self, end_reason reason)
{
    event happened = recorder_event(&self->recorder, EVENT_END, NONE, NONE);
    happened.detail = (uint8_t)reason;
    recorder_emit(&self->recorder, &happened);
}

void runtime_stop(runtime *self, end_reason reason, int status)
{
    self->status = status;
    if (self->phase == PHASE_RUNNING)
        recorder_stop(&self->recorder, reason);
    if (self->phase == PHASE_ENDED)
        exit(status);
    record_end(self, reason);
    exit(finish_with_status(self));
}

// The program has called exit, or its main has returned.
static void finish_at_exit(void)
{
    if (current->phase == PHASE_ENDED)
        return;
    record_end(current, END_STOPPED);
    if (!finish(current))
        _exit(STATUS_ERROR);
    if (fails_strictly(current))
        _exit(STATUS_FAULT);
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    runtime *self = context;
    self->has_moved = true;
    if (self->phase != PHASE_ENDED) {
        if (happened->kind == EVENT_END)
            marks_stop(self);
        journal_add(&self->journal, happened);
        objects_follow(self, happened);
    }
    // The machine can halt only while it runs.
    if (happened->kind != EVENT_FAULT || self->phase == PHASE_RUNNING)
        return;
    if (self->phase == PHASE_ENDED)
        complain("after the end of the run: ", decls->fault_message);
    runtime_stop(self, END_FAULT, STATUS_FAULT);
}

static bool should_stop(void *context, int64_t now_ns)
{
    runtime *self = context;
    if (now_ns > LONG_RUN_NS && self->options.duration_ns == TIME_NEVER &&
        !self->has_warned_of_length && isatty(STDERR_FILENO)) {
        self->has_warned_of_length = true;
        complain("still running after a simulated hour. ",
                 "Ctrl-C ends the run, and SEMSIM_DURATION=10s would set its length");
    }
    return self->stop_signal || (self->options.trace && outfile_has_failed(self->options.trace));
}

static void idle(machine *m)
{
    (void)m;
    runtime *self = current;
    self->has_moved = true;
    recorder_poll(&self->recorder);
    self->is_in_idle_hook = true;
    if (self->idle_hook)
        self->idle_hook();
    self->is_in_idle_hook = false;
}

void board_set_idle_hook(void (*hook)(void))
{
    runtime *self = runtime_get();
    self->idle_hook = hook;
    self->recorder.machine.config.every_tick = hook != NULL; // each tick wakes a real CPU
}

static void build_machine(runtime *self, const api_settings *settings)
{
    size_t count = (size_t)settings->level_count;
    int32_t *shown = board_keep(count * sizeof *shown);
    for (int32_t level = 0; level < settings->level_count; level++)
        shown[level] =
            settings->lowest_priority + (settings->traits->smallest_is_urgent ? -level : level);
    kernel_config for_kernel = {.traits = settings->traits,
                                .levels = board_keep(count * sizeof(kernel_level)),
                                .level_words =
                                    board_keep(KERNEL_LEVEL_WORDS(count) * sizeof(uint32_t)),
                                .level_count = settings->level_count,
                                .cooperative_count = settings->cooperative_count,
                                .protocol = PROTOCOL_INHERIT,
                                .slice_ticks = settings->slice_ticks,
                                .unsliced_count = settings->unsliced_count,
                                .tick_hook = settings->tick_hook};
    machine_config for_machine = {.tick_ns = self->options.tick_ns,
                                  .end_ns = self->options.duration_ns,
                                  .stack_bytes = RUNTIME_STACK_BYTES,
                                  .idle_hook = idle};
    run_options options = {
        .sink = {receive, self}, .should_stop = should_stop, .stop_context = self};
    recorder_reset(&self->recorder, for_machine, for_kernel, shown, &options);
    self->recorder.analysis.skips_findings = true; // the journal's analysis has them
    self->recorder.machine.masked = true;          // until the scheduler starts
}

static void start_timed_code(runtime *self)
{
    const int64_t second_ps = INT64_C(1000000000000);
    int64_t cpu_hz = self->options.cpu_hz;
    self->code.main_stack_end = (uintptr_t)program_invocation_name;
    self->code.cycle_ps = (second_ps + cpu_hz / 2) / cpu_hz;
    self->options.call_cost_ns = CODE_CALL_CYCLES * self->code.cycle_ps / 1000;
    self->recorder.decls.cpu_hz = cpu_hz;
    marks_start(self);
    timing_start(self);
}

static runtime *runtime_new(void)
{
    runtime *self = memory_zeroed(1, sizeof *self);
    current = self;
    api_settings settings;
    api_linked.configure(&settings);
    if (!environment_read(&self->options, &settings))
        exit(STATUS_ERROR);
    if (self->options.map_path &&
        !(sites_load(&self->code, self->options.map_path) && server_await_run(self)))
        board_refuse("the map of the program's code is damaged; remove ~/.cache/semsim");
    build_machine(self, &settings);
    board_set_idle_hook(settings.idle_hook);
    declarations *decls = &self->recorder.decls;
    journal_open(&self->journal, decls, self->options.trace, !self->options.cpu_hz);
    decls->name = journal_keep_name(&self->journal, program_invocation_short_name, "program");
    decls->smallest_is_urgent = settings.traits->smallest_is_urgent;
    if (self->options.cpu_hz)
        start_timed_code(self);
    atexit(finish_at_exit);
    guard_start();
    return self;
}

runtime *runtime_get(void)
{
    return current ? current : runtime_new();
}

// A main that goes wrong before its first call is watched too, and so is a constructor.
__attribute__((constructor(101))) static void set_up_early(void)
{
    runtime_get();
}

void board_refuse(const char *message)
{
    runtime *self = runtime_get();
    self->phase = PHASE_ENDED;
    outfile_discard(self->options.trace);
    complain(message, "");
    exit(STATUS_ERROR);
}

void board_run(void)
{
    runtime *self = runtime_get();
    if (self->phase != PHASE_SETUP)
        board_fault("bad_argument", NULL, "the scheduler can be started only once");
    for (size_t index = 0; index < self->semaphores.count; index++)
        if (self->semaphores.items[index]->api.early_depth)
            board_fault("no_task", &self->semaphores.items[index]->api,
                        "main cannot hold a mutex when the scheduler starts");
    naming_finish(self);
    timing_attach_handlers(self);
    marks_end_line(self);
    self->phase = PHASE_RUNNING;
    self->recorder.machine.masked = false;
    recorder_run(&self->recorder);
    int status = finish_with_status(self);
    // A board would still be running, so a test or a search need not wait for exit handlers.
    if (self->options.reply_descriptor && self->recorder.analysis.figures.end != END_STOPPED)
        _exit(status);
    if (status != 0 || !self->returns_to_main)
        exit(status);
}

void board_end(void)
{
    runtime *self = runtime_get();
    self->returns_to_main = true;
    runtime_stop(self, END_STOPPED, 0);
}
