#include "viz/window/what_if.h"

#include "viz/draw/save.h"
#include "viz/model/outcome.h"
#include "viz/window/cursor.h"
#include "viz/window/snapshot.h"
#include "viz/window/trials.h"

#include <stdlib.h>

const scenario *what_if_scenario(const viewer *self)
{
    if (self->files.good.paths.count != 1)
        return NULL;
    return source_scenario(self->files.shown->runs.items[0].line->from);
}

setting what_if_present(const viewer *self, const setting *written)
{
    const setting *change = settings_find(&self->files.request.changes, written);
    setting present = *written;
    present.value = change ? change->value : written->value;
    return present;
}

// A tick, but finer for short work and coarser for work of hundreds of ticks.
static int64_t work_step_ns(int64_t work_ns, int64_t tick_ns)
{
    int64_t power = 1;
    while (power <= work_ns / 10)
        power *= 10;
    return work_ns < tick_ns ? power : int64_max(tick_ns, power / 10);
}

static int64_t next_value(const setting *from, int way, int64_t tick_ns)
{
    if (from->kind == SETTING_KIND)
        return (from->value + SEMAPHORE_KIND_COUNT + way) % SEMAPHORE_KIND_COUNT;
    if (from->kind == SETTING_PRIORITY)
        return from->value + way;
    int64_t step_ns = tick_ns;
    if (from->kind == SETTING_WORK && from->value > 0)
        step_ns = work_step_ns(from->value - (way < 0), tick_ns);
    return int64_clamp(from->value + way * step_ns, 0, TIME_LIMIT_NS);
}

// The loader is the judge. The place of its error would be in a file that the user has not seen.
static bool is_allowed(const viewer *self, text *why)
{
    const document_request *request = &self->files.request;
    text file = {0}, summary = {0};
    changes_write(what_if_scenario(self), &request->changes, &file, &summary);
    diagnostics problems = {0};
    scenario_free(scenario_load(file.chars, file.length, "",
                                request->variants.count ? request->variants.items : NULL,
                                &problems));
    for (size_t i = 0; i < problems.list.count && !why->length; i++)
        if (problems.list.items[i].is_error)
            text_add(why, problems.list.items[i].message);
    bool is_good = problems.errors == 0;
    diagnostics_free(&problems);
    text_free(&file);
    text_free(&summary);
    return is_good;
}

// A kind that the steps do not allow is passed over.
static bool add_change(viewer *self, const setting *written, int steps, text *why)
{
    setting_list *changes = &self->files.request.changes;
    setting change = what_if_present(self, written);
    const int64_t before = change.value;
    bool is_kind = change.kind == SETTING_KIND;
    do {
        for (int i = 0; i < (is_kind ? 1 : abs(steps)); i++)
            change.value = next_value(&change, steps > 0 ? 1 : -1, what_if_scenario(self)->tick_ns);
        if (change.value == before)
            return false;
        settings_add(changes, &change);
        if (is_allowed(self, why))
            return true;
        settings_keep(changes, changes->count - 1);
    } while (is_kind);
    return false;
}

// The cursor and the selection go to the changed run, which follows the one that it changes.
static void run_again(viewer *self)
{
    if (!trials_run_again(self))
        return;
    const document *shown = self->files.shown;
    int32_t next = self->view.cursor_run + 1;
    if ((size_t)next == shown->runs.count || !shown->runs.items[next].is_changed)
        return;
    if (cursor_is_at_start(self))
        cursor_to_event(self, next, 0);
    else
        cursor_to_time(self, next, self->view.cursor_ns);
}

void what_if_nudge(viewer *self, const setting *written, int steps)
{
    text why = {0};
    if (add_change(self, written, steps, &why))
        run_again(self);
    else
        viewer_notify(self, "That cannot be: %s.",
                      why.length ? why.chars : "a time is never below 0");
    text_free(&why);
}

void what_if_add_outcome(text *out, const viewer *self)
{
    const document_run *run = viewer_run(self);
    if (!run->is_changed && (size_t)self->view.cursor_run + 1 < self->files.shown->runs.count)
        run++;
    if (!run->is_changed)
        return;
    if (self->view.hides_after_cursor)
        text_add(out, "The outcome is hidden. H shows it.");
    else if (run->line->is_cut || run[-1].line->is_cut)
        text_add(out, "The run is too long to compare; shorten it with --duration.");
    else if (!outcome_add_change(out, run[-1].line->figures, run->line->figures))
        text_add(out, "No task's worst response changes.");
}

void what_if_undo(viewer *self, int direction)
{
    (void)direction;
    setting_list *changes = &self->files.request.changes;
    if (!changes->count) {
        viewer_notify(self, "There is no change to undo.");
        return;
    }
    settings_keep(changes, changes->count - 1);
    run_again(self);
}

static bool is_overridden(const document_request *request)
{
    const scenario_overrides *first = request->variants.items;
    return request->variants.count &&
           (first->kernel || first->has_protocol || first->duration || first->has_seed);
}

static void save(viewer *self, const text *file)
{
    text path = {0};
    snapshot_choose_path(&path, viewer_run(self)->path, "json");
    diagnostics problems = {0};
    bool is_saved = save_new_text(file, text_chars(&path), &problems);
    snapshot_tell(self, text_chars(&path), &problems);
    if (is_saved && is_overridden(&self->files.good))
        viewer_notify(self, "(with the file's own kernel, protocol, seed and duration)");
    diagnostics_free(&problems);
    text_free(&path);
}

void what_if_save(viewer *self, int direction)
{
    (void)direction;
    text file = {0}, summary = {0};
    if (what_if_scenario(self))
        changes_write(what_if_scenario(self), &self->files.good.changes, &file, &summary);
    if (summary.length)
        save(self, &file);
    else
        viewer_notify(self, "There is no change to save.");
    text_free(&file);
    text_free(&summary);
}
