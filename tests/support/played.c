#include "tests/support/played.h"

#include "sim/trace/writer.h"
#include "tests/support/shell.h"

#include <stdlib.h>

static void require(const void *made, diagnostics *problems)
{
    text messages = {0};
    diagnostics_format(problems, &messages);
    ck_assert_msg(made != NULL, "%.8000s", text_chars(&messages));
    text_free(&messages);
    diagnostics_free(problems);
}

source *played_open(const char *json, const scenario_overrides *overrides)
{
    diagnostics problems = {0};
    source *from =
        source_open_bytes(scratch_quotes(json), strlen(json), "test.json", overrides, &problems);
    require(from, &problems);
    return from;
}

static void collect(void *context, const cast *who, const event *happened)
{
    played *run = context;
    run->who = who;
    ARRAY_PUSH(run->events, *happened);
}

static played play(source *from)
{
    diagnostics problems = {0};
    played run = {.from = from};
    run.figures = source_play(from, &(run_options){.sink = {collect, &run}}, &problems);
    require(run.figures, &problems);
    return run;
}

played played_text(const char *json, const scenario_overrides *overrides)
{
    return play(played_open(json, overrides));
}

played played_file(const char *path, const scenario_overrides *overrides)
{
    diagnostics problems = {0};
    source *from = source_open(path, overrides, &problems);
    require(from, &problems);
    return play(from);
}

const char *played_save(const played *run, const char *name)
{
    diagnostics problems = {0};
    const char *path = scratch_path(name);
    outfile *file = outfile_open(path, &problems);
    require(file, &problems);
    trace_writer *writer = trace_writer_new(file);
    for (size_t index = 0; index < run->events.count; index++)
        trace_writer_add(writer, run->who, &run->events.items[index]);
    trace_writer_close(writer);
    require(outfile_commit(file, &problems) ? path : NULL, &problems);
    return path;
}

void played_free(played *run)
{
    source_close(run->from);
    free(run->events.items);
    *run = (played){0};
}

static bool matches(const played *run, const event *happened, event_kind kind, const char *actor)
{
    return happened->kind == kind &&
           (!actor || strcmp(cast_actor_name(run->who, happened->actor), actor) == 0);
}

const event *played_find(const played *run, event_kind kind, const char *actor, size_t nth)
{
    for (size_t index = 0; index < run->events.count; index++)
        if (matches(run, &run->events.items[index], kind, actor) && nth-- == 0)
            return &run->events.items[index];
    return NULL;
}

size_t played_count(const played *run, event_kind kind, const char *actor)
{
    size_t count = 0;
    for (size_t index = 0; index < run->events.count; index++)
        count += matches(run, &run->events.items[index], kind, actor);
    return count;
}

const actor_measures *played_actor(const played *run, const char *name)
{
    int32_t actor = cast_find_actor(run->who, name);
    ck_assert_msg(actor != NONE, "no task or interrupt is called %s", name);
    return &run->figures->actors.items[actor];
}

const semaphore_measures *played_semaphore(const played *run, const char *name)
{
    int32_t semaphore = cast_find_semaphore(run->who, name);
    ck_assert_msg(semaphore != NONE, "no semaphore is called %s", name);
    return &run->figures->semaphores.items[semaphore];
}
