#include "sim/cli/arguments.h"

#include <stdlib.h>
#include <string.h>

enum {
    PROSE_COLUMNS = 100,
    COMMAND_COLUMNS = 12,
    OPTION_COLUMNS = 26
};

static terminal for_prose(const terminal *screen)
{
    return (terminal){screen->columns < PROSE_COLUMNS ? screen->columns : PROSE_COLUMNS,
                      screen->has_colour};
}

static void add_entry(const char *term, size_t columns, const char *meaning, const terminal *screen,
                      text *out)
{
    text lead = {0};
    if (strlen(term) + 4 > columns) {
        text_printf(out, "  %s\n", term);
        term = "";
    }
    text_printf(&lead, "  %-*s", (int)columns - 2, term);
    terminal_add_wrapped(out, screen, lead.chars, meaning);
    text_free(&lead);
}

static void add_paragraphs(const char *paragraphs, const terminal *screen, text *out)
{
    char *copy = memory_copy_text(paragraphs);
    for (char *rest = copy; rest;) {
        const char *paragraph = strsep(&rest, "\n");
        if (*paragraph) {
            text_add(out, "\n");
            terminal_add_wrapped(out, screen, "", paragraph);
        }
    }
    free(copy);
}

static void add_examples(const cli_example *examples, const terminal *screen, text *out)
{
    terminal_add_heading(out, screen, "Examples:");
    for (const cli_example *example = examples; example->line; example++) {
        text_printf(out, "  %s\n", example->line);
        terminal_add_wrapped(out, screen, "      ", example->what);
    }
}

void cli_help_option(const cli_option *option, text *term, text *meaning)
{
    if (option->letter)
        text_printf(term, "-%c, ", option->letter);
    text_printf(term, "--%s", option->name);
    if (option->value)
        text_printf(term, " %s", option->value);
    text_add(meaning, option->help);
    for (size_t index = 0; cli_option_choice(option, index); index++)
        text_printf(meaning, "%s%s", index ? ", " : ": ", cli_option_choice(option, index));
    if (option->is_list)
        text_add(meaning, ", or all");
}

static void add_option(const cli_option *option, const terminal *screen, text *out)
{
    text term = {0}, meaning = {0};
    cli_help_option(option, &term, &meaning);
    add_entry(term.chars, OPTION_COLUMNS, meaning.chars, screen, out);
    text_free(&term);
    text_free(&meaning);
}

void cli_help_usage(const cli_command *command, text *out)
{
    text_printf(out, "semsim %s", command->name);
    if (command->operands && *command->operands)
        text_printf(out, " %s", command->operands);
    for (const cli_option *const *option = command->options; option && *option; option++) {
        if ((*option)->is_required && (*option)->letter)
            text_printf(out, " -%c %s", (*option)->letter, (*option)->value);
        else if ((*option)->is_required)
            text_printf(out, " --%s %s", (*option)->name, (*option)->value);
    }
    text_add(out, " [OPTION...]");
}

void cli_help_command(const cli_command *command, const terminal *screen, text *out)
{
    terminal page = for_prose(screen);
    text_add(out, "Usage: ");
    cli_help_usage(command, out);
    text_add(out, "\n");
    add_paragraphs(command->description, &page, out);
    terminal_add_heading(out, &page, "Options:");
    for (const cli_option *const *option = command->options; option && *option; option++)
        add_option(*option, &page, out);
    add_option(&(cli_option){.name = "help", .letter = 'h', .help = "show this"}, &page, out);
    add_examples(command->examples, &page, out);
}

void cli_help_program(const terminal *screen, text *out)
{
    static const cli_example first_steps[] = {
        {"semsim run example:inversion", "Simulate the classic priority inversion."},
        {"semsim view example:inversion", "Step through it in a window."},
        {0},
    };
    terminal page = for_prose(screen);
    text_add(out, "Usage: semsim COMMAND [ARGUMENT...]\n");
    add_paragraphs("Simulates tasks, interrupts and semaphores on a real-time kernel, and shows "
                   "who waited for whom.",
                   &page, out);
    terminal_add_heading(out, &page, "Commands:");
    for (const cli_command *const *command = cli_commands; *command; command++)
        add_entry((*command)->name, COMMAND_COLUMNS, (*command)->summary, &page, out);
    add_examples(first_steps, &page, out);
    add_paragraphs("A FILE is a path, - for standard input, or example:NAME. \"semsim COMMAND "
                   "--help\" tells more, and \"semsim --version\" prints the version.",
                   &page, out);
}
