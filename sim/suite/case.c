#include "sim/suite/case.h"

#include "sim/check/failure.h"
#include "sim/compare/difference.h"
#include "sim/suite/discover.h"
#include "sim/support/encoding.h"
#include "sim/support/shellword.h"
#include "sim/support/terminal.h"
#include "sim/trace/words.h"
#include "sim/trace/writer.h"

#include <string.h>
#include <sys/stat.h>

typedef struct {
    test_case *test;
    const case_options *options;
    runner *machine;
    source *from;
    diagnostics problems;
    text golden_path; // empty if it can have none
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

// Returns whether there were any.
static bool check_expectations(attempt *self)
{
    const scenario *plan = source_scenario(self->from);
    checker check = {0};
    checker_start(&check, plan, runner_measures(self->machine));
    run_options options = self->options->stop;
    options.sink = checker_sink(&check);
    self->is_stopped = runner_run(self->machine, plan, &options)->end == END_INTERRUPTED;
    if (!self->is_stopped) {
        checker_finish(&check);
        tell_verdicts(self, &check);
    }
    bool has_any = check.written > 0;
    checker_free(&check);
    return has_any;
}

// The protocol is in the name only if the command line chose it, so that a change to the file's own
// protocol is compared with the old trace, and does not slip past under a new name.
static void name_golden(attempt *self)
{
    const test_case *test = self->test;
    if (!discover_is_file(test->path))
        return;
    text_add_bytes(&self->golden_path, test->path, discover_stem_length(test->path));
    text_printf(&self->golden_path, ".%s", source_scenario(self->from)->kernel->name);
    if (test->overrides.has_protocol)
        text_printf(&self->golden_path, ".%s", protocol_words[test->overrides.protocol]);
    text_add(&self->golden_path, ".golden.jsonl");
}

static bool has_golden(const attempt *self)
{
    struct stat about;
    return self->golden_path.length > 0 && lstat(self->golden_path.chars, &about) == 0;
}

// False if the golden trace is not a whole trace, or after Ctrl-C.
static bool compare(attempt *self, difference *found, diagnostics *problems)
{
    source *golden = source_open(self->golden_path.chars, NULL, problems);
    if (golden && source_scenario(golden))
        diagnostics_error(problems, self->golden_path.chars, (place){1, 1}, "this is not a trace");
    bool is_compared =
        problems->errors == 0 &&
        difference_find(&(difference_side){.where = "in the golden trace", .from = golden},
                        &(difference_side){.where = "now", .from = self->from},
                        &self->options->stop, found, problems);
    self->is_stopped = !is_compared && problems->errors == 0;
    source_close(golden);
    return is_compared && problems->list.count == 0;
}

static void tell_difference(attempt *self, const difference *found)
{
    text *out = &self->test->details;
    encoding_add_printable(out, self->golden_path.chars);
    text_add(out, ": the behaviour has changed\n  ");
    encoding_add_printable(out, text_chars(&found->words));
    text_add(out, "\n  ");
    const scenario_overrides *overrides = &self->test->overrides;
    // A trace takes no --kernel, so only a plain run can be stacked on its golden trace.
    failure_view_command(self->test->path, overrides, found->t_ns, out);
    text_add(out, overrides->kernel || overrides->has_protocol ? "\n  semsim view " : " ");
    shellword_add_path(out, self->golden_path.chars);
    if (overrides->kernel || overrides->has_protocol)
        text_printf(out, " --at %s", shellword_time(found->t_ns).chars);
    text_add(out, "\n  If the change is meant, --update accepts it.\n");
    fail(self, text_chars(&found->words));
}

static void check_golden(attempt *self)
{
    difference found = {0};
    diagnostics problems = {0};
    if (!compare(self, &found, &problems)) {
        diagnostics_format(&problems, &self->test->problems);
        self->test->has_errors = true;
        fail(self, "its golden trace cannot be used; --update writes a new one");
    } else if (found.differs) {
        tell_difference(self, &found);
    } else {
        note(self, "golden trace");
    }
    diagnostics_free(&problems);
    text_free(&found.words);
}

static bool write_golden(attempt *self)
{
    outfile *file = outfile_open(self->golden_path.chars, &self->problems);
    if (!file)
        return false;
    trace_writer *writer = trace_writer_new(file);
    run_options options = self->options->stop;
    options.sink = trace_writer_sink(writer);
    self->is_stopped =
        runner_run(self->machine, source_scenario(self->from), &options)->end == END_INTERRUPTED;
    trace_writer_close(writer);
    if (!self->is_stopped)
        return outfile_commit(file, &self->problems);
    outfile_discard(file);
    return false;
}

static void update_golden(attempt *self)
{
    const char *change = "golden trace written";
    if (has_golden(self)) {
        difference found = {0};
        diagnostics unheeded = {0};
        bool is_same = compare(self, &found, &unheeded) && !found.differs;
        change = is_same ? "golden trace rewritten, same behaviour" : "golden trace changed";
        diagnostics_free(&unheeded);
        text_free(&found.words);
    }
    if (self->golden_path.length == 0)
        diagnostics_error(&self->problems, source_scenario(self->from)->path, (place){0},
                          "only a file can have a golden trace beside it");
    else if (!self->is_stopped)
        self->test->has_written = write_golden(self);

    self->test->cannot_write = !self->test->has_written && !self->is_stopped;
    if (self->test->cannot_write)
        fail(self, "its golden trace cannot be written");
    note(self, change);
}

static case_outcome judge(attempt *self)
{
    bool is_checked = check_expectations(self);
    name_golden(self);
    if (!self->is_stopped && self->options->updates) {
        update_golden(self);
    } else if (!self->is_stopped && has_golden(self)) {
        check_golden(self);
        is_checked = true;
    }
    if (self->is_stopped)
        return CASE_NOT_RUN;
    if (self->has_failed || is_checked)
        return self->has_failed ? CASE_FAILED : CASE_PASSED;
    if (self->test->has_written)
        return CASE_RECORDED;

    const expectations *wanted = source_scenario(self->from)->expect;
    note(self, wanted && wanted->left_out > 0
                   ? "nothing to check: its expectations are for other kernels or protocols"
                   : "nothing to check: no \"expect\" and no golden trace");
    return CASE_UNCHECKED;
}

void case_run(test_case *self, runner *machine, const case_options *options)
{
    attempt now = {.test = self, .options = options, .machine = machine};
    if (strcmp(self->path, "-") != 0)
        now.from = source_open_scenario(self->path, &self->overrides, &now.problems);
    else if (options->piped)
        now.from = source_reopen(options->piped, &self->overrides, &now.problems);

    if (!now.from)
        fail(&now, "it does not load");
    self->outcome = now.from ? judge(&now) : CASE_FAILED;
    self->has_errors |= !now.from || now.problems.errors > 0;
    diagnostics_format(&now.problems, &self->problems);
    diagnostics_free(&now.problems);
    text_free(&now.golden_path);
    source_close(now.from);
}

void case_free(test_case *self)
{
    text_free(&self->label);
    text_free(&self->summary);
    text_free(&self->details);
    text_free(&self->problems);
}
