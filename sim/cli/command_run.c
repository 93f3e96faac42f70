#include "sim/analysis/describe.h"
#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/running.h"
#include "sim/tools/expect/failure.h"
#include "sim/tools/expect/strict.h"
#include "sim/tools/report/report.h"
#include "sim/trace/writer.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const cli_option option_trace = {
    .name = "trace",
    .value = "OUT",
    .help = "save every event as a trace; - writes it to standard output, in place of the report",
    .kind = CLI_VALUE_PATH,
    .writes = CONTENT_TRACE};
static const cli_option option_events = {.name = "events",
                                         .help = "list every event in words, before the report"};

typedef struct {
    const cli_arguments *arguments;
    source *from;
    const scenario *plan; // NULL if there is nothing to check
    terminal screen;
    bool prints_trace, lists_events, has_failed_write;
    outfile *file;
    trace_writer *writer;
    report *summary;
    checker check;
    event_sink to_checker;
    text words, out;
} session;

static terminal_style style_of(const event *happened)
{
    const uint64_t grave =
        1ULL << EVENT_MISS | 1ULL << EVENT_LOST | 1ULL << EVENT_DEADLOCK | 1ULL << EVENT_FAULT;
    if (grave >> happened->kind & 1 ||
        (happened->kind == EVENT_GIVE && happened->detail != RESULT_OK))
        return STYLE_RED;
    if (happened->kind == EVENT_BLOCK || happened->kind == EVENT_TIMEOUT)
        return STYLE_YELLOW;
    if (happened->kind == EVENT_PRIORITY)
        return STYLE_MAGENTA;
    return happened->kind == EVENT_RETURN || happened->kind == EVENT_CREATE ? STYLE_DIM
                                                                            : STYLE_PLAIN;
}

static void list_event(session *self, const event *happened)
{
    text_clear(&self->words);
    describe_event(&self->words, &source_measures(self->from)->state, happened);
    text_printf(&self->out, "%10s  ", TIME_TEXT(happened->t_ns));
    terminal_add_styled(&self->out, &self->screen, style_of(happened), self->words.chars);
    text_add(&self->out, "\n");
    self->has_failed_write |= !cli_print(&self->out);
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    session *self = context;
    report_add(self->summary, happened);
    if (self->to_checker.receive)
        self->to_checker.receive(self->to_checker.context, decls, happened);
    if (self->writer) {
        trace_writer_add(self->writer, decls, happened);
        self->has_failed_write |= outfile_has_failed(self->file);
    }
    if (self->lists_events)
        list_event(self, happened);
}

static bool options_agree(const session *self)
{
    bool prints_json = cli_has(self->arguments, &option_json);
    const char *mistake = NULL;
    if (self->prints_trace && (prints_json || self->lists_events))
        mistake = "--trace - leaves no room on standard output for --json or --events; write the "
                  "trace to a file";
    else if (prints_json && self->lists_events)
        mistake = "give --json or --events, not both; --trace has the events as JSON";
    if (mistake)
        cli_usage_error(self->arguments, "%s", mistake);
    return !mistake;
}

// NULL after printing an error.
static const measures *run_session(session *self, diagnostics *problems)
{
    const char *trace = cli_value(self->arguments, &option_trace);
    if (trace && !(self->file = outfile_open(trace, problems)))
        return NULL;
    self->writer = trace ? trace_writer_new(self->file) : NULL;
    cli_running how = {.sink = {receive, self},
                       .gives_up = &self->has_failed_write,
                       .is_quiet =
                           (self->prints_trace || self->lists_events) && isatty(STDOUT_FILENO)};
    const measures *figures = cli_run_with(self->from, &how);
    trace_writer_close(self->writer);
    if (!figures)
        outfile_discard(self->file);
    else if (trace && !outfile_commit(self->file, problems))
        return NULL;
    return self->has_failed_write ? NULL : figures;
}

static void print_report(session *self, bool is_checked)
{
    if (cli_has(self->arguments, &option_json)) {
        json_writer json = {.out = &self->out};
        json_begin_object(&json, NULL);
        report_json(source_measures(self->from), source_scenario(self->from), &json);
        if (is_checked)
            failure_json(&self->check, &json, "expect");
        json_end_object(&json);
    } else if (!self->prints_trace) {
        text_add(&self->out, self->lists_events ? "\n" : "");
        report_text(self->summary, &self->screen, &self->out);
        if (is_checked && !self->check.failed)
            text_printf(&self->out, "\n%zu expectation%s.\n", self->check.written,
                        self->check.written == 1 ? " holds" : "s hold");
    }
    cli_print(&self->out);
    cli_flush();
}

