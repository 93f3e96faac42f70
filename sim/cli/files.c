#include "sim/cli/files.h"

#include "sim/support/outfile.h"

#include <string.h>

static bool is_output_file(const cli_given *given)
{
    return given->option->kind == CLI_VALUE_PATH && !outfile_is_standard_output(given->value);
}

bool cli_spares_input(const cli_arguments *arguments, const char *input)
{
    const char *path = strcmp(input, "-") == 0 ? "/dev/stdin" : input;
    for (size_t i = 0; i < arguments->given.count; i++) {
        const cli_given *given = &arguments->given.items[i];
        if (is_output_file(given) && outfile_is_same(given->value, path)) {
            cli_usage_error(arguments, "%s is an input, and --%s would replace it", given->value,
                            given->option->name);
            return false;
        }
    }
    return true;
}

// "--junit *.json" makes the first scenario the output, and then it is not among the inputs.
static bool spares_other_work(const cli_arguments *arguments, const cli_given *output)
{
    content_kind found = sniff_file(output->value);
    if (found == CONTENT_HEADLESS_TRACE)
        found = CONTENT_TRACE;
    if (found == CONTENT_OTHER || found == output->option->writes)
        return true;
    cli_usage_error(arguments,
                    "%s is a %s, and --%s would replace it; name another file to write, or remove "
                    "this one first",
                    output->value,
                    found == CONTENT_BOARD_TRACE ? "board's trace"
                    : found == CONTENT_TRACE     ? "trace"
                                                 : "scenario",
                    output->option->name);
    return false;
}

bool cli_check_files(const cli_arguments *arguments)
{
    size_t piped = 0;
    for (size_t i = 0; i < arguments->operands.count; i++) {
        piped += strcmp(arguments->operands.items[i], "-") == 0;
        if (!cli_spares_input(arguments, arguments->operands.items[i]))
            return false;
    }
    for (size_t i = 0; i < arguments->programs.shared.count; i++)
        if (!cli_spares_input(arguments, arguments->programs.shared.items[i]))
            return false;
    if (piped > 1) {
        cli_usage_error(arguments, "standard input (-) is named twice, but can be read only once");
        return false;
    }
    for (size_t i = 0; i < arguments->given.count; i++) {
        const cli_given *given = &arguments->given.items[i];
        if (is_output_file(given) && !spares_other_work(arguments, given))
            return false;
    }
    return true;
}
