#include "viz/model/document.h"

#include "sim/analysis/describe.h"
#include "sim/tools/compare/difference.h"
#include "sim/trace/words.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const document_run *find_path(const document *within, const char *path)
{
    for (size_t i = 0; within && i < within->runs.count; i++)
        if (strcmp(within->runs.items[i].path, path) == 0)
            return &within->runs.items[i];
    return NULL;
}

static bool reads_once(const char *path)
{
    struct stat about;
    return strcmp(path, "-") == 0 || (stat(path, &about) == 0 && !S_ISREG(about.st_mode));
}

static source *open_source(const document *self, const document *earlier, const char *path,
                           const scenario_overrides *variant, diagnostics *problems)
{
    const document_run *read = find_path(self, path);
    if (!read && reads_once(path))
        read = find_path(earlier, path);
    if (read && source_scenario(read->line->from))
        return source_reopen(read->line->from, variant, problems);
    if (read && reads_once(path)) {
        diagnostics_error(problems, path, (place){0},
                          "this trace came through a pipe, and cannot be read again");
        return NULL;
    }
    return source_open(path, variant, problems);
}

// A protocol that was asked for is named even if no mutex follows it.
static char *name_kernel(const declarations *decls, const scenario_overrides *variant)
{
    text name = {0};
    if (variant && variant->has_protocol)
        describe_kernel(&name, decls);
    else
        describe_kernel_at_work(&name, decls);
    return name.chars;
}

static const scenario_overrides *variant_at(const document_request *request, size_t index)
{
    return request->variants.count ? &request->variants.items[index] : NULL;
}

// Takes over `from`, which may be NULL.
static bool add_run(document *self, source *from, const char *path, const document_request *request,
                    size_t variant, diagnostics *problems)
{
    timeline *line = from ? timeline_load(from, 0, self->most_events, problems) : NULL;
    if (line)
        ARRAY_PUSH(self->runs,
                   (document_run){.line = line,
                                  .path = memory_copy_text(path),
                                  .kernel = name_kernel(line->decls, variant_at(request, variant)),
                                  .variant = variant,
                                  .differs_ns = TIME_NEVER});
    return line != NULL;
}

static void mark_changed(document_run *run, const char *summary)
{
    text name = {0};
    text_printf(&name, "What if %s; %s", summary, run->kernel);
    free(run->kernel);
    run->kernel = name.chars;
    run->is_changed = true;
}

// Its warnings are left out, since their places are in a file that the user has not seen.
static bool add_changed_run(document *self, const document_request *request, diagnostics *problems)
{
    const document_run last = self->runs.items[self->runs.count - 1];
    const scenario *plan = source_scenario(last.line->from);
    if (!plan || !request->changes.count)
        return true;
    text file = {0}, summary = {0};
    changes_write(plan, &request->changes, &file, &summary);
    diagnostics own = {0};
    bool is_good =
        !summary.length || add_run(self,
                                   source_open_bytes(file.chars, file.length, last.path,
                                                     variant_at(request, last.variant), &own),
                                   last.path, request, last.variant, &own);
    for (size_t i = 0; i < own.list.count; i++)
        if (own.list.items[i].is_error)
            diagnostics_error(problems, last.path, (place){0}, "if %s: %s; Ctrl+Z undoes a change",
                              summary.chars, own.list.items[i].message);
    if (is_good && summary.length)
        mark_changed(&self->runs.items[self->runs.count - 1], summary.chars);
    diagnostics_free(&own);
    text_free(&file);
    text_free(&summary);
    return is_good;
}

static bool add_runs(document *self, const document *earlier, const char *path,
                     const document_request *request, diagnostics *problems)
{
    for (size_t i = 0; i == 0 || i < request->variants.count; i++) {
        source *from = open_source(self, earlier, path, variant_at(request, i), problems);
        if (!add_run(self, from, path, request, i, problems) ||
            !add_changed_run(self, request, problems))
            return false;
    }
    return true;
}

static void name_runs(document *self)
{
    for (size_t i = 0; i < self->runs.count; i++) {
        document_run *run = &self->runs.items[i];
        const char *name = run->line->decls->name ? run->line->decls->name : run->path;
        bool is_shared = false;
        for (size_t j = 0; j < self->runs.count; j++) {
            const document_run *other = &self->runs.items[j];
            is_shared |= other->line->decls->name && strcmp(other->line->decls->name, name) == 0 &&
                         strcmp(other->path, run->path) != 0;
        }
        text title = {0};
        text_printf(&title, is_shared ? "%s (%s)" : "%s%.0s", name, run->path);
        run->title = memory_copy_text(text_chars(&title));
        text_free(&title);
    }
}

