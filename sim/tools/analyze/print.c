#include "sim/tools/analyze/print.h"

#include "sim/analysis/worst_job.h"
#include "sim/support/table.h"
#include "sim/tools/report/report.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMES = 6
};

// Whole numbers throughout, since printf's decimal point follows the locale.
void bounds_add_percent(text *out, double share)
{
    double tenths = fmin(floor(share * 1000 + 0.5), 1e15);
    bool is_tiny = share > 0 && tenths<1, is_just_over = share> 1.000001 && tenths < 1001;
    int64_t whole = is_tiny ? 1 : (int64_t)tenths;
    text_printf(out, "%s%" PRId64, is_tiny ? "<" : is_just_over ? ">" : "", whole / 10);
    if (whole % 10)
        text_printf(out, ".%" PRId64, whole % 10);
    text_add(out, "%");
}

static void add_demand_row(table *grid, const analyzed_run *run, int32_t actor)
{
    const declared_actor *declared = &run->observed->state.decls->actors.items[actor];
    int64_t work_ns = bounds_work_ns(run->found, actor);
    int64_t period_ns = bounds_period_ns(run->found, actor);
    table_add(grid, "%s", declared->name);
    if (declared->is_interrupt)
        table_add(grid, "interrupt");
    else
        table_add(grid, "%d", declared->priority);
    report_add_time(grid, work_ns == TIME_NEVER ? NONE : work_ns);
    report_add_time(grid, period_ns ? period_ns : NONE);
    report_add_time(grid, declared->deadline_ns ? declared->deadline_ns : NONE);
    text share = {0};
    bounds_add_percent(&share, bounds_share(run->found, actor));
    table_add(grid, "%s", period_ns && work_ns != TIME_NEVER ? share.chars : "-");
    text_free(&share);
}

static void add_demands(const analyzed_run *run, const index_list *order, const terminal *screen,
                        text *out)
{
    static const char *const headings[] = {"Priority", "Work C", "Period T", "Deadline D", "C/T"};
    table grid = {0};
    table_left_column(&grid, "Task");
    for (size_t index = 0; index < COUNT_OF(headings); index++)
        table_right_column(&grid, headings[index]);
    for (size_t index = 0; index < order->count; index++)
        add_demand_row(&grid, run, order->items[index]);
    text_add(out, "\n");
    table_finish(&grid, screen, out);
}

// Independent periodic tasks in rate-monotonic order, each due at its next release.
static bool fits_utilisation_test(const bounds *found, const index_list *order)
{
    const scenario *plan = found->plan;
    const declared_actor *above = NULL;
    for (size_t index = 0; index < order->count; index++) {
        if ((size_t)order->items[index] >= plan->tasks.count)
            return false;
        const declared_actor *task = &plan->tasks.items[order->items[index]].declared;
        if (!task->period_ns || task->deadline_ns != task->period_ns ||
            found->tasks[order->items[index]].blocking_ns != 0 ||
            (above && (above->period_ns > task->period_ns || above->priority == task->priority)))
            return false;
        above = task;
    }
    return order->count > 1 && found->utilisation <= 1;
}

static void add_utilisation(const bounds *found, const index_list *order, const terminal *screen,
                            text *out)
{
    text line = {0};
    if (found->utilisation <= 0)
        return;
    text_add(&line, "The utilisation is ");
    bounds_add_percent(&line, found->utilisation);
    if (fits_utilisation_test(found, order)) {
        double tasks = (double)order->count, limit = tasks * (pow(2, 1 / tasks) - 1);
        text_printf(&line, ", %s the rate-monotonic limit of ",
                    found->utilisation <= limit ? "within" : "above");
        bounds_add_percent(&line, limit);
        text_printf(&line, " for %zu tasks, so that test %s", order->count,
                    found->utilisation <= limit ? "passes" : "proves nothing");
    }
    text_add(&line, ".");
    terminal_add_wrapped(out, screen, "", text_chars(&line));
    text_free(&line);
}

// For each lock, "a 1 ms, b 8 ms".
static text *word_sections(const bounds *found)
{
    text *lists = memory_zeroed(found->plan->semaphores.count, sizeof *lists);
    size_t *counts = memory_zeroed(found->plan->semaphores.count, sizeof *counts);
    for (size_t index = 0; index < found->needs.sections.count; index++) {
        const section *held = &found->needs.sections.items[index];
        size_t before = counts[held->lock]++;
        if (before < MOST_NAMES)
            text_printf(&lists[held->lock], "%s%s %s", before ? ", " : "",
                        bounds_actor_name(found, held->task),
                        held->length_ns == TIME_NEVER ? "no end"
                        : held->length_ns             ? TIME_TEXT(held->length_ns)
                                                      : "0");
        else if (before == MOST_NAMES)
            text_add(&lists[held->lock], ", ...");
    }
    free(counts);
    return lists;
}

