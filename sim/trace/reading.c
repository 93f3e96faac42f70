#include "sim/trace/reading.h"

#include "sim/trace/words.h"

#include <inttypes.h>

place reading_place(const trace_reader *reader, const char *at)
{
    place found = {reader->lines.number, 1};
    for (const char *walk = reader->line; at && walk < at; walk++)
        found.column += (*walk & 0xc0) != 0x80;
    return found;
}

void reading_error(trace_reader *reader, const char *at, const char *format, ...)
{
    if (reader->has_failed)
        return;
    reader->has_failed = true;
    va_list arguments;
    va_start(arguments, format);
    diagnostics_add(reader->problems, true, reader->path, reading_place(reader, at), format,
                    arguments);
    va_end(arguments);
}

void reading_warning(trace_reader *reader, const char *at, const char *format, ...)
{
    if (reader->has_failed || reader->skips_warnings)
        return;
    va_list arguments;
    va_start(arguments, format);
    diagnostics_add(reader->problems, false, reader->path, reading_place(reader, at), format,
                    arguments);
    va_end(arguments);
}

const scan_member *reading_member(trace_reader *reader, const char *key, bool is_required)
{
    const scan_member *member = scan_find(&reader->scan, key);
    if (member && member->type != JSON_NULL)
        return member;
    if (is_required)
        reading_error(reader, member ? member->start : NULL, "this line of the trace needs \"%s\"",
                      key);
    return NULL;
}

const char *reading_text(trace_reader *reader, const scan_member *member)
{
    if (member && member->type == JSON_STRING)
        return member->chars;
    if (member)
        reading_error(reader, member->start, "\"%s\" must be text in quotes", member->key);
    return NULL;
}

int64_t reading_integer(trace_reader *reader, const scan_member *member, int64_t least,
                        int64_t most, int64_t otherwise)
{
    int64_t number = 0;
    if (!member)
        return otherwise;
    if (scan_integer(member, &number) && number >= least && number <= most)
        return number;
    reading_error(reader, member->start,
                  "\"%s\" must be a whole number from %" PRId64 " to %" PRId64, member->key, least,
                  most);
    return otherwise;
}

bool reading_flag(trace_reader *reader, const scan_member *member, bool otherwise)
{
    if (member && member->type == JSON_BOOLEAN)
        return *member->start == 't';
    if (member)
        reading_error(reader, member->start, "\"%s\" must be true or false", member->key);
    return otherwise;
}

int reading_word(trace_reader *reader, const scan_member *member, const char *const *words,
                 int otherwise)
{
    const char *typed = reading_text(reader, member);
    int index = typed ? words_find(words, typed) : otherwise;
    if (!typed || index != NONE)
        return index;
    if (!reader->has_met_new_word)
        reading_warning(reader, member->start,
                        "this semsim knows no \"%s\" called \"%.80s\", and passes over it",
                        member->key, typed);
    reader->has_met_new_word = true;
    return otherwise;
}
