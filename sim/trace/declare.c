#include "sim/trace/reading.h"
#include "sim/trace/words.h"
#include "sim/trace/writer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    USUAL_LIMIT = 65535,
    MOST_STEPS = 1 << 22 // more than the largest scenario can hold
};

static const scan_member *optional(trace_reader *reader, const char *key)
{
    return reading_member(reader, key, false);
}

static const char *kept_text(trace_reader *reader, const char *key, const char *otherwise)
{
    const char *chars = reading_text(reader, optional(reader, key));
    return chars ? declarations_keep(reader->decls, chars) : otherwise;
}

static int32_t optional_priority(trace_reader *reader, const char *key, int32_t otherwise)
{
    return (int32_t)reading_integer(reader, optional(reader, key), -TRACE_PRIORITY_LIMIT,
                                    TRACE_PRIORITY_LIMIT, otherwise);
}

static bool either(trace_reader *reader, const char *key, const char *no, const char *yes,
                   bool otherwise)
{
    return reading_word(reader, optional(reader, key), (const char *[]){no, yes, NULL}, otherwise);
}

static void check_format(trace_reader *reader)
{
    const char *format = reading_text(reader, reading_member(reader, "format", true));
    if (format && !words_match(format, TRACE_FORMAT))
        reading_error(reader, NULL, "this is not a semsim trace");
    const scan_member *member = reading_member(reader, "version", true);
    int64_t version = reading_integer(reader, member, 1, INT32_MAX, TRACE_VERSION);
    if (member && version > TRACE_VERSION)
        reading_error(reader, member->start,
                      "this trace has format version %" PRId64
                      ", and needs a newer semsim: this one reads up to version %d",
                      version, TRACE_VERSION);
}

static int64_t read_tick(trace_reader *reader)
{
    const scan_member *member = optional(reader, "tick");
    int64_t tick_ns = 0;
    if (member && !time_parse(member->chars, 0, &tick_ns) && tick_ns > 0)
        return tick_ns;
    return reading_integer(reader, member, 1, TIME_LIMIT_NS, 1000000);
}

// A list of words, of which a later version may have more.
static uint32_t read_unrecorded(trace_reader *reader)
{
    const scan_member *member = optional(reader, "unrecorded");
    uint32_t lacks = 0;
    text quoted = {0};
    for (unrecorded what = 0; member && what < UNRECORDED_COUNT; what++) {
        text_clear(&quoted);
        text_printf(&quoted, "\"%s\"", unrecorded_words[what]);
        if (memmem(member->start, strcspn(member->start, "]"), quoted.chars, quoted.length))
            lacks |= 1U << what;
    }
    text_free(&quoted);
    return lacks;
}

void declare_header(trace_reader *reader)
{
    declarations *decls = reader->decls;
    check_format(reader);
    const scan_member *named = reading_member(reader, "kernel", true);
    const char *name = reading_text(reader, named);
    decls->kernel = name ? words_find_kernel(name) : NULL;
    if (name && !decls->kernel)
        reading_error(reader, named->start, "this semsim knows no kernel called \"%.80s\"", name);
    if (!decls->kernel)
        return;
    decls->protocol = (kernel_protocol)reading_word(reader, optional(reader, "protocol"),
                                                    protocol_words, PROTOCOL_INHERIT);
    decls->tick_ns = read_tick(reader);
    decls->slice_ticks = (uint32_t)reading_integer(reader, optional(reader, "time_slice"), 0,
                                                   UINT32_MAX, decls->kernel->default_slice_ticks);
    decls->cpu_hz = reading_integer(reader, optional(reader, "cpu"), 0, TIME_LIMIT_NS, 0);
    decls->smallest_is_urgent =
        either(reader, "most_urgent", "largest", "smallest", decls->kernel->smallest_is_urgent);
    const char *slash = strrchr(reader->path, '/');
    decls->name =
        kept_text(reader, "name", declarations_keep(decls, slash ? slash + 1 : reader->path));
    decls->description = kept_text(reader, "description", NULL);
    decls->recording.recorder = kept_text(reader, "recorder", NULL);
    decls->recording.lacks = decls->recording.recorder ? read_unrecorded(reader) : 0;
    decls->overload = kept_text(reader, "overload", NULL);
}