static void add_locks(const bounds *found, const terminal *screen, text *out)
{
    if (!found->needs.sections.count)
        return;
    table grid = {0};
    table_left_column(&grid, "Lock");
    table_right_column(&grid, "Ceiling");
    table_left_column(&grid, "Longest critical sections");
    text *sections = word_sections(found);
    for (size_t lock = 0; lock < found->plan->semaphores.count; lock++) {
        if (sections[lock].length) {
            table_add(&grid, "%s", found->plan->semaphores.items[lock].declared.name);
            table_add(&grid, "%d", demand_urgency(found->plan, found->locks[lock].ceiling));
            table_add(&grid, "%s", sections[lock].chars);
        }
        text_free(&sections[lock]);
    }
    free(sections);
    text_add(out, "\n");
    table_finish(&grid, screen, out);
}

static void add_verdict(table *grid, const analyzed_run *run, int32_t task)
{
    int64_t deadline_ns = run->found->plan->tasks.items[task].declared.deadline_ns;
    int64_t response_ns = run->found->tasks[task].response_ns;
    if (!deadline_ns) {
        table_add(grid, "-");
    } else if (run->observed->actors.items[task].misses) {
        table_add(grid, "missed");
        table_style(grid, STYLE_RED);
    } else if (response_ns != NONE && response_ns <= deadline_ns) {
        table_add(grid, "always met");
        table_style(grid, STYLE_GREEN);
    } else {
        table_add(grid, "not proved");
        table_style(grid, STYLE_YELLOW);
    }
}

static void add_bound(table *grid, int64_t bound_ns)
{
    if (bound_ns == NONE)
        table_add(grid, "none");
    else
        report_add_time(grid, bound_ns);
}

// The column is left out where it would only repeat B.
static bool has_exact_blocking(const bounds *found)
{
    for (size_t task = 0; task < found->plan->tasks.count; task++) {
        const task_bound *bound = &found->tasks[task];
        if (bound->exact_blocking_ns != NONE && bound->exact_blocking_ns != bound->blocking_ns)
            return true;
    }
    return false;
}

static void add_bounds_row(table *grid, const analyzed_run *run, int32_t task, bool shows_exact)
{
    const task_bound *bound = &run->found->tasks[task];
    worst_job job = worst_job_of(run->observed, task);
    table_add(grid, "%s", bounds_actor_name(run->found, task));
    add_bound(grid, bound->blocking_ns);
    if (shows_exact)
        report_add_time(grid, bound->exact_blocking_ns);
    report_add_time(grid, run->observed->actors.items[task].worst_inversion.total_ns);
    add_bound(grid, bound->response_ns);
    if (job.number == NONE || job.is_finished)
        report_add_time(grid, job.is_finished ? job.response_ns : NONE);
    else if (job.is_hung)
        table_add(grid, "never done");
    else
        table_add(grid, ">= %s", TIME_TEXT(job.response_ns));
    add_verdict(grid, run, task);
}

static void add_bounds(const analyzed_run *run, const index_list *order, const terminal *screen,
                       text *out)
{
    static const char *const headings[] = {"observed", "Response R", "observed"};
    bool shows_exact = has_exact_blocking(run->found);
    table grid = {0};
    table_left_column(&grid, "Task");
    table_right_column(&grid, "Blocking B");
    if (shows_exact)
        table_right_column(&grid, "exact");
    for (size_t index = 0; index < COUNT_OF(headings); index++)
        table_right_column(&grid, headings[index]);
    table_left_column(&grid, "Deadline");
    for (size_t index = 0; index < order->count; index++)
        if (state_is_task(&run->observed->state, order->items[index]))
            add_bounds_row(&grid, run, order->items[index], shows_exact);
    text_add(out, "\n");
    table_finish(&grid, screen, out);
}

