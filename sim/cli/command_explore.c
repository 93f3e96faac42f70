#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/spread.h"
#include "sim/support/outfile.h"
#include "sim/tools/explore/exploration.h"
#include "sim/tools/explore/picks.h"
#include "sim/tools/explore/programs.h"
#include "sim/tools/explore/ranges.h"
#include "sim/tools/explore/witness.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#define MOST_RUNS INT64_C(1000000000000000)

static const cli_option option_vary = {
    .name = "vary",
    .value = "WHAT=RANGE",
    .help = "vary only this and the file's choices, as often as you "
            "like: high.start=0..10, uart.start=0..2ms:50us, "
            "low.work=50%..100% or low.steps[0].work=1..3, or for a program cpu=16MHz..64MHz",
    .repeats = true};
static const cli_option option_runs = {
    .name = "runs",
    .value = "N",
    .help = "make at most N runs, over all shards; 100000 by default, or fewer if they are long"};
static const cli_option option_seed = {
    .name = "seed", .value = "N", .help = "the seed of the search; 1 by default"};
static const cli_option option_no_expect = {
    .name = "no-expect",
    .help = "ignore \"expect\", as when it holds the exact figures of one timing"};
static const cli_option option_output = {
    .name = "output",
    .letter = 'o',
    .value = "WITNESS",
    .help = "write the first failure, or else the worst inversion, as a scenario",
    .kind = CLI_VALUE_PATH,
    .writes = CONTENT_WITNESS};

static bool read_options(const cli_arguments *arguments, search_options *options)
{
    int64_t seed = 1;
    if (!cli_spread(arguments, &options->threads, &options->part) ||
        !cli_integer(arguments, &option_runs, 1, MOST_RUNS, &options->budget) ||
        !cli_integer(arguments, &option_seed, 0, INT64_MAX, &seed))
        return false;
    options->seed = (uint64_t)seed;
    options->is_strict = cli_has(arguments, &option_strict);

    const char *output = cli_value(arguments, &option_output);
    bool is_shared =
        output && outfile_is_standard_output(output) && cli_has(arguments, &option_json);
    if (is_shared)
        cli_usage_error(arguments, "-o %s and --json would both use standard output", output);
    return !is_shared;
}

static bool make_grid(const cli_arguments *arguments, space *grid)
{
    bool is_derived = !cli_has(arguments, &option_vary);
    if (is_derived && grid->seen) {
        programs_derive(grid);
    } else if (is_derived && !ranges_derive(grid)) {
        cli_error("this scenario has more than %d things to vary; choose some with --vary",
                  SPACE_MOST_AXES);
        return false;
    }
    bool is_good = true;
    for (size_t i = 0; i < arguments->given.count; i++) {
        const cli_given *given = &arguments->given.items[i];
        text why = {0};
        if (given->option == &option_vary &&
            !(grid->seen ? programs_parse : ranges_parse)(grid, given->value, &why)) {
            cli_error("--vary %s: %s", given->value, why.chars);
            is_good = false;
        }
        text_free(&why);
    }
    if (is_good && !grid->seen && !picks_add_open(grid)) {
        cli_error("with its choices, this scenario has more than %d things to vary; settle some "
                  "with \"pick\"",
                  SPACE_MOST_AXES);
        return false;
    }
    return is_good;
}

static void show_progress(void *context, int64_t done, int64_t total, int64_t failed)
{
    if (progress_is_due(context))
        progress_show(context, "%" PRId64 " of %" PRId64 " runs, %" PRId64 " with a failure", done,
                      total, failed);
}

// Ends `file` either way.
static bool save_witness(const cli_arguments *arguments, exploration *done, outfile *file)
{
    scenario_overrides overrides = {0};
    if (!done->witness || !cli_overrides(arguments, &overrides)) {
        outfile_discard(file);
        return true;
    }
    text json = {0};
    diagnostics problems = {0};
    if (done->grid->seen) {
        static const program_options trusting = {.trusts_scenarios = true};
        programs_write_witness(done->grid, done->witness, cli_value(arguments, &option_output),
                               &json);
        done->witness_needs.programs = &trusting;
    } else {
        done->witness_needs = witness_write(done->grid, done->witness, &overrides, &json);
    }
    outfile_write_text(file, &json);
    bool is_saved = outfile_commit(file, &problems);
    done->witness_path = is_saved ? cli_value(arguments, &option_output) : NULL;
    if (done->witness_needs.kernel || done->witness_needs.has_protocol)
        diagnostics_warning(&problems, NULL, (place){0},
                            "no %s file can say what this one does, so the witness needs the same "
                            "--kernel or --protocol",
                            done->grid->plan->kernel->name);
    diagnostics_flush(&problems);
    text_free(&json);
    return is_saved;
}

