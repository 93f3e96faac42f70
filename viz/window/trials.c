#include "viz/window/trials.h"

#include "sim/source/program/options.h"
#include "sim/tools/compare/difference.h"
#include "viz/model/outcome.h"
#include "viz/window/camera.h"
#include "viz/window/cursor.h"
#include "viz/window/focus.h"
#include "viz/window/lane_keys.h"
#include "viz/window/what_if.h"

#include <string.h>

static bool is_whole(const document *shown)
{
    return shown->begin_ns == 0 && document_cut_ns(shown) == TIME_NEVER;
}

static void tell_of_load(viewer *self)
{
    const document *shown = self->files.shown;
    const char *warnings = text_chars(&self->files.warnings);
    int length = (int)strcspn(warnings, "\n");
    if (length)
        viewer_notify(self, "%.*s%s", length, warnings,
                      (size_t)length + 1 < self->files.warnings.length ? " (and more)." : ".");
    if (!is_whole(shown))
        viewer_notify(self,
                      "This is the part from %s to %s of a longer run. Ctrl+Left and Ctrl+Right "
                      "load the other parts.",
                      TIME_TEXT(shown->begin_ns), TIME_TEXT(shown->end_ns));
    lane_keys_apply(self);
    self->frame.miniature.colours = NULL;
    self->frame.listed_lane = NULL;
    self->programs.of = NULL;
    settings_free(&self->what_if.settings);
    self->is_stale = self->needs_arranging = true;
}

void trials_start_afresh(viewer *self)
{
    camera_show(self, self->files.shown->begin_ns, self->files.shown->end_ns);
    focus_leave(self);
    self->view.scroll = self->focus.chosen_finding = 0;
    self->view.selected_run = 0;
    self->view.selected_lane = NONE;
    self->view.measure_from_ns = self->view.measure_to_ns = 0;
    self->playback.is_on = false;
    memset(self->state_tops, 0, sizeof self->state_tops);
    cursor_to_event(self, 0, 0);
    tell_of_load(self);
}

