// What commands print, and their errors.
#include "sim/cli/command.h"
#include "sim/support/diagnostics.h"

#include <errno.h>
#include <stdio.h>

// Why standard output first failed: stdio remembers only that it did.
static int output_error;

bool cli_print(text *out)
{
    if (!output_error && fwrite(text_chars(out), 1, out->length, stdout) != out->length)
        output_error = errno;
    text_clear(out);
    return !output_error;
}

int cli_flush(void)
{
    errno = EIO;
    if ((fflush(stdout) != 0 || ferror(stdout)) && !output_error)
        output_error = errno;
    return output_error;
}

static void print_error(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0)));

static void print_error(const char *format, va_list arguments)
{
    diagnostics problems = {0};
    diagnostics_add(&problems, true, NULL, (place){0}, format, arguments);
    diagnostics_flush(&problems);
}

cli_status cli_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    return CLI_ERROR;
}

cli_status cli_usage_error(const cli_arguments *arguments, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_error(format, values);
    va_end(values);
    fprintf(stderr, "Try \"semsim %s --help\".\n", arguments->command->name);
    return CLI_ERROR;
}
