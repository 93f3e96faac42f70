#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/running.h"
#include "sim/source/scenario/examples.h"
#include "sim/support/shellword.h"
#include "sim/tools/derive/derive.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const cli_option option_start = {
    .name = "start", .value = "T", .help = "of a trace, take the stretch from T: ticks, or a time"};
static const cli_option option_end = {
    .name = "end", .value = "T", .help = "of a trace, take the stretch up to T"};

// Returns 0, or the error, with no file left behind. O_EXCL refuses a dangling link too.
static int create(const char *path, const text *content)
{
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    int error = 0;
    for (size_t done = 0; done < content->length && !error;) {
        ssize_t written = write(descriptor, content->chars + done, content->length - done);
        if (written < 0)
            error = errno;
        else
            done += (size_t)written;
    }
    if (close(descriptor) != 0 && !error)
        error = errno;
    if (error)
        unlink(path);
    return error;
}

static cli_status save(const char *path, const text *content, const char *remark)
{
    int error = create(path, content);
    if (error == EEXIST)
        return cli_error("%s exists already, and new never overwrites; choose another name", path);
    if (error)
        return cli_error("cannot write %s: %s", path, strerror(error));
    text word = {0}, out = {0};
    shellword_add_path(&word, path);
    text_printf(&out, "Wrote %s. Next:\n", word.chars);
    text_printf(&out, "  semsim run %s\n  semsim view %s\n%s", word.chars, word.chars, remark);
    cli_print(&out);
    text_free(&out);
    text_free(&word);
    return CLI_DONE;
}

static cli_status copy_example(const char *path, const example *model)
{
    text content = {0};
    text_add_bytes(&content, model->bytes, model->size);
    cli_status status = CLI_DONE;
    if (strcmp(path, "-") == 0)
        cli_print(&content);
    else
        status = save(path, &content,
                      "Its \"expect\" states the present outcome, so change that along with the "
                      "rest.\n");
    text_free(&content);
    return status;
}

static bool read_stretch(const cli_arguments *arguments, const run_state *last,
                         derive_request *request)
{
    if (!cli_time(arguments, &option_start, last->decls->tick_ns, &request->from_ns) ||
        !cli_time(arguments, &option_end, last->decls->tick_ns, &request->to_ns))
        return false;
    if (request->from_ns >= last->now_ns)
        cli_usage_error(arguments, "--start is %s, but the trace ends at %s",
                        TIME_TEXT(request->from_ns), TIME_TEXT(last->now_ns));
    else if (request->to_ns == 0 || (request->to_ns != NONE && request->to_ns <= request->from_ns))
        cli_usage_error(arguments, "--end must come after the start");
    else
        return true;
    return false;
}

static cli_status save_derived(const char *path, derived_scenario *made)
{
    bool is_printed = strcmp(path, "-") == 0;
    const terminal screen = terminal_of(is_printed ? STDERR_FILENO : STDOUT_FILENO);
    text remark = {0};
    text_add(&remark, is_printed ? "" : "\n");
    derive_print(made, &screen, &remark);
    cli_status status = CLI_DONE;
    if (is_printed) {
        cli_print(&made->file);
        cli_flush();
        fputs(remark.chars, stderr);
    } else {
        status = save(path, &made->file, remark.chars);
    }
    text_free(&remark);
    return status;
}

static cli_status derive(const cli_arguments *arguments, source *from)
{
    const measures *figures = cli_run(from, (event_sink){0});
    progress line = {.words = "Making the scenario."};
    const run_options options = {.should_stop = progress_should_stop, .stop_context = &line};
    derive_request request = {NONE, NONE, NONE, &options};
    if (!figures || progress_is_interrupted() ||
        !read_stretch(arguments, &figures->state, &request))
        return CLI_ERROR;
    derived_scenario made;
    diagnostics problems = {0};
    bool has_run = derive_scenario(from, &request, &made, &problems) && !progress_is_interrupted();
    progress_clear(&line);
    diagnostics_flush(&problems);
    cli_status status = CLI_ERROR;
    if (has_run && made.model)
        status = save_derived(arguments->operands.items[0], &made);
    else if (has_run)
        cli_error("no scenario can be made from %s: %s", cli_value(arguments, &option_origin),
                  made.obstacle.chars);
    derive_free(&made);
    return status;
}

static cli_status derive_from(const cli_arguments *arguments, const char *path)
{
    source *from = cli_open(arguments, path);
    cli_status status = from ? derive(arguments, from) : CLI_ERROR;
    source_close(from);
    return status;
}

// An example's name comes first, as it always has.
static bool names_file(const char *name)
{
    return !examples_find(name) &&
           (strcmp(name, "-") == 0 || strpbrk(name, "./") || access(name, F_OK) == 0);
}

static cli_status run(const cli_arguments *arguments)
{
    const char *name = cli_value(arguments, &option_origin);
    if (name && names_file(name))
        return derive_from(arguments, name);
    diagnostics problems = {0};
    const example *model = examples_require(name ? name : "starter", &problems);
    diagnostics_flush(&problems);
    if (!model)
        return CLI_ERROR;
    if (model == recorded_examples) {
        text path = {0};
        text_printf(&path, EXAMPLE_PREFIX "%s", model->name);
        cli_status status = derive_from(arguments, path.chars);
        text_free(&path);
        return status;
    }
    for (size_t index = 0; index < arguments->given.count; index++)
        if (arguments->given.items[index].option != &option_origin)
            return cli_usage_error(arguments, "--%s needs a trace or a C program after --from",
                                   arguments->given.items[index].option->name);
    return copy_example(arguments->operands.items[0], model);
}

const cli_command command_new = {
    .name = "new",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "write a scenario to start from",
    .description =
        "Writes a small scenario with periodic tasks, a mutex, an interrupt and expectations, "
        "ready "
        "to run and to change. It never overwrites a file. With - as FILE it prints the scenario.\n"
        "From a trace or a C program, it writes the episode around the worst finding, or the "
        "stretch that you name. It runs that scenario, and says how closely it matches.",
    .options = (const cli_option *const[]){&option_origin, &option_start, &option_end,
                                           &option_duration, &option_cpu, &option_programs,
                                           &option_recording, &option_clock, NULL},
    .examples = (const cli_example[]){{"semsim new design.json", "A starter."},
                                      {"semsim new mine.json --from inversion",
                                       "A copy of a lesson, to change."},
                                      {"semsim new board.json --from example:board-inversion",
                                       "A board's inversion, as a scenario."},
                                      {0}},
    .run = run,
};
