#include "sim/cli/export_page.h"
#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/running.h"
#include "sim/tools/export/export.h"
#include "sim/trace/words.h"

#include <string.h>
#include <unistd.h>

static const cli_option option_format = {.name = "format",
                                         .value = "F",
                                         .help = "the format, if OUT's ending does not tell it",
                                         .choices = export_words};
static const cli_option option_output = {.name = "output",
                                         .letter = 'o',
                                         .value = "OUT",
                                         .help = "the file to write; standard output by default",
                                         .kind = CLI_VALUE_PATH};

typedef struct {
    event_sink sink;
    outfile *file;
    bool has_failed;
} guarded_sink;

static void receive(void *context, const declarations *decls, const event *happened)
{
    guarded_sink *self = context;
    self->sink.receive(self->sink.context, decls, happened);
    self->has_failed = outfile_has_failed(self->file);
}

static bool write_run(source *from, export_kind kind, outfile *file, bool shares_screen)
{
    const measures *figures = cli_run(from, (event_sink){0});
    if (!figures || progress_is_interrupted())
        return false;
    exporter *writer = export_new(kind, figures, file);
    guarded_sink guarded = {export_sink(writer), file, false};
    figures = cli_run_with(from, &(cli_running){.sink = {receive, &guarded},
                                                .gives_up = &guarded.has_failed,
                                                .is_quiet = shares_screen});
    export_free(writer);
    return figures && !progress_is_interrupted();
}

static cli_status run(const cli_arguments *arguments)
{
    const char *input = arguments->operands.items[0];
    const char *path =
        cli_has(arguments, &option_output) ? cli_value(arguments, &option_output) : "-";
    const char *dot = strrchr(path, '.');
    int kind =
        cli_choice(arguments, &option_format, dot ? words_find(export_extensions, dot + 1) : NONE);
    if (kind == NONE)
        return cli_usage_error(arguments, "export needs --format perfetto, vcd, csv or html, or -o "
                                          "with a name that ends in .json, .vcd, .csv or .html");
    if (kind == EXPORT_HTML)
        return cli_export_page(arguments, path);
    source *from = cli_open(arguments, input);
    diagnostics problems = {0};
    outfile *file = from ? outfile_open(path, &problems) : NULL;
    bool shares_screen = outfile_is_standard_output(path) && isatty(STDOUT_FILENO);
    bool is_written = file && write_run(from, (export_kind)kind, file, shares_screen);
    if (is_written)
        is_written = outfile_commit(file, &problems);
    else
        outfile_discard(file);
    diagnostics_flush(&problems);
    source_close(from);
    return is_written ? CLI_DONE : CLI_ERROR;
}

static const cli_example examples[] = {
    {"semsim export example:inversion --format perfetto -o inversion.perfetto.json",
     "Write a file to open at ui.perfetto.dev."},
    {"semsim export example:burst -o burst.vcd", "Write waveforms for GTKWave."},
    {"semsim export example:chain --format csv", "Print a row for each event."},
    {0},
};

const cli_command command_export = {
    .name = "export",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "write a run for Perfetto, GTKWave, a spreadsheet or a browser",
    .description =
        "Writes the run of a scenario, a C program or a trace, as Perfetto's JSON trace events, as "
        "a value change dump, as CSV or as a web page that holds all of semsim. OUT appears whole "
        "or not at all.",
    .options = (const cli_option *const[]){&option_format, &option_output, &option_kernel,
                                           &option_protocol, &option_duration, &option_cpu,
                                           &option_programs, &option_draw_seed, &option_recording,
                                           &option_core, &option_clock, NULL},
    .examples = examples,
    .run = run,
};
