#include "sim/cli/files.h"
#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/spread.h"
#include "sim/support/outfile.h"
#include "sim/tools/test/discover.h"
#include "sim/tools/test/results.h"

#include <fnmatch.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const cli_option option_filter = {
    .name = "filter",
    .value = "TEXT",
    .help = "run only the tests that have TEXT in their path or kernel; * and ? are wildcards, and "
            "a test need match only one --filter",
    .repeats = true};
static const cli_option option_update = {
    .name = "update", .help = "write a golden trace beside each scenario, in place of comparing"};
static const cli_option option_junit = {.name = "junit",
                                        .value = "OUT",
                                        .help = "also write the results as JUnit XML",
                                        .kind = CLI_VALUE_PATH};
static const cli_option option_tap = {.name = "tap", .help = "print the results as TAP"};

typedef struct {
    const cli_arguments *arguments;
    size_t threads;
    shard part;
    ARRAY(test_case) cases;
    size_t matching; // in all shards
    case_options options;
    program_options programs; // borrowed from the arguments
    runner **machines;        // one for each thread
    bool is_tap, is_silent;
    terminal screen;

    pthread_mutex_t printing; // guards the rest
    bool *is_done;
    size_t printed;
} session;

static bool matches(const char *filter, const char *label)
{
    text pattern = {0};
    text_printf(&pattern, "*%s*", filter);
    bool is_match =
        strstr(label, filter) || (strpbrk(filter, "*?") && fnmatch(pattern.chars, label, 0) == 0);
    text_free(&pattern);
    return is_match;
}

static bool is_selected(const cli_arguments *arguments, const char *label)
{
    for (size_t i = 0; i < arguments->given.count; i++)
        if (arguments->given.items[i].option == &option_filter &&
            matches(arguments->given.items[i].value, label))
            return true;
    return !cli_has(arguments, &option_filter);
}

static void add_case(session *self, const char *path, const scenario_overrides *variant)
{
    test_case added = {.path = path, .overrides = *variant};
    added.overrides.programs = &self->programs;
    text_add(&added.label, path);
    if (variant->kernel || variant->has_protocol) {
        text_add(&added.label, " [");
        cli_variant_label(variant, &added.label);
        text_add(&added.label, "]");
    }
    if (is_selected(self->arguments, added.label.chars) &&
        (int64_t)self->matching++ % self->part.count == self->part.index)
        ARRAY_PUSH(self->cases, added);
    else
        case_free(&added);
}

static bool print_case(const session *self, size_t index)
{
    const test_case *done = &self->cases.items[index];
    text out = {0};
    // A mistake in a file is the same on every kernel, and once is enough.
    if (index == 0 || strcmp(text_chars(&done->problems), text_chars(&done[-1].problems)) != 0)
        fputs(text_chars(&done->problems), stderr);
    if (self->is_tap)
        results_add_tap_case(done, index + 1, &out);
    else if (!self->is_silent)
        results_add_case(done, &self->screen, &out);
    bool is_printed = cli_print(&out);
    text_free(&out);
    return is_printed;
}

// Whoever finishes the case that was holding up the output prints all that can now be printed.
static bool run_case(void *context, size_t worker, int64_t index)
{
    session *self = context;
    test_case *test = &self->cases.items[index];
    if (!self->machines[worker])
        self->machines[worker] = runner_new();
    if (!progress_is_interrupted())
        case_run(test, self->machines[worker], &self->options);

    pthread_mutex_lock(&self->printing);
    bool goes_on = self->is_done[index] = test->outcome != CASE_NOT_RUN;
    while (goes_on && self->is_done[self->printed])
        goes_on = print_case(self, self->printed++);
    pthread_mutex_unlock(&self->printing);
    return goes_on;
}

static source *read_piped(const session *self)
{
    source *piped = NULL;
    for (size_t i = 0; i < self->cases.count; i++) {
        if (strcmp(self->cases.items[i].path, "-") == 0) {
            diagnostics problems = {0};
            piped = source_open_scenario("-", &self->cases.items[i].overrides, &problems);
            if (!piped)
                diagnostics_flush(&problems);
            diagnostics_free(&problems);
            break;
        }
    }
    return piped;
}

static void run_all(session *self)
{
    source *piped = read_piped(self);
    self->options = (case_options){.updates = cli_has(self->arguments, &option_update),
                                   .is_strict = cli_has(self->arguments, &option_strict),
                                   .piped = piped,
                                   .stop.should_stop = progress_should_stop};
    self->machines = memory_zeroed(self->threads, sizeof(runner *));
    self->is_done = memory_zeroed(self->cases.count + 1, sizeof *self->is_done);
    parallel_run((int64_t)self->cases.count, 1, self->threads, run_case, self);

    // After Ctrl-C, some that are done still wait behind one that never will be.
    for (size_t i = self->printed; i < self->cases.count; i++)
        if (self->is_done[i] && !self->is_tap)
            print_case(self, i);
    for (size_t i = 0; i < self->threads; i++)
        if (self->machines[i])
            runner_free(self->machines[i]);
    free(self->machines);
    free(self->is_done);
    source_close(piped);
}

