#include "sim/source/source.h"

#include "sim/source/board/board.h"
#include "sim/source/program/program.h"
#include "sim/source/scenario/examples.h"
#include "sim/source/scenario/programs.h"
#include "sim/source/sniff.h"
#include "sim/support/json/fields.h"
#include "sim/trace/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    BLOCK_SIZE = 16384,
    EVENTS_BETWEEN_STOP_CHECKS = 4096
};

typedef enum {
    TRACE_UNREAD,
    TRACE_HAS_JOBS,
    TRACE_LACKS_JOBS
} trace_jobs;

struct source {
    char *path;
    text bytes; // a scenario, or a trace that was given in memory
    scenario *plan;
    runner *simulator;

    program *built;   // of the plan
    bool is_attended; // it may print and read. Its events come as a trace, but not from `stream`

    FILE *stream;        // a trace
    board_format format; // of one from a board
    board_trace *board;
    declarations decls;
    analysis analysis;
    trace_jobs jobs;
    bool has_warned;
};

static bool cannot(const source *from, const char *what, diagnostics *problems)
{
    diagnostics_error(problems, from->path, (place){0}, "cannot %s: %s", what, strerror(errno));
    return false;
}

static bool read_up_to(source *from, FILE *stream, size_t limit, diagnostics *problems)
{
    char block[BLOCK_SIZE];
    while (from->bytes.length < limit && !feof(stream) && !ferror(stream))
        text_add_bytes(&from->bytes, block, fread(block, 1, sizeof block, stream));
    return !ferror(stream) || cannot(from, "read", problems);
}

// A pipe cannot be read twice, and a trace may not fit in memory.
static bool copy_to_disk(source *from, FILE *stream, diagnostics *problems)
{
    from->stream = tmpfile();
    while (from->stream && from->bytes.length) {
        if (fwrite(from->bytes.chars, 1, from->bytes.length, from->stream) != from->bytes.length)
            break;
        text_clear(&from->bytes);
        if (!read_up_to(from, stream, BLOCK_SIZE, problems))
            return false;
    }
    return (from->stream && !from->bytes.length && fflush(from->stream) == 0) ||
           cannot(from, "copy it to a temporary file", problems);
}

static bool is_trace(source *from)
{
    if (from->format || trace_is_trace(text_chars(&from->bytes), from->bytes.length))
        return true;
    from->format = board_sniff(text_chars(&from->bytes), from->bytes.length);
    return from->format != BOARD_NONE;
}

static bool read_file(source *from, const char *path, diagnostics *problems)
{
    if (board_is_ctf_path(path)) {
        board_refuse(BOARD_CTF, path, problems);
        return false;
    }
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (!stream)
        return cannot(from, "read", problems);
    struct stat about;
    bool is_read = read_up_to(from, stream, BLOCK_SIZE, problems);
    // A board's recording may begin far into a dump of memory.
    if (is_read && !is_trace(from))
        is_read = read_up_to(from, stream, JSON_SIZE_LIMIT + 1, problems);
    bool streams = is_read && is_trace(from);
    if (streams && stream != stdin && fstat(fileno(stream), &about) == 0 && S_ISREG(about.st_mode))
        from->stream = stream;
    else if (streams)
        is_read = copy_to_disk(from, stream, problems);
    if (stream != stdin && stream != from->stream)
        fclose(stream);
    return is_read;
}

static bool read_example(source *from, diagnostics *problems)
{
    const example *found = examples_require(from->path, problems);
    if (found)
        text_add_bytes(&from->bytes, found->bytes, found->size);
    return found != NULL;
}

static bool check_trace(source *from, const scenario_overrides *overrides, diagnostics *problems)
{
    if (overrides && (overrides->kernel || overrides->has_protocol || overrides->duration ||
                      overrides->has_seed)) {
        diagnostics_error(
            problems, from->path, (place){0},
            "this is a trace of a run that is over; another kernel, protocol, seed or "
            "duration needs the scenario");
        return false;
    }
    if (from->format) {
        board_choice choice = overrides ? overrides->board : (board_choice){0};
        from->board = board_open(from->stream, from->path, from->format, choice, problems);
        return from->board != NULL;
    }
    rewind(from->stream);
    trace_reader *reader = trace_reader_new(from->stream, from->path, &from->decls, problems);
    bool is_good = reader != NULL;
    trace_reader_free(reader);
    return is_good;
}

// Takes over `plan`, which may be NULL, and builds its program if it has one.
static bool adopt(source *from, scenario *plan, const scenario_overrides *overrides,
                  diagnostics *problems)
{
    if (!plan)
        return false;
    from->plan = plan;
    from->simulator = runner_new();
    if (!plan->program || !overrides)
        return true;
    from->built = program_open(from->path, plan->program, overrides->programs, problems);
    from->is_attended = !overrides->programs->is_test;
    from->jobs = TRACE_HAS_JOBS;
    return from->built != NULL;
}

