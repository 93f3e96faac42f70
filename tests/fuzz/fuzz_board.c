// Reads any bytes as a board's trace, reports on it, and now and then saves and exports it.
#include "tests/fuzz/fuzzing.h"

#include "sim/source/board/board.h"
#include "sim/trace/writer.h"

#include <string.h>

static void check_saved(const text *figures, diagnostics *problems)
{
    source *saved = source_open(fuzzing_scratch_path(), NULL, problems);
    text again = saved ? fuzzing_run(saved, (event_sink){0}, problems) : (text){0};
    fuzzing_require(strcmp(text_chars(figures), text_chars(&again)) == 0,
                    "a saved trace gives the same report", text_chars(&again));
    text_free(&again);
    source_close(saved);
}

static text run_and_save(source *from, diagnostics *problems)
{
    outfile *file = outfile_open(fuzzing_scratch_path(), problems);
    trace_writer *writer = trace_writer_new(file);
    text figures = fuzzing_run(from, trace_writer_sink(writer), problems);
    trace_writer_close(writer);
    fuzzing_require(outfile_commit(file, problems), "the trace is saved", "");
    return figures;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *chars = (const char *)bytes;
    if (board_sniff(chars, size) == BOARD_NONE)
        return -1;
    const scenario_overrides chosen = {.board = {.recording = size % 7 == 0 ? 2 : 0,
                                                 .core = size % 11 == 0,
                                                 .clock_hz = size % 13 == 0}};
    diagnostics problems = {0};
    source *from = source_open_bytes(chars, size, "fuzz.SVDat", &chosen, &problems);
    fuzzing_require(from || problems.errors > 0, "a refusal has a message", "");
    if (from && size % 4) {
        text figures = fuzzing_run(from, (event_sink){0}, &problems);
        fuzzing_print(&figures);
    } else if (from) {
        text figures = run_and_save(from, &problems);
        fuzzing_require(figures.length > 0, "a file that opens can be read", "");
        fuzzing_explain(from, &problems);
        check_saved(&figures, &problems);
        fuzzing_export(from, size / 4, &problems);
        fuzzing_print(&figures);
    }
    source_close(from);
    fuzzing_print_problems(&problems);
    return 0;
}
