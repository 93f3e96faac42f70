// Prints the man page's section on commands, from the table that --help uses.
#include "sim/cli/arguments.h"

#include <stdio.h>

// In something to type, a dash must stay the ASCII one.
static void print_escaped(const char *chars, bool is_typed)
{
    fputs("\\&", stdout);
    for (const char *at = chars; *at; at++) {
        bool starts_option = at == chars || at[-1] == ' ' || at[-1] == '-';
        if (*at == '\n')
            fputs(at[1] == '\n' ? "" : "\n.PP\n\\&", stdout);
        else if (*at == '-' && (is_typed || starts_option))
            fputs("\\-", stdout);
        else if (*at == '\\' || *at == '\'')
            fputs(*at == '\\' ? "\\e" : "\\(aq", stdout);
        else
            putchar(*at);
    }
}

static void print_entry(const char *term, const char *meaning)
{
    fputs(".TP 10\n\\fB", stdout);
    print_escaped(term, true);
    fputs("\\fR\n", stdout);
    print_escaped(meaning, false);
    putchar('\n');
}

static void print_option(const cli_option *option)
{
    text term = {0}, meaning = {0};
    cli_help_option(option, &term, &meaning);
    print_entry(term.chars, meaning.chars);
    text_free(&term);
    text_free(&meaning);
}

static void print_command(const cli_command *command)
{
    text usage = {0};
    cli_help_usage(command, &usage);
    fputs(".SS ", stdout);
    print_escaped(usage.chars, true);
    putchar('\n');
    text_free(&usage);
    print_escaped(command->description, false);
    putchar('\n');
    for (const cli_option *const *option = command->options; option && *option; option++)
        print_option(*option);
    puts(".PP\nExamples:");
    for (const cli_example *example = command->examples; example->line; example++)
        print_entry(example->line, example->what);
}

int main(void)
{
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_entry((*command)->name, (*command)->summary);
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_command(*command);
    return fflush(stdout) != 0 || ferror(stdout);
}
