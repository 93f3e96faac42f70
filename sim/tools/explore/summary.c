#include "sim/tools/explore/exploration.h"

#include "sim/analysis/describe.h"
#include "sim/support/table.h"
#include "sim/tools/expect/failure.h"

#include <inttypes.h>

// Adds `words` as a paragraph, and empties it.
static void add_paragraph(text *out, const terminal *screen, const char *lead, text *words)
{
    terminal_add_wrapped(out, screen, lead, text_chars(words));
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
    table_add(rows, "%s%s", cell.chars, along->is_probe ? " (to look for deadlocks only)" : "");
    text_free(&cell);
}

void exploration_add_grid(const space *grid, bool is_derived, const terminal *screen, text *out)
{
    text words = {0};
    describe_kernel(
        &words, &(declarations){.kernel = grid->plan->kernel, .protocol = grid->plan->protocol});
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

static void add_coverage(const exploration *self, const terminal *screen, text *out)
{
    const search_result *result = &self->result;
    shard part = self->options->part;
    text words = {0};
    if (exploration_is_exhaustive(self)) {
        text_add(&words, "Exhaustive: ran all ");
        add_size(self->grid, &words);
        text_add(&words, " of this grid.");
    } else {
        text_add(&words, result->is_stopped ? "Interrupted: " : result->fits ? "" : "Sampled: ");
        if (part.count > 1)
            text_printf(&words, "%shard %" PRId64 " of %" PRId64 " ", words.length ? "s" : "S",
                        part.index + 1, part.count);
        text_printf(&words, "ran %" PRId64 " of ", result->found.runs);
        add_size(self->grid, &words);
        if (!result->fits)
            text_printf(&words, ", climbing toward the worst case from seed %" PRIu64 ".",
                        self->options->seed);
        else
            text_add(&words, result->is_stopped ? "." : ". Together the shards run them all.");
    }
    add_paragraph(out, screen, "", &words);
    text_add(out, "\n");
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
        const record *response = &self->result.found.worst[2 * task];
        const record *inversion = response + 1;
        text timing = {0};
        if (response->point)
            add_timing(self->grid, response->point, &timing);
        table_add(&rows, "%s", plan->tasks.items[task].declared.name);
        table_add(&rows, "%s", inversion->point ? TIME_TEXT(inversion->value) : "-");
        table_add(&rows, "%s", response->point ? TIME_TEXT(response->value) : "-");
        table_add(&rows, "%s", response->point ? timing.chars : "no job was completed");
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
        has_gap |= grid->axes.items[i].kind == AXIS_GAP && point[i] != grid->axes.items[i].home;
    text words = {0};
    text_printf(&words,
                "no tick falls between these two takes with the work as written, so %s. On a "
                "board, any delay there does the same",
                has_gap ? "a work step was put before the second" : "one step was made longer");
    add_paragraph(out, screen, "  note:   ", &words);
}

static void add_finding(const exploration *self, size_t index, const terminal *screen, text *out)
{
    const tally *found = &self->result.found;
    const flaw_tally *each = &found->findings.items[index];
    terminal_add_styled(out, screen, STYLE_RED,
                        each->what.kind == FLAW_EXPECTATION ? "Failed expectation"
                                                            : finding_kind_title(each->what.kind));
    text_printf(out, " in %" PRId64 " of ", each->runs);
    text_add_count(out, found->runs, "run");
    text_add(out, "\n");
    text words = {0};
    add_timing(self->grid, each->nearest.point, &words);
    add_paragraph(out, screen, "  timing: ", &words);
    if (self->sentences[index].length > 0)
        terminal_add_wrapped(out, screen, "  result: ", self->sentences[index].chars);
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
    size_t exact = 0;
    for (size_t i = 0; i < found->findings.count; i++) {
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
    if (exact == found->findings.count)
        text_add(&words, "All that failed is what \"expect\" says");
    else
        text_printf(&words, "%zu of the %zu expectations that failed %s", exact,
                    found->findings.count, exact == 1 ? "tells" : "tell");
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
    text_add(&words, exploration_is_exhaustive(self)
                         ? " at any timing of this grid."
                         : " in these runs. A timing that was not tried may still have one.");
    add_paragraph(out, screen, "", &words);
}

static void add_witness(const exploration *self, const terminal *screen, text *out)
{
    const tally *found = &self->result.found;
    text words = {0};
    if (self->witness_path)
        text_printf(&words, "Wrote %s, ", self->witness_path);
    else
        text_add(&words, "-o FILE writes a scenario ");
    if (found->findings.count > 0) {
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
    if (found->findings.count == 0)
        add_clean_bill(self, screen, out);
    add_advice(self, screen, out);
    add_witness(self, screen, out);
}
