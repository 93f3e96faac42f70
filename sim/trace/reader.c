#include "sim/trace/reader.h"

#include "sim/trace/fields.h"
#include "sim/trace/reading.h"
#include "sim/trace/writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    SNIFFED_BYTES = 16384
};

// A scenario that mentions the format in a string does not match: its quotes are escaped.
bool trace_is_trace(const char *bytes, size_t size)
{
    char squeezed[SNIFFED_BYTES + 1];
    size_t length = 0;
    for (size_t index = 0; index < size && index < SNIFFED_BYTES; index++)
        if ((uint8_t)bytes[index] > ' ')
            squeezed[length++] = bytes[index];
    squeezed[length] = '\0';
    return strstr(squeezed, "\"format\":\"" TRACE_FORMAT "\"") != NULL;
}

static bool is_blank(const char *at)
{
    at = encoding_skip_spaces(at);
    return !*at || *at == '\x1a' || strncmp(at, "//", 2) == 0;
}

// False at the end of the file, or after an error.
static bool next_line(trace_reader *reader)
{
    do
        reader->line = lines_next(&reader->lines);
    while (reader->line && *reader->line != '{' && is_blank(reader->line) &&
           strlen(reader->line) == reader->lines.length);
    if (reader->lines.is_too_long)
        reading_error(reader, NULL, "the next line is longer than %d MiB", LINES_LONGEST >> 20);
    else if (!reader->line && ferror(reader->lines.stream))
        reading_error(reader, NULL, "cannot read on: %s", strerror(errno));
    return reader->line != NULL;
}

static bool scan_line(trace_reader *reader)
{
    scanner *scan = &reader->scan;
    if (!scan_object(scan, reader->line, reader->lines.length))
        return false;
    scan->mistake = "the end of the line: a trace has one object on each, ended by LF or CRLF";
    return scan->at == reader->line + reader->lines.length ||
           (is_blank(scan->at) && strlen(reader->line) == reader->lines.length);
}

trace_reader *trace_reader_new(FILE *stream, const char *path, declarations *decls,
                               diagnostics *problems)
{
    trace_reader *reader = memory_zeroed(1, sizeof *reader);
    *reader =
        (trace_reader){.path = path, .decls = decls, .problems = problems, .lines.stream = stream};
    declarations_clear(decls);
    if (!next_line(reader))
        reading_error(reader, NULL, "the trace is empty");
    else if (scan_line(reader))
        declare_header(reader);
    else if (!*reader->scan.at)
        reading_error(reader, reader->scan.at,
                      "the trace's header must be whole and on one line; \"jq -c\" undoes "
                      "pretty-printing");
    else
        reading_error(reader, reader->scan.at, "expected %s", reader->scan.mistake);
    if (!reader->has_failed)
        return reader;
    trace_reader_free(reader);
    return NULL;
}

static int32_t read_priority(trace_reader *reader, const scan_member *member)
{
    return (int32_t)reading_integer(reader, member, -TRACE_PRIORITY_LIMIT, TRACE_PRIORITY_LIMIT, 0);
}

// False if the event cannot be understood without a word that this version does not know.
static bool read_word(trace_reader *reader, const trace_field *field, const scan_member *member,
                      uint8_t *word)
{
    int index = reading_word(reader, member, field->words, field->is_required ? NONE : 0);
    *word = (uint8_t)index;
    return index != NONE;
}