// The run of `shown` that takes the place of one in `earlier`: the same file and kernel if it can.
static int32_t successor(const document *shown, const document *earlier, int32_t run)
{
    const document_run *before = &earlier->runs.items[run];
    int32_t best = 0;
    int best_score = 0;
    for (int32_t i = 0; (size_t)i < shown->runs.count; i++) {
        const document_run *now = &shown->runs.items[i];
        int score = 4 * (strcmp(now->path, before->path) == 0) +
                    2 * (strcmp(now->kernel, before->kernel) == 0) + (i == run);
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

static int32_t lane_of_same_name(const timeline *now, const timeline *before, int32_t lane_index)
{
    const lane *row = &before->lanes.items[lane_index];
    return timeline_find_lane(now, timeline_lane_name(before, row), row->actor == NONE);
}

// The cursor keeps its time, and its place among the events of that instant.
static void keep_cursor(viewer *self, const document *earlier)
{
    const layout_view was = self->view;
    const timeline *before = earlier->runs.items[was.cursor_run].line;
    int32_t run = successor(self->files.shown, earlier, was.cursor_run);
    if (was.cursor_ns == 0 && was.cursor_event == cursor_first_event(before)) {
        cursor_to_event(self, run, 0);
        return;
    }
    cursor_to_time(self, run, was.cursor_ns);
    if (timeline_event_at(before, was.cursor_ns) == was.cursor_event)
        return;
    int32_t nth = was.cursor_event - timeline_event_at(before, was.cursor_ns - 1);
    int32_t index = timeline_event_at(viewer_line(self), was.cursor_ns - 1) + nth;
    if (index < self->view.cursor_event)
        cursor_to_event(self, run, index);
}

static void keep_place(viewer *self, const document *earlier)
{
    const document *shown = self->files.shown;
    const layout_view was = self->view;
    keep_cursor(self, earlier);
    focus_follow(self, earlier, successor(shown, earlier, self->focus.episode.run));
    if (was.from_ns == earlier->begin_ns && was.to_ns == earlier->end_ns)
        camera_show(self, shown->begin_ns, shown->end_ns);
    else
        camera_show(self, was.from_ns, was.to_ns);
    if (was.selected_lane == NONE)
        return;
    self->view.selected_run = successor(shown, earlier, was.selected_run);
    self->view.selected_lane =
        lane_of_same_name(shown->runs.items[self->view.selected_run].line,
                          earlier->runs.items[was.selected_run].line, was.selected_lane);
}

// What the changes of "what if" do; or else what has changed since the run that the cursor was in.
static void tell_of_outcome(viewer *self, const document *earlier, int32_t earlier_run)
{
    const document_run *before = &earlier->runs.items[earlier_run], *now = viewer_run(self);
    text words = {0};
    what_if_add_outcome(&words, self);
    if (!words.length && earlier->runs.count == self->files.shown->runs.count &&
        !before->line->is_cut && !now->line->is_cut && !self->view.hides_after_cursor)
        outcome_add_change(&words, before->line->figures, now->line->figures);
    if (words.length)
        viewer_notify(self, "%s", words.chars);
    text_free(&words);
}

// A small change is hard to spot when one picture replaces another.
static void tell_of_change(viewer *self, const document *earlier)
{
    const document *shown = self->files.shown;
    if (shown->runs.count > 1 || earlier->runs.count > 1 || !is_whole(shown) ||
        !is_whole(earlier) || self->view.hides_after_cursor)
        return;
    difference_side before = timeline_side(earlier->runs.items[0].line, "in the old run");
    difference_side now = timeline_side(shown->runs.items[0].line, "in the new one");
    difference found = {0};
    diagnostics problems = {0};
    if (difference_find(&before, &now, NULL, &found, &problems))
        viewer_notify(self, "%s",
                      found.differs ? text_chars(&found.words) : "It runs just as before.");
    text_free(&found.words);
    diagnostics_free(&problems);
}

static bool load(viewer *self, int64_t t_ns, const char *done)
{
    bool has_new_files = self->files.has_new_files;
    document *earlier = NULL;
    text_clear(&self->notice);
    self->is_stale = true;
    if (!session_load(&self->files, has_new_files ? 0 : t_ns, &earlier))
        return false;
    if (has_new_files) {
        lane_plan_free(&self->lanes);
        trials_start_afresh(self);
    } else {
        int32_t earlier_run = self->view.cursor_run;
        keep_place(self, earlier);
        self->keeps_sides =
            !self->needs_arranging && self->files.shown->runs.count == earlier->runs.count;
        if (done)
            viewer_notify(self, "%s", done);
        tell_of_outcome(self, earlier, earlier_run);
        tell_of_change(self, earlier);
        tell_of_load(self);
    }
    document_free(earlier);
    return true;
}

void trials_reload(viewer *self, int direction)
{
    (void)direction;
    load(self, self->files.shown->begin_ns, "Reloaded.");
}

bool trials_run_again(viewer *self)
{
    return load(self, self->files.shown->begin_ns, NULL);
}

void trials_open(viewer *self, const char *const *paths, size_t count)
{
    session_set_files(&self->files, paths, count);
    static const program_options defaults;
    bool has_program = false;
    for (size_t i = 0; i < count; i++)
        has_program |= program_is_source(paths[i]);
    session_set_variants(&self->files, &(scenario_overrides){.programs = &defaults}, has_program);
    load(self, 0, NULL);
}

void trials_go_to(viewer *self, int64_t t_ns)
{
    const document *shown = self->files.shown;
    if (t_ns < shown->begin_ns || t_ns >= document_cut_ns(shown)) {
        // What led up to that moment matters as much as what follows it.
        int64_t lead_ns = (shown->end_ns - shown->begin_ns) / 4;
        load(self, t_ns > lead_ns ? t_ns - lead_ns : 0, NULL);
    }
    if (t_ns >= document_cut_ns(self->files.shown))
        load(self, t_ns, NULL);
    cursor_to_time(self, self->view.cursor_run, t_ns);
}

void trials_visit(viewer *self, int64_t t_ns, bool may_zoom)
{
    trials_go_to(self, t_ns);
    if (may_zoom)
        camera_close_in(self);
    int32_t actor = viewer_line(self)->events.items[self->view.cursor_event].actor;
    if (actor != NONE)
        self->lane_to_show = viewer_line(self)->actor_lanes.items[actor];
    if (t_ns > document_last_event_ns(self->files.shown))
        viewer_notify(self, "The run ends at %s, before %s.",
                      TIME_TEXT(document_last_event_ns(self->files.shown)), TIME_TEXT(t_ns));
}

void trials_step_part(viewer *self, int direction)
{
    const document *shown = self->files.shown;
    int64_t cut_ns = document_cut_ns(shown);
    if (direction > 0 ? cut_ns == TIME_NEVER : shown->begin_ns == 0) {
        viewer_notify(self, "The %s of the run is already here.", direction > 0 ? "end" : "start");
        return;
    }
    int64_t t_ns = direction > 0 ? cut_ns : shown->begin_ns - self->files.part_ns;
    if (!load(self, int64_clamp(t_ns, 0, TIME_LIMIT_NS), NULL))
        return;
    text_clear(&self->notice);
    trials_start_afresh(self);
}

static bool can_vary(viewer *self)
{
    const document *shown = self->files.shown;
    for (size_t i = 0; i < shown->runs.count; i++)
        if (!source_scenario(shown->runs.items[i].line->from)) {
            viewer_notify(self,
                          source_program_files(shown->runs.items[i].line->from)
                              ? "A program runs only on the kernel of its API."
                              : "A trace has already been run. Open its scenario to try another "
                                "kernel or protocol.");
            return false;
        }
    return true;
}

static void try_variants(viewer *self, scenario_overrides *variants, size_t count)
{
    const document_request *request = &self->files.request;
    for (size_t i = 0; i < count && request->variants.count; i++) {
        variants[i].duration = request->variants.items[0].duration;
        variants[i].has_seed = request->variants.items[0].has_seed;
        variants[i].seed = request->variants.items[0].seed;
    }
    session_set_variants(&self->files, variants, count);
    load(self, self->files.shown->begin_ns, NULL);
}

// What the cursor's run follows or, if the last one asked for did not load, that one.
static scenario_overrides current_variant(const viewer *self)
{
    const declarations *decls = viewer_line(self)->decls;
    scenario_overrides current = {.kernel = decls->kernel,
                                  .has_protocol = decls->kernel->has_protocols,
                                  .protocol = decls->protocol};
    if (!self->files.errors.length || self->files.request.variants.count != 1)
        return current;
    const scenario_overrides *asked = &self->files.request.variants.items[0];
    if (asked->kernel)
        current.kernel = asked->kernel;
    return asked->has_protocol ? *asked : current;
}

void trials_step_kernel(viewer *self, int direction)
{
    if (!can_vary(self))
        return;
    const kernel_traits *current = current_variant(self).kernel;
    int index = 0;
    while (current && kernel_traits_at((size_t)index) != current)
        index++;
    index = (index + KERNEL_COUNT + direction) % KERNEL_COUNT;
    try_variants(self, &(scenario_overrides){.kernel = kernel_traits_at((size_t)index)}, 1);
}

void trials_step_protocol(viewer *self, int direction)
{
    if (!can_vary(self))
        return;
    scenario_overrides current = current_variant(self);
    int index = direction > 0 ? 0 : PROTOCOL_COUNT - 1;
    if (current.has_protocol)
        index = ((int)current.protocol + PROTOCOL_COUNT + direction) % PROTOCOL_COUNT;
    try_variants(
        self, &(scenario_overrides){.has_protocol = true, .protocol = (kernel_protocol)index}, 1);
    if (!declarations_have_mutex(viewer_line(self)->decls))
        viewer_notify(self, "A protocol governs mutexes, and this scenario has none.");
}

void trials_stack(viewer *self, int direction)
{
    if (!can_vary(self))
        return;
    bool by_protocol = direction < 0;
    size_t count = by_protocol ? PROTOCOL_COUNT : KERNEL_COUNT;
    const document_request *request = &self->files.request;
    if (request->variants.count == count &&
        request->variants.items[0].has_protocol == by_protocol) {
        try_variants(self, &(scenario_overrides){0}, 1);
        return;
    }
    scenario_overrides variants[KERNEL_COUNT + PROTOCOL_COUNT] = {0};
    for (size_t i = 0; i < count; i++)
        variants[i] =
            by_protocol ? (scenario_overrides){.has_protocol = true, .protocol = (kernel_protocol)i}
                        : (scenario_overrides){.kernel = kernel_traits_at(i)};
    try_variants(self, variants, count);
}

void trials_as_written(viewer *self, int direction)
{
    (void)direction;
    settings_keep(&self->files.request.changes, 0);
    try_variants(self, &(scenario_overrides){0}, 1);
}
