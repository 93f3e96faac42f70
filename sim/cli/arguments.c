#include "sim/cli/arguments.h"

#include "sim/cli/programs.h"
#include "sim/support/decimal.h"
#include "sim/support/encoding.h"
#include "sim/support/suggest.h"
#include "sim/trace/protocols.h"
#include "sim/trace/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const char *cli_option_choice(const cli_option *option, size_t index)
{
    if (option->kind == CLI_VALUE_KERNEL)
        return index < KERNEL_COUNT ? kernel_traits_at(index)->name : NULL;
    return option->choices ? option->choices[index] : NULL;
}

static int find_choice(const cli_option *option, const char *typed)
{
    if (option->kind == CLI_VALUE_PROTOCOL)
        return protocol_find(typed);
    for (size_t index = 0; cli_option_choice(option, index); index++)
        if (words_match(typed, cli_option_choice(option, index)))
            return (int)index;
    return NONE;
}

static bool refuse_choice(const cli_arguments *arguments, const cli_option *option,
                          const char *typed)
{
    if (option->kind != CLI_VALUE_TEXT && protocol_refusal(typed)) {
        cli_usage_error(arguments, "%s", protocol_refusal(typed));
        return false;
    }
    ARRAY(const char *) words = {0};
    for (size_t index = 0; cli_option_choice(option, index); index++)
        ARRAY_PUSH(words, cli_option_choice(option, index));
    ARRAY_PUSH(words, option->is_list ? "all" : NULL);
    ARRAY_PUSH(words, NULL);
    text hint = {0};
    suggest_add_hint(&hint, typed, words.items);
    cli_usage_error(arguments, "--%s cannot be \"%s\"%s", option->name, typed, text_chars(&hint));
    text_free(&hint);
    free(words.items);
    return false;
}

static void choose(choice_list *chosen, int choice)
{
    for (size_t index = 0; index < chosen->count; index++)
        if (chosen->items[index] == choice)
            return;
    ARRAY_PUSH(*chosen, choice);
}

bool cli_choices(const cli_arguments *arguments, const cli_option *option, const char *value,
                 choice_list *chosen)
{
    char *copy = memory_copy_text(value);
    bool is_good = true;
    for (char *rest = copy; rest && is_good;) {
        const char *item = option->is_list ? strsep(&rest, ",") : strsep(&rest, "");
        if (option->is_list && words_match(item, "all")) {
            for (size_t index = 0; cli_option_choice(option, index); index++)
                choose(chosen, (int)index);
        } else if (find_choice(option, item) != NONE) {
            choose(chosen, find_choice(option, item));
        } else {
            is_good = refuse_choice(arguments, option, item);
        }
    }
    free(copy);
    return is_good;
}

static bool is_typed(const cli_option *option, const char *word, size_t length)
{
    if (word[1] != '-')
        return option->letter == word[1];
    return strlen(option->name) == length - 2 && strncmp(option->name, word + 2, length - 2) == 0;
}

static const cli_option *find_option(const cli_arguments *arguments, const char *word)
{
    size_t length = strcspn(word, "=");
    char *name = memory_copy_text(word + strspn(word, "-"));
    name[strcspn(name, "=")] = '\0';
    suggestion search = {.typed = name};
    const cli_option *const *option = arguments->command->options;
    for (; option && *option && !is_typed(*option, word, length); option++)
        suggest_offer(&search, (*option)->name);
    suggest_offer(&search, "help");
    free(name);
    if (option && *option)
        return *option;
    if (search.best)
        cli_usage_error(arguments, "unknown option %.*s; did you mean --%s?", (int)length, word,
                        search.best);
    else
        cli_usage_error(arguments, "unknown option %.*s%s", (int)length, word,
                        cli_names_program(arguments) ? "; flags for the compiler go after --" : "");
    return NULL;
}

// What follows the name within the same word, as in --kernel=zephyr and -j4, or NULL.
static const char *attached_value(const char *word)
{
    if (word[1] != '-')
        return word[2] ? word + 2 + (word[2] == '=') : NULL;
    const char *sign = strchr(word, '=');
    return sign ? sign + 1 : NULL;
}

