// Prints the cases of the bash completion's word table, from the table that --help uses.
#include "sim/cli/command.h"
#include "sim/source/scenario/examples.h"

#include <stdio.h>

static void print_values(const cli_command *command, const cli_option *option)
{
    printf("    '%s --%s'", command->name, option->name);
    if (option->letter)
        printf(" | '%s -%c'", command->name, option->letter);
    printf(") echo %s", option->kind == CLI_VALUE_PATH ? "path"
                        : option->is_list              ? "list all"
                                                       : "one");
    for (size_t index = 0; cli_option_choice(option, index); index++)
        printf(" %s", cli_option_choice(option, index));
    puts(" ;;");
}

static void print_command(const cli_command *command)
{
    printf("    '%s') echo", command->name);
    for (const cli_option *const *option = command->options; option && *option; option++)
        printf(" --%s", (*option)->name);
    puts(" --help ;;");
    for (const cli_option *const *option = command->options; option && *option; option++)
        if ((*option)->value)
            print_values(command, *option);
}

int main(void)
{
    printf("    :commands) echo");
    for (const cli_command *const *command = cli_commands; *command; command++)
        printf(" %s", (*command)->name);
    printf(" --help --version ;;\n    :examples) echo");
    for (const example *one = examples; one->name; one++)
        printf(" " EXAMPLE_PREFIX "%s", one->name);
    puts(" ;;");
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_command(*command);
    return fflush(stdout) != 0 || ferror(stdout);
}
