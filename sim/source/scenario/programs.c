#include "sim/source/scenario/programs.h"

#include "sim/source/program/options.h"
#include "sim/source/program/setup.h"
#include "sim/source/scenario/keys.h"
#include "sim/source/scenario/loader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEVEL_LIMIT = 9999
};

static const json_guess handler_guesses[] = {
    {"steps", "a program's interrupt runs a function: write \"handler\": \"its_name\""},
    {"function isr", "write \"handler\": $"},
    {0},
};

static void add_entry(const loader *self, const timing_entry *entry, place at)
{
    ARRAY_PUSH(self->plan->program->timing, *entry);
    ARRAY_PUSH(self->plan->program->places, at);
}

static void read_word(const loader *self, const json_value *value, char *out)
{
    const char *chars = json_read_text(&self->in, value);
    if (chars && !*chars)
        json_error(&self->in, value->at, "a name cannot be empty");
    snprintf(out, TIMING_NAME_BYTES, "%s", chars ? chars : "");
}

static void read_words(const loader *self, const json_value *value, word_list *words)
{
    for (const json_value *item = json_first_item(value); item; item = json_next_item(value, item))
        if (json_read_text(&self->in, item))
            word_list_add(words, "%s", item->chars);
}

static void read_sources(const loader *self, const json_value *value)
{
    read_words(self, value, &self->plan->program->sources);
    if (value && !json_first_item(value))
        json_error(&self->in, value->at, "a program needs at least one source file");
    for (const json_value *item = json_first_item(value); item; item = json_next_item(value, item))
        if (item->type == JSON_STRING && !program_is_source(item->chars))
            json_error(&self->in, item->at, "%s is not a .c, .cpp or .ino file", JSON_SHOW(item));
}

static void read_start(const loader *self, const json_value *object)
{
    timing_entry start = {.kind = TIMING_START};
    if (!json_read_object(&self->in, object, "a start", start_keys))
        return;
    read_word(self, json_require(&self->in, object, "a start", "interrupt"), start.name);
    json_read_time(&self->in, json_require(&self->in, object, "a start", "at"), 0, &start.time_ns);
    add_entry(self, &start, object->at);
}

static void read_delay(const loader *self, const json_value *object)
{
    timing_entry delay = {.kind = TIMING_DELAY};
    if (!json_read_object(&self->in, object, "a delay", delay_keys))
        return;
    read_word(self, json_require(&self->in, object, "a delay", "in"), delay.name);
    read_word(self, json_require(&self->in, object, "a delay", "line"), delay.detail);
    json_read_whole(&self->in, json_member(object, "point"), 1, INT64_MAX, &delay.number);
    loader_read_span(self, json_require(&self->in, object, "a delay", "by"), &delay.time_ns);
    add_entry(self, &delay, object->at);
}

static void read_all(const loader *self, const json_value *list,
                     void (*read)(const loader *self, const json_value *object))
{
    if (json_read_list(&self->in, list))
        for (const json_value *item = list->first; item; item = item->next)
            read(self, item);
}

static void read_folder(const loader *self, const json_value *value)
{
    text *folder = &self->plan->program->folder;
    const char *path = self->plan->path, *slash = strrchr(path, '/');
    const char *given = json_read_text(&self->in, value);
    if (slash && !(given && *given == '/'))
        text_add_bytes(folder, path, slash == path ? 1 : (size_t)(slash - path));
    if (given && *given)
        text_printf(folder, "%s%s", folder->length ? "/" : "", given);
}

static void read_build(const loader *self, const json_value *value)
{
    program_setup *setup = self->plan->program;
    if (value->type != JSON_OBJECT) {
        read_folder(self, NULL);
        read_sources(self, value);
        return;
    }
    json_read_object(&self->in, value, "\"program\"", program_keys);
    read_folder(self, json_member(value, "folder"));
    read_sources(self, json_require(&self->in, value, "\"program\"", "sources"));
    read_words(self, json_member(value, "flags"), &setup->flags);
    const json_value *rate = json_member(value, "cpu");
    const char *mistake = rate ? program_parse_cpu(rate->chars, &setup->cpu_hz) : NULL;
    if (mistake)
        json_error(&self->in, rate->at, "\"cpu\" cannot be %s: %s", JSON_SHOW(rate), mistake);
    read_all(self, json_member(value, "starts"), read_start);
    read_all(self, json_member(value, "delays"), read_delay);
}

