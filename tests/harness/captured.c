#include "tests/harness/captured.h"

#include "sim/trace/writer.h"
#include "tests/harness/shell.h"

#include <stdlib.h>

static void require(const void *made, diagnostics *problems)
{
    text messages = {0};
    diagnostics_format(problems, &messages);
    ck_assert_msg(made != NULL, "%.8000s", text_chars(&messages));
    text_free(&messages);
    diagnostics_free(problems);
}

source *captured_open(const char *json, const scenario_overrides *overrides)
{
    diagnostics problems = {0};
    source *from =
        source_open_bytes(scratch_quotes(json), strlen(json), "test.json", overrides, &problems);
    require(from, &problems);
    return from;
}

static void collect(void *context, const declarations *decls, const event *happened)
{
    captured *run = context;
    run->decls = decls;
    ARRAY_PUSH(run->events, *happened);
}

static captured capture_run(source *from)
{
    diagnostics problems = {0};
    captured run = {.from = from};
    run.figures = source_run(from, &(run_options){.sink = {collect, &run}}, &problems);
    require(run.figures, &problems);
    return run;
}

captured captured_text(const char *json, const scenario_overrides *overrides)
{
    return capture_run(captured_open(json, overrides));
}

captured captured_file(const char *path, const scenario_overrides *overrides)
{
    diagnostics problems = {0};
    source *from = source_open(path, overrides, &problems);
    require(from, &problems);
    return capture_run(from);
}

const char *captured_save(const captured *run, const char *name)
{
    diagnostics problems = {0};
    const char *path = scratch_path(name);
    outfile *file = outfile_open(path, &problems);
    require(file, &problems);
    trace_writer *writer = trace_writer_new(file);
    for (size_t index = 0; index < run->events.count; index++)
        trace_writer_add(writer, run->decls, &run->events.items[index]);
    trace_writer_close(writer);
    require(outfile_commit(file, &problems) ? path : NULL, &problems);
    return path;
}

void captured_free(captured *run)
{
    source_close(run->from);
    free(run->events.items);
    *run = (captured){0};
}

static bool matches(const captured *run, const event *happened, event_kind kind, const char *actor)
{
    return happened->kind == kind &&
           (!actor || strcmp(name_of_actor(run->decls, happened->actor), actor) == 0);
}

const event *captured_find(const captured *run, event_kind kind, const char *actor, size_t nth)
{
    for (size_t index = 0; index < run->events.count; index++)
        if (matches(run, &run->events.items[index], kind, actor) && nth-- == 0)
            return &run->events.items[index];
    return NULL;
}

size_t captured_count(const captured *run, event_kind kind, const char *actor)
{
    size_t count = 0;
    for (size_t index = 0; index < run->events.count; index++)
        count += matches(run, &run->events.items[index], kind, actor);
    return count;
}

const actor_measures *captured_actor(const captured *run, const char *name)
{
    int32_t actor = declarations_find_actor(run->decls, name);
    ck_assert_msg(actor != NONE, "no task or interrupt is called %s", name);
    return &run->figures->actors.items[actor];
}

const semaphore_measures *captured_semaphore(const captured *run, const char *name)
{
    int32_t semaphore = declarations_find_semaphore(run->decls, name);
    ck_assert_msg(semaphore != NONE, "no semaphore is called %s", name);
    return &run->figures->semaphores.items[semaphore];
}
