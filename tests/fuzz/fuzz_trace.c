// Reads any bytes as a trace, reports on it, and lays it out as the viewer would.
#include "tests/fuzz/fuzzing.h"

#include "sim/support/outfile.h"
#include "sim/trace/reader.h"
#include "viz/layout/layout.h"

// Pango and fontconfig keep their caches until the process ends.
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\nleak:libpango\nleak:libglib\n";
}

static void lay_out(const document *shown, size_t variety)
{
    static fonts *letters;
    if (!letters)
        letters = fonts_new();
    layout picture = {0};
    layout_view view = layout_default_view(shown, (box){0, 0, 320 + (int)(variety % 900), 0});
    view.has_notes = true;
    layout_build(&picture, shown, &view, letters);
    layout_hit_test(&picture, shown, view.area.width / 2, (int)(variety % 400));

    // Then zoomed in, in a window of fixed height, with a cursor.
    view.area.height = 400;
    view.from_ns += (view.to_ns - view.from_ns) / 2;
    view.to_ns = view.from_ns + (view.to_ns - view.from_ns) / (int64_t)(1 + variety % 1000) + 1;
    view.cursor_run = view.cursor_event = 0;
    layout_build(&picture, shown, &view, letters);
    layout_free(&picture);
}

static void show(const char *bytes, size_t size, diagnostics *problems)
{
    document_request request = {0};
    ARRAY_PUSH(request.paths, fuzzing_scratch_path());
    if (outfile_save(fuzzing_scratch_path(), bytes, size, problems)) {
        document *shown = document_open(&request, NULL, problems);
        fuzzing_require(shown != NULL, "a trace that can be read can be shown", "");
        lay_out(shown, size);
        document_free(shown);
    }
    document_request_free(&request);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *chars = (const char *)bytes;
    if (!trace_is_trace(chars, size))
        return -1;
    diagnostics problems = {0};
    source *from = source_open_bytes(chars, size, "fuzz.jsonl", NULL, &problems);
    text figures = from ? fuzzing_run(from, (event_sink){0}, &problems) : (text){0};
    fuzzing_require(figures.length > 0 || problems.errors > 0, "a refusal has a message", "");
    if (figures.length > 0) {
        fuzzing_explain(from, &problems);
        fuzzing_export(from, size, &problems);
        show(chars, size, &problems);
    }
    fuzzing_print(&figures);
    source_close(from);
    fuzzing_print_problems(&problems);
    return 0;
}
