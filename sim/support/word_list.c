#include "sim/support/word_list.h"

#include "sim/support/text.h"

#include <stdlib.h>
#include <string.h>

void word_list_add(word_list *list, const char *format, ...)
{
    text word = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&word, format, arguments);
    va_end(arguments);
    ARRAY_PUSH(*list, memory_copy_text(text_chars(&word)));
    ARRAY_PUSH(*list, NULL);
    list->count--;
    text_free(&word);
}

void word_list_add_all(word_list *list, const word_list *more)
{
    for (size_t index = 0; index < more->count; index++)
        word_list_add(list, "%s", more->items[index]);
}

void word_list_add_split(word_list *list, const char *line)
{
    while (*(line += strspn(line, " \t\r\n"))) {
        size_t length = strcspn(line, " \t\r\n");
        word_list_add(list, "%.*s", (int)length, line);
        line += length;
    }
}

bool word_list_has(const word_list *list, const char *word)
{
    for (size_t index = 0; index < list->count; index++)
        if (strcmp(list->items[index], word) == 0)
            return true;
    return false;
}

void word_list_free(word_list *list)
{
    for (size_t index = 0; index < list->count; index++)
        free(list->items[index]);
    free(list->items);
    *list = (word_list){0};
}