static void add_rule(const bounds *found, const terminal *screen, text *out)
{
    static const char *const rules[] = {
        [RULE_NO_PROTOCOL] = "",
        [RULE_SMALLER_SUM] =
            " B is the smaller of two sums of the sections that can block a task: "
            "the longest of each lower-priority task, and the longest on each mutex.",
        [RULE_SUM_OF_TASKS] =
            " This kernel hands a mutex over, so one mutex can block a job more "
            "than once: B adds up the longest section of each lower-priority task.",
        [RULE_ONE_SECTION] = " B is one section: the longest that a lower-priority task has on a "
                             "mutex whose ceiling is at least its priority."};
    bool has_bound = false, has_blocking = false, has_mask = false, has_handler = false;
    for (size_t task = 0; task < found->plan->tasks.count; task++) {
        has_bound |= found->tasks[task].blocking_ns != NONE;
        has_blocking |= found->tasks[task].longest.length_ns > 0;
        has_handler |= found->paces.actors[task].feed != NULL;
        has_mask |= found->tasks[task].longest_masked.length_ns > 0;
    }
    text line = {0};
    text_printf(&line,
                "B and R are upper bounds for any starts%s; \"observed\" is the worst of this "
                "one run.%s",
                has_handler ? ", if no handler task starts later than written" : "",
                has_blocking ? rules[found->rule] : "");
    if (has_mask)
        text_add(&line,
                 " B also counts a lower-priority task's critical or lock_scheduler section.");
    if (has_exact_blocking(found))
        text_add(&line, " \"exact\" takes at most one section for each task and for each mutex.");
    if (has_bound)
        terminal_add_wrapped(out, screen, "", line.chars);
    text_free(&line);
}

static bool has_same_obstacle(const bounds *found, int32_t one, int32_t other)
{
    text first = {0}, second = {0};
    bounds_describe_obstacle(found, one, &first);
    bounds_describe_obstacle(found, other, &second);
    bool is_same = strcmp(text_chars(&first), text_chars(&second)) == 0;
    text_free(&first);
    text_free(&second);
    return is_same && !found->tasks[one].why.kind == !found->tasks[other].why.kind;
}

// Tasks that follow one another and share an obstacle get one sentence. Returns how many they are.
static size_t add_obstacle(const bounds *found, const int32_t *tasks, size_t left,
                           const terminal *screen, text *out)
{
    size_t count = 1;
    while (count < left && has_same_obstacle(found, tasks[0], tasks[count]))
        count++;
    size_t named = count > MOST_NAMES ? MOST_NAMES - 1 : count;
    text line = {0};
    text_add(&line, found->tasks[tasks[0]].why.kind ? "No bound for " : "A pessimistic bound for ");
    for (size_t index = 0; index < named; index++)
        text_printf(&line, "%s%s", text_separator(index, named + (named < count)),
                    bounds_actor_name(found, tasks[index]));
    if (named < count)
        text_printf(&line, " and %zu more", count - named);
    text_add(&line, ": ");
    bounds_describe_obstacle(found, tasks[0], &line);
    text_add(&line, found->tasks[tasks[0]].why.kind
                        ? "."
                        : ". So B has all the work of the tasks down to the holder's priority.");
    terminal_add_wrapped(out, screen, "- ", line.chars);
    text_free(&line);
    return count;
}

static void add_obstacles(const bounds *found, const index_list *order, const terminal *screen,
                          text *out)
{
    index_list lacking = {0};
    for (size_t index = 0; index < order->count; index++)
        if ((size_t)order->items[index] < found->plan->tasks.count &&
            (found->tasks[order->items[index]].why.kind ||
             found->tasks[order->items[index]].lowered_by.kind))
            ARRAY_PUSH(lacking, order->items[index]);
    text_add(out, lacking.count ? "\n" : "");
    for (size_t index = 0; index < lacking.count;)
        index += add_obstacle(found, &lacking.items[index], lacking.count - index, screen, out);
    free(lacking.items);
}

static void add_working(const bounds *found, const index_list *order, const terminal *screen,
                        text *out)
{
    text working = {0};
    for (size_t index = 0; index < order->count; index++)
        if ((size_t)order->items[index] < found->plan->tasks.count)
            bounds_print_working(found, order->items[index], screen, &working);
    if (working.length) {
        text_add(out, "\n");
        terminal_add_wrapped(
            out, screen, "",
            "A window w needs C + B, plus the work of every release in it that can "
            "go first. It grows to what it needs, until the two agree.");
        text_add(out, working.chars);
    }
    text_free(&working);
}

void bounds_print_text(const analyzed_run *run, const terminal *screen, text *out)
{
    index_list order = actors_by_priority(run->observed->state.decls);
    report_add_heading(run->observed, screen, out);
    add_demands(run, &order, screen, out);
    add_utilisation(run->found, &order, screen, out);
    bounds_print_paces(run->found, &order, screen, out);
    add_locks(run->found, screen, out);
    add_bounds(run, &order, screen, out);
    add_rule(run->found, screen, out);
    add_obstacles(run->found, &order, screen, out);
    if (run->shows_iterations)
        add_working(run->found, &order, screen, out);
    free(order.items);
}