static bool load(source *from, const scenario_overrides *overrides, diagnostics *problems)
{
    content_kind kind = from->stream || is_trace(from)
                            ? CONTENT_TRACE
                            : sniff_bytes(text_chars(&from->bytes), from->bytes.length);
    if (!from->format && overrides && board_choice_is_made(&overrides->board))
        diagnostics_warning(problems, from->path, (place){0},
                            "--recording, --core and --clock are for a SystemView or Percepio "
                            "file, and this is neither");
    if (kind == CONTENT_HEADLESS_TRACE) {
        diagnostics_error(problems, from->path, (place){1, 1},
                          "these are events of a trace, but its header is missing: the first line, "
                          "with \"format\": \"semsim-trace\"");
        return false;
    }
    if (!from->stream && kind == CONTENT_TRACE) {
        from->stream = fmemopen(from->bytes.chars, from->bytes.length, "rb");
        if (!from->stream)
            return cannot(from, "read", problems);
    }
    if (from->stream)
        return check_trace(from, overrides, problems);
    scenario *plan = scenario_load(text_chars(&from->bytes), from->bytes.length, from->path,
                                   overrides, problems);
    return adopt(from, plan, overrides, problems);
}

static bool open_program(source *from, const scenario_overrides *overrides, diagnostics *problems)
{
    if (!overrides || !overrides->programs) {
        diagnostics_error(problems, from->path, (place){0},
                          "this is a C program, and a scenario or a trace is needed here");
        return false;
    }
    return adopt(from, scenario_of_program(from->path, overrides, problems), overrides, problems);
}

static source *source_new(const char *path)
{
    source *from = memory_zeroed(1, sizeof *from);
    from->path = memory_copy_text(strcmp(path, "-") == 0 ? "<stdin>" : path);
    return from;
}

static source *kept_if(source *from, bool is_good)
{
    if (is_good)
        return from;
    source_close(from);
    return NULL;
}

source *source_open(const char *path, const scenario_overrides *overrides, diagnostics *problems)
{
    source *from = source_new(path);
    if (program_is_source(path))
        return kept_if(from, open_program(from, overrides, problems));
    bool is_read = strncmp(path, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) == 0
                       ? read_example(from, problems)
                       : read_file(from, path, problems);
    return kept_if(from, is_read && load(from, overrides, problems));
}

source *source_open_bytes(const char *bytes, size_t size, const char *path,
                          const scenario_overrides *overrides, diagnostics *problems)
{
    source *from = source_new(path);
    text_add_bytes(&from->bytes, bytes, size);
    return kept_if(from, load(from, overrides, problems));
}

static bool is_scenario(const source *from, diagnostics *problems)
{
    if (!source_scenario(from))
        diagnostics_error(problems, from->path, (place){1, 1},
                          "this is a %s, and a scenario is needed here",
                          from->built ? "C program" : "trace");
    return source_scenario(from) != NULL;
}

source *source_open_scenario(const char *path, const scenario_overrides *overrides,
                             diagnostics *problems)
{
    if (program_is_source(path)) {
        diagnostics_error(problems, path, (place){0},
                          "this is a C program, and a scenario is needed here");
        return NULL;
    }
    source *from = source_open(path, overrides, problems);
    return kept_if(from, from && is_scenario(from, problems));
}

source *source_reopen(const source *first, const scenario_overrides *overrides,
                      diagnostics *problems)
{
    if (!is_scenario(first, problems))
        return NULL;
    return source_open_bytes(first->bytes.chars, first->bytes.length, first->path, overrides,
                             problems);
}

const scenario *source_scenario(const source *from)
{
    return from->built ? NULL : from->plan;
}

const scenario *source_plan(source *from, const run_options *options, diagnostics *problems)
{
    if (!from->plan)
        is_scenario(from, problems);
    if (!from->plan || !from->built || from->plan->kernel)
        return from->plan;
    const measures *figures = runner_run(from->simulator, from->plan, options);
    if (figures->end == END_INTERRUPTED)
        return NULL;
    if (scenario_learn_names(from->plan, figures->state.decls, problems))
        return from->plan;
    if (figures->has_fault)
        diagnostics_error(problems, from->path, (place){0}, "its run ended in a fault at %s: %s",
                          TIME_TEXT(figures->fault.t_ns), figures->state.decls->fault_message);
    return NULL;
}

bool source_has_checks(const source *from)
{
    return source_scenario(from) || (from->plan && from->plan->document &&
                                     json_member(json_root(from->plan->document), "expect"));
}

const text *source_scenario_text(const source *from)
{
    return source_scenario(from) ? &from->bytes : NULL;
}

const word_list *source_program_files(const source *from)
{
    return from->built ? program_inputs(from->built) : NULL;
}

int source_exit_status(const source *from)
{
    return from->built ? program_status(from->built) : 0;
}

static bool is_asked_to_stop(const run_options *options, size_t events, int64_t now_ns)
{
    return events % EVENTS_BETWEEN_STOP_CHECKS == 0 && options->should_stop &&
           options->should_stop(options->stop_context, now_ns);
}

static bool is_task(const declarations *decls, int32_t actor)
{
    return actor != NONE && !decls->actors.items[actor].is_interrupt;
}

