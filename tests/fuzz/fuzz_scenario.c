// Loads any bytes as a scenario, runs it for a bounded time, and reads its trace back.
#include "tests/fuzz/fuzzing.h"

#include "sim/tools/analyze/print.h"
#include "sim/tools/expect/failure.h"
#include "sim/trace/writer.h"

#include <string.h>

typedef struct {
    trace_writer *writer;
    checker check;
} listeners;

static void receive(void *context, const declarations *decls, const event *happened)
{
    listeners *self = context;
    event_sink checking = checker_sink(&self->check);
    trace_writer_add(self->writer, decls, happened);
    if (checking.receive)
        checking.receive(checking.context, decls, happened);
}

static void word_failures(checker *check)
{
    text sentences = {0};
    checker_finish(check);
    for (size_t index = 0; index < check->verdicts.count; index++)
        if (!check->verdicts.items[index].holds)
            failure_sentence(check, &check->verdicts.items[index], &sentences);
    text_free(&sentences);
}

static void require_same_report_from_trace(const text *live)
{
    diagnostics problems = {0};
    source *saved = source_open(fuzzing_scratch_path(), NULL, &problems);
    text again = saved ? fuzzing_run(saved, (event_sink){0}, &problems) : (text){0};
    fuzzing_require(problems.list.count == 0, "a trace reads back",
                    problems.list.count ? problems.list.items[0].message : "");
    fuzzing_require(strcmp(text_chars(live), text_chars(&again)) == 0,
                    "a trace gives the same report as its run", text_chars(&again));
    text_free(&again);
    source_close(saved);
}

static void run(source *from, diagnostics *problems)
{
    outfile *file = outfile_open(fuzzing_scratch_path(), problems);
    fuzzing_require(file != NULL, "the trace can be written", fuzzing_scratch_path());
    listeners all = {.writer = trace_writer_new(file)};
    checker_start(&all.check, source_scenario(from), source_measures(from));
    text live = fuzzing_run(from, (event_sink){receive, &all}, problems);
    word_failures(&all.check);
    checker_free(&all.check);
    trace_writer_close(all.writer);
    if (outfile_commit(file, problems))
        require_same_report_from_trace(&live);
    text_free(&live);
}

static void analyze(const source *from)
{
    bounds found;
    text out = {0};
    bounds_compute(&found, source_scenario(from));
    bounds_print_text(&(analyzed_run){&found, source_measures(from), true},
                      &(terminal){.columns = 80}, &out);
    fuzzing_print(&out);
    bounds_free(&found);
}

// The size picks the kernel or protocol, so that the input stays an ordinary scenario.
static scenario_overrides overrides_for(size_t size)
{
    size_t choice = size % (2 * ((size_t)KERNEL_COUNT + PROTOCOL_COUNT));
    if (choice < PROTOCOL_COUNT)
        return (scenario_overrides){.has_protocol = true, .protocol = (kernel_protocol)choice};
    return (scenario_overrides){.kernel = kernel_traits_at(choice - PROTOCOL_COUNT)};
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    diagnostics problems = {0};
    scenario_overrides overrides = overrides_for(size);
    source *from = source_open_bytes((const char *)bytes, size, "fuzz.json", &overrides, &problems);
    fuzzing_require(from || problems.errors > 0, "a refusal has a message", "");
    if (from && source_scenario(from)) {
        run(from, &problems);
        analyze(from);
        fuzzing_explain(from, &problems);
    }
    source_close(from);
    fuzzing_print_problems(&problems);
    return 0;
}
