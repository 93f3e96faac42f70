#include "sim/tools/explore/exploration.h"

#include "sim/analysis/describe.h"
#include "sim/support/table.h"
#include "sim/tools/expect/failure.h"
#include "sim/tools/explore/errands.h"
#include "sim/tools/explore/program_summary.h"

#include <inttypes.h>
#include <string.h>

// Adds `words` as a paragraph, and empties it.
static void add_paragraph(text *out, const terminal *screen, const char *label, text *words)
{
    terminal_add_wrapped(out, screen, label, text_chars(words));
    text_free(words);
}

static void add_axis(const space *grid, const axis *along, table *rows)
{
    text cell = {0};
    axis_add_name(grid->plan, along, &cell);
    table_add(rows, "%s", cell.chars);
    table_add(rows, "%" PRId64, along->count);
    text_clear(&cell);
    axis_add_range(along, &cell);
    if (along->times > 1)
        text_printf(&cell, " (anew for each of %" PRId32 " times)", along->times);
    table_add(rows, "%s%s", cell.chars,
              !along->is_probe ? ""
              : grid->seen     ? " (to look for races only)"
                               : " (to look for deadlocks only)");
    text_free(&cell);
}

void exploration_add_grid(const space *grid, bool is_derived, const terminal *screen, text *out)
{
    text words = {0};
    declarations decls = {.kernel = grid->plan->kernel, .protocol = grid->plan->protocol};
    for (size_t i = 0; i < grid->plan->semaphores.count; i++)
        ARRAY_PUSH(decls.semaphores, grid->plan->semaphores.items[i].declared);
    describe_kernel_at_work(&words, &decls);
    declarations_free(&decls);
    terminal_add_styled(out, screen, STYLE_BOLD, grid->plan->name);
    text_printf(out, " (%s)\n\n", words.chars);
    text_free(&words);
    if (grid->axes.count == 0) {
        text_add(out,
                 "There is no timing to vary here. --vary NAME.work=50%..100% varies work.\n\n");
        return;
    }

    table rows = {0};
    table_left_column(&rows, "varied");
    table_right_column(&rows, "values");
    table_left_column(&rows, is_derived ? "range (derived; --vary sets your own)" : "range");
    for (size_t i = 0; i < grid->axes.count; i++)
        if (grid->axes.items[i].time == 0)
            add_axis(grid, &grid->axes.items[i], &rows);
    table_finish(&rows, screen, out);
    text_add(out, "\n");
}

static void add_size(const space *grid, text *out)
{
    if (space_size(grid) == INT64_MAX)
        text_add(out, "more than 9e18 timings");
    else
        text_add_count(out, space_size(grid), "timing");
}

static void add_grid_coverage(const exploration *self, text *words)
{
    const search_result *result = &self->result;
    shard part = self->options->part;
    if (exploration_is_exhaustive(self)) {
        text_add(words, "Ran all ");
        add_size(self->grid, words);
        text_add(words, " of this grid");
        return;
    }
    text_add(words, result->is_stopped ? "Interrupted: " : result->fits ? "" : "Sampled: ");
    if (part.count > 1)
        text_printf(words, "%shard %" PRId64 " of %" PRId64 " ", words->length ? "s" : "S",
                    part.index + 1, part.count);
    if (!result->fits && self->grid->is_open) {
        text_printf(words, "ran %" PRId64 " timings, on and between the points of a grid of ",
                    result->found.runs);
    } else {
        text_printf(words, "ran %" PRId64 " of ",
                    result->fits ? result->grid_runs : result->found.runs);
    }
    add_size(self->grid, words);
    if (result->fits && !result->is_stopped)
        text_add(words, " of this grid, which the shards share");
}

static void add_coverage(const exploration *self, const terminal *screen, text *out)
{
    const search_result *result = &self->result;
    int64_t further = result->found.runs - result->grid_runs;
    text words = {0};
    add_grid_coverage(self, &words);
    if (result->fits && further > 0)
        text_printf(&words, ", and %" PRId64 " more between its points%s", further,
                    result->is_stopped ? " before it was interrupted" : "");
    text_add(&words, ".");
    if (result->aimed_runs > 0)
        text_printf(&words,
                    " %" PRId64 " were aimed at the edges of steps, sections and timeouts that "
                    "earlier runs showed.",
                    result->aimed_runs);
    if (further > result->aimed_runs)
        text_printf(&words, " %s were random, or near the worst so far (seed %" PRIu64 ").",
                    result->aimed_runs > 0 ? "The rest" : "They", self->options->seed);
    add_paragraph(out, screen, "", &words);
    text_add(out, "\n");
}

static bool has_axis(const space *grid, axis_kind kind)
{
    for (size_t i = 0; i < grid->axes.count; i++)
        if (grid->axes.items[i].kind == kind && !grid->axes.items[i].is_probe)
            return true;
    return false;
}

static bool has_room_between(const space *grid)
{
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        bool is_task = along->kind == AXIS_START && (size_t)along->actor < grid->task_count;
        if (along->count > 1 && !along->is_probe && along->stride > (is_task ? grid->tick_ns : 1))
            return true;
    }
    return false;
}

