#include "sim/cli/export_page.h"

#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/cli/running.h"
#include "sim/source/scenario/examples.h"
#include "sim/tools/export/page.h"
#include "sim/trace/writer.h"

#include <errno.h>
#include <string.h>

enum {
    MOST_EVENTS = 2000000 // some 200 MB of trace; a browser's strings end at about twice that
};

typedef struct {
    trace_writer *writer;
    size_t events;
    bool is_too_long;
} recording;

static void record(void *context, const declarations *decls, const event *happened)
{
    recording *self = context;
    self->is_too_long = ++self->events > MOST_EVENTS;
    trace_writer_add(self->writer, decls, happened);
}

// Of a board's file too, only the events go into the page, and not the rest of a dump of memory.
static bool save_trace(source *from, FILE *copy, diagnostics *problems)
{
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(copy));
    outfile *file = outfile_open(path, problems);
    if (!file)
        return false;
    recording run = {.writer = trace_writer_new(file)};
    const measures *figures =
        cli_run_with(from, &(cli_running){.sink = {record, &run}, .gives_up = &run.is_too_long});
    trace_writer_close(run.writer);
    if (run.is_too_long)
        diagnostics_error(problems, NULL, (place){0},
                          "a page holds at most %d events; shorten a program's run with "
                          "--duration, or open the trace itself in the page",
                          MOST_EVENTS);
    if (figures && !run.is_too_long && !progress_is_interrupted())
        return outfile_commit(file, problems);
    outfile_discard(file);
    return false;
}

// The scenario as it was written, or else the trace of the run. NULL after a failure.
static FILE *open_content(source *from, diagnostics *problems)
{
    const text *written = source_scenario_text(from);
    FILE *content = written ? fmemopen(written->chars, written->length, "rb") : tmpfile();
    if (!content) {
        diagnostics_error(problems, NULL, (place){0}, "cannot make a temporary file: %s",
                          strerror(errno));
        return NULL;
    }
    if (written || save_trace(from, content, problems))
        return content;
    fclose(content);
    return NULL;
}

// With no folder, and with the ending of what it now is.
static void add_name(text *out, const char *input, bool is_scenario)
{
    const char *name = strcmp(input, "-") == 0 ? "input" : input;
    if (strncmp(name, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) == 0)
        name += strlen(EXAMPLE_PREFIX);
    if (strrchr(name, '/'))
        name = strrchr(name, '/') + 1;
    const char *dot = strrchr(name, '.');
    text_add_bytes(out, name, dot ? (size_t)(dot - name) : strlen(name));
    text_add(out, is_scenario ? ".json" : ".jsonl");
}

// The page runs a scenario again, and so needs what changes the run.
static void add_options(text *out, const cli_arguments *arguments)
{
    static const cli_option *const kept[] = {&option_kernel, &option_protocol, &option_duration,
                                             &option_draw_seed};
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        const char *value = cli_value(arguments, kept[i]);
        const char *quote = value && strchr(value, ' ') ? "\"" : "";
        if (value)
            text_printf(out, "%s--%s %s%s%s", out->length ? " " : "", kept[i]->name, quote, value,
                        quote);
    }
}

static bool write_page(const cli_arguments *arguments, const text *page, source *from,
                       outfile *file, diagnostics *problems)
{
    FILE *content = open_content(from, problems);
    if (!content)
        return false;
    text name = {0}, options = {0};
    add_name(&name, arguments->operands.items[0], source_scenario(from) != NULL);
    if (source_scenario(from))
        add_options(&options, arguments);
    page_write(page, &(page_document){name.chars, text_chars(&options), content}, file);
    bool is_read = !ferror(content);
    if (!is_read)
        diagnostics_error(problems, NULL, (place){0}, "cannot read a temporary file");
    fclose(content);
    text_free(&name);
    text_free(&options);
    return is_read;
}

cli_status cli_export_page(const cli_arguments *arguments, const char *path)
{
    diagnostics problems = {0};
    text page = {0};
    source *from =
        page_load(&page, &problems) ? cli_open(arguments, arguments->operands.items[0]) : NULL;
    outfile *file = from ? outfile_open(path, &problems) : NULL;
    bool is_written = file && write_page(arguments, &page, from, file, &problems);
    if (is_written)
        is_written = outfile_commit(file, &problems);
    else
        outfile_discard(file);
    diagnostics_flush(&problems);
    source_close(from);
    text_free(&page);
    return is_written ? CLI_DONE : CLI_ERROR;
}