static int32_t add_actor(trace_reader *reader, declared_actor actor)
{
    int32_t index = (int32_t)reader->decls->actors.count;
    actor.name = declarations_keep(reader->decls, actor.name);
    ARRAY_PUSH(reader->decls->actors, actor);
    name_map_put(&reader->actors, actor.name, index);
    ARRAY_PUSH(reader->queue, event_make(EVENT_CREATE, reader->now_ns, index, NONE));
    return index;
}

static int32_t add_semaphore(trace_reader *reader, declared_semaphore semaphore)
{
    int32_t index = (int32_t)reader->decls->semaphores.count;
    semaphore.name = declarations_keep(reader->decls, semaphore.name);
    ARRAY_PUSH(reader->decls->semaphores, semaphore);
    name_map_put(&reader->semaphores, semaphore.name, index);
    ARRAY_PUSH(reader->queue, event_make(EVENT_CREATE, reader->now_ns, NONE, index));
    return index;
}

static void warn_of_stranger(trace_reader *reader, const scan_member *member)
{
    if (!reader->has_met_undeclared)
        reading_warning(reader, member->start,
                        "no \"create\" event says what \"%.80s\" is, so that is a guess",
                        member->chars);
    reader->has_met_undeclared = true;
}

int32_t declare_find_actor(trace_reader *reader, const scan_member *member)
{
    const char *name = reading_text(reader, member);
    int32_t index = name ? name_map_get(&reader->actors, name) : NONE;
    if (!name || index != NONE)
        return index;
    warn_of_stranger(reader, member);
    return add_actor(reader, (declared_actor){.name = name});
}

int32_t declare_find_semaphore(trace_reader *reader, const scan_member *member)
{
    const char *name = reading_text(reader, member);
    int32_t index = name ? name_map_get(&reader->semaphores, name) : NONE;
    if (!name || index != NONE)
        return index;
    warn_of_stranger(reader, member);
    return add_semaphore(
        reader,
        (declared_semaphore){.name = name, .kind = SEMAPHORE_COUNTING, .limit = USUAL_LIMIT});
}

static declared_actor read_actor(trace_reader *reader, const char *name, bool is_interrupt)
{
    declared_actor made = {.name = name, .is_interrupt = is_interrupt};
    made.priority = optional_priority(reader, is_interrupt ? "level" : "priority", is_interrupt);
    made.period_ns = reading_integer(reader, optional(reader, "period"), 0, TIME_LIMIT_NS, 0);
    made.deadline_ns = reading_integer(reader, optional(reader, "deadline"), 0, TIME_LIMIT_NS, 0);
    made.runs_once = reading_flag(reader, optional(reader, "once"), false);
    made.is_cooperative = reading_flag(reader, optional(reader, "cooperative"), false);
    made.is_idle = reading_flag(reader, optional(reader, "idle"), false);
    made.is_inferred = reading_flag(reader, optional(reader, "inferred"), false);
    made.forgets_yield = !reading_flag(reader, optional(reader, "yield"), true);
    return made;
}

// What a C program can change after it has made the semaphore.
static void read_settings(trace_reader *reader, declared_semaphore *made)
{
    bool is_mutex = semaphore_kind_is_mutex(made->kind);
    made->is_lock = either(reader, "role", "signal", "lock", made->is_lock) || is_mutex;
    made->is_fifo = either(reader, "order", "priority", "fifo", made->is_fifo);
    made->limit =
        (int32_t)reading_integer(reader, optional(reader, "limit"), 0, INT32_MAX, made->limit);
    made->has_ceiling = optional(reader, "ceiling") != NULL;
    made->ceiling = optional_priority(reader, "ceiling", 0);
}

static declared_semaphore read_semaphore(trace_reader *reader, const char *name)
{
    declared_semaphore made = {.name = name};
    made.kind = (semaphore_kind)reading_word(reader, optional(reader, "kind"), object_kind_words,
                                             SEMAPHORE_COUNTING);
    made.limit = made.kind == SEMAPHORE_COUNTING ? USUAL_LIMIT : 1;
    read_settings(reader, &made);
    made.is_inferred = reading_flag(reader, optional(reader, "inferred"), false);
    made.starts_taken = reading_flag(reader, optional(reader, "starts_taken"), false);
    made.initial = (int32_t)reading_integer(reader, optional(reader, "initial"), 0, INT32_MAX,
                                            semaphore_kind_is_mutex(made.kind));
    return made;
}

