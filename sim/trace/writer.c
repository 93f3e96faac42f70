#include "sim/trace/writer.h"

#include "sim/trace/fields.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef ARRAY(text) text_list;

// All that is the same on every line is quoted once, so that a line is a few copies.
struct trace_writer {
    outfile *file;
    bool has_header;
    text_list actors, semaphores, steps;
    text openings[EVENT_KIND_COUNT];
    text keys[EVENT_KIND_COUNT][TRACE_MOST_FIELDS];
    text line;
};

trace_writer *trace_writer_new(outfile *file)
{
    trace_writer *writer = memory_zeroed(1, sizeof *writer);
    writer->file = file;
    for (size_t kind = 0; kind < EVENT_KIND_COUNT; kind++) {
        text_printf(&writer->openings[kind], ",\"event\":\"%s\"", event_words[kind]);
        for (size_t at = 0; trace_fields[kind][at].kind != FIELD_END; at++)
            text_printf(&writer->keys[kind][at], ",\"%s\":", trace_fields[kind][at].key);
    }
    return writer;
}

static void put_chars(trace_writer *writer, const char *chars)
{
    text_add(&writer->line, chars);
}

static void put_text(trace_writer *writer, const text *chars)
{
    text_add_bytes(&writer->line, chars->chars, chars->length);
}

// printf would take most of the time of writing a trace.
static void put_integer(trace_writer *writer, int64_t number)
{
    char digits[24];
    char *first = digits + sizeof digits;
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (number < 0)
        *--first = '-';
    text_add_bytes(&writer->line, first, (size_t)(digits + sizeof digits - first));
}

static void put_number(trace_writer *writer, const text *key, int64_t number)
{
    put_text(writer, key);
    put_integer(writer, number);
}

static void put_flag(trace_writer *writer, const text *key, bool is_set)
{
    if (!is_set)
        return;
    put_text(writer, key);
    put_chars(writer, "true");
}

static void put_word(trace_writer *writer, const text *key, const char *word)
{
    put_text(writer, key);
    put_chars(writer, "\"");
    put_chars(writer, word);
    put_chars(writer, "\"");
}

static text *entry(text_list *list, int32_t index)
{
    while (list->count <= (size_t)index)
        ARRAY_PUSH(*list, (text){0});
    return &list->items[index];
}

static void put_name(trace_writer *writer, const text *key, const text_list *names, int32_t index)
{
    if (index == NONE)
        return;
    put_text(writer, key);
    put_text(writer, &names->items[index]);
}

static void put_step(trace_writer *writer, const declarations *decls, int32_t index)
{
    if (index == NONE)
        return;
    text *quoted = entry(&writer->steps, index);
    if (!quoted->length) {
        text_printf(quoted, ",\"step\":%d,\"path\":", index);
        text_add_json(quoted, decls->steps.items[index]);
    }
    put_text(writer, quoted);
}

