#include "sim/source/firmware/journal.h"

#include "sim/support/encoding.h"

#include <string.h>

void journal_open(journal *self, declarations *decls, outfile *trace, bool has_report)
{
    *self =
        (journal){.decls = decls, .trace = trace, .writer = trace ? trace_writer_new(trace) : NULL};
    analysis_reset(&self->analysis, decls);
    self->summary = has_report ? port_report_new(&self->analysis.figures) : NULL;
}

const char *journal_keep_name(journal *self, const char *name, const char *otherwise)
{
    if (!name || !*name)
        return otherwise;
    if (!name[encoding_valid_length(name)])
        return declarations_keep(self->decls, name);
    text escaped = {0};
    encoding_add_printable(&escaped, name);
    const char *kept = declarations_keep(self->decls, escaped.chars);
    text_free(&escaped);
    return kept;
}

static void make_unique(journal *self, const char **name, int32_t owner)
{
    int32_t other = name_map_get(&self->owners, *name);
    if (other != NONE && other != owner) {
        int32_t number = name_map_get(&self->last_numbers, *name);
        text numbered = {0};
        do {
            number = number == NONE ? 2 : number + 1;
            text_clear(&numbered);
            text_printf(&numbered, "%s#%d", *name, number);
        } while (name_map_get(&self->owners, numbered.chars) != NONE);
        name_map_put(&self->last_numbers, *name, number);
        *name = declarations_keep(self->decls, numbered.chars);
        text_free(&numbered);
    }
    name_map_put(&self->owners, *name, owner);
}

static void pass_on(journal *self, const event *happened)
{
    declarations *decls = self->decls;
    if (happened->kind == EVENT_CREATE && happened->actor != NONE)
        make_unique(self, &decls->actors.items[happened->actor].name, happened->actor * 2);
    else if (happened->kind == EVENT_CREATE || happened->kind == EVENT_UPDATE)
        make_unique(self, &decls->semaphores.items[happened->object].name,
                    happened->object * 2 + 1);
    if (happened->kind == EVENT_CREATE)
        ++*(happened->actor == NONE ? &self->semaphore_count : &self->actor_count);
    self->now_ns = happened->t_ns;
    if (self->summary) {
        analysis_add(&self->analysis, happened);
        port_report_add(self->summary, happened);
    }
    if (self->writer)
        trace_writer_add(self->writer, decls, happened);
}

static void pass_on_oldest(journal *self, size_t count)
{
    for (size_t index = 0; index < count; index++)
        pass_on(self, &self->backlog.items[index]);
    self->backlog.count -= count;
    memmove(self->backlog.items, self->backlog.items + count, self->backlog.count * sizeof(event));
}

void journal_add(journal *self, const event *happened)
{
    ARRAY_PUSH(self->backlog, *happened);
    if (self->backlog.count == (size_t)2 * JOURNAL_DELAY)
        pass_on_oldest(self, JOURNAL_DELAY);
}

// A trace has no way to rename a task, so one that it has declared keeps its name.
void journal_rename_actor(journal *self, int32_t actor, const char *name)
{
    declared_actor *declared = &self->decls->actors.items[actor];
    if ((size_t)actor >= self->actor_count)
        declared->name = journal_keep_name(self, name, declared->name);
}

void journal_semaphore_changed(journal *self, int32_t semaphore)
{
    event update = event_make(EVENT_UPDATE, self->now_ns, NONE, semaphore);
    if ((size_t)semaphore < self->semaphore_count)
        pass_on(self, &update);
}

bool journal_close(journal *self)
{
    pass_on_oldest(self, self->backlog.count);
    trace_writer_close(self->writer);
    diagnostics problems = {0};
    bool is_written = !self->trace || outfile_commit(self->trace, &problems);
    if (self->summary)
        port_report_print(self->summary);
    diagnostics_flush(&problems);
    diagnostics_free(&problems);
    return is_written;
}
