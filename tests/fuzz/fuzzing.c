#include "tests/fuzz/fuzzing.h"

#include "sim/analysis/describe.h"
#include "sim/support/encoding.h"
#include "sim/tools/explain/print.h"
#include "sim/tools/export/export.h"
#include "sim/tools/report/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MOST_DESCRIBED = 200
};

typedef struct {
    const measures *figures;
    report *summary;
    event_sink also;
    int64_t events;
    text sentence;
} audience;

static char scratch[] = P_tmpdir "/semsim-fuzz-XXXXXX";

void fuzzing_require(bool holds, const char *promise, const char *detail)
{
    if (holds)
        return;
    fprintf(stderr, "broken promise: %s\n%s\n", promise, detail);
    abort();
}

void fuzzing_print(text *out)
{
    for (const char *at = text_chars(out); *at;) {
        uint32_t code = encoding_next(&at);
        bool is_control = (code < ' ' && code != '\n') || (code >= 0x7f && code < 0xa0);
        fuzzing_require(code != ENCODING_INVALID && !is_control, "output is safe for a terminal",
                        out->chars);
    }
    text_free(out);
}

void fuzzing_print_problems(diagnostics *problems)
{
    text out = {0};
    diagnostics_format(problems, &out);
    fuzzing_print(&out);
    diagnostics_free(problems);
}

static void remove_scratch(void)
{
    unlink(scratch);
}

const char *fuzzing_scratch_path(void)
{
    static bool is_made;
    if (!is_made) {
        fuzzing_require(close(mkstemp(scratch)) == 0, "a scratch file can be made", scratch);
        atexit(remove_scratch);
        is_made = true;
    }
    return scratch;
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    audience *self = context;
    report_add(self->summary, happened);
    if (self->also.receive)
        self->also.receive(self->also.context, decls, happened);
    text_clear(&self->sentence);
    if (self->events++ < MOST_DESCRIBED)
        describe_event(&self->sentence, &self->figures->state, happened);
}

// It is first asked after a few thousand steps.
static bool stop_at_once(void *context, int64_t now_ns)
{
    (void)context;
    (void)now_ns;
    return true;
}

static const measures *run_bounded(source *from, event_sink sink, diagnostics *problems)
{
    run_options options = {.sink = sink,
                           .should_stop = source_scenario(from) ? stop_at_once : NULL};
    return source_run(from, &options, problems);
}

text fuzzing_run(source *from, event_sink also, diagnostics *problems)
{
    audience watching = {.figures = source_measures(from), .also = also};
    watching.summary = report_new(watching.figures);
    text out = {0};
    if (run_bounded(from, (event_sink){receive, &watching}, problems)) {
        report_text(watching.summary, &(terminal){.columns = 80}, &out);
        fuzzing_print(&out);
        json_writer json = {.out = &out};
        json_begin_object(&json, NULL);
        report_json(watching.figures, NULL, &json);
        json_end_object(&json);
    }
    report_free(watching.summary);
    text_free(&watching.sentence);
    return out;
}

void fuzzing_explain(source *from, diagnostics *problems)
{
    explanation found;
    explain_start(&found, source_measures(from));
    explained_run shown = {.figures = run_bounded(from, explain_sink(&found), problems),
                           .found = &found,
                           .task = NONE};
    text out = {0};
    explain_print_text(&shown, &(terminal){.columns = 80}, &out);
    fuzzing_print(&out);
    explain_free(&found);
}

void fuzzing_export(source *from, size_t variety, diagnostics *problems)
{
    outfile *file = outfile_open(fuzzing_scratch_path(), problems);
    export_kind kind = (export_kind)(variety % EXPORT_HTML);
    exporter *writer = export_new(kind, source_measures(from), file);
    run_bounded(from, export_sink(writer), problems);
    export_free(writer);
    outfile_discard(file);
}
