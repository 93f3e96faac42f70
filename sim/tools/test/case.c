#include "sim/tools/test/case.h"

#include "sim/support/encoding.h"
#include "sim/support/shellword.h"
#include "sim/support/terminal.h"
#include "sim/tools/compare/difference.h"
#include "sim/tools/expect/failure.h"
#include "sim/tools/expect/strict.h"
#include "sim/tools/test/discover.h"
#include "sim/tools/test/golden.h"
#include "sim/trace/writer.h"

#include <string.h>

typedef struct {
    test_case *test;
    const case_options *options;
    runner *machine;
    source *from;
    const scenario *plan;
    diagnostics problems;
    golden_paths goldens; // empty if it can have none
    bool has_failed, is_stopped;
} attempt;

static void fail(attempt *self, const char *summary)
{
    if (!self->has_failed) {
        text_clear(&self->test->summary);
        text_add(&self->test->summary, summary);
    }
    self->has_failed = true;
}

static void note(attempt *self, const char *words)
{
    text *summary = &self->test->summary;
    if (!self->has_failed)
        text_printf(summary, "%s%s", summary->length > 0 ? ", " : "", words);
}

static void tell_verdicts(attempt *self, const checker *check)
{
    text words = {0};
    for (size_t i = 0; i < check->verdicts.count && words.length == 0; i++)
        if (!check->verdicts.items[i].holds)
            failure_sentence(check, &check->verdicts.items[i], &words);
    if (check->failed > 0) {
        fail(self, words.chars);
        failure_report(check, &self->test->overrides, &self->test->details);
    } else if (check->written > 0) {
        text_add_count(&words, (int64_t)check->written, "check");
        note(self, words.chars);
    }
    text_free(&words);
}

static void check_strictly(attempt *self, const measures *figures)
{
    const expectations *wanted = self->plan->expect;
    text words = {0};
    for (size_t i = 0; i < findings_count(findings_of(figures)) && words.length == 0; i++)
        if (strict_fails(findings_at(findings_of(figures), i), figures, wanted))
            finding_message(findings_at(findings_of(figures), i), figures, &words);
    if (words.length > 0)
        fail(self, words.chars);
    note(self, "strict");
    strict_report(figures, wanted, self->test->path, &self->test->details);
    text_free(&words);
}

// Without --strict they fail nothing, but a pass must not look like more than it is.
static void warn_of_vacuous(attempt *self, const scenario *plan)
{
    for (size_t i = 0; plan->expect && i < plan->expect->vacuous.count; i++)
        diagnostics_warning(&self->problems, plan->path, plan->expect->vacuous.items[i].at,
                            "a check that cannot fail (vacuous_check). %s",
                            plan->expect->vacuous.items[i].words);
}

// Returns whether there were any. --strict is one.
static bool check_expectations(attempt *self)
{
    const scenario *plan = self->plan;
    checker check = {0};
    checker_start(&check, plan, runner_measures(self->machine));
    run_options options = self->options->stop;
    options.sink = checker_sink(&check);
    self->is_stopped = runner_run(self->machine, plan, &options)->end == END_INTERRUPTED;
    if (!self->is_stopped) {
        checker_finish(&check);
        tell_verdicts(self, &check);
        if (self->options->is_strict)
            check_strictly(self, check.figures);
        // A program's run does not know of them, so they are not among its findings.
        if (!self->options->is_strict || plan->program)
            warn_of_vacuous(self, plan);
        if (self->options->is_strict && plan->program && plan->expect &&
            plan->expect->vacuous.count)
            fail(self, plan->expect->vacuous.items[0].words);
    }
    bool has_any = check.written > 0 || self->options->is_strict;
    checker_free(&check);
    return has_any;
}

// False if the golden trace is not a whole trace, or after Ctrl-C.
static bool compare(attempt *self, const char *path, difference *found, diagnostics *problems)
{
    source *golden = source_open(path, NULL, problems);
    if (golden && source_scenario(golden))
        diagnostics_error(problems, path, (place){1, 1}, "this is not a trace");
    bool is_compared =
        problems->errors == 0 &&
        difference_find(&(difference_side){.where = "in the golden trace", .from = golden},
                        &(difference_side){.where = "now", .from = self->from},
                        &self->options->stop, found, problems);
    self->is_stopped = !is_compared && problems->errors == 0;
    source_close(golden);
    return is_compared && problems->list.count == 0;
}

