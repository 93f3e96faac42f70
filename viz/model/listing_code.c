#include "viz/model/listing_code.h"

#include "sim/support/encoding.h"
#include "sim/support/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TAB_COLUMNS = 4
};

typedef struct {
    char *chars;
    size_t block; // the line that begins its function, or whatever else is at the top level
    int32_t step; // that names this line, or NONE
} code_line;

typedef ARRAY(code_line) code_file;

typedef struct {
    int braces;
    bool is_in_comment;
    char last; // of the code so far, leaving out comments and spaces; 0 before any
} scanner;

static const char *skip_quoted(const char *at)
{
    char quote = *at++;
    while (*at && *at != quote)
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return *at ? at : at - 1;
}

static void scan(scanner *self, const char *at)
{
    for (; *at; at++) {
        if (strncmp(at, self->is_in_comment ? "*/" : "/*", 2) == 0) {
            self->is_in_comment = !self->is_in_comment;
            at++;
        } else if (!self->is_in_comment && strncmp(at, "//", 2) == 0) {
            return;
        } else if (!self->is_in_comment && *at > ' ') {
            self->braces = int_max(self->braces + (*at == '{') - (*at == '}'), 0);
            self->last = *at;
            at = *at == '"' || *at == '\'' ? skip_quoted(at) : at;
        }
    }
}

static code_file read_code(const char *path)
{
    code_file lines = {0};
    FILE *stream = fopen(path, "rbe");
    scanner seen = {0};
    char *chars = NULL;
    size_t room = 0, block = 0;
    while (stream && getline(&chars, &room, stream) >= 0) {
        chars[encoding_trimmed_length(chars)] = 0;
        // A brace in the first column ends a function, even where #if has unbalanced them.
        seen.braces = chars[0] == '}' && !chars[1] && !seen.is_in_comment ? 1 : seen.braces;
        if (*encoding_skip_spaces(chars) != '#')
            scan(&seen, chars);
        ARRAY_PUSH(lines,
                   (code_line){.chars = memory_copy_text(chars), .block = block, .step = NONE});
        if (seen.braces == 0 && (!seen.last || seen.last == '}' || seen.last == ';' || !*chars)) {
            block = lines.count;
            seen.last = 0;
        }
    }
    free(chars);
    if (stream)
        fclose(stream);
    return lines;
}

// The index of the line that "main.c:12" names, or SIZE_MAX if it is of another file.
static size_t line_index(const char *label, const char *name, const code_file *lines)
{
    size_t length = strlen(name);
    if (strncmp(label, name, length) != 0 || label[length] != ':')
        return SIZE_MAX;
    size_t index = (size_t)strtoul(label + length + 1, NULL, 10) - 1;
    return index < lines->count ? index : SIZE_MAX;
}

static void add_line(listing_lines *out, const code_file *lines, size_t index)
{
    const char *chars = lines->items[index].chars;
    int depth = 0;
    for (; *chars == ' ' || *chars == '\t'; chars++)
        depth += *chars == ' ' ? 1 : TAB_COLUMNS;
    if (!*chars)
        return;
    char *words = memory_copy_text(chars);
    for (char *tab = strchr(words, '\t'); tab; tab = strchr(tab, '\t'))
        *tab = ' ';
    ARRAY_PUSH(*out, (listing_line){words, depth, lines->items[index].step, (int)index + 1});
}

// `step_lines` has the line of each step in this file.
static void add_functions(listing_lines *out, const code_file *lines, const size_t *step_lines,
                          const step_trail *trail)
{
    bool *is_visited = memory_zeroed(lines->count + 1, sizeof *is_visited);
    for (size_t i = 0; i < trail->count; i++) {
        int32_t at_step = trail->items[i].step;
        if (at_step != NONE && step_lines[at_step] != SIZE_MAX)
            is_visited[lines->items[step_lines[at_step]].block] = true;
    }
    for (size_t i = 0; i < lines->count; i++)
        if (is_visited[lines->items[i].block])
            add_line(out, lines, i);
    free(is_visited);
}

static bool is_named(const declarations *decls, const char *name)
{
    size_t length = strlen(name);
    for (size_t i = 0; i < decls->steps.count; i++)
        if (strncmp(decls->steps.items[i], name, length) == 0)
            return true;
    return false;
}

static void add_file(listing *out, const timeline *line, const char *path, const char *name)
{
    code_file lines = read_code(path);
    size_t *step_lines = memory_zeroed(line->decls->steps.count, sizeof *step_lines);
    for (size_t i = 0; i < line->decls->steps.count; i++) {
        step_lines[i] = line_index(line->decls->steps.items[i], name, &lines);
        if (step_lines[i] != SIZE_MAX)
            lines.items[step_lines[i]].step = (int32_t)i;
    }
    for (size_t actor = 0; actor < out->actors.count && actor < line->steps.actors.count; actor++)
        add_functions(&out->actors.items[actor], &lines, step_lines,
                      &line->steps.actors.items[actor]);
    free(step_lines);
    for (size_t i = 0; i < lines.count; i++)
        free(lines.items[i].chars);
    free(lines.items);
}

void listing_code_fill(listing *out, const word_list *files, const timeline *line)
{
    for (size_t i = 0; i < files->count; i++) {
        const char *slash = strrchr(files->items[i], '/');
        const char *name = slash ? slash + 1 : files->items[i];
        if (is_named(line->decls, name))
            add_file(out, line, files->items[i], name);
    }
}