static void put_field(trace_writer *writer, const declarations *decls, const event *happened,
                      const trace_field *field, const text *key)
{
    switch (field->kind) {
    case FIELD_ACTOR:
        put_text(writer, key);
        if (happened->actor == NONE)
            put_chars(writer, "null");
        else
            put_text(writer, &writer->actors.items[happened->actor]);
        break;
    case FIELD_OBJECT:
        put_name(writer, key, &writer->semaphores, happened->object);
        break;
    case FIELD_OTHER_ACTOR:
        put_name(writer, key, &writer->actors, happened->other);
        break;
    case FIELD_OTHER_OBJECT:
        put_name(writer, key, &writer->semaphores, happened->other);
        break;
    case FIELD_STEP:
        put_step(writer, decls, happened->step);
        break;
    case FIELD_LEVEL:
        if (semaphore_kind_is_mutex(decls->semaphores.items[happened->object].kind))
            put_chars(writer, ",\"depth\":");
        else
            put_text(writer, key);
        put_integer(writer, happened->number);
        break;
    case FIELD_COUNT:
        if (happened->number != NONE)
            put_number(writer, key, happened->number);
        break;
    case FIELD_POSITION:
    case FIELD_PRIORITY_TO:
        put_number(writer, key, happened->number);
        break;
    case FIELD_PRIORITY_FROM:
    case FIELD_JOB:
    case FIELD_UNTIL:
        if (happened->value == TIME_UNKNOWN)
            put_chars(writer, ",\"until_unknown\":true");
        else if (happened->value != TIME_NEVER)
            put_number(writer, key, happened->value);
        break;
    case FIELD_FLAG:
        put_flag(writer, key, happened->value);
        break;
    case FIELD_OP_FLAG:
        put_flag(writer, key, happened->op);
        break;
    case FIELD_DETAIL_FLAG:
        put_flag(writer, key, happened->detail);
        break;
    case FIELD_TICKS:
        if (happened->number) {
            put_number(writer, key, happened->number);
            put_chars(writer, ",\"tick_time\":");
            put_integer(writer, happened->value);
        }
        break;
    case FIELD_TEXT:
        put_text(writer, key);
        text_add_json(&writer->line, decls->texts.items[happened->number]);
        break;
    case FIELD_OTHER_STEP:
        if (happened->value != NONE) {
            put_number(writer, key, happened->value);
            put_chars(writer, ",\"by_path\":");
            text_add_json(&writer->line, decls->steps.items[happened->value]);
        }
        break;
    case FIELD_PIN_LEVEL:
        if (happened->detail == MARK_PIN)
            put_number(writer, key, happened->value);
        break;
    case FIELD_OP:
        put_word(writer, key, field->words[happened->op]);
        break;
    case FIELD_DETAIL:
        put_word(writer, key, field->words[happened->detail]);
        break;
    case FIELD_PURPOSE:
        if (happened->detail)
            put_word(writer, key, field->words[happened->detail]);
        break;
    case FIELD_WORD:
        if (happened->value)
            put_number(writer, key, happened->value);
        break;
    case FIELD_END:
        break;
    }
}

static void add_string(text *out, const char *key, const char *chars)
{
    if (!chars)
        return;
    text_printf(out, ",\"%s\":", key);
    text_add_json(out, chars);
}

static void add_recording(text *out, const recording_info *recording)
{
    add_string(out, "recorder", recording->recorder);
    const char *before = ",\"unrecorded\":[";
    for (unrecorded what = 0; what < UNRECORDED_COUNT; what++)
        if (recording_lacks(recording, what)) {
            text_printf(out, "%s\"%s\"", before, unrecorded_words[what]);
            before = ",";
        }
    text_add(out, recording->lacks ? "]" : "");
}

static void add_header(text *out, const declarations *decls)
{
    text_printf(out, "{\"format\":\"%s\",\"version\":%d", TRACE_FORMAT, TRACE_VERSION);
    add_string(out, "kernel", decls->kernel->name);
    if (decls->kernel->has_protocols)
        add_string(out, "protocol", protocol_words[decls->protocol]);
    text_printf(out, ",\"tick\":%" PRId64 ",\"time_slice\":%" PRIu32, decls->tick_ns,
                decls->slice_ticks);
    if (decls->cpu_hz)
        text_printf(out, ",\"cpu\":%" PRId64, decls->cpu_hz);
    add_string(out, "most_urgent", decls->smallest_is_urgent ? "smallest" : "largest");
    add_string(out, "name", decls->name);
    add_string(out, "description", decls->description);
    add_recording(out, &decls->recording);
    add_string(out, "overload", decls->overload);
    text_add(out, "}\n");
}

static void add_actor(text *out, const declared_actor *actor)
{
    add_string(out, "type", actor->is_interrupt ? "interrupt" : "task");
    add_string(out, "name", actor->name);
    text_printf(out, ",\"%s\":%d", actor->is_interrupt ? "level" : "priority", actor->priority);
    if (actor->period_ns)
        text_printf(out, ",\"period\":%" PRId64, actor->period_ns);
    if (actor->deadline_ns)
        text_printf(out, ",\"deadline\":%" PRId64, actor->deadline_ns);
    if (actor->runs_once)
        text_add(out, ",\"once\":true");
    if (actor->is_cooperative)
        text_add(out, ",\"cooperative\":true");
    if (actor->is_idle)
        text_add(out, ",\"idle\":true");
    if (actor->is_inferred)
        text_add(out, ",\"inferred\":true");
    if (actor->forgets_yield)
        text_add(out, ",\"yield\":false");
}

