#include "sim/cli/options.h"
#include "sim/cli/running.h"
#include "sim/tools/analyze/print.h"

#include <unistd.h>

static const cli_option option_iterations = {.name = "iterations",
                                             .help = "show the arithmetic behind each bound"};

static void print(const cli_arguments *arguments, const scenario *plan, const measures *observed)
{
    bounds found;
    bounds_compute(&found, plan);
    const analyzed_run shown = {&found, observed, cli_has(arguments, &option_iterations)};
    const terminal screen = terminal_of(STDOUT_FILENO);
    text out = {0};
    if (cli_has(arguments, &option_json))
        bounds_print_json(&shown, &(json_writer){.out = &out});
    else
        bounds_print_text(&shown, &screen, &out);
    cli_print(&out);
    text_free(&out);
    bounds_free(&found);
}

static cli_status run(const cli_arguments *arguments)
{
    source *from = cli_open_scenario(arguments, arguments->operands.items[0]);
    if (!from)
        return CLI_ERROR;
    const measures *observed = cli_run(from, (event_sink){0});
    if (observed)
        print(arguments, source_scenario(from), observed);
    source_close(from);
    return observed ? CLI_DONE : CLI_ERROR;
}

const cli_command command_analyze = {
    .name = "analyze",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "compute blocking and response-time bounds",
    .description =
        "Works out the utilisation, the ceilings, and each task's work (WCET), blocking bound "
        "and response-time bound. It prints each bound beside what a run observed.\n"
        "The bounds hold whenever the tasks start, if no handler task starts later than written. "
        "Where the theory does not apply, there is no number, and a sentence says why.",
    .options = (const cli_option *const[]){&option_kernel, &option_protocol, &option_duration,
                                           &option_iterations, &option_json, NULL},
    .examples = (const cli_example[]){{"semsim analyze example:response-time --iterations",
                                       "Response-time analysis, step by step."},
                                      {"semsim analyze example:blocking --protocol ceiling",
                                       "Blocking under the priority ceiling protocol."},
                                      {0}},
    .run = run,
};