static void tell_difference(attempt *self, const char *path, const difference *found)
{
    text *out = &self->test->details;
    encoding_add_printable(out, path);
    text_add(out, ": the behaviour has changed\n  ");
    encoding_add_printable(out, text_chars(&found->words));
    text_add(out, "\n  ");
    const scenario_overrides *overrides = &self->test->overrides;
    // A trace takes no --kernel, so only a plain run can be stacked on its golden trace.
    failure_view_command(self->test->path, overrides, found->t_ns, out);
    bool is_plain = !overrides->kernel && !overrides->has_protocol && !self->plan->program;
    text_add(out, !is_plain ? "\n  semsim view " : " ");
    shellword_add_path(out, path);
    if (!is_plain)
        text_printf(out, " --at %s", shellword_time(found->t_ns).chars);
    text_add(out, "\n  If the change is meant, --update accepts it.\n");
    fail(self, text_chars(&found->words));
}

// Returns whether the behaviour is the same.
static bool check_golden(attempt *self, const char *path)
{
    difference found = {0};
    diagnostics problems = {0};
    bool is_compared = compare(self, path, &found, &problems);
    if (!is_compared) {
        diagnostics_format(&problems, &self->test->problems);
        self->test->has_errors = true;
        fail(self, "its golden trace cannot be used; --update writes a new one");
    } else if (found.differs) {
        tell_difference(self, path, &found);
    }
    diagnostics_free(&problems);
    text_free(&found.words);
    return is_compared && !found.differs;
}

static bool write_golden(attempt *self, const char *path)
{
    outfile *file = outfile_open(path, &self->problems);
    if (!file)
        return false;
    trace_writer *writer = trace_writer_new(file);
    run_options options = self->options->stop;
    options.sink = trace_writer_sink(writer);
    self->is_stopped = runner_run(self->machine, self->plan, &options)->end == END_INTERRUPTED;
    trace_writer_close(writer);
    if (!self->is_stopped)
        return outfile_commit(file, &self->problems);
    outfile_discard(file);
    return false;
}

// Returns whether the trace that was there had the same behaviour.
static bool replace_golden(attempt *self, const text *path)
{
    difference found = {0};
    diagnostics unheeded = {0};
    bool is_same =
        !golden_exists(path) || (compare(self, path->chars, &found, &unheeded) && !found.differs);
    diagnostics_free(&unheeded);
    text_free(&found.words);
    if (!self->is_stopped && write_golden(self, path->chars))
        self->test->written++;
    else
        self->test->cannot_write |= !self->is_stopped;
    return is_same;
}

static void update_goldens(attempt *self)
{
    const golden_paths *goldens = &self->goldens;
    const char *change = golden_exists(&goldens->own) ? "golden trace rewritten, same behaviour"
                                                      : "golden trace written";
    if (goldens->own.length == 0) {
        diagnostics_error(&self->problems, self->plan->path, (place){0},
                          "only a file can have a golden trace beside it");
        self->test->cannot_write = true;
    } else if (!replace_golden(self, &goldens->own)) {
        change = "golden trace changed";
    }
    if (goldens->twin.length > 0 && !replace_golden(self, &goldens->twin))
        change = "golden trace changed";
    if (self->test->cannot_write)
        fail(self, "its golden trace cannot be written");
    note(self, change);
}

// Returns whether this run has any.
static bool check_goldens(attempt *self)
{
    const golden_paths *goldens = &self->goldens;
    bool has_own = golden_exists(&goldens->own);
    bool is_same = !has_own || check_golden(self, goldens->own.chars);
    if (is_same && goldens->twin.length > 0)
        check_golden(self, goldens->twin.chars);
    if (has_own || goldens->twin.length > 0) {
        note(self, "golden trace");
        return true;
    }
    text others = {0};
    if (goldens->own.length > 0)
        golden_add_runs(self->test->path, &others);
    if (others.length > 0)
        text_printf(&self->test->remark, "no golden trace for this run, only for %s", others.chars);
    text_free(&others);
    return false;
}

