// Turns an Arduino sketch into C++: it gets Arduino.h, the other tabs of its folder, and a
// prototype before each use of a function that is defined further down. Every line keeps its
// number.
#include "sim/source/program/apis.h"

#include "sim/support/memory.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *at;
    size_t length;
} token;

// A declaration or a definition at file scope, as indexes of tokens.
typedef struct {
    size_t first, end;
    size_t value; // where its body or its first value begins; `end` if it has none
    size_t name;  // of the function that it defines, or 0
} item;

typedef struct {
    ARRAY(token) tokens, macro_words;
    ARRAY(item) items;
} outline;

static bool is_word_char(char c)
{
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c > 127;
}

static const char *after(const char *at, const char *last)
{
    const char *found = strstr(at, last);
    return found ? found + strlen(last) : at + strlen(at);
}

static const char *after_raw_string(const char *at)
{
    text last = {0};
    text_printf(&last, ")%.*s\"", (int)strcspn(at + 2, "("), at + 2);
    at = after(at, last.chars);
    text_free(&last);
    return at;
}

static const char *after_token(const char *at)
{
    char first = *at;
    if (first == 'R' && at[1] == '"')
        return after_raw_string(at);
    if (first == '"' || first == '\'') {
        for (at++; *at && *at != first && *at != '\n'; at++)
            at += *at == '\\' && at[1];
        return at + (*at == first);
    }
    if (!is_word_char(first))
        return at + 1;
    while (is_word_char(*at) || (*at == '\'' && isdigit((unsigned char)first)))
        at++;
    return at;
}

static void read_tokens(outline *self, const char *at)
{
    for (bool is_in_directive = false; *at;) {
        if (strncmp(at, "//", 2) == 0) {
            at += strcspn(at, "\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            at = after(at + 2, "*/");
        } else if (*at == '\\') {
            at = after(at, "\n");
        } else if (isspace((unsigned char)*at)) {
            is_in_directive &= *at++ != '\n';
        } else {
            token found = {at, (size_t)(after_token(at) - at)};
            is_in_directive |= *at == '#';
            if (is_in_directive)
                ARRAY_PUSH(self->macro_words, found);
            else
                ARRAY_PUSH(self->tokens, found);
            at += found.length;
        }
    }
}

static bool is(const token *word, const char *chars)
{
    return word->length == strlen(chars) && memcmp(word->at, chars, word->length) == 0;
}

// The word before the last parenthesis of a head such as `static int f(int a)`. There is none for
// a member, an operator or a macro, nor where a default value must not be repeated.
static size_t find_name(const token *tokens, size_t first, size_t end)
{
    size_t name = 0;
    for (size_t at = first, depth = 0; at < end; at++) {
        if (is(&tokens[at], "=") || is(&tokens[at], "operator"))
            return 0;
        if (is(&tokens[at], "(") && depth++ == 0 && at > first + 1)
            name = at - 1;
        depth -= is(&tokens[at], ")");
    }
    bool is_plain = name && is_word_char(*tokens[name].at) && !is(&tokens[name - 1], ":");
    return is_plain && is(&tokens[end - 1], ")") ? name : 0;
}

static item read_item(const token *tokens, size_t first, size_t count)
{
    item found = {.first = first, .end = count, .value = count};
    for (size_t at = first, depth = 0; at < count; at++) {
        char c = *tokens[at].at;
        if ((c == '{' || c == '=') && depth == 0 && found.value == count) {
            found.value = at;
            found.name = c == '{' ? find_name(tokens, first, at) : 0;
        }
        depth += c == '{' || c == '(';
        depth -= depth && (c == '}' || c == ')');
        // A type's definition and a list of values go on to their semicolon.
        bool is_body = c == '}' && found.value > first && found.value < count &&
                       *tokens[found.value].at == '{' &&
                       (is(&tokens[found.value - 1], ")") || is(&tokens[first], "namespace") ||
                        is(&tokens[first], "extern") || is(&tokens[found.value - 1], "const"));
        if (depth == 0 && (c == ';' || is_body)) {
            found.end = at + 1;
            break;
        }
    }
    return found;
}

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
        is_declaration |=
            has_word(self->tokens.items, at, at + 1, name) && is(&self->tokens.items[at + 1], "(");
    // `Task blink(run);` uses run, and `void run();` does not.
    if (first == user->end && !is_declaration)
        first = user->first;
    return has_word(self->tokens.items, first, user->end, name);
}

static void add_prototype(const token *tokens, const item *function, text *out)
{
    for (size_t at = function->first; at < function->value; at++) {
        if (at > function->first && tokens[at].at > tokens[at - 1].at + tokens[at - 1].length)
            text_add(out, " ");
        text_add_bytes(out, tokens[at].at, tokens[at].length);
    }
    text_add(out, "; ");
}

static bool has_empty_loop(const outline *self)
{
    size_t count = 0, empty_count = 0;
    for (const item *at = self->items.items; at < self->items.items + self->items.count; at++) {
        bool is_loop = at->name && is(&self->tokens.items[at->name], "loop");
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
            depth += is(&tokens[index], "(") || is(&tokens[index], "{");
            depth -= is(&tokens[index], ")") || is(&tokens[index], "}");
            if (depth || index == at->first || is(&tokens[index - 1], "=") ||
                !strchr("=;,[", *tokens[index + 1].at))
                continue;
            for (size_t name = 0; name < COUNT_OF(taken); name++)
                if (is(&tokens[index], taken[name]))
                    text_printf(out, "\n#undef %s\n#define %s %s_", taken[name], taken[name],
                                taken[name]);
        }
    }
}

// A prototype goes before every user, since the preprocessor may leave some of them out.
static void add_with_prototypes(const char *source, text *out)
{
    outline self = {0};
    read_tokens(&self, source);
    const token *tokens = self.tokens.items;
    for (size_t at = 0; at < self.tokens.count; at = self.items.items[self.items.count - 1].end)
        ARRAY_PUSH(self.items, read_item(tokens, at, self.tokens.count));
    add_renames(&self, out);
    for (size_t index = 0; index < self.items.count; index++) {
        const item *user = &self.items.items[index];
        text_add_bytes(out, source, (size_t)(tokens[user->first].at - source));
        source = tokens[user->first].at;
        for (const item *later = user + 1; later < self.items.items + self.items.count; later++)
            if (later->name && may_use(&self, user, &tokens[later->name]))
                add_prototype(tokens, later, out);
    }
    text_add(out, source);
    if (has_empty_loop(&self))
        text_add(out, "\nextern \"C\" { char semsim_arduino_loop_is_empty = 1; }\n");
    free(self.tokens.items);
    free(self.macro_words.items);
    free(self.items.items);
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
