#include "sim/cli/command.h"
#include "sim/source/scenario/examples.h"
#include "sim/support/shellword.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const cli_option option_from = {
    .name = "from", .value = "NAME", .help = "start from this example instead"};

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

static cli_status save(const char *path, const text *content)
{
    int error = create(path, content);
    if (error == EEXIST)
        return cli_error("%s exists already, and new never overwrites; choose another name", path);
    if (error)
        return cli_error("cannot write %s: %s", path, strerror(error));
    text word = {0}, out = {0};
    shellword_add_path(&word, path);
    text_printf(&out, "Wrote %s. Next:\n", word.chars);
    text_printf(&out, "  semsim run %s\n  semsim view %s\n", word.chars, word.chars);
    text_add(&out,
             "Its \"expect\" states the present outcome, so change that along with the rest.\n");
    cli_print(&out);
    text_free(&out);
    text_free(&word);
    return CLI_DONE;
}

static cli_status run(const cli_arguments *arguments)
{
    const char *path = arguments->operands.items[0];
    const char *name = cli_value(arguments, &option_from);
    diagnostics problems = {0};
    const example *model = examples_require(name ? name : "starter", &problems);
    diagnostics_flush(&problems);
    if (!model)
        return CLI_ERROR;
    if (model == recorded_examples)
        return cli_error("%s is a board's trace, and a scenario is needed here", model->name);
    text content = {0};
    text_add_bytes(&content, model->bytes, model->size);
    cli_status status = CLI_DONE;
    if (strcmp(path, "-") == 0)
        cli_print(&content);
    else
        status = save(path, &content);
    text_free(&content);
    return status;
}

const cli_command command_new = {
    .name = "new",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "write a scenario to start from",
    .description = "Writes a small scenario with periodic tasks, a mutex, an interrupt and "
                   "expectations, ready to run and to change. It never overwrites a file. With - "
                   "as FILE it prints the scenario.",
    .options = (const cli_option *const[]){&option_from, NULL},
    .examples = (const cli_example[]){{"semsim new design.json", "A starter."},
                                      {"semsim new mine.json --from inversion",
                                       "A copy of a lesson, to change."},
                                      {0}},
    .run = run,
};