// A trace in which no task gets past its first wait has no job events, and yet it lacks none.
static trace_jobs find_jobs(source *from, trace_reader *reader, const run_options *options)
{
    event happened = {0};
    bool has_progress = false;
    int64_t busy_since_ns = TIME_NEVER;
    for (size_t count = 1; happened.kind != EVENT_END && trace_reader_next(reader, &happened);
         count++) {
        event_kind kind = happened.kind;
        if (kind == EVENT_RELEASE || kind == EVENT_COMPLETE || kind == EVENT_MISS)
            return TRACE_HAS_JOBS;
        if (is_asked_to_stop(options, count, 0))
            return TRACE_UNREAD;
        has_progress |= happened.t_ns > busy_since_ns || kind == EVENT_EXIT ||
                        kind == EVENT_TIMEOUT ||
                        (kind == EVENT_WAKE && happened.detail != WAKE_START);
        if (kind == EVENT_RUN)
            busy_since_ns = is_task(&from->decls, happened.actor) ? happened.t_ns : TIME_NEVER;
    }
    return has_progress ? TRACE_LACKS_JOBS : TRACE_HAS_JOBS;
}

// Whatever is wrong with the lines is reported when they are read again.
static void look_ahead(source *from, const run_options *options)
{
    diagnostics ignored = {0};
    rewind(from->stream);
    trace_reader *reader = trace_reader_new(from->stream, from->path, &from->decls, &ignored);
    if (reader)
        from->jobs = find_jobs(from, reader, options);
    trace_reader_free(reader);
    diagnostics_free(&ignored);
}

static bool read_events(source *from, trace_reader *reader, const run_options *options)
{
    measures *figures = &from->analysis.figures;
    analysis_reset(&from->analysis, &from->decls);
    from->analysis.sink = options->sink;
    from->analysis.has_job_events = from->jobs == TRACE_HAS_JOBS;
    event happened = {0};
    for (size_t count = 1; happened.kind != EVENT_END; count++) {
        int64_t now_ns = figures->state.now_ns;
        if (is_asked_to_stop(options, count, now_ns)) {
            happened = event_make(EVENT_END, now_ns, NONE, NONE);
            happened.detail = END_INTERRUPTED;
        } else if (!trace_reader_next(reader, &happened)) {
            return false;
        }
        analysis_push(&from->analysis, &happened);
    }
    return true;
}

// The reader's complaints are left out: all that can go wrong is that the process breaks off.
static const measures *run_program(source *from, const run_options *options, diagnostics *problems)
{
    FILE *trace = program_start(from->built, options, problems);
    if (!trace)
        return NULL;
    diagnostics ignored = {0};
    trace_reader *reader = trace_reader_new(trace, from->path, &from->decls, &ignored);
    const measures *figures = &from->analysis.figures;
    end_reason reason = reader && read_events(from, reader, options) ? figures->end : END_CUT_SHORT;
    trace_reader_free(reader);
    diagnostics_free(&ignored);
    return program_finish(from->built, trace, reason, problems) ? figures : NULL;
}

static void push_event(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    analysis_push(context, happened);
}

static const measures *run_board(source *from, const run_options *options, diagnostics *problems)
{
    const measures *figures = &from->analysis.figures;
    board_rewind(from->board, &from->decls, (event_sink){push_event, &from->analysis});
    analysis_reset(&from->analysis, &from->decls);
    from->analysis.sink = options->sink;
    while (board_read(from->board)) {
        if (!is_asked_to_stop(options, 0, figures->state.now_ns))
            continue;
        event end = event_make(EVENT_END, figures->state.now_ns, NONE, NONE);
        end.detail = END_INTERRUPTED;
        analysis_push(&from->analysis, &end);
        break;
    }
    if (!board_has_failed(from->board))
        return figures;
    diagnostics_error(problems, from->path, (place){0},
                      "the file changed or could not be read again");
    return NULL;
}

const measures *source_run(source *from, const run_options *options, diagnostics *problems)
{
    if (from->plan && !from->is_attended)
        return runner_run(from->simulator, from->plan, options);
    run_options asked = options ? *options : (run_options){0};
    if (from->built)
        return run_program(from, &asked, problems);
    if (from->board)
        return run_board(from, &asked, problems);
    if (from->jobs == TRACE_UNREAD)
        look_ahead(from, &asked);
    rewind(from->stream);
    trace_reader *reader = trace_reader_new(from->stream, from->path, &from->decls, problems);
    if (!reader)
        return NULL;
    if (from->has_warned)
        trace_reader_skip_warnings(reader);
    from->has_warned = true;
    bool has_run = read_events(from, reader, &asked);
    trace_reader_free(reader);
    return has_run ? &from->analysis.figures : NULL;
}

const measures *source_measures(const source *from)
{
    return from->plan && !from->is_attended ? runner_measures(from->simulator)
                                            : &from->analysis.figures;
}

void source_close(source *from)
{
    if (!from)
        return;
    program_close(from->built);
    if (from->plan) {
        runner_free(from->simulator);
        scenario_free(from->plan);
    }
    board_close(from->board);
    if (from->stream)
        fclose(from->stream);
    analysis_free(&from->analysis);
    declarations_free(&from->decls);
    text_free(&from->bytes);
    free(from->path);
    free(from);
}