static bool has_later_times(const space *grid)
{
    for (size_t i = 0; i < grid->axes.count; i++)
        if (grid->axes.items[i].has_later_times)
            return true;
    return false;
}

static void add_limits(const exploration *self, const terminal *screen, text *out)
{
    const space *grid = self->grid;
    text words = {0};
    if (!exploration_is_exhaustive(self) || self->result.found.runs > self->result.grid_runs)
        text_add(&words, "the timings that were not tried; ");
    else if (has_room_between(grid))
        text_add(&words, "the timings between the grid's points; ");
    if (has_later_times(grid))
        text_add(&words, "a choice that changes after the times listed above; ");
    if (grid->seen)
        summary_add_program_limits(grid, &words);
    else if (!grid->is_open)
        text_add(&words, "the starts and work that --vary did not name; ");
    else
        text_printf(&words, "%s; ",
                    has_axis(grid, AXIS_WORK) ? "more work than the file has"
                                              : "other work than the file allows");
    text_add(&words, "other periods, or other gaps between the arrivals of one interrupt.");
    add_paragraph(out, screen, "Not covered: ", &words);
}

static void add_timing(const space *grid, const int64_t *point, text *out)
{
    size_t length = out->length;
    space_add_changes(grid, point, out);
    if (out->length == length)
        text_add(out, "as written");
}

static void add_tasks(const exploration *self, const terminal *screen, text *out)
{
    const scenario *plan = self->grid->plan;
    table rows = {0};
    table_left_column(&rows, "task");
    table_right_column(&rows, "worst inversion");
    table_right_column(&rows, "worst response");
    table_left_column(&rows, "timing of that response");
    for (size_t task = 0; task < plan->tasks.count; task++) {
        if (plan->tasks.items[task].declared.is_interrupt)
            continue;
        const record *response = &self->result.found.worst[2 * task];
        const record *inversion = response + 1;
        text timing = {0};
        if (response->point)
            add_timing(self->grid, response->point, &timing);
        table_add(&rows, "%s", plan->tasks.items[task].declared.name);
        table_add(&rows, "%s", inversion->point ? TIME_TEXT(inversion->seen.value) : "-");
        table_add(&rows, "%s%s", response->seen.is_open ? ">= " : "",
                  response->point ? TIME_TEXT(response->seen.value) : "-");
        table_add(&rows, "%s%s", response->point ? timing.chars : "it had no job",
                  response->seen.is_open ? " (unfinished)" : "");
        text_free(&timing);
    }
    table_finish(&rows, screen, out);
    text_add(out, "\n");
}

static void add_probe_note(const space *grid, const int64_t *point, const terminal *screen,
                           text *out)
{
    bool has_gap = false;
    for (size_t i = 0; i < grid->axes.count; i++)
        has_gap |= grid->axes.items[i].kind == AXIS_GAP && point[i] != 0;
    text words = {0};
    if (grid->seen)
        summary_add_program_probe(grid, point, &words);
    else
        text_printf(&words,
                    "no tick falls between these two takes with the work as written, so %s. On a "
                    "board, any delay there does the same",
                    has_gap ? "a work step was put before the second" : "one step was made longer");
    add_paragraph(out, screen, "  note:   ", &words);
}

static const char *title_of(flaw what)
{
    return what.kind == FLAW_EXPECTATION ? "Failed expectation" : finding_kind_title(what.kind);
}

// The heading has said the title with which a pitfall's message begins.
static const char *after_title(flaw what, const char *message)
{
    size_t length = strlen(title_of(what));
    bool repeats = strncmp(message, title_of(what), length) == 0 && message[length] == ':';
    return repeats ? message + length + strlen(": ") : message;
}

static void add_heading(const exploration *self, const flaw_tally *each, const terminal *screen,
                        text *out)
{
    const tally *found = &self->result.found;
    flaw what = each->what;
    if (what.severity != SEVERITY_ERROR)
        text_add(out, what.severity == SEVERITY_WARNING ? "Warning: " : "Note: ");
    terminal_add_styled(out, screen, what.fails ? STYLE_RED : STYLE_BOLD, title_of(what));
    if (each->runs == 0) {
        text_add(out, " in the file as written\n");
        return;
    }
    text_printf(out, " in %" PRId64 " of ", each->runs);
    text_add_count(out, found->runs, "run");
    text_add(out, planner_is_unconfirmed(found, what) ? " (unconfirmed)\n" : "\n");
}

