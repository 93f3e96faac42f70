#include "sim/cli/running.h"

#include "sim/cli/progress.h"
#include "sim/support/times.h"

typedef struct {
    progress line;
    const scenario *plan;
    const bool *gives_up;
} watch_run;

static bool should_stop(void *context, int64_t now_ns)
{
    watch_run *watch = context;
    if (progress_is_due(&watch->line))
        progress_show_time(&watch->line, now_ns,
                           watch->plan ? watch->plan->duration_ns : TIME_NEVER);
    return progress_is_interrupted() || (watch->gives_up && *watch->gives_up);
}

const measures *cli_run_with(source *from, const cli_running *how)
{
    bool is_quiet = how->is_quiet || source_program_files(from); // a program prints too
    watch_run watch = {{.has_started = is_quiet}, source_scenario(from), how->gives_up};
    run_options options = {.sink = how->sink, .should_stop = should_stop, .stop_context = &watch};
    diagnostics problems = {0};
    const measures *figures = source_run(from, &options, &problems);
    progress_clear(&watch.line);
    diagnostics_flush(&problems);
    return figures;
}

const measures *cli_run(source *from, event_sink sink)
{
    return cli_run_with(from, &(cli_running){.sink = sink});
}