static bool check_value(const cli_arguments *arguments, const cli_option *option, const char *value)
{
    const char *mistake = NULL;
    if (!option->value && value)
        mistake = "takes no value";
    else if (option->value && (!value || !*value))
        mistake = "needs a value";
    else if (option->value && !option->repeats && cli_has(arguments, option))
        mistake = "is given twice";
    if (mistake) {
        cli_usage_error(arguments, "--%s %s", option->name, mistake);
        return false;
    }
    choice_list chosen = {0};
    bool is_good =
        !value || !cli_option_choice(option, 0) || cli_choices(arguments, option, value, &chosen);
    free(chosen.items);
    return is_good;
}

// Returns how many words it used, or 0 after an error.
static size_t parse_option(cli_arguments *arguments, char *const *words)
{
    const cli_option *option = find_option(arguments, words[0]);
    if (!option)
        return 0;
    const char *value = attached_value(words[0]);
    bool takes_next = option->value && !value && words[1] && strncmp(words[1], "--", 2) != 0;
    if (takes_next)
        value = words[1];
    if (!check_value(arguments, option, value))
        return 0;
    ARRAY_PUSH(arguments->given, (cli_given){option, value ? value : ""});
    return takes_next ? 2 : 1;
}

static bool is_complete(const cli_arguments *arguments)
{
    const cli_command *command = arguments->command;
    if (arguments->operands.count < (size_t)command->least) {
        cli_usage_error(arguments, "%s needs %s, as in: %s", command->name, command->operands,
                        command->examples[0].line);
        return false;
    }
    if (arguments->operands.count > (size_t)command->most) {
        cli_usage_error(arguments, "\"%s\" is one argument too many for %s",
                        arguments->operands.items[command->most], command->name);
        return false;
    }
    for (const cli_option *const *option = command->options; option && *option; option++) {
        if ((*option)->is_required && !cli_has(arguments, *option)) {
            cli_usage_error(arguments, "%s needs --%s %s, as in: %s", command->name,
                            (*option)->name, (*option)->value, command->examples[0].line);
            return false;
        }
    }
    return true;
}

bool cli_parse(const cli_command *command, char *const *words, cli_arguments *arguments)
{
    *arguments = (cli_arguments){.command = command};
    bool takes_options = true, takes_flags = false;
    for (size_t used = 1; *words && used; words += used) {
        used = 1;
        if (takes_flags) {
            word_list_add(&arguments->programs.flags, "%s", *words);
        } else if (takes_options && strcmp(*words, "--") == 0) {
            takes_options = false;
            takes_flags = cli_names_program(arguments);
        } else if (takes_options && words[0][0] == '-' && words[0][1]) {
            used = parse_option(arguments, words);
        } else {
            ARRAY_PUSH(arguments->operands, *words);
        }
    }
    return !*words && cli_gather_programs(arguments) && is_complete(arguments);
}

void cli_arguments_free(cli_arguments *arguments)
{
    free(arguments->operands.items);
    free(arguments->given.items);
    program_options_free(&arguments->programs);
}

const char *cli_value(const cli_arguments *arguments, const cli_option *option)
{
    for (size_t index = 0; index < arguments->given.count; index++)
        if (arguments->given.items[index].option == option)
            return arguments->given.items[index].value;
    return NULL;
}

bool cli_has(const cli_arguments *arguments, const cli_option *option)
{
    return cli_value(arguments, option) != NULL;
}

int cli_choice(const cli_arguments *arguments, const cli_option *option, int otherwise)
{
    const char *value = cli_value(arguments, option);
    return value ? find_choice(option, value) : otherwise;
}

bool cli_integer(const cli_arguments *arguments, const cli_option *option, int64_t least,
                 int64_t most, int64_t *number)
{
    const char *value = cli_value(arguments, option);
    if (!value)
        return true;
    decimal typed;
    int64_t whole = 0;
    const char *rest = decimal_read(encoding_skip_spaces(value), &typed);
    if (rest && !*encoding_skip_spaces(rest) && decimal_scale(typed, 1, &whole) == DECIMAL_WHOLE &&
        whole >= least && whole <= most) {
        *number = whole;
        return true;
    }
    cli_usage_error(arguments,
                    "--%s must be a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"",
                    option->name, least, most, value);
    return false;
}

bool cli_time(const cli_arguments *arguments, const cli_option *option, int64_t tick_ns,
              int64_t *time_ns)
{
    const char *value = cli_value(arguments, option);
    const char *mistake = value ? time_parse(value, tick_ns, time_ns) : NULL;
    if (mistake)
        cli_usage_error(arguments, "--%s \"%s\": %s", option->name, value, mistake);
    return !mistake;
}
