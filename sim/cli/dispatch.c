#include "sim/cli/arguments.h"
#include "sim/cli/files.h"
#include "sim/cli/progress.h"
#include "sim/support/suggest.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define VIEWER "semsim-view"

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool asks_for_help(char *const *words)
{
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (is_help(*words))
            return true;
    return false;
}

// Of the program, if `command` is NULL.
static cli_status print_help(const cli_command *command, FILE *stream)
{
    terminal screen = terminal_of(fileno(stream));
    text out = {0};
    if (command)
        cli_help_command(command, &screen, &out);
    else
        cli_help_program(&screen, &out);
    fputs(out.chars, stream);
    text_free(&out);
    return stream == stdout ? CLI_DONE : CLI_ERROR;
}

static const cli_command *find_command(const char *name)
{
    suggestion search = {.typed = name + strspn(name, "-")};
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        suggest_offer(&search, (*command)->name);
    }
    if (search.best)
        cli_error("unknown command \"%s\"; did you mean \"%s\"?", name, search.best);
    else if (name[0] == '-')
        cli_error("a command must come before %s", name);
    else if (strpbrk(name, "./:"))
        cli_error("unknown command \"%s\"; did you mean \"semsim run %s\"?", name, name);
    else
        cli_error("unknown command \"%s\"", name);
    fputs("Try \"semsim --help\".\n", stderr);
    return NULL;
}

// Returns only if the viewer cannot be started.
static cli_status start_viewer(const cli_command *command, char **argv)
{
    char self[PATH_MAX + sizeof VIEWER] = "";
    if (readlink("/proc/self/exe", self, PATH_MAX) < 0)
        snprintf(self, PATH_MAX, "%s", argv[0]);
    char *slash = strrchr(self, '/');
    errno = ENOENT;
    if (slash) {
        memcpy(slash + 1, VIEWER, sizeof VIEWER);
        execv(self, argv);
    }
    if (errno == ENOENT)
        execvp(VIEWER, argv);
    if (errno != ENOENT && errno != EACCES)
        return cli_error("cannot start " VIEWER ": %s", strerror(errno));
    return cli_error("%s needs " VIEWER ", which is neither beside semsim nor on the PATH. A build "
                     "with VIZ=0 has no graphics: build with \"make setup all\", or use \"semsim "
                     "run\" for a text timeline",
                     command->name);
}

static cli_status run_command(const cli_arguments *arguments, char **argv,
                              const cli_handler *handlers)
{
    const cli_command *command = arguments->command;
    if (command->run)
        return command->run(arguments);
    if (!handlers)
        return start_viewer(command, argv);
    for (; handlers->name; handlers++)
        if (strcmp(handlers->name, command->name) == 0)
            return handlers->run(arguments);
    return cli_error(VIEWER " has no command \"%s\"", command->name);
}

static cli_status dispatch(int argc, char **argv, const cli_handler *handlers)
{
    if (argc < 2)
        return print_help(NULL, stderr);
    if (strcmp(argv[1], "--version") == 0 || strcmp(argv[1], "-V") == 0) {
        puts("semsim " SEMSIM_VERSION);
        return CLI_DONE;
    }
    bool wants_help = is_help(argv[1]) || strcmp(argv[1], "help") == 0;
    if (wants_help && (argc == 2 || is_help(argv[2])))
        return print_help(NULL, stdout);
    const cli_command *command = find_command(argv[wants_help ? 2 : 1]);
    if (!command)
        return CLI_ERROR;
    if (wants_help || asks_for_help(argv + 2))
        return print_help(command, stdout);

    cli_arguments arguments;
    cli_status status = CLI_ERROR;
    if (cli_parse(command, argv + 2, &arguments) && cli_check_files(&arguments))
        status = run_command(&arguments, argv, handlers);
    cli_arguments_free(&arguments);
    return status;
}

int cli_main(int argc, char **argv, const cli_handler *handlers)
{
    // A closed pipe or a file size limit then fails the write, which is reported like any other.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    progress_catch_interrupt();

    cli_status status = dispatch(argc, argv, handlers);
    int output_error = cli_flush();
    if (progress_is_interrupted())
        return CLI_INTERRUPTED;
    if (output_error)
        status = cli_error("cannot write to standard output: %s", strerror(output_error));
    return (int)status;
}
