#include "sim/source/firmware/environment.h"

#include "sim/support/times.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SECOND_NS INT64_C(1000000000)

enum {
    MOST_PRIORITIES = 10000
};

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

// With `tick_ns` 0, only 0 itself can do without a unit.
static int64_t read_time(const char *name, int64_t tick_ns, int64_t otherwise_ns,
                         diagnostics *problems)
{
    const char *value = variable(name);
    int64_t time_ns = 0;
    if (!value)
        return otherwise_ns;
    const char *mistake = strcmp(value, "0") == 0 ? NULL : time_parse(value, tick_ns, &time_ns);
    if (mistake)
        diagnostics_error(problems, NULL, (place){0}, "%s=%.80s: %s", name, value, mistake);
    return time_ns;
}

static bool read_switch(const char *name, diagnostics *problems)
{
    const char *value = variable(name);
    if (value && strcmp(value, "0") != 0 && strcmp(value, "1") != 0)
        diagnostics_error(problems, NULL, (place){0}, "%s=%.80s: this must be 0 or 1", name, value);
    return value && strcmp(value, "1") == 0;
}

static int read_descriptor(const char *name)
{
    const char *value = variable(name);
    return value ? (int)strtol(value, NULL, 10) : 0;
}

static void check_settings(const api_settings *settings, diagnostics *problems)
{
    if (settings->ticks_per_second < 1 || settings->ticks_per_second > SECOND_NS)
        diagnostics_error(problems, NULL, (place){0},
                          "the program's tick rate must be from 1 Hz to 1 GHz");
    if (settings->level_count < 1 || settings->level_count > MOST_PRIORITIES)
        diagnostics_error(problems, NULL, (place){0},
                          "the program must be configured for 1 to %d priorities", MOST_PRIORITIES);
}

// The compiler looks for a header beside the file that includes it, which is ours.
static void warn_of_unseen_header(const api_settings *settings, diagnostics *problems)
{
    const char *slash = settings->missing_header ? strrchr(settings->source_file, '/') : NULL;
    if (!slash)
        return;
    int length = (int)(slash - settings->source_file);
    text path = {0};
    text_printf(&path, "%.*s/%s", length, settings->source_file, settings->missing_header);
    if (access(path.chars, R_OK) == 0)
        diagnostics_warning(problems, NULL, (place){0},
                            "the program was built without %s: compile it with -I%.*s", path.chars,
                            length, settings->source_file);
    text_free(&path);
}

static outfile *open_trace(diagnostics *problems)
{
    const char *path = variable("SEMSIM_TRACE");
    if (path && strcmp(path, "-") == 0)
        diagnostics_error(problems, NULL, (place){0},
                          "SEMSIM_TRACE=-: standard output is the program's, so name a file");
    else if (path && outfile_is_same(path, "/proc/self/exe"))
        diagnostics_error(problems, NULL, (place){0},
                          "SEMSIM_TRACE=%.200s: the trace would replace the program", path);
    return path && !problems->errors ? outfile_open(path, problems) : NULL;
}

bool environment_read(environment *found, const api_settings *settings)
{
    diagnostics problems = {0};
    check_settings(settings, &problems);
    warn_of_unseen_header(settings, &problems);
    found->tick_ns = problems.errors ? 1 : SECOND_NS / settings->ticks_per_second;
    found->duration_ns = read_time("SEMSIM_DURATION", found->tick_ns, TIME_NEVER, &problems);
    found->call_cost_ns = read_time("SEMSIM_CALL_COST", 0, 0, &problems);
    found->watchdog_ns = read_time("SEMSIM_WATCHDOG", 0, 2 * SECOND_NS, &problems);
    found->is_strict = read_switch("SEMSIM_STRICT", &problems);

    found->timing_descriptor = read_descriptor("SEMSIM_TIMING");
    found->reply_descriptor = read_descriptor("SEMSIM_REPLIES");
    found->map_path = found->timing_descriptor ? variable("SEMSIM_MAP") : NULL;
    found->trace = open_trace(&problems);
    bool is_sound = problems.errors == 0;
    diagnostics_flush(&problems);
    diagnostics_free(&problems);
    return is_sound;
}
