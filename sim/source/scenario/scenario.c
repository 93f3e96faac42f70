#include "sim/source/scenario/scenario.h"

#include "sim/source/scenario/expect_load.h"
#include "sim/source/scenario/guesses.h"
#include "sim/source/scenario/keys.h"
#include "sim/source/scenario/loader.h"
#include "sim/support/encoding.h"
#include "sim/trace/reader.h"

#include <stdlib.h>
#include <string.h>

enum {
    FORMAT_VERSION = 1
};

// A file of a newer version gets this one error, since its unknown keys may be right.
static bool is_known_version(const loader *self, const json_value *value)
{
    int64_t version = FORMAT_VERSION;
    json_read_whole(&self->in, value, 1, INT32_MAX, &version);
    if (version > FORMAT_VERSION)
        json_error(&self->in, value->at,
                   "this file has format version %d, and this semsim reads version %d; it needs a "
                   "newer semsim",
                   (int)version, FORMAT_VERSION);
    return version == FORMAT_VERSION;
}

static const char *name_from_path(scenario *plan)
{
    const char *slash = strrchr(plan->path, '/');
    text name = {0};
    text_add(&name, "");
    encoding_add_printable(&name, slash ? slash + 1 : plan->path);
    ARRAY_PUSH(plan->kept, name.chars);
    return name.chars;
}

// NULL if it is absent or wrong.
static const json_value *find_list(const loader *self, const json_value *root, const char *key,
                                   size_t limit)
{
    const json_value *list = json_member(root, key);
    if (!json_read_list(&self->in, list))
        return NULL;
    if (json_count(list) <= limit)
        return list;
    json_error(&self->in, list->key_at, "too many %s: there are %zu, and the limit is %zu", key,
               json_count(list), limit);
    return NULL;
}

static void read_each(loader *self, const json_value *list,
                      void (*read)(loader *self, const json_value *object))
{
    for (const json_value *item = json_first_item(list); item; item = item->next)
        read(self, item);
}

static void read_all_steps(loader *self, const json_value *tasks, const json_value *interrupts)
{
    scenario *plan = self->plan;
    int32_t actor = 0;
    for (const json_value *item = json_first_item(tasks); item; item = item->next, actor++)
        plan->tasks.items[actor].steps = loader_read_task_steps(self, item, actor);
    scenario_interrupt *interrupt = plan->interrupts.items;
    for (const json_value *item = json_first_item(interrupts); item; item = item->next, actor++)
        interrupt++->steps =
            loader_read_steps(self, json_require(&self->in, item, "an interrupt", "steps"), actor);
}

static void read_declarations(loader *self, const json_value *root)
{
    size_t errors_before = self->in.problems->errors;
    const json_value *semaphores = find_list(self, root, "semaphores", SIZE_MAX);
    const json_value *tasks = find_list(self, root, "tasks", ACTOR_LIMIT);
    const json_value *interrupts = find_list(self, root, "interrupts", ACTOR_LIMIT);
    size_t actors = json_count(tasks) + json_count(interrupts);
    if (actors == 0 && self->in.problems->errors == errors_before &&
        json_require(&self->in, root, "a scenario", "tasks"))
        json_error(&self->in, root->at, "a scenario needs at least one task or interrupt");

    read_each(self, semaphores, loader_read_semaphore);
    read_each(self, tasks, loader_read_task);
    loader_rank_tasks(self);
    read_each(self, interrupts, loader_read_interrupt);
    read_all_steps(self, tasks, interrupts);
    loader_check_deletes(self);
    loader_derive_from_steps(self, semaphores);
}

static void read_scenario(loader *self, const json_value *root, const scenario_overrides *overrides)
{
    scenario *plan = self->plan;
    if (!is_known_version(self, json_member(root, "version")) ||
        !json_read_guessed_object(&self->in, root, "a scenario", scenario_keys, scenario_guesses))
        return;
    if (json_member(root, "program")) {
        loader_read_program(self, root, overrides);
        return;
    }
    loader_read_settings(self, root, overrides);
    if (!plan->name || !*plan->name)
        plan->name = name_from_path(plan);
    read_declarations(self, root);
    if (plan->duration_is_default)
        loader_default_duration(self, root->at);
    plan->expect = expect_load(self, json_member(root, "expect"));
}

scenario *scenario_load(const char *bytes, size_t size, const char *path,
                        const scenario_overrides *overrides, diagnostics *problems)
{
    size_t errors_before = problems->errors;
    scenario *plan = memory_zeroed(1, sizeof *plan);
    plan->path = memory_copy_text(path);
    loader self = {.in = {path, problems}, .plan = plan};
    if (trace_is_trace(bytes, size))
        json_error(&self.in, (place){1, 1}, "this is a trace, and a scenario is needed here");
    else
        plan->document = json_parse(&self.in, bytes, size);
    if (plan->document)
        read_scenario(&self, json_root(plan->document),
                      overrides ? overrides : &(scenario_overrides){0});
    if (problems->errors == errors_before && !diagnostics_are_full(problems) && !plan->program) {
        loader_note_step_facts(plan);
        loader_warn_of_unreached(&self);
        expect_find_vacuous(plan);
    }
    free(self.names.items);
    name_map_free(&self.entry_of);
    if (problems->errors == errors_before && !diagnostics_are_full(problems))
        return plan;
    scenario_free(plan);
    return NULL;
}

void scenario_free(scenario *loaded)
{
    if (!loaded)
        return;
    expect_free(loaded->expect);
    loader_free_program(loaded);
    for (size_t index = 0; index < loaded->interrupts.count; index++)
        free(loaded->interrupts.items[index].at_ns);
    for (size_t index = 0; index < loaded->kept.count; index++)
        free(loaded->kept.items[index]);
    free(loaded->kept.items);
    free(loaded->tasks.items);
    free(loaded->interrupts.items);
    free(loaded->semaphores.items);
    free(loaded->steps.items);
    json_free(loaded->document);
    free(loaded->path);
    free(loaded);
}
