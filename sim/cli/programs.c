#include "sim/cli/programs.h"

#include "sim/cli/options.h"
#include "sim/support/outfile.h"

const cli_option option_cpu = {
    .name = "cpu",
    .value = "RATE",
    .help = "how fast a C program's code runs; 64MHz by default. Flags for its compiler follow --"};

const cli_option option_programs = {
    .name = "programs", .help = "let a scenario compile and run the C program that it names"};

const cli_option option_origin = {
    .name = "from", .value = "NAME", .help = "start from this example, trace or C program instead"};

// The program that an option names, as --from does in `new`; or NULL.
static const char *program_of_option(const cli_arguments *arguments)
{
    const char *path = cli_value(arguments, &option_origin);
    return path && program_is_source(path) ? path : NULL;
}

bool cli_names_program(const cli_arguments *arguments)
{
    const cli_option *const *option = arguments->command->options;
    while (option && *option && *option != &option_cpu)
        option++;
    for (size_t index = 0; option && *option && index < arguments->operands.count; index++)
        if (program_is_source(arguments->operands.items[index]))
            return true;
    return program_of_option(arguments) != NULL;
}

// A command that shows several runs has a program for each source with a main.
static void choose_mains(cli_arguments *arguments)
{
    const char *const *paths = arguments->operands.items;
    size_t count = arguments->operands.count;
    int most = arguments->command->most;
    word_list *mains = &arguments->programs.mains;
    bool is_pair = most == 2 && count == 2;
    if (program_of_option(arguments))
        word_list_add(mains, "%s", program_of_option(arguments));
    for (size_t index = 0; most > 1 && index < count; index++)
        if (program_is_source(paths[index]) && (is_pair || program_has_main(paths[index])))
            word_list_add(mains, "%s", paths[index]);
    for (size_t index = 0; !mains->count; index++)
        if (program_is_source(paths[index]))
            word_list_add(mains, "%s", paths[index]);
}

// Whether standard output is for data, which the program's own text would spoil.
static bool prints_data(const cli_arguments *arguments)
{
    for (const cli_option *const *option = arguments->command->options; *option; option++) {
        const char *value = cli_value(arguments, *option);
        if ((*option)->kind == CLI_VALUE_PATH &&
            (value ? outfile_is_standard_output(value) : (*option)->letter == 'o'))
            return true;
    }
    return cli_has(arguments, &option_json) || program_of_option(arguments);
}

bool cli_gather_programs(cli_arguments *arguments)
{
    program_options *programs = &arguments->programs;
    const char *rate = cli_value(arguments, &option_cpu);
    const char *mistake = rate ? program_parse_cpu(rate, &programs->cpu_hz) : NULL;
    programs->trusts_scenarios = cli_has(arguments, &option_programs);
    bool has_program = cli_names_program(arguments);
    if (mistake || (rate && !has_program && !programs->trusts_scenarios)) {
        cli_usage_error(arguments, "--cpu \"%s\": %s", rate,
                        mistake ? mistake : "only a C program has a CPU rate");
        return false;
    }
    programs->prints_on_standard_error = arguments->command->options && prints_data(arguments);
    if (!has_program)
        return true;
    choose_mains(arguments);
    size_t kept = 0;
    for (size_t index = 0; index < arguments->operands.count; index++) {
        const char *path = arguments->operands.items[index];
        if (!program_is_source(path) || word_list_has(&programs->mains, path))
            arguments->operands.items[kept++] = path;
        else if (!word_list_has(&programs->shared, path))
            word_list_add(&programs->shared, "%s", path);
    }
    arguments->operands.count = kept;
    return true;
}
