// A row for each event, as RFC 4180 has it.
#include "sim/analysis/describe.h"
#include "sim/support/encoding.h"
#include "sim/tools/export/format.h"
#include "sim/trace/fields.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const run_state *state;
    text *out;
    text sentence, safe;
} csv;

static bool is_ascii(const char *chars)
{
    while (*chars > 0 && *chars < 0x7f)
        chars++;
    return !*chars;
}

// Excel takes a file with no byte-order mark for a legacy code page, and some scripts trip over
// the mark, so it is there only when it matters.
static bool needs_mark(const declarations *decls)
{
    for (size_t index = 0; index < decls->actors.count; index++)
        if (!is_ascii(decls->actors.items[index].name))
            return true;
    for (size_t index = 0; index < decls->semaphores.count; index++)
        if (!is_ascii(decls->semaphores.items[index].name))
            return true;
    return false;
}

static void *begin(const run_state *state, text *out)
{
    csv *self = memory_zeroed(1, sizeof *self);
    *self = (csv){.state = state, .out = out};
    text_add(out, needs_mark(state->decls) ? "\xef\xbb\xbf" : "");
    text_add(out,
             "t,event,actor,object,op,detail,other,count,from,to,job,until,step,description\r\n");
    return self;
}

// A spreadsheet runs a cell that looks like a formula, quoted or not; an apostrophe stops that.
static void add_text(csv *self, const char *chars)
{
    text_clear(&self->safe);
    encoding_add_printable(&self->safe, chars);
    const char *safe = text_chars(&self->safe), *first = encoding_skip_spaces(safe);
    const char *quote = strpbrk(safe, "\",; ") ? "\"" : "";
    text_printf(self->out, ",%s%s", quote, *first && strchr("=+-@", *first) ? "'" : "");
    for (const char *mark; (mark = strchr(safe, '"')); safe = mark + 1)
        text_printf(self->out, "%.*s\"\"", (int)(mark - safe), safe);
    text_add(self->out, safe);
    text_add(self->out, quote);
}

static const trace_field *field_of(const event *happened, field_kind kind)
{
    for (const trace_field *field = trace_fields[happened->kind]; field->kind != FIELD_END; field++)
        if (field->kind == kind)
            return field;
    return NULL;
}

static void add_word(csv *self, const event *happened, field_kind kind, uint8_t word)
{
    const trace_field *field = field_of(happened, kind);
    text_add(self->out, ",");
    text_add(self->out, field ? field->words[word] : "");
}

static void add_number(csv *self, bool is_there, int64_t number)
{
    if (is_there)
        text_printf(self->out, ",%" PRId64, number);
    else
        text_add(self->out, ",");
}

static const char *other_name(const declarations *decls, const event *happened)
{
    if (happened->other == NONE)
        return "";
    return field_of(happened, FIELD_OTHER_OBJECT) ? name_of_semaphore(decls, happened->other)
                                                  : name_of_actor(decls, happened->other);
}

static void add_row(void *context, const event *happened)
{
    csv *self = context;
    const declarations *decls = self->state->decls;
    bool has_count = field_of(happened, FIELD_LEVEL) || field_of(happened, FIELD_COUNT);
    text_printf(self->out, "%" PRId64 ",%s", happened->t_ns, event_words[happened->kind]);
    add_text(self, happened->actor == NONE ? "" : name_of_actor(decls, happened->actor));
    add_text(self, happened->object == NONE ? "" : name_of_semaphore(decls, happened->object));
    add_word(self, happened, FIELD_OP, happened->op);
    add_word(self, happened, FIELD_DETAIL, happened->detail);
    add_text(self, other_name(decls, happened));
    add_number(self, has_count && happened->number != NONE, happened->number);
    add_number(self, field_of(happened, FIELD_PRIORITY_FROM), happened->value);
    add_number(self, field_of(happened, FIELD_PRIORITY_TO), happened->number);
    add_number(self, field_of(happened, FIELD_JOB), happened->value);
    add_number(self, field_of(happened, FIELD_UNTIL) && TIME_IS_GIVEN(happened->value),
               happened->value);
    add_text(self, happened->step == NONE ? "" : decls->steps.items[happened->step]);
    text_clear(&self->sentence);
    describe_event(&self->sentence, self->state, happened);
    add_text(self, self->sentence.chars);
    text_add(self->out, "\r\n");
}

static void release(void *context)
{
    csv *self = context;
    text_free(&self->sentence);
    text_free(&self->safe);
    free(self);
}

const export_format format_csv = {.begin = begin, .event = add_row, .release = release};
