#include "sim/source/program/complaints.h"

#include <string.h>

// What follows each `lead`, up to any of `ends`, once each.
static void add_names(const char *messages, const char *lead, const char *ends, word_list *names)
{
    text name = {0};
    for (const char *at = strstr(messages, lead); at; at = strstr(at, lead)) {
        at += strlen(lead);
        text_clear(&name);
        text_add_bytes(&name, at, strcspn(at, ends));
        if (!word_list_has(names, text_chars(&name)))
            word_list_add(names, "%s", text_chars(&name));
    }
    text_free(&name);
}

void complaints_add_missing_headers(const char *messages, word_list *headers)
{
    add_names(messages, "fatal error: '", "'\n", headers);
    add_names(messages, "fatal error: ", ":\n", headers);
}

static void add_first_error(const char *messages, text *out)
{
    const char *line = strstr(messages, "error: ");
    text_add(out, "the program does not build");
    if (!line)
        return;
    while (line > messages && line[-1] != '\n')
        line--;
    text_printf(out, ": %.*s", (int)strcspn(line, "\n"), line);
}

void complaints_summarise(const char *messages, const char *path, diagnostics *problems)
{
    word_list names = {0};
    add_names(messages, "undefined reference to `", "'\n", &names);
    add_names(messages, "undefined symbol: ", "\n", &names);
    text message = {0};
    for (size_t index = 0; index < names.count; index++)
        text_printf(&message, "%s%s",
                    index ? text_separator(index, names.count) : "nothing defines ",
                    names.items[index]);
    if (names.count)
        text_add(&message, ". Name every source file of the program, and write a stub for each "
                           "hardware function: see \"Stubbing hardware\" in docs/firmware.md");
    else
        add_first_error(messages, &message);
    if (!names.count &&
        (strstr(messages, ".h: No such file") || strstr(messages, ".h' file not found")))
        text_add(&message, ". Add its folder after --, as in -- -Iinc, or see \"Stubbing "
                           "hardware\" in docs/firmware.md");
    diagnostics_error(problems, path, (place){0}, "%s", message.chars);
    text_free(&message);
    word_list_free(&names);
}
