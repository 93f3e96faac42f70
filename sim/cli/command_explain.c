#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/running.h"
#include "sim/cli/task_option.h"
#include "sim/tools/explain/print.h"

#include <stdlib.h>
#include <unistd.h>

static const cli_option option_task = {
    .name = "task", .value = "NAME", .help = "explain only this task"};

// False after printing an error.
static bool find_remedies(source *from, explained_run *shown, derived_scenario *made)
{
    progress line = {.words = "Trying remedies. Ctrl-C skips the rest."};
    const run_options options = {.should_stop = progress_should_stop, .stop_context = &line};
    diagnostics problems = {0};
    bool is_good = true;
    if (source_scenario(from)) {
        shown->remedies = remedies_find(from, shown->figures, shown->found, shown->task, &options);
    } else if (episode_has_subject(shown->figures, shown->task)) {
        const derive_request request = {NONE, NONE, shown->task, &options};
        is_good = derive_scenario(from, &request, made, &problems) &&
                  shown->figures->end != END_INTERRUPTED;
        shown->derived = made;
        shown->remedies = remedies_find_derived(made, shown->task, &options);
    }
    progress_clear(&line);
    diagnostics_flush(&problems);
    return is_good;
}

static void print(const cli_arguments *arguments, const explained_run *shown)
{
    const terminal screen = terminal_of(STDOUT_FILENO);
    text out = {0};
    if (cli_has(arguments, &option_json))
        explain_print_json(shown, &(json_writer){.out = &out});
    else
        explain_print_text(shown, &screen, &out);
    cli_print(&out);
    text_free(&out);
}

static cli_status explain(const cli_arguments *arguments, source *from)
{
    explained_run shown = {.figures = cli_run(from, (event_sink){0})};
    if (!shown.figures || progress_is_interrupted() ||
        !cli_task(arguments, &option_task, &shown.figures->state, &shown.task))
        return CLI_ERROR;
    explanation found;
    explain_start(&found, shown.figures);
    found.only = shown.task;
    shown.found = &found;
    shown.figures = cli_run(from, explain_sink(&found));
    derived_scenario made = {0};
    bool is_good =
        shown.figures && !progress_is_interrupted() && find_remedies(from, &shown, &made);
    if (is_good)
        print(arguments, &shown);
    remedies_free(&shown.remedies);
    derive_free(&made);
    explain_free(&found);
    return is_good ? CLI_DONE : CLI_ERROR;
}

static cli_status run(const cli_arguments *arguments)
{
    source *from = cli_open(arguments, arguments->operands.items[0]);
    if (!from)
        return CLI_ERROR;
    cli_status status = explain(arguments, from);
    source_close(from);
    return status;
}

const cli_command command_explain = {
    .name = "explain",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "say who waited, for whom and why, and what would help",
    .description =
        "Splits the response of each task's worst job into parts that add up exactly, tells what "
        "held it up, and names the known pitfalls that the run fell into.\n"
        "FILE is a scenario, a C program or a trace. It also tries changes, runs each, and reports "
        "those that help. For a program or a trace it runs them on a scenario that it makes from "
        "the worst episode.",
    .options = (const cli_option *const[]){&option_task, &option_kernel, &option_protocol,
                                           &option_duration, &option_cpu, &option_programs,
                                           &option_draw_seed, &option_recording, &option_core,
                                           &option_clock, &option_json, NULL},
    .examples = (const cli_example[]){{"semsim explain example:inversion --task control",
                                       "Why control was late, and the cure."},
                                      {"semsim explain example:chain --kernel freertos",
                                       "Where FreeRTOS's inheritance falls short."},
                                      {0}},
    .run = run,
};