static bool read_field(trace_reader *reader, const trace_field *field, event *made)
{
    const scan_member *member = reading_member(reader, field->key, field->is_required);
    switch (field->kind) {
    case FIELD_ACTOR:
        made->actor = declare_find_actor(reader, member);
        break;
    case FIELD_OBJECT:
        made->object = declare_find_semaphore(reader, member);
        break;
    case FIELD_OTHER_ACTOR:
        made->other = declare_find_actor(reader, member);
        break;
    case FIELD_OTHER_OBJECT:
        made->other = declare_find_semaphore(reader, member);
        break;
    case FIELD_STEP:
        made->step = declare_step(reader, member, "path");
        break;
    case FIELD_LEVEL:
        member = member ? member : reading_member(reader, "depth", false);
        made->number = (int32_t)reading_integer(reader, member, 0, INT32_MAX, 0);
        break;
    case FIELD_COUNT:
        made->number = (int32_t)reading_integer(reader, member, 0, INT32_MAX, NONE);
        break;
    case FIELD_POSITION:
        made->number = (int32_t)reading_integer(reader, member, 0, INT32_MAX - 1, 0);
        break;
    case FIELD_PRIORITY_FROM:
        made->value = read_priority(reader, member);
        break;
    case FIELD_PRIORITY_TO:
        made->number = read_priority(reader, member);
        break;
    case FIELD_JOB:
        made->value = reading_integer(reader, member, 0, TIME_LIMIT_NS, 0);
        break;
    case FIELD_UNTIL:
        made->value = reading_integer(reader, member, 0, 3 * TIME_LIMIT_NS, TIME_NEVER);
        if (!member && reading_flag(reader, reading_member(reader, "until_unknown", false), false))
            made->value = TIME_UNKNOWN;
        break;
    case FIELD_OP_FLAG:
        made->op = reading_flag(reader, member, false);
        break;
    case FIELD_DETAIL_FLAG:
        made->detail = reading_flag(reader, member, false);
        break;
    case FIELD_TICKS:
        made->number = (int32_t)reading_integer(reader, member, 0, INT32_MAX, 0);
        member = member ? reading_member(reader, "tick_time", false) : NULL;
        made->value = reading_integer(reader, member, 0, TIME_LIMIT_NS, 0);
        break;
    case FIELD_FLAG:
        made->value = reading_flag(reader, member, false);
        break;
    case FIELD_TEXT:
        made->number = declare_text(reader, member, made->kind == EVENT_MARK);
        break;
    case FIELD_OTHER_STEP:
        made->value = declare_step(reader, member, "by_path");
        break;
    case FIELD_PIN_LEVEL:
        made->value = reading_integer(reader, member, INT32_MIN, INT32_MAX, 0);
        break;
    case FIELD_WORD:
        made->value = reading_integer(reader, member, 0, UINT32_MAX, 0);
        break;
    case FIELD_OP:
        return read_word(reader, field, member, &made->op);
    case FIELD_PURPOSE:
    case FIELD_DETAIL:
        return read_word(reader, field, member, &made->detail);
    case FIELD_END:
        break;
    }
    return true;
}

static void read_time(trace_reader *reader)
{
    const scan_member *member = reading_member(reader, "t", true);
    int64_t t_ns = reading_integer(reader, member, 0, TIME_LIMIT_NS, reader->now_ns);
    if (member && t_ns < reader->now_ns)
        reading_error(reader, member->start, "time goes back from %s to %s",
                      TIME_TEXT(reader->now_ns), TIME_TEXT(t_ns));
    reader->now_ns = t_ns;
}

static int find_kind(const char *word)
{
    for (int kind = 0; kind < EVENT_KIND_COUNT; kind++)
        if (event_words[kind][0] == word[0] && strcmp(event_words[kind], word) == 0)
            return kind;
    return words_find(event_words, word);
}

static void read_event(trace_reader *reader)
{
    const char *word = reading_text(reader, reading_member(reader, "event", true));
    int kind = word ? find_kind(word) : NONE;
    if (kind == NONE)
        return;
    read_time(reader);
    if (kind == EVENT_CREATE) {
        declare_create(reader);
        return;
    }
    event made = event_make((event_kind)kind, reader->now_ns, NONE, NONE);
    for (const trace_field *field = trace_fields[kind]; field->kind != FIELD_END; field++)
        if (!read_field(reader, field, &made) || reader->has_failed)
            return;
    if (kind == EVENT_UPDATE)
        declare_update(reader, made.object);
    else if (kind == EVENT_DEADLOCK)
        made.number = declare_deadlock(reader);
    else if (kind == EVENT_FAULT)
        declare_fault(reader);
    ARRAY_PUSH(reader->queue, made);
    if (kind == EVENT_END && next_line(reader))
        reading_warning(reader, NULL, "what follows the trace's \"end\" line is left out");
}

static void end_early(trace_reader *reader)
{
    reading_warning(reader, NULL, "the trace was cut short, and is read as far as %s",
                    TIME_TEXT(reader->now_ns));
    event end = event_make(EVENT_END, reader->now_ns, NONE, NONE);
    end.detail = END_CUT_SHORT;
    ARRAY_PUSH(reader->queue, end);
}

// A broken line is where the trace was cut, if it is the last; anywhere else it is damage.
static void judge_broken_line(trace_reader *reader)
{
    place at = reading_place(reader, reader->scan.at);
    if (!next_line(reader)) {
        end_early(reader);
        return;
    }
    diagnostics_error(reader->problems, reader->path, at, "expected %s", reader->scan.mistake);
    reader->has_failed = true;
}

bool trace_reader_next(trace_reader *reader, event *happened)
{
    while (!reader->has_failed && reader->next == reader->queue.count) {
        reader->next = reader->queue.count = 0;
        if (!next_line(reader))
            end_early(reader);
        else if (scan_line(reader))
            read_event(reader);
        else
            judge_broken_line(reader);
    }
    if (!reader->has_failed)
        *happened = reader->queue.items[reader->next++];
    return !reader->has_failed;
}

void trace_reader_skip_warnings(trace_reader *reader)
{
    reader->skips_warnings = true;
}

void trace_reader_free(trace_reader *reader)
{
    if (!reader)
        return;
    lines_free(&reader->lines);
    scan_free(&reader->scan);
    name_map_free(&reader->actors);
    name_map_free(&reader->semaphores);
    free(reader->queue.items);
    free(reader);
}