static bool is_new(trace_reader *reader, const name_map *names, const scan_member *name)
{
    if (name_map_get(names, name->chars) == NONE)
        return true;
    reading_error(reader, name->start, "\"%.80s\" is declared twice", name->chars);
    return false;
}

void declare_create(trace_reader *reader)
{
    const scan_member *member = optional(reader, "type");
    const char *type = member ? member->chars : "";
    bool is_interrupt = words_match(type, "interrupt");
    bool is_actor = is_interrupt || words_match(type, "task");
    if (!is_actor && !words_match(type, "semaphore"))
        return;
    const scan_member *name = reading_member(reader, "name", true);
    if (!reading_text(reader, name) ||
        !is_new(reader, is_actor ? &reader->actors : &reader->semaphores, name))
        return;
    if (is_actor)
        add_actor(reader, read_actor(reader, name->chars, is_interrupt));
    else
        add_semaphore(reader, read_semaphore(reader, name->chars));
}

void declare_update(trace_reader *reader, int32_t semaphore)
{
    declared_semaphore *known = &reader->decls->semaphores.items[semaphore];
    const scan_member *name = optional(reader, "name");
    read_settings(reader, known);
    if (!reading_text(reader, name) || strcmp(name->chars, known->name) == 0 ||
        !is_new(reader, &reader->semaphores, name))
        return;
    name_map_put(&reader->semaphores, known->name, NONE);
    known->name = declarations_keep(reader->decls, name->chars);
    name_map_put(&reader->semaphores, known->name, semaphore);
}

int32_t declare_text(trace_reader *reader, const scan_member *member, bool is_mark)
{
    const char *chars = reading_text(reader, member);
    if (!chars)
        return NONE;
    return is_mark ? declarations_add_mark_text(reader->decls, chars)
                   : declarations_add_text(reader->decls, chars);
}

int32_t declare_step(trace_reader *reader, const scan_member *member, const char *path_key)
{
    declarations *decls = reader->decls;
    int64_t index = 0;
    if (!member || !scan_integer(member, &index) || index < 0 || index >= MOST_STEPS)
        return NONE;
    while (decls->steps.count <= (size_t)index)
        ARRAY_PUSH(decls->steps, "");
    const scan_member *path = *decls->steps.items[index] ? NULL : optional(reader, path_key);
    if (path && *path->chars)
        decls->steps.items[index] = declarations_keep(decls, path->chars);
    return (int32_t)index;
}

static deadlock_link read_link(trace_reader *reader)
{
    deadlock_link link;
    link.task = declare_find_actor(reader, reading_member(reader, "task", true));
    link.lock = declare_find_semaphore(reader, reading_member(reader, "lock", false));
    link.holder = declare_find_actor(reader, reading_member(reader, "holder", true));
    return link;
}

int32_t declare_deadlock(trace_reader *reader)
{
    const scan_member *member = reading_member(reader, "cycle", true);
    if (!member)
        return NONE;
    ARRAY(deadlock_link) links = {0};
    const char *start = member->start, *at = start;
    while (*at == (links.count ? ',' : '[') &&
           scan_object(&reader->scan, at + 1, reader->lines.length)) {
        ARRAY_PUSH(links, read_link(reader));
        at = scan_skip_spaces(reader->scan.at);
    }
    if (!links.count || *at != ']')
        reading_error(reader, start, "\"cycle\" must be a list of one or more objects");
    if (!reader->has_failed)
        return declarations_add_deadlock(reader->decls,
                                         (declared_deadlock){links.items, links.count});
    free(links.items);
    return NONE;
}

void declare_fault(trace_reader *reader)
{
    reader->decls->fault_rule = kept_text(reader, "rule", "unknown");
    reader->decls->fault_message = kept_text(reader, "message", "a rule was broken");
}
