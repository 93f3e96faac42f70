#include "sim/tools/explain/print.h"

#include "sim/support/table.h"
#include "sim/tools/report/report.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    BAR_COLUMNS = 28,
    MOST_FINDINGS_OF_A_KIND = 10,
};

static void add_title(const char *title, const terminal *screen, text *out)
{
    text_add(out, "\n");
    terminal_add_styled(out, screen, STYLE_BOLD, title);
    text_add(out, "\n");
}

static void word_headline(const explained_run *run, int32_t task, text *out)
{
    const worst_job *job = &run->found->jobs.items[task].job;
    int64_t jobs = run->figures->state.actors.items[task].jobs_released;
    if (jobs > 1)
        text_printf(out, "Its worst job, number %" PRId64 " of %" PRId64 ",", job->number + 1,
                    jobs);
    else
        text_add(out, "Its job");
    explain_outcome(run->found, task, out);
}

static terminal_style style_of(cause_kind part)
{
    if (part == CAUSE_UNBOUNDED || part == CAUSE_STUCK)
        return STYLE_RED;
    if (part == CAUSE_OWN_WORK)
        return STYLE_GREEN;
    return cause_is_blocking(part) ? STYLE_YELLOW : STYLE_DIM;
}

static void add_parts(const job_account *account, const terminal *screen, text *out)
{
    static const char bar[BAR_COLUMNS + 1] = "############################";
    int columns = screen->columns >= 72 ? BAR_COLUMNS : screen->columns >= 54 ? 10 : 0;
    table grid = {0};
    table_left_column(&grid, "");
    table_right_column(&grid, "");
    table_left_column(&grid, "");
    for (cause_kind part = 0; part < CAUSE_COUNT; part++) {
        if (!account->parts_ns[part])
            continue;
        double share = (double)account->parts_ns[part] / (double)account->job.response_ns;
        int length = (int)(share * columns + 0.5);
        table_add(&grid, "    %s", explain_part_title(part));
        table_add(&grid, "%s", TIME_TEXT(account->parts_ns[part]));
        table_add(&grid, "%.*s", length || !columns ? length : 1, bar);
        table_style(&grid, style_of(part));
    }
    table_finish(&grid, screen, out);
}

static void word_heading(const explained_run *run, int32_t task, text *out)
{
    const worst_job *job = &run->found->jobs.items[task].job;
    text_printf(out, "%s: ", name_of_actor(run->figures->state.decls, task));
    if (job->number == NONE)
        text_add(out, run->figures->state.decls->recording.recorder ? "the recording shows no job"
                                                                    : "no job in this run");
    else if (job->is_finished)
        text_printf(out, "response %s", TIME_TEXT(job->response_ns));
    else if (job->is_hung)
        text_add(out, "never finishes");
    else
        text_printf(out, "unfinished after %s", TIME_TEXT(job->response_ns));
    int64_t hung_ns = measures_hung_since_ns(run->figures, task);
    if (hung_ns != TIME_NEVER && (job->number == NONE || !job->is_hung))
        text_printf(out, ", but it hangs from %s on", TIME_TEXT(hung_ns));
}

static void add_task(const explained_run *run, int32_t task, const terminal *screen, text *out)
{
    const job_account *account = &run->found->jobs.items[task];
    const finding *tokens = findings_find(run->found->findings, FINDING_TOKEN_WAIT, task);
    bool has_waited = account->parts_ns[CAUSE_OWN_WORK] < account->job.response_ns;
    text line = {0};
    word_heading(run, task, &line);
    add_title(line.chars, screen, out);
    if (account->job.number != NONE) {
        text_clear(&line);
        word_headline(run, task, &line);
        text story = {0};
        explain_story(run->found, task, &story);
        if (story.length)
            text_printf(&line, " %s", story.chars);
        else if (account->job.is_finished)
            text_add(&line, tokens ? " Once released, it never waited." : " It never waited.");
        text_free(&story);
        terminal_add_wrapped(out, screen, "  ", line.chars);
    }
    if (has_waited || (!account->job.is_finished && account->job.response_ns > 0))
        add_parts(account, screen, out);
    if (tokens) {
        text_clear(&line);
        finding_describe(tokens, run->figures, &line);
        terminal_add_wrapped(out, screen, "  ", line.chars);
    }
    text_free(&line);
}

static void add_findings(const explained_run *run, const terminal *screen, text *out)
{
    size_t of_kind[FINDING_KIND_COUNT] = {0};
    size_t shown = 0, left_out = 0;
    text line = {0};
    for (size_t index = 0; index < findings_count(run->found->findings); index++) {
        const finding *found = findings_at(run->found->findings, index);
        if (found->severity == SEVERITY_NOTE || !explain_concerns(run->found, found, run->task))
            continue;
        if (of_kind[found->kind]++ >= MOST_FINDINGS_OF_A_KIND) {
            left_out++;
            continue;
        }
        if (!shown++)
            add_title("Findings", screen, out);
        text_clear(&line);
        finding_message(found, run->figures, &line);
        terminal_add_wrapped(out, screen, "  - ", line.chars);
        if (of_kind[found->kind] == 1 && finding_advice(found))
            terminal_add_wrapped(out, screen, "    ", finding_advice(found));
    }
    if (left_out)
        text_printf(out, "  - And %zu more of these kinds, which --json lists.\n", left_out);
    text_free(&line);
}

static bool has_trouble(const explained_run *run)
{
    const finding_list *findings = run->found->findings;
    return findings_count(findings) && findings_at(findings, 0)->severity != SEVERITY_NOTE;
}

static void word_derivation(const explained_run *run, text *out)
{
    const derived_scenario *made = run->derived;
    if (!made->model) {
        text_printf(out,
                    "No remedy was tried, since that needs a scenario, and none can be made "
                    "from this: %s.",
                    made->obstacle.chars);
        return;
    }
    if (run->remedies.count)
        text_add(out, "Checked on a scenario made from the worst episode, whose times these are. ");
    else if (derive_matches(made))
        text_add(out, "No change that was tried helps a scenario made from the episode. ");
    else
        text_add(out, "No remedy could be checked on a scenario made from the episode. ");
    derive_describe_match(made, out);
    text_add(out, " \"semsim new FILE.json --from TRACE\" writes it.");
}

static void add_derivation(const explained_run *run, const terminal *screen, text *out)
{
    text words = {0};
    word_derivation(run, &words);
    text_add(out, "\n");
    terminal_add_wrapped(out, screen, "", words.chars);
    text_free(&words);
}

static void add_remedies(const explained_run *run, const terminal *screen, text *out)
{
    if (run->remedies.count)
        add_title("What would help, checked by running it", screen, out);
    for (size_t index = 0; index < run->remedies.count; index++)
        terminal_add_wrapped(out, screen, "  - ", run->remedies.items[index].sentence);
    if (run->derived && (run->remedies.count || has_trouble(run)))
        add_derivation(run, screen, out);
}

void explain_print_text(const explained_run *run, const terminal *screen, text *out)
{
    report_add_heading(run->figures, screen, out);
    index_list order = actors_by_priority(run->figures->state.decls);
    for (size_t index = 0; index < order.count; index++) {
        int32_t task = order.items[index];
        if (state_is_task(&run->figures->state, task) && (run->task == NONE || run->task == task))
            add_task(run, task, screen, out);
    }
    free(order.items);
    add_findings(run, screen, out);
    add_remedies(run, screen, out);
}
