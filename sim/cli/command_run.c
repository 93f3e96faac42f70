#include "sim/cli/options.h"
#include "sim/trace/writer.h"

static const cli_option option_trace = {.name = "trace",
                                        .value = "OUT",
                                        .help = "save every event; - is standard output",
                                        .kind = CLI_VALUE_PATH};

static cli_status run(const cli_arguments *arguments)
{
    source *from = cli_open(arguments, arguments->operands.items[0]);
    if (!from)
        return CLI_ERROR;
    diagnostics problems = {0};
    const char *path = cli_value(arguments, &option_trace);
    outfile *file = outfile_open(path ? path : "-", &problems);
    cli_status status = CLI_ERROR;
    if (file) {
        trace_writer *writer = trace_writer_new(file);
        const measures *figures = cli_play(from, trace_writer_sink(writer));
        trace_writer_close(writer);
        if (outfile_commit(file, &problems) && figures)
            status = figures->has_fault ? CLI_FAILED : CLI_DONE;
    }
    diagnostics_flush(&problems);
    source_close(from);
    return status;
}

const cli_command command_run = {
    .name = "run",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "simulate a scenario and report what happened",
    .description = "Runs a scenario.",
    .options = (const cli_option *const[]){&option_kernel, &option_protocol, &option_duration,
                                           &option_trace, NULL},
    .examples = (const cli_example[]){{"semsim run example:inversion", "The classic."}, {0}},
    .run = run,
};
