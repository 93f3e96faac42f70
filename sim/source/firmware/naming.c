// Names variables and semaphores as the source does. The debugging information knows what is
// global or static. For the heap and the stacks, the name is read from the source line.
#include "sim/source/firmware/runtime.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMED = 2000 // each name costs a search of all variables
};

// Such as "total", "*count", "self->items[at + 1].size" or "(*stats).sum".
#define PLACE                                                                                      \
    "(\\*?([[:alpha:]_][[:alnum:]_]*|\\(\\*[[:alnum:]_]+\\))"                                      \
    "((->|\\.)[[:alnum:]_]+|\\[[^]]*\\])*)"
#define NAME "[[:alpha:]_][[:alnum:]_]*"

static char *read_line(const timed_code *code, const code_site *site)
{
    FILE *stream = site ? fopen(code->map.strings.chars + site->file, "re") : NULL;
    if (!stream)
        return NULL;
    char *line = NULL;
    size_t room = 0;
    for (uint32_t number = 0; number < site->line; number++)
        if (getline(&line, &room, stream) < 0 && line)
            *line = '\0';
    fclose(stream);
    return line;
}

// Adds the first group of the first match that has one of `marks` in it, or of any if that is NULL.
static bool add_match(const char *line, const char *pattern, const char *marks, text *out)
{
    regex_t compiled;
    if (!line || regcomp(&compiled, pattern, REG_EXTENDED) != 0)
        return false;
    bool is_found = false;
    for (regmatch_t match[2]; !is_found && regexec(&compiled, line, 2, match, 0) == 0;
         line += match[1].rm_eo) {
        size_t length = (size_t)(match[1].rm_eo - match[1].rm_so);
        is_found = !marks || strcspn(line + match[1].rm_so, marks) < length;
        if (is_found)
            text_add_bytes(out, line + match[1].rm_so, length);
    }
    regfree(&compiled);
    return is_found;
}

void naming_add_variable(const timed_code *code, const code_site *site, const void *address,
                         size_t size, text *out)
{
    if (code_map_name(&code->map, (uintptr_t)address, size, out))
        return;
    // What is shared and has no variable is reached through a pointer, or is a member in C++.
    static const char changed[] = PLACE "\\)? *(\\+\\+|--|([-+*/%&|^]|<<|>>)?=[^=])";
    char *line = read_line(code, site);
    if (!add_match(line, changed, "*>[", out) && !add_match(line, "[-+]{2} *" PLACE, "*>[", out) &&
        !add_match(line, changed, NULL, out))
        text_add(out, "shared data");
    free(line);
}

void naming_add(runtime *self, api_semaphore *semaphore)
{
    naming_finish(self);
    if (semaphore->handle && semaphore->semaphore.id < MOST_NAMED)
        self->code.unnamed = (unnamed_object){semaphore, sites_of_caller(self)};
}

static bool add_name_in_line(const timed_code *code, const code_site *site, text *out)
{
    char *line = read_line(code, site);
    bool is_found = add_match(line, PLACE " *= *(" NAME ")?([Cc]reate|New)", NULL, out) ||
                    add_match(line, "_init *\\( *&?" PLACE, NULL, out);
    free(line);
    return is_found;
}

void naming_finish(runtime *self)
{
    const code_map *map = &self->code.map;
    unnamed_object object = self->code.unnamed;
    if (!object.semaphore)
        return;
    const void *handle = object.semaphore->handle;
    uint64_t pointer = code_map_find_pointer(map, handle);
    text name = {0};
    self->code.unnamed.semaphore = NULL;
    if ((pointer && code_map_name(map, pointer, sizeof handle, &name)) ||
        code_map_name(map, (uintptr_t)handle, 0, &name) ||
        add_name_in_line(&self->code, object.site, &name))
        board_name_semaphore(object.semaphore, name.chars + (*name.chars == '*'));
    text_free(&name);
}
