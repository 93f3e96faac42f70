#include "sim/tools/report/report.h"

#include "sim/analysis/analysis.h"
#include "sim/analysis/describe.h"
#include "sim/analysis/describe_recording.h"
#include "sim/analysis/findings/unjudged.h"
#include "sim/tools/report/recording.h"
#include "sim/tools/report/strip.h"
#include "sim/trace/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_OF_A_KIND = 5
};

struct report {
    const measures *figures;
    strip *timeline;
};

report *report_new(const measures *figures)
{
    report *self = memory_zeroed(1, sizeof *self);
    self->figures = figures;
    self->timeline = strip_new(figures);
    return self;
}

void report_free(report *self)
{
    if (!self)
        return;
    strip_free(self->timeline);
    free(self);
}

void report_add(report *self, const event *happened)
{
    strip_add(self->timeline, happened);
}

void report_add_heading(const measures *figures, const terminal *screen, text *out)
{
    const declarations *decls = figures->state.decls;
    text line = {0};
    terminal_add_styled(out, screen, STYLE_BOLD, decls->name ? decls->name : "semsim");
    text_add(out, "\n");
    text_add(&line, decls->kernel->has_protocols ? "On the " : "On ");
    describe_kernel_at_work(&line, decls);
    text_printf(&line, ". A %s number is a higher priority.",
                decls->smallest_is_urgent ? "smaller" : "larger");
    terminal_add_wrapped(out, screen, "", line.chars);
    text_clear(&line);
    text_printf(&line, "Ran for %s with a tick of %s, until %s.", TIME_TEXT(figures->state.now_ns),
                TIME_TEXT(decls->tick_ns), describe_end(figures->end));
    if (decls->cpu_hz)
        text_printf(&line,
                    " The time that code takes is an estimate for %g MHz, and not a board's.",
                    (double)decls->cpu_hz / 1e6);
    if (decls->recording.recorder)
        report_add_recording(figures, screen, out);
    else
        terminal_add_wrapped(out, screen, "", line.chars);
    text_free(&line);
}

static void add_columns(table *grid, const char *const *headings)
{
    if (!grid->columns)
        table_left_column(grid, headings[0]);
    while (*++headings)
        table_right_column(grid, *headings);
}

void report_add_time(table *grid, int64_t time_ns)
{
    table_add(grid, "%s", time_ns < 0 ? "-" : time_ns == 0 ? "0" : TIME_TEXT(time_ns));
}

void report_add_count(table *grid, int64_t count, terminal_style unless_zero)
{
    table_add(grid, "%" PRId64, count);
    table_style(grid, count ? unless_zero : STYLE_PLAIN);
}

// Whole numbers throughout, since printf's decimal point follows the locale.
static void add_load(table *grid, int64_t cpu_ns, int64_t run_ns)
{
    int64_t tenths = run_ns ? (int64_t)((double)cpu_ns * 1000 / (double)run_ns + 0.5) : 0;
    table_add(grid, "%s%" PRId64 ".%" PRId64 "%%", cpu_ns && !tenths ? "<" : "", tenths / 10,
              cpu_ns && !tenths ? 1 : tenths % 10);
}

// A zero that the recording could not have shown to be anything else is a question mark.
static bool adds_doubt(table *grid, const measures *figures, finding_kind kind, int64_t figure)
{
    bool is_unknown = figure == 0 && !finding_can_be_ruled_out(figures, kind);
    if (is_unknown)
        table_add(grid, "?");
    return is_unknown;
}

static void add_found(table *grid, const measures *figures, finding_kind kind, int64_t count,
                      terminal_style unless_zero)
{
    if (!adds_doubt(grid, figures, kind, count))
        report_add_count(grid, count, unless_zero);
}

static void add_actor_row(table *grid, const measures *figures, int32_t id)
{
    const declared_actor *declared = &figures->state.decls->actors.items[id];
    const actor_measures *actor = &figures->actors.items[id];
    table_add(grid, "%s", declared->name);
    table_add(grid, "%s%d", declared->is_inferred ? "~" : "", declared->priority);
    if (declared->is_interrupt) {
        report_add_count(grid, actor->raised, STYLE_PLAIN);
        add_found(grid, figures, FINDING_LOST_INTERRUPT, actor->lost, STYLE_RED);
    } else {
        add_found(grid, figures, FINDING_UNFINISHED, actor->jobs, STYLE_PLAIN);
        report_add_time(grid, actor->worst_response_ns);
        if (!adds_doubt(grid, figures, FINDING_BLOCKING, actor->worst_inversion.total_ns))
            report_add_time(grid, actor->worst_inversion.total_ns);
        table_style(grid, actor->worst_inversion.unbounded_ns ? STYLE_RED : STYLE_PLAIN);
        add_found(grid, figures, FINDING_DEADLINE_MISS, actor->misses, STYLE_RED);
    }
    add_load(grid, actor->cpu_ns, figures->state.now_ns);
}

static void finish_table(table *grid, const terminal *screen, text *out)
{
    text unseen = {0};
    bool has_rows = grid->cells.count > grid->columns;
    text_add(out, has_rows ? "\n" : "");
    table_finish(grid, screen, has_rows ? out : &unseen);
    text_free(&unseen);
}