static void note_nothing_to_check(attempt *self)
{
    const expectations *wanted = self->plan->expect;
    if (wanted && wanted->left_out > 0)
        note(self, "nothing to check: its expectations are for other kernels or protocols");
    else if (self->test->remark.length > 0)
        note(self, "nothing to check: no \"expect\"");
    else
        note(self, "nothing to check: no \"expect\" and no golden trace");
}

// With nothing else to check, a program must check itself, and so it must come to its end.
static void check_ending(attempt *self)
{
    const measures *figures = runner_measures(self->machine);
    const finding_list *findings = findings_of(figures);
    text words = {0};
    if (findings_count(findings) && findings_at(findings, 0)->severity == SEVERITY_ERROR)
        finding_message(findings_at(findings, 0), figures, &words);
    else if (figures->end == END_DURATION && self->plan->duration_is_default)
        text_printf(&words,
                    "the program had not ended after %s; one that runs forever needs a golden "
                    "trace, --strict, or a scenario with \"duration\" or \"expect\"",
                    TIME_TEXT(figures->state.now_ns));
    if (words.length > 0) {
        fail(self, words.chars);
        encoding_add_printable(&self->test->details, self->test->path);
        text_add(&self->test->details, ": ");
        encoding_add_printable(&self->test->details, words.chars);
        text_add(&self->test->details, "\n");
    }
    note(self, "no error");
    text_free(&words);
}

static bool is_for_another_kernel(const attempt *self)
{
    const scenario_overrides *asked = &self->test->overrides;
    return self->plan->program &&
           (asked->has_protocol || (asked->kernel && asked->kernel != self->plan->kernel));
}

static case_outcome judge(attempt *self)
{
    if (is_for_another_kernel(self)) {
        note(self, "nothing to check: a program runs only on the kernel of its API");
        return CASE_UNCHECKED;
    }
    bool is_checked = check_expectations(self);
    // A golden trace is of the file as written, so a run with --seed has none.
    if (discover_is_file(self->test->path) && !self->test->overrides.has_seed)
        self->goldens =
            golden_find(self->test->path, self->from, self->plan, &self->test->overrides);
    if (!self->is_stopped && self->options->updates)
        update_goldens(self);
    else if (!self->is_stopped)
        is_checked |= check_goldens(self);
    if (self->is_stopped)
        return CASE_NOT_RUN;
    if (self->plan->program && !self->has_failed && !is_checked && !self->test->written) {
        check_ending(self);
        is_checked = true;
    }
    if (self->has_failed || is_checked)
        return self->has_failed ? CASE_FAILED : CASE_PASSED;
    if (self->test->written > 0)
        return CASE_RECORDED;
    note_nothing_to_check(self);
    return CASE_UNCHECKED;
}

void case_run(test_case *self, runner *machine, const case_options *options)
{
    attempt now = {.test = self, .options = options, .machine = machine};
    if (strcmp(self->path, "-") != 0)
        now.from = source_open(self->path, &self->overrides, &now.problems);
    else if (options->piped)
        now.from = source_reopen(options->piped, &self->overrides, &now.problems);

    now.plan = now.from ? source_plan(now.from, &options->stop, &now.problems) : NULL;
    bool is_stopped = now.from && !now.plan && now.problems.errors == 0;
    if (!now.plan)
        fail(&now, "it does not load");
    self->outcome = now.plan ? judge(&now) : is_stopped ? CASE_NOT_RUN : CASE_FAILED;
    self->has_errors |= !now.from || now.problems.errors > 0;
    diagnostics_format(&now.problems, &self->problems);
    diagnostics_free(&now.problems);
    golden_free(&now.goldens);
    source_close(now.from);
}

void case_free(test_case *self)
{
    text_free(&self->label);
    text_free(&self->summary);
    text_free(&self->remark);
    text_free(&self->details);
    text_free(&self->problems);
}
