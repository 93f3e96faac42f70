#include "sim/source/program/program.h"

#include "sim/source/program/flows.h"
#include "sim/source/program/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_COPIED_BYTES = 256 << 20,
    PIPE_BYTES = 1 << 20,
    POLL_MS = 100,
};

program *program_open(const char *path, program_setup *setup, const program_options *options,
                      diagnostics *problems)
{
    word_list sources = {0}, flags = {0};
    program_locate(setup, &sources, &flags);
    program *self = memory_zeroed(1, sizeof *self);
    pthread_mutex_init(&self->lock, NULL);
    self->path = memory_copy_text(sources.items[0]);
    self->setup = setup;
    self->output = options->prints_on_standard_error ? STDERR_FILENO : STDOUT_FILENO;
    bool is_built = program_build(&self->built, &sources, &flags, problems) &&
                    program_find_handlers(self, setup, path, problems);
    word_list_free(&sources);
    word_list_free(&flags);
    if (is_built && !FLOWS_ARE_FOLLOWED)
        diagnostics_warning(problems, path, (place){0}, "lost updates are found only on x86-64");
    setup->built = is_built ? self : NULL;
    if (!is_built)
        program_close(self);
    return setup->built;
}

static void drop_copy(program *self)
{
    if (self->copy)
        fclose(self->copy);
    self->copy = NULL;
}

// A program that is asked to stop ends its trace, so reading goes on.
static ssize_t read_trace(void *context, char *bytes, size_t room)
{
    program *self = context;
    const run_options *options = &self->options;
    while (poll(&(struct pollfd){.fd = self->pipe, .events = POLLIN}, 1, POLL_MS) <= 0)
        if (options->should_stop && options->should_stop(options->stop_context, 0))
            kill(self->child, SIGTERM);
    ssize_t size = TEMP_FAILURE_RETRY(read(self->pipe, bytes, room));
    if (self->copy && size > 0 &&
        (ftell(self->copy) > MOST_COPIED_BYTES || fwrite(bytes, (size_t)size, 1, self->copy) != 1))
        drop_copy(self);
    return size;
}

void program_add_timing(const program_setup *setup, text *out)
{
    timing_head head = {setup->cpu_hz, setup->duration_ns, setup->timing.count,
                        setup->survey != NULL};
    text_add_bytes(out, (const char *)&head, sizeof head);
    if (setup->timing.count)
        text_add_bytes(out, (const char *)setup->timing.items,
                       setup->timing.count * sizeof(timing_entry));
}

// sim/source/firmware/environment.c reads the variables.
pid_t program_start_process(const program *self, int timing, int trace, bool is_server)
{
    const char *entry = self->built.cache.entry.chars;
    word_list words = {0}, variables = {0};
    word_list_add(&words, "%s", self->setup->name ? self->setup->name : self->path);
    word_list_add(&variables, "SEMSIM_MAP=%s/map", entry);
    word_list_add(&variables, "SEMSIM_TIMING=%d", timing);
    word_list_add(&variables, "SEMSIM_REPLIES=%d", is_server ? trace : 0);
    word_list_add(&variables, "SEMSIM_TRACE=/dev/fd/%d", trace);
    word_list_add(&variables, "SEMSIM_DURATION=%s",
                  self->setup->duration ? self->setup->duration : PROGRAM_DEFAULT_DURATION);
    word_list_add_split(&variables, "SEMSIM_CALL_COST= SEMSIM_STRICT=");
    if (is_server) // or each run would look up the library's functions anew
        word_list_add(&variables, "LD_BIND_NOW=1");
    text path = {0};
    text_printf(&path, "%s/program", entry);
    process_request request = {path.chars,   &words,          &variables,
                               {-1, -1, -1}, {timing, trace}, is_server};
    if (!self->has_run && !is_server)
        memcpy(request.streams, (int[]){STDIN_FILENO, self->output, STDERR_FILENO},
               sizeof request.streams);
    fflush(stdout);
    pid_t child = process_start(&request);
    int error = errno;
    text_free(&path);
    word_list_free(&words);
    word_list_free(&variables);
    errno = error;
    return child;
}

static pid_t start_process(const program *self, int trace)
{
    text bytes = {0};
    program_add_timing(self->setup, &bytes);
    int timing = memfd_create("timing", MFD_CLOEXEC);
    bool is_written =
        timing >= 0 && pwrite(timing, bytes.chars, bytes.length, 0) == (ssize_t)bytes.length;
    pid_t child = is_written ? program_start_process(self, timing, trace, false) : -1;
    int error = errno;
    close(timing);
    text_free(&bytes);
    errno = error;
    return child;
}

FILE *program_start(program *self, const run_options *options, diagnostics *problems)
{
    if (self->copy) {
        rewind(self->copy);
        return self->copy;
    }
    int ends[2] = {-1, -1};
    self->child = pipe2(ends, O_CLOEXEC) == 0 ? start_process(self, ends[1]) : -1;
    if (self->child < 0)
        diagnostics_error(problems, self->path, (place){0}, "cannot start the program: %s",
                          strerror(errno));
    close(ends[1]);
    if (self->child < 0) {
        close(ends[0]);
        return NULL;
    }
    fcntl(ends[0], F_SETPIPE_SZ, PIPE_BYTES);
    self->pipe = ends[0];
    self->options = *options;
    self->copy = self->has_run ? NULL : tmpfile();
    FILE *trace = fopencookie(self, "rb", (cookie_io_functions_t){.read = read_trace});
    if (!trace)
        memory_exhausted();
    return trace;
}

static void complain(const program *self, int status, diagnostics *problems)
{
    if (WIFSIGNALED(status))
        diagnostics_error(problems, self->path, (place){0},
                          "the program was ended by a signal (%s), so its run has no result",
                          strsignal(WTERMSIG(status)));
    else
        diagnostics_error(problems, self->path, (place){0},
                          "the program exited with status %d, and its run has no result",
                          WEXITSTATUS(status));
}

bool program_finish(program *self, FILE *trace, end_reason reason, diagnostics *problems)
{
    if (trace == self->copy)
        return true;
    fclose(trace);
    close(self->pipe);
    bool is_whole = reason != END_INTERRUPTED && reason != END_CUT_SHORT;
    if (!is_whole)
        kill(self->child, SIGTERM);
    int status = process_wait(self->child);
    if (!is_whole || (self->copy && fflush(self->copy) != 0))
        drop_copy(self);
    if (reason == END_CUT_SHORT)
        complain(self, status, problems);
    else if (reason == END_STOPPED)
        self->status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    else if (reason == END_DURATION && !self->setup->duration && !self->has_run)
        diagnostics_warning(problems, self->path, (place){0},
                            "stopped after 10 s of simulated time; --duration sets another length");
    self->has_run = true;
    return reason != END_CUT_SHORT;
}

int program_status(const program *self)
{
    return self->status;
}

const word_list *program_inputs(const program *self)
{
    return &self->built.inputs;
}

void program_close(program *self)
{
    if (!self)
        return;
    drop_copy(self);
    for (size_t index = 0; index < self->idle_servers.count; index++)
        program_stop_server(self->idle_servers.items[index]);
    free(self->idle_servers.items);
    pthread_mutex_destroy(&self->lock);
    built_program_free(&self->built);
    free(self->path);
    free(self);
}
