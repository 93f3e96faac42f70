// Writes one point of a program's search as a scenario that names the program.
#include "sim/tools/explore/programs.h"

#include "sim/support/json/draft.h"
#include "sim/support/outfile.h"
#include "sim/support/shellword.h"
#include "sim/tools/explore/witness.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static json_draft *add_value(json_draft *parent, const char *key, json_type type, const char *chars)
{
    ARRAY_PUSH(parent->items, (json_draft){.type = type,
                                           .key = key ? memory_copy_text(key) : NULL,
                                           .chars = memory_copy_text(chars)});
    return &parent->items.items[parent->items.count - 1];
}

static void add_words(json_draft *object, const char *key, const word_list *words)
{
    json_draft *list = words->count ? add_value(object, key, JSON_ARRAY, "") : NULL;
    for (size_t i = 0; i < words->count; i++)
        add_value(list, NULL, JSON_STRING, words->items[i]);
}

static void add_real_folder(const char *folder, text *out)
{
    char *real = realpath(*folder ? folder : ".", NULL);
    text_add(out, real ? real : folder);
    text_add(out, real && strcmp(real, "/") == 0 ? "" : "/");
    free(real);
}

// As a relative path, so that the witness still works where a project is checked out anew.
static void add_folder(json_draft *object, const char *folder, const char *path)
{
    const char *slash = outfile_is_standard_output(path) ? NULL : strrchr(path, '/');
    text own = {0}, from = {0}, to = {0}, way = {0};
    text_add_bytes(&own, path, slash ? (size_t)(slash - path) + 1 : 0);
    add_real_folder(text_chars(&own), &from);
    add_real_folder(folder, &to);
    size_t shared = 0;
    for (size_t at = 0; from.chars[at] && from.chars[at] == to.chars[at]; at++)
        shared = from.chars[at] == '/' ? at + 1 : shared;
    for (size_t at = shared; at < from.length; at++)
        text_add(&way, from.chars[at] == '/' ? "../" : "");
    text_add(&way, to.chars + shared);
    if (way.length > 0) {
        way.chars[way.length - 1] = '\0';
        add_value(object, "folder", JSON_STRING, way.chars);
    }
    text_free(&own);
    text_free(&from);
    text_free(&to);
    text_free(&way);
}

static void add_entry(json_draft *program, const timing_entry *entry)
{
    bool is_start = entry->kind == TIMING_START;
    const char *key = is_start ? "starts" : "delays";
    json_draft *list = json_draft_member(program, key);
    json_draft *object =
        add_value(list ? list : add_value(program, key, JSON_ARRAY, ""), NULL, JSON_OBJECT, "");
    add_value(object, is_start ? "interrupt" : "in", JSON_STRING, entry->name);
    if (!is_start)
        add_value(object, "line", JSON_STRING, entry->detail);
    text number = {0};
    text_printf(&number, "%" PRId64, entry->number);
    if (entry->number)
        add_value(object, "point", JSON_NUMBER, number.chars);
    text_free(&number);
    add_value(object, is_start ? "at" : "by", JSON_STRING, shellword_time(entry->time_ns).chars);
}

static void add_program(json_draft *root, const program_setup *setup, const char *path)
{
    json_draft_remove(root, "program");
    json_draft *program = add_value(root, "program", JSON_OBJECT, "");
    add_folder(program, text_chars(&setup->folder), path);
    add_words(program, "sources", &setup->sources);
    add_words(program, "flags", &setup->flags);
    text rate = {0};
    axis_add_value(&(axis){.kind = AXIS_CPU}, setup->cpu_hz, &rate);
    add_value(program, "cpu", JSON_STRING, rate.chars);
    text_free(&rate);
    for (size_t i = 0; i < setup->timing.count; i++)
        if (setup->timing.items[i].kind >= TIMING_START)
            add_entry(program, &setup->timing.items[i]);
}

void programs_write_witness(const space *grid, const int64_t *point, const char *path, text *out)
{
    const scenario *plan = grid->plan;
    program_setup setup = *plan->program;
    setup.timing = (timing_list){0};
    programs_move(grid, point, &setup);
    json_draft root = plan->document
                          ? json_draft_of(json_root(plan->document))
                          : (json_draft){.type = JSON_OBJECT, .chars = memory_copy_text("")};
    witness_add_comment(grid, point, &root);
    if (setup.duration)
        time_parse(setup.duration, plan->tick_ns, &setup.duration_ns);
    if (setup.duration_ns)
        json_draft_set(&root, "duration", JSON_STRING, shellword_time(setup.duration_ns).chars);
    add_program(&root, &setup, path);
    json_draft_write(&root, out);
    json_draft_free(&root);
    free(setup.timing.items);
}
