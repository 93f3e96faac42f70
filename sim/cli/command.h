// Commands and options as data: parsing, --help, the man page and completion all come from here.
// A new command is one file, command_NAME.c, and one row in commands.c.
#ifndef SIM_CLI_COMMAND_H
#define SIM_CLI_COMMAND_H

#include "sim/source/program/options.h"
#include "sim/source/sniff.h"
#include "sim/support/memory.h"
#include "sim/support/text.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    CLI_DONE = 0,
    CLI_FAILED = 1, // the work was done, and what it checked does not hold
    CLI_ERROR = 2,  // bad usage, bad input, a failed read or write
    CLI_INTERRUPTED = 130,
} cli_status;

typedef enum {
    CLI_VALUE_TEXT, // any text, or one of `choices` if there are some
    CLI_VALUE_PATH, // of a file to write
    CLI_VALUE_KERNEL,
    CLI_VALUE_PROTOCOL, // one of `choices`, or its short name
} cli_value_kind;

typedef struct {
    const char *name;  // with no dashes: "kernel"
    char letter;       // its short form, or 0
    const char *value; // what help calls its value: "K". NULL for a flag
    const char *help;  // lower case, no full stop. Help adds the choices
    cli_value_kind kind;
    content_kind writes;        // of a path: the scenarios or traces that it may replace
    const char *const *choices; // ending with NULL; the parser refuses any other value
    bool is_list;               // choices with commas between them, or "all"
    bool repeats;               // otherwise giving it twice is an error
    bool is_required;
} cli_option;

typedef struct {
    const char *line; // "semsim run example:inversion"
    const char *what; // a sentence
} cli_example;

typedef struct cli_arguments cli_arguments;

enum {
    CLI_ANY_NUMBER = INT32_MAX
};

typedef struct {
    const char *name;
    const char *operands;             // as in the usage line: "FILE [FILE]"
    int least, most;                  // how many of them
    const char *summary;              // one short line, lower case, no full stop
    const char *description;          // paragraphs with "\n" between them; help wraps them
    const cli_option *const *options; // ending with NULL; --help is implied
    const cli_example *examples;      // at least one, ending with {0}
    cli_status (*run)(const cli_arguments *arguments); // NULL if semsim-view does the work
} cli_command;

// In the order of --help, ending with NULL.
extern const cli_command *const cli_commands[];

// Choice number `index` of an option, whatever its kind; NULL after the last.
const char *cli_option_choice(const cli_option *option, size_t index);

typedef struct {
    const cli_option *option;
    const char *value; // "" for a flag
} cli_given;

struct cli_arguments {
    const cli_command *command;
    ARRAY(const char *) operands;
    ARRAY(cli_given) given;   // in the order typed: walk it for an option that repeats
    program_options programs; // each is one operand, whatever the number of its sources
};

bool cli_has(const cli_arguments *arguments, const cli_option *option);
const char *cli_value(const cli_arguments *arguments, const cli_option *option); // or NULL

// The index of the choice that was given, or `otherwise`.
int cli_choice(const cli_arguments *arguments, const cli_option *option, int otherwise);

// These leave the result alone if the option is absent, and return false after printing an error.
bool cli_integer(const cli_arguments *arguments, const cli_option *option, int64_t least,
                 int64_t most, int64_t *number);
bool cli_time(const cli_arguments *arguments, const cli_option *option, int64_t tick_ns,
              int64_t *time_ns);

// Prints "semsim: MESSAGE" on standard error, with control characters escaped. Returns CLI_ERROR.
cli_status cli_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

// The same, followed by a pointer to the command's --help.
cli_status cli_usage_error(const cli_arguments *arguments, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Writes `out` to standard output and empties it. False once a write has failed; cli_main then
// says so and returns CLI_ERROR, so only a long loop needs to look.
bool cli_print(text *out);
// So that what follows on standard error comes after it. Returns the errno of a failed write, or 0.
int cli_flush(void);

// What semsim-view does for a command whose `run` is NULL.
typedef struct {
    const char *name;
    cli_status (*run)(const cli_arguments *arguments);
} cli_handler;

// The whole of main. `handlers` is NULL in semsim, and ends with {0} in semsim-view.
int cli_main(int argc, char **argv, const cli_handler *handlers);

#endif
