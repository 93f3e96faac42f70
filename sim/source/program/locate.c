// Finds what a scenario names: its program's files, and its handlers.
#include "sim/source/program/internal.h"

#include "sim/source/program/apis.h"
#include "sim/support/suggest.h"

#include <stdlib.h>
#include <string.h>

static void add_path(word_list *list, const char *flag, const text *folder, const char *path)
{
    bool stays = !folder->length || *path == '/';
    word_list_add(list, "%s%s%s%s", flag, stays ? "" : folder->chars, stays ? "" : "/", path);
}

// The length of the flag that begins `word`, if a path follows that flag. Otherwise 0.
static size_t path_flag_length(const char *word)
{
    static const char *const flags[] = {"-I",      "-L",       "-include",  "-imacros",
                                        "-iquote", "-isystem", "-idirafter"};
    for (size_t index = 0; index < COUNT_OF(flags); index++)
        if (strncmp(word, flags[index], strlen(flags[index])) == 0)
            return strlen(flags[index]);
    return 0;
}

void program_locate(const program_setup *setup, word_list *sources, word_list *flags)
{
    for (size_t index = 0; index < setup->sources.count; index++)
        add_path(sources, "", &setup->folder, setup->sources.items[index]);
    bool path_follows = false;
    for (size_t index = 0; index < setup->flags.count; index++) {
        const char *word = setup->flags.items[index];
        size_t length = path_flag_length(word);
        text flag = {0};
        text_add_bytes(&flag, word, length);
        if (path_follows || (length && word[length]) || program_is_object_file(word))
            add_path(flags, text_chars(&flag), &setup->folder, word + length);
        else
            word_list_add(flags, "%s", word);
        path_follows = length && !word[length];
        text_free(&flag);
    }
    // A program may print __FILE__, and a golden trace must not depend on the working folder.
    if (setup->folder.length && !strchr(setup->folder.chars, '='))
        word_list_add(flags, "-fmacro-prefix-map=%s/=", setup->folder.chars);
}

typedef struct {
    const char *name;
    uint64_t address;
} function;

typedef ARRAY(function) function_list;

// From lines such as "0000000000401136 l  F .text\t000000000000001b   on_rx()", which it cuts up.
static function_list list_functions(char *listing)
{
    function_list all = {0};
    for (char *line = strsep(&listing, "\n"); line; line = strsep(&listing, "\n")) {
        char *name = strstr(line, " F .text\t");
        if (!name)
            continue;
        strtoull(name + strlen(" F .text\t"), &name, 16);
        name += strspn(name, " ");
        name += strncmp(name, ".hidden ", strlen(".hidden ")) == 0 ? strlen(".hidden ") : 0;
        if (path_has_ending(name, "()"))
            name[strlen(name) - strlen("()")] = '\0';
        ARRAY_PUSH(all, (function){name, strtoull(line, NULL, 16)});
    }
    return all;
}

static void find_handler(const function_list *all, timing_entry *handler, const char *path,
                         place at, diagnostics *problems)
{
    suggestion search = {.typed = handler->detail};
    size_t count = 0;
    for (const function *each = all->items; each && each < all->items + all->count; each++) {
        suggest_offer(&search, each->name);
        if (strcmp(each->name, handler->detail) == 0) {
            handler->address = each->address;
            count++;
        }
    }
    if (count > 1)
        diagnostics_error(problems, path, at, "the program has %zu static functions named \"%s\"",
                          count, handler->detail);
    else if (count == 0 && search.best)
        diagnostics_error(problems, path, at,
                          "the program has no function \"%s\"; did you mean \"%s\"?",
                          handler->detail, search.best);
    else if (count == 0)
        diagnostics_error(problems, path, at,
                          "the program has no function \"%s\"; \"handler\" names a void f(void), "
                          "which -O drops if it is static and unused",
                          handler->detail);
}

bool program_find_handlers(const program *self, program_setup *setup, const char *path,
                           diagnostics *problems)
{
    size_t errors = problems->errors;
    if (!setup->timing.count)
        return true;
    word_list words = {0};
    text listing = {0}, complaint = {0};
    word_list_add_split(&words, "objdump -t -C -j .text");
    word_list_add(&words, "%s/program", self->built.cache.entry.chars);
    if (!process_run(&words, &listing, &complaint))
        diagnostics_error(problems, path, (place){0}, "cannot list the program's functions: %s",
                          text_chars(&complaint));
    function_list all = list_functions(listing.chars);
    for (size_t index = 0; index < setup->timing.count; index++)
        if (setup->timing.items[index].kind == TIMING_HANDLER)
            find_handler(&all, &setup->timing.items[index], path, setup->places.items[index],
                         problems);
    free(all.items);
    word_list_free(&words);
    text_free(&listing);
    text_free(&complaint);
    return problems->errors == errors;
}