static void print_failures(session *self)
{
    scenario_overrides overrides;
    cli_overrides(self->arguments, &overrides);
    text_add(&self->out, self->prints_trace ? "" : "\n");
    failure_report(&self->check, &overrides, &self->out);
    fputs(self->out.chars, stderr);
}

static bool passes_strictly(const session *self, const measures *figures)
{
    const scenario *plan = self->plan;
    text failures = {0};
    strict_report(figures, plan ? plan->expect : NULL, self->arguments->operands.items[0],
                  &failures);
    bool passes = failures.length == 0;
    if (!passes)
        fprintf(stderr, "\nWith --strict, these fail the run:\n%s", failures.chars);
    else if (figures->state.decls->recording.recorder)
        fputs("\n--strict has judged only what the recording shows.\n", stderr);
    text_free(&failures);
    return passes;
}

static cli_status judge(session *self, const measures *figures)
{
    bool is_judged = self->plan && !progress_is_interrupted();
    bool holds = is_judged ? checker_finish(&self->check) : !figures->has_fault;
    print_report(self, is_judged && self->check.written);
    if (is_judged && !holds)
        print_failures(self);
    if (cli_has(self->arguments, &option_strict) && !passes_strictly(self, figures))
        return CLI_FAILED;
    if (source_exit_status(self->from)) {
        cli_error("the program exited with status %d", source_exit_status(self->from));
        return CLI_FAILED;
    }
    return holds ? CLI_DONE : CLI_FAILED;
}

static bool start_checker(session *self, diagnostics *problems)
{
    if (!source_has_checks(self->from))
        return true;
    self->plan =
        source_plan(self->from, &(run_options){.should_stop = progress_should_stop}, problems);
    if (!self->plan)
        return false;
    checker_start(&self->check, self->plan, source_measures(self->from));
    self->to_checker = checker_sink(&self->check);
    return true;
}

static cli_status run(const cli_arguments *arguments)
{
    const char *trace = cli_value(arguments, &option_trace);
    session self = {.arguments = arguments,
                    .screen = terminal_of(STDOUT_FILENO),
                    .prints_trace = trace && outfile_is_standard_output(trace),
                    .lists_events = cli_has(arguments, &option_events)};
    if (!options_agree(&self) || !(self.from = cli_open(arguments, arguments->operands.items[0])))
        return CLI_ERROR;
    self.summary = report_new(source_measures(self.from));
    diagnostics problems = {0};
    const measures *figures =
        start_checker(&self, &problems) ? run_session(&self, &problems) : NULL;
    diagnostics_flush(&problems);
    cli_status status = figures ? judge(&self, figures) : CLI_ERROR;

    checker_free(&self.check);
    report_free(self.summary);
    text_free(&self.words);
    text_free(&self.out);
    source_close(self.from);
    return status;
}

static const cli_example examples[] = {
    {"semsim run example:inversion", "Watch a task wait behind two lower-priority ones."},
    {"semsim run example:inheritance --kernel zephyr --events",
     "Run the cure on Zephyr, and read what happens step by step."},
    {"semsim run example:deadlock --trace deadlock.jsonl --json",
     "Keep the trace, and print the figures for a script."},
    {0},
};

const cli_command command_run = {
    .name = "run",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "simulate a scenario and report what happened",
    .description =
        "Simulates a scenario, or reads a trace, and prints a timeline, the figures of each task "
        "and semaphore, and findings. FILE is a path, - for standard input, or example:NAME.\n"
        "FILE can also be the .c, .cpp or .ino files of a program for an RTOS, which semsim "
        "compiles with $CC: semsim run main.c more.c -- -Iinc -DX. Its code takes time, and it "
        "stops after 10 s unless --duration is given.\n"
        "The exit status is 1 if the scenario's \"expect\" does not hold, or after a fault that it "
        "does not ask for. A deadlock or a missed deadline is only a finding, unless --strict is "
        "given. Ctrl-C ends the run "
        "where it is, and keeps the report and the trace.",
    .options =
        (const cli_option *const[]){&option_kernel, &option_protocol, &option_duration, &option_cpu,
                                    &option_programs, &option_draw_seed, &option_recording,
                                    &option_core, &option_clock, &option_trace, &option_events,
                                    &option_json, &option_strict, NULL},
    .examples = examples,
    .run = run,
};
