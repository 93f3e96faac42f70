#include "sim/tools/export/export.h"

#include "sim/tools/export/format.h"

#include <stdlib.h>

const char *const export_words[EXPORT_KIND_COUNT + 1] = {"perfetto", "vcd", "csv", "html"};
const char *const export_extensions[EXPORT_KIND_COUNT + 1] = {"json", "vcd", "csv", "html"};

struct exporter {
    const export_format *format;
    void *writer;
    const measures *figures;
    const run_state *state;
    outfile *file;
    text out;
    size_t actors, semaphores; // in the first run
    int32_t running;
    int32_t *queues; // where each actor stood before this event
};

exporter *export_new(export_kind kind, const measures *figures, outfile *file)
{
    static const export_format *const formats[] = {&format_perfetto, &format_vcd, &format_csv};
    exporter *self = memory_zeroed(1, sizeof *self);
    *self = (exporter){.format = formats[kind],
                       .figures = figures,
                       .state = &figures->state,
                       .file = file,
                       .actors = figures->state.actors.count,
                       .semaphores = figures->state.semaphores.count,
                       .running = NONE};
    self->queues = memory_zeroed(self->actors, sizeof *self->queues);
    for (size_t index = 0; index < self->actors; index++)
        self->queues[index] = NONE;
    self->writer = self->format->begin(self->state, &self->out);
    return self;
}

static void touch_semaphore(const exporter *self, int32_t id)
{
    if (id != NONE && self->format->semaphore)
        self->format->semaphore(self->writer, id);
}

static void touch_actor(exporter *self, int32_t id)
{
    if (id == NONE || !self->format->actor)
        return;
    self->format->actor(self->writer, id);
    touch_semaphore(self, self->queues[id]);
    self->queues[id] = self->state->actors.items[id].queued_at;
    touch_semaphore(self, self->queues[id]);
}

static void touch_all(exporter *self)
{
    for (int32_t id = 0; (size_t)id < self->state->actors.count; id++)
        touch_actor(self, id);
    for (int32_t id = 0; (size_t)id < self->state->semaphores.count; id++)
        touch_semaphore(self, id);
}

static void pass_findings(const exporter *self)
{
    const finding_list *findings = findings_of(self->figures);
    for (size_t index = 0; index < findings_count(findings); index++)
        self->format->finding(self->writer, findings_at(findings, index), self->figures);
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    exporter *self = context;
    // A trace that is still being written can have grown since the first run.
    if (happened->kind != EVENT_END && (self->state->actors.count > self->actors ||
                                        self->state->semaphores.count > self->semaphores))
        return;
    if (happened->kind == EVENT_END && self->format->finding)
        pass_findings(self);
    self->format->event(self->writer, happened);
    if (happened->kind == EVENT_RUN) {
        touch_actor(self, self->running);
        self->running = happened->actor;
    }
    if (happened->kind == EVENT_GAP)
        touch_all(self);
    touch_actor(self, happened->actor);
    touch_semaphore(self, happened->object);
    outfile_write_text(self->file, &self->out);
}

event_sink export_sink(exporter *self)
{
    return (event_sink){receive, self};
}

void export_free(exporter *self)
{
    self->format->release(self->writer);
    text_free(&self->out);
    free(self->queues);
    free(self);
}