static void add_semaphore(text *out, const declared_semaphore *semaphore)
{
    add_string(out, "name", semaphore->name);
    add_string(out, "kind", object_kind_words[semaphore->kind]);
    add_string(out, "role", semaphore->is_lock ? "lock" : "signal");
    add_string(out, "order", semaphore->is_fifo ? "fifo" : "priority");
    text_printf(out, ",\"initial\":%d,\"limit\":%d", semaphore->initial, semaphore->limit);
    if (semaphore->starts_taken)
        text_add(out, ",\"starts_taken\":true");
    if (semaphore->is_inferred)
        text_add(out, ",\"inferred\":true");
    if (semaphore->has_ceiling)
        text_printf(out, ",\"ceiling\":%d", semaphore->ceiling);
}

static void add_cycle(text *out, const declarations *decls, const declared_deadlock *cycle)
{
    text_add(out, ",\"cycle\":[");
    for (size_t index = 0; index < cycle->count; index++) {
        const deadlock_link *link = &cycle->links[index];
        text_add(out, index ? ",{\"task\":" : "{\"task\":");
        text_add_json(out, name_of_actor(decls, link->task));
        add_string(out, "lock", link->lock == NONE ? NULL : name_of_semaphore(decls, link->lock));
        add_string(out, "holder", name_of_actor(decls, link->holder));
        text_add(out, "}");
    }
    text_add(out, "]");
}

static void learn_name(text_list *names, int32_t index, const char *name)
{
    text *quoted = entry(names, index);
    text_clear(quoted);
    text_add_json(quoted, name);
}

static void put_declared(trace_writer *writer, const declarations *decls, const event *happened)
{
    text *out = &writer->line;
    if (happened->kind == EVENT_DEADLOCK) {
        add_cycle(out, decls, &decls->deadlocks.items[happened->number]);
    } else if (happened->kind == EVENT_FAULT) {
        add_string(out, "rule", decls->fault_rule);
        add_string(out, "message", decls->fault_message);
    } else if (happened->object == NONE) {
        add_actor(out, &decls->actors.items[happened->actor]);
        learn_name(&writer->actors, happened->actor, name_of_actor(decls, happened->actor));
    } else {
        const declared_semaphore *semaphore = &decls->semaphores.items[happened->object];
        add_string(out, "type", happened->kind == EVENT_CREATE ? "semaphore" : NULL);
        add_semaphore(out, semaphore);
        learn_name(&writer->semaphores, happened->object, semaphore->name);
    }
}

void trace_writer_add(trace_writer *writer, const declarations *decls, const event *happened)
{
    event_kind kind = happened->kind;
    if (!writer->has_header) {
        add_header(&writer->line, decls);
        outfile_write_text(writer->file, &writer->line);
        writer->has_header = true;
    }
    // A copy of a trace that was cut short is cut short too.
    if (kind == EVENT_END && happened->detail == END_CUT_SHORT)
        return;
    put_chars(writer, "{\"t\":");
    put_integer(writer, happened->t_ns);
    put_text(writer, &writer->openings[kind]);
    for (size_t at = 0; trace_fields[kind][at].kind != FIELD_END; at++)
        put_field(writer, decls, happened, &trace_fields[kind][at], &writer->keys[kind][at]);
    if (kind == EVENT_CREATE || kind == EVENT_UPDATE || kind == EVENT_DEADLOCK ||
        kind == EVENT_FAULT)
        put_declared(writer, decls, happened);
    put_chars(writer, "}\n");
    outfile_write_text(writer->file, &writer->line);
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    trace_writer_add(context, decls, happened);
}

event_sink trace_writer_sink(trace_writer *writer)
{
    return (event_sink){receive, writer};
}

static void free_list(text_list *list)
{
    for (size_t index = 0; index < list->count; index++)
        text_free(&list->items[index]);
    free(list->items);
}

void trace_writer_close(trace_writer *writer)
{
    if (!writer)
        return;
    for (size_t kind = 0; kind < EVENT_KIND_COUNT; kind++) {
        text_free(&writer->openings[kind]);
        for (size_t at = 0; at < TRACE_MOST_FIELDS; at++)
            text_free(&writer->keys[kind][at]);
    }
    free_list(&writer->actors);
    free_list(&writer->semaphores);
    free_list(&writer->steps);
    text_free(&writer->line);
    free(writer);
}