static void add_actors(const measures *figures, const terminal *screen, text *out)
{
    table tasks = {0}, interrupts = {0};
    add_columns(&tasks, (const char *[]){"Task", "Priority", "Jobs", "Worst response",
                                         "Worst inversion", "Misses", "CPU", NULL});
    add_columns(&interrupts, (const char *[]){"Interrupt", "Level", "Raised", "Lost", "CPU", NULL});
    index_list order = actors_by_priority(figures->state.decls);
    for (size_t index = 0; index < order.count; index++) {
        int32_t id = order.items[index];
        add_actor_row(state_is_task(&figures->state, id) ? &tasks : &interrupts, figures, id);
    }
    free(order.items);
    finish_table(&tasks, screen, out);
    finish_table(&interrupts, screen, out);
}

// A C program may make and delete a semaphore for every request.
enum {
    MOST_DELETED = 100
};

static void add_semaphores(const measures *figures, const terminal *screen, text *out)
{
    table grid = {0};
    table_left_column(&grid, "Semaphore");
    table_left_column(&grid, "Kind");
    add_columns(&grid, (const char *[]){"", "Takes", "Timeouts", "Lost gives", "Longest wait",
                                        "Longest hold", NULL});
    size_t deleted = 0;
    for (size_t index = 0; index < figures->semaphores.count; index++) {
        if (figures->state.semaphores.items[index].is_deleted && ++deleted > MOST_DELETED)
            continue;
        const declared_semaphore *declared = &figures->state.decls->semaphores.items[index];
        const semaphore_measures *semaphore = &figures->semaphores.items[index];
        table_add(&grid, "%s", declared->name);
        bool is_object = semaphore_kind_is_object(declared->kind);
        const char *kind = object_kind_words[declared->kind];
        table_add(&grid, "%s%.*s", declared->is_inferred ? "~" : "",
                  (int)strcspn(kind, is_object ? "" : "_"),
                  kind); // to fit 80 columns
        report_add_count(&grid, semaphore->takes, STYLE_PLAIN);
        add_found(&grid, figures, FINDING_TIMEOUT, semaphore->timeouts, STYLE_YELLOW);
        if (is_object)
            table_add(&grid, "-");
        else
            add_found(&grid, figures, FINDING_LOST_GIVE, semaphore->lost_gives, STYLE_RED);
        if (!adds_doubt(&grid, figures, FINDING_STUCK, semaphore->longest_wait_ns))
            report_add_time(&grid, semaphore->longest_wait_ns);
        report_add_time(&grid, declared->is_lock ? semaphore->longest_hold_ns : NONE);
    }
    finish_table(&grid, screen, out);
    if (deleted > MOST_DELETED)
        text_printf(out, "Deleted, and not listed: %zu more.\n", deleted - MOST_DELETED);
}

static void add_bullet(const char *message, terminal_style style, const terminal *screen, text *out)
{
    text wrapped = {0};
    terminal_add_wrapped(&wrapped, screen, "  ", message);
    terminal_add_styled(out, screen, style, style == STYLE_PLAIN ? "-" : "*");
    text_add(out, wrapped.chars + 1);
    text_free(&wrapped);
}

// Those from `first` on that are of its kind. Returns how many there are.
static size_t add_group(const measures *figures, size_t first, const terminal *screen, text *out)
{
    static const terminal_style styles[] = {[SEVERITY_ERROR] = STYLE_RED,
                                            [SEVERITY_WARNING] = STYLE_YELLOW,
                                            [SEVERITY_NOTE] = STYLE_PLAIN};
    const finding_list *findings = findings_of(figures);
    const finding *head = findings_at(findings, first);
    size_t count = 1;
    while (first + count < findings_count(findings) &&
           findings_at(findings, first + count)->kind == head->kind)
        count++;
    size_t shown = count > MOST_OF_A_KIND + 1 ? MOST_OF_A_KIND : count;
    text message = {0};
    for (size_t index = 0; index < count && index <= shown; index++) {
        text_clear(&message);
        if (index < shown)
            finding_message(findings_at(findings, first + index), figures, &message);
        else
            text_printf(&message, "And %zu more like that.", count - shown);
        add_bullet(message.chars, styles[head->severity], screen, out);
    }
    text_free(&message);
    return count;
}

static void add_findings(const measures *figures, const terminal *screen, text *out)
{
    size_t count = findings_count(findings_of(figures));
    terminal_add_heading(out, screen,
                         count ? "Findings" : describe_no_findings(figures->state.decls));
    for (size_t index = 0; index < count;)
        index += add_group(figures, index, screen, out);
    if (count && figures->state.decls->recording.recorder &&
        findings_at(findings_of(figures), 0)->severity == SEVERITY_NOTE)
        terminal_add_wrapped(out, screen, "", describe_no_findings(figures->state.decls));
}

static strip_focus first_error(const measures *figures)
{
    const finding *first = findings_first_error(findings_of(figures));
    if (!first)
        return (strip_focus){NONE, NONE};
    return (strip_focus){first->t_ns, first->victim != NONE ? first->victim : first->actor};
}

void report_text(report *self, const terminal *screen, text *out)
{
    report_add_heading(self->figures, screen, out);
    strip_draw(self->timeline, first_error(self->figures), screen, out);
    add_actors(self->figures, screen, out);
    add_semaphores(self->figures, screen, out);
    if (self->figures->state.decls->recording.recorder)
        terminal_add_wrapped(
            out, screen, "",
            "~ is inferred, and ? is not known. A tick is drawn only if it makes a call.");
    add_findings(self->figures, screen, out);
}