static void read_handler(loader *self, const json_value *object)
{
    if (!json_read_guessed_object(&self->in, object, "an interrupt", handler_keys, handler_guesses))
        return;
    const json_value *function = json_require(&self->in, object, "an interrupt", "handler");
    timing_entry handler = {.kind = TIMING_HANDLER, .number = 1};
    read_word(self, function, handler.detail);
    snprintf(handler.name, sizeof handler.name, "%s",
             json_member(object, "name") ? loader_declare(self, object, NAME_INTERRUPT, 0)
                                         : handler.detail);
    json_read_whole(&self->in, json_member(object, "level"), 1, LEVEL_LIMIT, &handler.number);
    add_entry(self, &handler, function ? function->at : object->at);

    scenario_interrupt times = {.declared.name = handler.name};
    loader_read_arrivals(self, object, &times);
    timing_entry arrival = {
        .kind = TIMING_ARRIVAL, .time_ns = times.start_ns, .period_ns = times.period_ns};
    if (times.period_ns)
        add_entry(self, &arrival, object->at);
    for (size_t index = 0; index < times.at_count; index++) {
        arrival.time_ns = times.at_ns[index];
        add_entry(self, &arrival, object->at);
    }
    free(times.at_ns);
}

static void refuse_keys_of_tasks(const loader *self, const json_value *root)
{
    static const char *const keys[] = {"tasks",      "semaphores",  "kernel",
                                       "protocol",   "most_urgent", "tick",
                                       "time_slice", "priorities",  "seed"};
    for (size_t index = 0; index < COUNT_OF(keys); index++)
        if (json_member(root, keys[index]))
            json_error(&self->in, json_member(root, keys[index])->key_at,
                       "\"%s\" does not go with \"program\", whose code and settings decide that",
                       keys[index]);
}

static void apply_overrides(scenario *plan, const scenario_overrides *overrides,
                            diagnostics *problems)
{
    const program_options *options = overrides->programs;
    program_setup *setup = plan->program;
    if (!options->is_test && (overrides->kernel || overrides->has_protocol || overrides->has_seed))
        diagnostics_error(problems, plan->path, (place){0},
                          "a program runs on the kernel of its API; another kernel, a protocol or "
                          "a seed needs a scenario with tasks");
    if (options->cpu_hz || !setup->cpu_hz)
        setup->cpu_hz = options->cpu_hz ? options->cpu_hz : PROGRAM_DEFAULT_CPU_HZ;
    plan->duration_ns = TIME_NEVER;
    plan->duration_is_default = !setup->duration && !overrides->duration;
    if (!overrides->duration)
        return;
    const char *mistake = time_parse(overrides->duration, 1000000, &(int64_t){0});
    if (mistake)
        diagnostics_error(problems, NULL, (place){0}, "--duration \"%.80s\": %s",
                          overrides->duration, mistake);
    ARRAY_PUSH(plan->kept, memory_copy_text(overrides->duration));
    setup->duration = plan->kept.items[plan->kept.count - 1];
}

void loader_read_program(loader *self, const json_value *root, const scenario_overrides *overrides)
{
    scenario *plan = self->plan;
    const json_value *value = json_member(root, "program");
    if (!overrides->programs || !overrides->programs->trusts_scenarios) {
        json_error(&self->in, value->key_at,
                   "this scenario compiles and runs a C program, which can do all that you can; if "
                   "you trust it, give --programs to run, view, test or explore");
        return;
    }
    plan->program = memory_zeroed(1, sizeof *plan->program);
    refuse_keys_of_tasks(self, root);
    plan->name = json_read_text(&self->in, json_member(root, "name"));
    plan->program->name = plan->name;
    read_build(self, value);
    // The tick is 0 until the program has run, so these times need their units.
    const json_value *duration = json_member(root, "duration");
    if (loader_read_span(self, duration, &(int64_t){0}))
        plan->program->duration = duration->chars;
    const json_value *interrupts = json_member(root, "interrupts");
    if (json_read_list(&self->in, interrupts))
        for (const json_value *item = interrupts->first; item; item = item->next)
            read_handler(self, item);
    apply_overrides(plan, overrides, self->in.problems);
}

scenario *scenario_of_program(const char *path, const scenario_overrides *overrides,
                              diagnostics *problems)
{
    const program_options *options = overrides->programs;
    size_t errors = problems->errors;
    scenario *plan = memory_zeroed(1, sizeof *plan);
    plan->path = memory_copy_text(path);
    plan->program = memory_zeroed(1, sizeof *plan->program);
    word_list_add(&plan->program->sources, "%s", path);
    if (word_list_has(&options->mains, path))
        word_list_add_all(&plan->program->sources, &options->shared);
    word_list_add_all(&plan->program->flags, &options->flags);
    apply_overrides(plan, overrides, problems);
    if (problems->errors == errors)
        return plan;
    scenario_free(plan);
    return NULL;
}

void loader_free_program(scenario *plan)
{
    program_setup *setup = plan->program;
    if (!setup)
        return;
    word_list_free(&setup->sources);
    word_list_free(&setup->flags);
    text_free(&setup->folder);
    free(setup->timing.items);
    free(setup->places.items);
    free(setup);
}