static cli_status explore(const cli_arguments *arguments, const space *grid, search_options options,
                          outfile *file)
{
    bool is_json = cli_has(arguments, &option_json);
    bool is_text =
        !is_json && !(file && outfile_is_standard_output(cli_value(arguments, &option_output)));
    terminal screen = terminal_of(STDOUT_FILENO);
    text out = {0};
    if (is_text)
        exploration_add_grid(grid, !cli_has(arguments, &option_vary), &screen, &out);
    cli_print(&out);

    progress line = {0};
    options.show_progress = show_progress;
    options.context = &line;
    exploration done;
    exploration_run(&done, grid, &options);
    progress_clear(&line);

    cli_status status = tally_failures(&done.result.found) > 0 ? CLI_FAILED : CLI_DONE;
    if (file && !save_witness(arguments, &done, file))
        status = CLI_ERROR;
    if (is_json)
        exploration_add_json(&done, &out);
    else if (is_text)
        exploration_add_summary(&done, &screen, &out);
    cli_print(&out);
    text_free(&out);
    exploration_free(&done);
    return status;
}

static cli_status explore_plan(const cli_arguments *arguments, scenario plan,
                               search_options options)
{
    if (cli_has(arguments, &option_no_expect))
        plan.expect = NULL;
    program_survey seen =
        plan.program ? program_survey_take(&plan, &options.stop) : (program_survey){0};
    space grid = plan.program ? programs_make_space(&plan, &seen) : space_make(&plan);
    cli_status status = CLI_ERROR;
    if (make_grid(arguments, &grid)) {
        // A path that cannot be written should show now, not after a long search.
        const char *output = cli_value(arguments, &option_output);
        diagnostics problems = {0};
        outfile *file = output ? outfile_open(output, &problems) : NULL;
        diagnostics_flush(&problems);
        if (file || !output)
            status = explore(arguments, &grid, options, file);
    }
    space_free(&grid);
    program_survey_free(&seen);
    return status;
}

static cli_status run(const cli_arguments *arguments)
{
    setvbuf(stdout, NULL, _IOLBF, 0); // a log shows the ranges while the search goes on
    search_options options = {.stop.should_stop = progress_should_stop};
    if (!read_options(arguments, &options))
        return CLI_ERROR;
    source *from = cli_open(arguments, arguments->operands.items[0]);
    if (!from)
        return CLI_ERROR;
    diagnostics problems = {0};
    const scenario *plan = source_plan(from, &options.stop, &problems);
    diagnostics_flush(&problems);
    cli_status status = plan ? explore_plan(arguments, *plan, options) : CLI_ERROR;
    source_close(from);
    return status;
}

const cli_command command_explore = {
    .name = "explore",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "search timings for the worst case",
    .description =
        "Runs a scenario again and again with other starts of its tasks and arrivals of its "
        "interrupts, and with less work where a critical section is shorter than a tick. It tries "
        "every "
        "branch of an \"either\", and searches ranges of work and jitter. Reports "
        "each task's worst response and inversion, and every finding and failed expectation, each "
        "with a timing that shows it.\n"
        "FILE can also be the sources of a C program. It then varies the arrivals of interrupts, "
        "the CPU's rate and the points where code is preempted.\n"
        "It runs a grid of timings if that fits in --runs. With no --vary, it also aims arrivals "
        "at the edges of steps, sections and timeouts, and builds the timing that closes a cycle "
        "of lock orders. Finding nothing proves nothing about the timings that were not tried. The "
        "answer is the same for any -j. The exit status is 1 after an error or a failed "
        "expectation.",
    .options = (const cli_option *const[]){&option_vary, &option_runs, &option_seed, &option_strict,
                                           &option_no_expect, &option_output, &option_kernel,
                                           &option_protocol, &option_duration, &option_cpu,
                                           &option_programs, &option_jobs, &option_shard,
                                           &option_json, NULL},
    .examples =
        (const cli_example[]){
            {"semsim explore example:inheritance", "Find each task's worst case."},
            {"semsim explore example:deadlock --vary control.start=0..10 -o witness.json",
             "Try eleven starts, and save one that deadlocks."},
            {0}},
    .run = run,
};
