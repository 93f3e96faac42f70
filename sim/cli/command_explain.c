#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/running.h"
#include "sim/cli/task_option.h"
#include "sim/tools/explain/print.h"

#include <stdlib.h>
#include <unistd.h>

static const cli_option option_task = {
    .name = "task", .value = "NAME", .help = "explain only this task"};

static void print(const cli_arguments *arguments, const source *from, explained_run *shown)
{
    shown->is_trace = !source_scenario(from);
    if (!shown->is_trace) {
        progress line = {.words = "Trying remedies. Ctrl-C skips the rest."};
        const run_options options = {.should_stop = progress_should_stop, .stop_context = &line};
        shown->remedies = remedies_find(from, shown->figures, shown->found, shown->task, &options);
        progress_clear(&line);
    }
    const terminal screen = terminal_of(STDOUT_FILENO);
    text out = {0};
    if (cli_has(arguments, &option_json))
        explain_print_json(shown, &(json_writer){.out = &out});
    else
        explain_print_text(shown, &screen, &out);
    cli_print(&out);
    text_free(&out);
    remedies_free(&shown->remedies);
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
    if (shown.figures && !progress_is_interrupted())
        print(arguments, from, &shown);
    explain_free(&found);
    return shown.figures ? CLI_DONE : CLI_ERROR;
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
        "FILE is a scenario, a C program or a trace. For a scenario it also tries changes, runs "
        "each, and "
        "reports those that help.",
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
