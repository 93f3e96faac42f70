#include "sim/support/diagnostics.h"

#include "sim/support/encoding.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void diagnostics_add(diagnostics *out, bool is_error, const char *file, place at,
                     const char *format, va_list arguments)
{
    size_t *count = is_error ? &out->errors : &out->warnings;
    if (++*count > DIAGNOSTICS_LIMIT)
        return;
    text message = {0};
    text_add(&message, "");
    text_vprintf(&message, format, arguments);
    char *name = memory_copy_text(file ? file : "semsim");
    ARRAY_PUSH(out->list, (diagnostic){is_error, name, at, message.chars});
}

void diagnostics_error(diagnostics *out, const char *file, place at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diagnostics_add(out, true, file, at, format, arguments);
    va_end(arguments);
}

void diagnostics_warning(diagnostics *out, const char *file, place at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diagnostics_add(out, false, file, at, format, arguments);
    va_end(arguments);
}

typedef struct {
    size_t file_rank, index;
    place at;
} sort_key;

static int compare_keys(const void *left_key, const void *right_key)
{
    const sort_key *left = left_key, *right = right_key;
    if (left->file_rank != right->file_rank)
        return left->file_rank < right->file_rank ? -1 : 1;
    if (left->at.line != right->at.line)
        return left->at.line < right->at.line ? -1 : 1;
    if (left->at.column != right->at.column)
        return left->at.column < right->at.column ? -1 : 1;
    return left->index < right->index ? -1 : 1;
}

// Files stay in the order in which they were first named.
static sort_key *sort_by_place(const diagnostics *from)
{
    const diagnostic *items = from->list.items;
    sort_key *keys = memory_zeroed(from->list.count, sizeof *keys);
    for (size_t index = 0; index < from->list.count; index++) {
        size_t first = 0;
        while (strcmp(items[first].file, items[index].file) != 0)
            first++;
        keys[index] = (sort_key){first, index, items[index].at};
    }
    qsort(keys, from->list.count, sizeof *keys, compare_keys);
    return keys;
}

// A file that is loaded for several kernels gives most of its messages each time.
static bool is_repeat(const diagnostics *from, const sort_key *keys, size_t index)
{
    const sort_key *own = &keys[index];
    while (index-- > 0 && keys[index].file_rank == own->file_rank &&
           keys[index].at.line == own->at.line && keys[index].at.column == own->at.column)
        if (strcmp(from->list.items[keys[index].index].message,
                   from->list.items[own->index].message) == 0)
            return true;
    return false;
}

static void format_one(const diagnostic *one, text *out)
{
    encoding_add_printable(out, one->file);
    if (one->at.line > 0)
        text_printf(out, ":%d:%d", one->at.line, one->at.column);
    text_add(out, one->is_error ? ": " : ": warning: ");
    encoding_add_printable(out, one->message);
    text_add(out, "\n");
}

static void format_unlisted(size_t count, const char *kind, text *out)
{
    if (count > DIAGNOSTICS_LIMIT)
        text_printf(out, "semsim: there are more %s; only %d are shown\n", kind, DIAGNOSTICS_LIMIT);
}

void diagnostics_format(const diagnostics *from, text *out)
{
    sort_key *keys = sort_by_place(from);
    for (size_t index = 0; index < from->list.count; index++)
        if (!is_repeat(from, keys, index))
            format_one(&from->list.items[keys[index].index], out);
    free(keys);
    format_unlisted(from->errors, "errors", out);
    format_unlisted(from->warnings, "warnings", out);
}

void diagnostics_flush(diagnostics *from)
{
    text lines = {0};
    diagnostics_format(from, &lines);
    fputs(text_chars(&lines), stderr);
    text_free(&lines);
    diagnostics_free(from);
}

void diagnostics_free(diagnostics *from)
{
    for (size_t index = 0; index < from->list.count; index++) {
        free(from->list.items[index].file);
        free(from->list.items[index].message);
    }
    free(from->list.items);
    *from = (diagnostics){0};
}