static void add_finding(const exploration *self, size_t index, const terminal *screen, text *out)
{
    const tally *found = &self->result.found;
    const flaw_tally *each = &found->findings.items[index];
    add_heading(self, each, screen, out);
    text words = {0};
    add_timing(self->grid, each->nearest.point, &words);
    add_paragraph(out, screen, "  timing: ", &words);
    if (each->what.kind == FINDING_LOCK_ORDER && !planner_is_unconfirmed(found, each->what))
        terminal_add_wrapped(out, screen,
                             "  result: ", "confirmed: it closes as a deadlock above.");
    else if (self->sentences[index].length > 0 && each->what.severity != SEVERITY_NOTE)
        terminal_add_wrapped(out, screen,
                             "  result: ", after_title(each->what, self->sentences[index].chars));
    if (planner_is_unconfirmed(found, each->what))
        terminal_add_wrapped(out, screen, "  note:   ",
                             "no timing that was tried closes this cycle, which does not prove "
                             "that none can");
    if (space_is_probe(self->grid, each->nearest.point))
        add_probe_note(self->grid, each->nearest.point, screen, out);
}

// Whether it pins down what one timing does, where a limit or a "never" rules something out.
static bool is_of_one_timing(const expectation *wanted)
{
    if (expect_is_of_a_moment(wanted->kind) || wanted->kind == EXPECT_ORDER)
        return true;
    if (wanted->kind == EXPECT_RESULT)
        return wanted->is_sequence || wanted->call > 0 || wanted->results.items[0] != RESULT_OK;
    return wanted->kind != EXPECT_NEVER && wanted->range.min == wanted->range.max &&
           (wanted->range.min > 0 || expect_is_a_time(wanted->kind));
}

static void add_advice(const exploration *self, const terminal *screen, text *out)
{
    const tally *found = &self->result.found;
    size_t failures = tally_failures(found);
    size_t exact = 0;
    for (size_t i = 0; i < failures; i++) {
        flaw what = found->findings.items[i].what;
        if (what.kind != FLAW_EXPECTATION)
            return;
        // What fails as written is not the fault of another timing.
        bool has_moved = space_distance(self->grid, found->findings.items[i].nearest.point) > 0;
        exact += has_moved && is_of_one_timing(&self->grid->plan->expect->list.items[what.key]);
    }
    if (exact == 0)
        return;
    text words = {0};
    text_add(&words, "No run had a deadlock, stuck task, fault or deadline miss. ");
    if (exact == failures)
        text_add(&words, "All that failed is what \"expect\" says");
    else
        text_printf(&words, "%zu of the %zu expectations that failed %s", exact, failures,
                    exact == 1 ? "tells" : "tell");
    text_add(
        &words,
        " of one timing: an exact value, an \"at\" or an \"order\". To search without \"expect\", "
        "add --no-expect. To check every timing, write limits, such as \"response\": \"<= 5ms\".");
    text_add(out, "\n");
    add_paragraph(out, screen, "", &words);
}

static void add_clean_bill(const exploration *self, const terminal *screen, text *out)
{
    const expectations *wanted = self->grid->plan->expect;
    text words = {0};
    text_add(&words, wanted && wanted->list.count > 0
                         ? "No deadlock, stuck task, fault, deadline miss or failed expectation"
                         : "No deadlock, stuck task, fault or deadline miss");
    text_add(&words, self->grid->seen ? ", and no lost update," : "");
    text_add(&words, !self->options->is_strict ? ""
                     : self->grid->seen        ? " nor any warning,"
                                               : ", and no warning,");
    text_add(&words,
             exploration_is_exhaustive(self) && self->result.found.runs == self->result.grid_runs
                 ? " at any timing of this grid."
                 : " in these runs. A timing that was not tried may still have one.");
    add_paragraph(out, screen, "", &words);
}

static void add_witness(const exploration *self, const terminal *screen, text *out)
{
    text words = {0};
    if (self->witness_path)
        text_printf(&words, "Wrote %s, ", self->witness_path);
    else
        text_add(&words, "-o FILE writes a scenario ");
    if (self->shows_finding) {
        text_add(&words, "with the first timing above.");
    } else if (self->inverted != NONE) {
        text_printf(&words, "with the timing of the worst inversion, %s's: ",
                    scenario_actor(self->grid->plan, self->inverted)->name);
        add_timing(self->grid, self->witness, &words);
        text_add(&words, ".");
    } else if (self->witness_path) {
        text_add(&words, "with the timing nearest to the original, since no run had an inversion.");
    } else {
        text_free(&words);
        return;
    }
    text_add(out, "\n");
    add_paragraph(out, screen, "", &words);
    if (self->witness_path) {
        text_add(out, "  ");
        failure_view_command(self->witness_path, &self->witness_needs, self->witness_ns, out);
        text_add(out, "\n");
    }
}

void exploration_add_summary(const exploration *self, const terminal *screen, text *out)
{
    const tally *found = &self->result.found;
    add_coverage(self, screen, out);
    if (found->runs == 0)
        return;
    if (self->grid->plan->tasks.count > 0)
        add_tasks(self, screen, out);
    for (size_t i = 0; i < found->findings.count; i++)
        add_finding(self, i, screen, out);
    text_add(out, found->findings.count > 0 ? "\n" : "");
    if (tally_failures(found) == 0)
        add_clean_bill(self, screen, out);
    add_limits(self, screen, out);
    add_advice(self, screen, out);
    add_witness(self, screen, out);
}
