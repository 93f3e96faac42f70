// Turns an Arduino sketch into C++: it gets Arduino.h, the other tabs of its folder, and a
// prototype before each use of a function that is defined further down. Every line keeps its
// number.
#include "sim/source/program/apis.h"
#include "sim/source/program/outline.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static bool has_word(const token *tokens, size_t first, size_t end, const token *word)
{
    for (size_t at = first; at < end; at++)
        if (tokens[at].length == word->length && memcmp(tokens[at].at, word->at, word->length) == 0)
            return true;
    return false;
}

// A macro that names the function may be used in any other.
static bool may_use(const outline *self, const item *user, const token *name)
{
    if (user->name && has_word(self->macro_words.items, 0, self->macro_words.count, name))
        return true;
    size_t first = user->value < user->end ? user->value : user->end;
    bool is_declaration = false;
    for (size_t at = user->first; first == user->end && at + 1 < user->end; at++)
        is_declaration |= has_word(self->tokens.items, at, at + 1, name) &&
                          token_is(&self->tokens.items[at + 1], "(");
    // `Task blink(run);` uses run, and `void run();` does not.
    if (first == user->end && !is_declaration)
        first = user->first;
    return has_word(self->tokens.items, first, user->end, name);
}

// Whether the item defines a type that the function's head names.
static bool defines_type_of(const token *tokens, const item *type, const item *function)
{
    const token *first = &tokens[type->first], *name = first + 1;
    if (type->name || type->end - type->first < 3)
        return false;
    if (token_is(first, "typedef"))
        name = &tokens[type->end - 2];
    else if (token_is(first, "enum"))
        name += token_is(name, "class");
    else if (!token_is(first, "using") &&
             !((token_is(first, "struct") || token_is(first, "class") ||
                token_is(first, "union")) &&
               type->value < type->end && *tokens[type->value].at == '{'))
        return false;
    return has_word(tokens, function->first, function->value, name);
}

// Ahead of its types a function cannot be used, so there the name is another's, such as a member's.
static bool needs_prototype(const outline *self, const item *user, const item *function)
{
    if (!function->name || !may_use(self, user, &self->tokens.items[function->name]))
        return false;
    for (const item *between = user; between < function; between++)
        if (defines_type_of(self->tokens.items, between, function))
            return false;
    return true;
}

static bool starts_with(const token *word, const char *start)
{
    return strncmp(word->at, start, strlen(start)) == 0;
}

// Adds the #if and #else lines between two places that are still open at the second, and returns
// how many #endif they need.
static size_t add_conditions(const outline *self, const char *from, const char *to, text *out)
{
    ARRAY(size_t) starts = {0};
    for (size_t index = 0; index < self->directives.count; index++) {
        const token *line = &self->directives.items[index];
        if (line->at < from || line->at > to)
            continue;
        bool opens = starts_with(line, "if");
        if (opens)
            ARRAY_PUSH(starts, out->length);
        if (opens || (starts.count && starts_with(line, "el")))
            text_printf(out, "\n#%.*s", (int)line->length, line->at);
        if (starts.count && starts_with(line, "endif")) {
            out->length = starts.items[--starts.count];
            out->chars[out->length] = '\0';
        }
    }
    free(starts.items);
    return starts.count;
}

// Each tab begins with a #line.
static int line_of(const outline *self, const char *where)
{
    const char *at = where;
    for (size_t index = 0; index < self->directives.count; index++)
        if (self->directives.items[index].at < where &&
            starts_with(&self->directives.items[index], "line 1 "))
            at = self->directives.items[index].at;
    int line = 0;
    for (; at < where; at++)
        line += *at == '\n';
    return line;
}

static void add_head(const token *tokens, const item *function, text *out)
{
    for (size_t at = function->first; at < function->value; at++) {
        if (at > function->first && tokens[at].at > tokens[at - 1].at + tokens[at - 1].length)
            text_add(out, " ");
        text_add_bytes(out, tokens[at].at, tokens[at].length);
    }
    text_add(out, "; ");
}

// It goes on the user's first line. But a function under #if may name types that exist only there,
// so it gets the same condition, unless the lines added for that might be skipped with their #line.
static void add_prototype(const outline *self, const item *user, const item *function, text *out)
{
    const token *tokens = self->tokens.items;
    const char *where = tokens[user->first].at;
    text around = {0};
    bool is_user_conditional = add_conditions(self, self->directives.items[0].at, where, &around);
    text_free(&around);
    size_t depth =
        is_user_conditional ? 0 : add_conditions(self, where, tokens[function->first].at, out);
    text_add(out, depth ? "\n" : "");
    add_head(tokens, function, out);
    for (size_t level = 0; level < depth; level++)
        text_add(out, "\n#endif");
    if (depth)
        text_printf(out, "\n#line %d\n", line_of(self, where));
}