// `where` gets what tells `run` from `other`, as a sentence has it.
static difference_side side_of(const document_run *run, const document_run *other, text *where)
{
    const declarations *decls = run->line->decls;
    if (strcmp(run->path, other->path) != 0)
        text_printf(where, "in \"%s\"", run->title);
    else if (run->variant == other->variant)
        text_add(where, run->is_changed ? "with the change" : "as written");
    else if (decls->kernel != other->line->decls->kernel)
        text_printf(where, "on %s", decls->kernel->name);
    else
        text_printf(where, "under protocol %s", protocol_words[decls->protocol]);
    return timeline_side(run->line, text_chars(where));
}

static void find_difference(const document_run *first, document_run *run, diagnostics *problems)
{
    text places[2] = {0};
    difference_side sides[] = {side_of(first, run, &places[0]), side_of(run, first, &places[1])};
    difference found = {0};
    if (difference_find(&sides[0], &sides[1], NULL, &found, problems) && found.differs &&
        !(first->line->is_cut && found.t_ns >= first->line->end_ns) &&
        !(run->line->is_cut && found.t_ns >= run->line->end_ns)) {
        run->differs_ns = found.t_ns;
        run->difference = memory_copy_text(text_chars(&found.words));
    }
    text_free(&found.words);
    text_free(&places[0]);
    text_free(&places[1]);
}

static void set_extent(document *self, int64_t begin_ns)
{
    self->begin_ns = self->end_ns = begin_ns;
    for (size_t i = 0; i < self->runs.count; i++) {
        const timeline *line = self->runs.items[i].line;
        int64_t end_ns = line->end_ns;
        // What ends a run needs some room after it to be seen.
        end_reason reason = line->events.items[line->events.count - 1].detail;
        if (reason == END_DEADLOCK || reason == END_FAULT ||
            (reason == END_FINISHED && line->kinds >> TRACK_STUCK & 1))
            end_ns += (end_ns - line->begin_ns) / 5;
        if (end_ns > self->end_ns)
            self->end_ns = end_ns;
    }
    if (self->end_ns == self->begin_ns)
        self->end_ns += self->runs.items[0].line->decls->tick_ns;
    for (size_t i = 0; i < self->runs.count; i++)
        timeline_prolong(self->runs.items[i].line, self->end_ns);
}

document *document_open(const document_request *request, const document *earlier,
                        diagnostics *problems)
{
    document *self = memory_zeroed(1, sizeof *self);
    size_t variants = request->variants.count ? request->variants.count : 1;
    size_t most_events = request->most_events ? request->most_events : DOCUMENT_MOST_EVENTS;
    bool is_good = request->paths.count > 0;
    self->most_events = is_good ? most_events / (request->paths.count * variants) : 0;
    self->most_events /= request->changes.count ? 2 : 1;
    for (size_t i = 0; i < request->paths.count; i++)
        is_good &= add_runs(self, earlier, request->paths.items[i], request, problems);
    if (!is_good) {
        document_free(self);
        return NULL;
    }
    name_runs(self);
    for (size_t i = 1; i < self->runs.count; i++)
        find_difference(&self->runs.items[0], &self->runs.items[i], problems);
    set_extent(self, 0);
    return self;
}

size_t document_lane_count(const document *self)
{
    size_t lanes = 0;
    for (size_t i = 0; i < self->runs.count; i++)
        lanes += self->runs.items[i].line->order.count;
    return lanes;
}

int64_t document_last_event_ns(const document *self)
{
    int64_t last_ns = 0;
    for (size_t i = 0; i < self->runs.count; i++)
        if (self->runs.items[i].line->end_ns > last_ns)
            last_ns = self->runs.items[i].line->end_ns;
    return last_ns;
}

int64_t document_cut_ns(const document *self)
{
    int64_t cut_ns = TIME_NEVER;
    for (size_t i = 0; i < self->runs.count; i++) {
        const timeline *line = self->runs.items[i].line;
        if (line->is_cut && line->end_ns < cut_ns)
            cut_ns = line->end_ns;
    }
    return cut_ns;
}

bool document_hold_from(document *self, int64_t t_ns, diagnostics *problems)
{
    for (size_t i = 0; i < self->runs.count; i++) {
        document_run *run = &self->runs.items[i];
        source *from = run->line->from;
        run->line->from = NULL;
        timeline_free(run->line);
        run->line = timeline_load(from, t_ns, self->most_events, problems);
        if (!run->line)
            return false;
    }
    set_extent(self, t_ns);
    return true;
}

bool document_reach(document *self, int64_t t_ns, diagnostics *problems)
{
    bool is_held = t_ns >= self->begin_ns && t_ns < document_cut_ns(self);
    return is_held || document_hold_from(self, t_ns, problems);
}

void document_free(document *self)
{
    if (!self)
        return;
    for (size_t i = 0; i < self->runs.count; i++) {
        document_run *run = &self->runs.items[i];
        timeline_free(run->line);
        free(run->path);
        free(run->title);
        free(run->kernel);
        free(run->difference);
    }
    free(self->runs.items);
    free(self);
}

void document_request_free(document_request *request)
{
    free(request->paths.items);
    free(request->variants.items);
    settings_free(&request->changes);
    *request = (document_request){0};
}