static cli_status status_of(const session *self, const result_counts *counts)
{
    if (counts->unwritten > 0)
        return CLI_ERROR;
    if (counts->of[CASE_FAILED] > 0)
        return CLI_FAILED;
    if (counts->of[CASE_UNCHECKED] < self->cases.count)
        return CLI_DONE;
    if (self->cases.count == 0)
        return cli_error("this shard is empty: there are more shards than the %zu tests",
                         self->matching);
    return cli_error("nothing to check: add \"expect\" to a scenario, or write golden traces with "
                     "--update");
}

static cli_status test(session *self, outfile *junit, diagnostics *problems)
{
    text out = {0};
    if (self->is_tap)
        results_add_tap_plan(self->cases.count, &out);
    cli_print(&out);
    run_all(self);
    diagnostics_flush(problems);

    result_counts counts = results_count(self->cases.items, self->cases.count);
    cli_status status = status_of(self, &counts);
    if (junit) {
        results_add_junit(self->cases.items, self->cases.count, &out);
        outfile_write_text(junit, &out);
        status = outfile_commit(junit, problems) ? status : CLI_ERROR;
        diagnostics_flush(problems);
    }
    if (self->is_tap && counts.of[CASE_NOT_RUN] > 0)
        text_add(&out, "Bail out! Interrupted\n");
    if (!self->is_silent)
        results_add_totals(&counts, self->is_tap ? "# " : "", &out);
    cli_print(&out);
    text_free(&out);
    return status;
}

static cli_status test_files(session *self, const path_list *files, diagnostics *problems)
{
    const char *report = cli_value(self->arguments, &option_junit);
    self->is_silent = report && outfile_is_standard_output(report);
    if (self->is_silent && self->is_tap)
        return cli_usage_error(self->arguments,
                               "--junit %s and --tap would both use standard output", report);
    if (files->count == 0)
        return cli_error("found no scenario: a folder is searched for *.json files");
    if (self->matching == 0)
        return cli_error("no scenario matches --filter, of the %zu found", files->count);
    for (size_t i = 0; report && i < files->count; i++)
        if (!cli_spares_input(self->arguments, files->items[i]))
            return CLI_ERROR;

    outfile *junit = report ? outfile_open(report, problems) : NULL;
    return report && !junit ? CLI_ERROR : test(self, junit, problems);
}

static cli_status run(const cli_arguments *arguments)
{
    session self = {.arguments = arguments,
                    .is_tap = cli_has(arguments, &option_tap),
                    .screen = terminal_of(STDOUT_FILENO),
                    .printing = PTHREAD_MUTEX_INITIALIZER};
    setvbuf(stdout, NULL, _IOLBF, 0); // in a log, results and errors then stay in order
    if (cli_has(arguments, &option_update) && cli_has(arguments, &option_draw_seed))
        return cli_usage_error(
            arguments,
            "a golden trace is of the file as written; for a drawn run, put \"seed\" in the file");
    self.programs = arguments->programs;
    self.programs.is_test = true;
    variant_list variants;
    if (!cli_spread(arguments, &self.threads, &self.part) || !cli_variants(arguments, &variants))
        return CLI_ERROR;
    diagnostics problems = {0};
    path_list files =
        discover_scenarios(arguments->operands.items, arguments->operands.count, &problems);
    for (size_t file = 0; file < files.count; file++)
        for (size_t i = 0; i < variants.count; i++)
            add_case(&self, files.items[file], &variants.items[i]);

    cli_status status = problems.errors > 0 ? CLI_ERROR : test_files(&self, &files, &problems);
    diagnostics_flush(&problems);
    for (size_t i = 0; i < self.cases.count; i++)
        case_free(&self.cases.items[i]);
    free(self.cases.items);
    free(variants.items);
    discover_free(&files);
    return status;
}

const cli_command command_test = {
    .name = "test",
    .operands = "PATH...",
    .least = 1,
    .most = CLI_ANY_NUMBER,
    .summary = "check expectations and golden traces",
    .description =
        "Runs each scenario, and every *.json in each folder, against its \"expect\" and against "
        "the golden trace beside it, NAME.KERNEL[.PROTOCOL].golden.jsonl. The tests run in "
        "parallel, and the output is always in the same order.\n"
        "A C program is a test too, if its sources are named here, or by a scenario with "
        "--programs. With nothing else to check, it must end, with status 0 and no error.\n"
        "The exit status is 1 if a test fails or a scenario does not load, and 2 if there was "
        "nothing to check.",
    .options =
        (const cli_option *const[]){&option_kernels, &option_protocols, &option_kernel,
                                    &option_protocol, &option_draw_seed, &option_filter,
                                    &option_cpu, &option_programs, &option_strict, &option_update,
                                    &option_junit, &option_tap, &option_jobs, &option_shard, NULL},
    .examples = (const cli_example[]){{"semsim test scenarios", "Check a whole folder."},
                                      {"semsim test scenarios --filter lessons --junit report.xml",
                                       "Check a part of it, with a report for a CI server."},
                                      {0}},
    .run = run,
};