static bool has_empty_loop(const outline *self)
{
    size_t count = 0, empty_count = 0;
    for (const item *at = self->items.items; at < self->items.items + self->items.count; at++) {
        bool is_loop = at->name && token_is(&self->tokens.items[at->name], "loop");
        count += is_loop;
        empty_count += is_loop && at->end == at->value + 2;
    }
    return count > 0 && count == empty_count;
}

// Names that are free on some boards, but taken in the host's C library or in our Arduino.h. Where
// the sketch has a variable of such a name, a macro gives it another.
static void add_renames(const outline *self, text *out)
{
    static const char *const taken[] = {"LED_BUILTIN", "time", "clock", "index", "y0",    "y1",
                                        "j0",          "j1",   "sync",  "pause", "signal"};
    const token *tokens = self->tokens.items;
    for (const item *at = self->items.items; at < self->items.items + self->items.count; at++) {
        for (size_t index = at->first, depth = 0; !at->name && index + 1 < at->end; index++) {
            depth += token_is(&tokens[index], "(") || token_is(&tokens[index], "{");
            depth -= token_is(&tokens[index], ")") || token_is(&tokens[index], "}");
            if (depth || index == at->first || token_is(&tokens[index - 1], "=") ||
                !strchr("=;,[", *tokens[index + 1].at))
                continue;
            for (size_t name = 0; name < COUNT_OF(taken); name++)
                if (token_is(&tokens[index], taken[name]))
                    text_printf(out, "\n#undef %s\n#define %s %s_", taken[name], taken[name],
                                taken[name]);
        }
    }
}

// A prototype goes before every user, since the preprocessor may leave some of them out.
static void add_with_prototypes(const char *source, text *out)
{
    outline self = outline_read(source);
    const token *tokens = self.tokens.items;
    add_renames(&self, out);
    for (size_t index = 0; index < self.items.count; index++) {
        const item *user = &self.items.items[index];
        text_add_bytes(out, source, (size_t)(tokens[user->first].at - source));
        source = tokens[user->first].at;
        for (const item *later = user + 1; later < self.items.items + self.items.count; later++)
            if (needs_prototype(&self, user, later))
                add_prototype(&self, user, later, out);
    }
    text_add(out, source);
    if (has_empty_loop(&self))
        text_add(out, "\nextern \"C\" { char semsim_arduino_loop_is_empty = 1; }\n");
    outline_free(&self);
}

static void add_tab(const char *path, const char *original, text *out)
{
    const char byte_order_mark[] = "\xEF\xBB\xBF";
    text_add(out, "\n#line 1 ");
    text_add_json(out, path);
    text_add(out, "\n");
    text_add(out, original + (strncmp(original, byte_order_mark, 3) == 0 ? 3 : 0));
}

// As in the Arduino IDE, a sketch that is named after its folder has every .ino file there.
static void add_other_tabs(const char *path, text *out)
{
    const char *file = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    text folder = {0}, stem = {0};
    path_add_folder(path, &folder);
    text_add_bytes(&stem, file, strlen(file) - strlen(".ino"));
    struct dirent **entries = NULL;
    int count = path_is_named(folder.chars, text_chars(&stem))
                    ? scandir(folder.chars, &entries, NULL, alphasort)
                    : 0;
    for (int index = 0; index < count; index++) {
        const char *name = entries[index]->d_name;
        text tab = {0}, bytes = {0};
        text_printf(&tab, "%s/%s", folder.chars, name);
        if (*name != '.' && path_has_ending(name, ".ino") && strcmp(name, file) != 0 &&
            process_read_file(tab.chars, &bytes))
            add_tab(tab.chars, text_chars(&bytes), out);
        text_free(&tab);
        text_free(&bytes);
        free(entries[index]);
    }
    free((void *)entries);
    text_free(&folder);
    text_free(&stem);
}

void sketch_rewrite(const char *path, const char *original, text *out)
{
    text whole = {0};
    add_tab(path, original, &whole);
    add_other_tabs(path, &whole);
    text_add(out, "#include <Arduino.h>");
    add_with_prototypes(whole.chars, out);
    text_free(&whole);
}

bool sketch_configure(api_setup *setup)
{
    for (size_t index = 0; index < setup->included.count; index++)
        if (path_has_ending(setup->included.items[index], "Arduino_FreeRTOS.h"))
            word_list_add(&setup->flags, "-DARDUINO_ARCH_AVR");
    return true;
}
