// Runs a program with no input or output, for a test or a search. Each thread borrows a server:
// sim/source/firmware/server.c is its other end.
#include "sim/source/program/internal.h"

#include "sim/trace/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    POLL_MS = 100,
    BLOCK_BYTES = 16384,
};

typedef struct {
    program_server server;
    const run_options *options;
    analysis *run;
    text tail; // what has come after the trace
    bool is_stopped, has_lost_server;
} quiet_run;

void program_stop_server(program_server server)
{
    if (server.process > 0) {
        kill(server.process, SIGKILL);
        process_wait(server.process);
    }
    close(server.requests);
    close(server.replies);
}

static program_server start_server(const program *self)
{
    int requests[2] = {-1, -1}, replies[2] = {-1, -1};
    bool has_ends = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, requests) == 0 &&
                    pipe2(replies, O_CLOEXEC) == 0;
    pid_t process = has_ends ? program_start_process(self, requests[1], replies[1], true) : -1;
    close(requests[1]);
    close(replies[1]);
    return (program_server){process, requests[0], replies[0]};
}

static program_server borrow_server(program *self)
{
    program_server server = {0};
    pthread_mutex_lock(&self->lock);
    if (self->idle_servers.count)
        server = self->idle_servers.items[--self->idle_servers.count];
    pthread_mutex_unlock(&self->lock);
    return server.process ? server : start_server(self);
}

static void return_server(program *self, program_server server)
{
    pthread_mutex_lock(&self->lock);
    ARRAY_PUSH(self->idle_servers, server);
    pthread_mutex_unlock(&self->lock);
}

static bool send_request(const program_server *server, const program_setup *setup)
{
    text bytes = {0};
    program_add_timing(setup, &bytes);
    ssize_t size = server->process > 0 ? 0 : -1;
    for (size_t sent = 0; size >= 0 && sent < bytes.length; sent += (size_t)size)
        size = TEMP_FAILURE_RETRY(
            send(server->requests, bytes.chars + sent, bytes.length - sent, MSG_NOSIGNAL));
    text_free(&bytes);
    return size >= 0;
}

static bool must_stop(quiet_run *self)
{
    const run_options *options = self->options;
    self->is_stopped |=
        options->should_stop &&
        options->should_stop(options->stop_context, self->run->figures.state.now_ns);
    return self->is_stopped;
}

// Returns 0 if no more will come.
static size_t receive(quiet_run *self, char *bytes, size_t room)
{
    struct pollfd replies = {.fd = self->server.replies, .events = POLLIN};
    while (!self->has_lost_server && !must_stop(self)) {
        if (poll(&replies, 1, POLL_MS) <= 0)
            continue;
        ssize_t size = TEMP_FAILURE_RETRY(read(replies.fd, bytes, room));
        if (size > 0)
            return (size_t)size;
        self->has_lost_server = true;
    }
    must_stop(self); // Ctrl-C ends the server too
    return 0;
}

static ssize_t read_trace(void *context, char *bytes, size_t room)
{
    quiet_run *self = context;
    size_t size = self->tail.length ? 0 : receive(self, bytes, room);
    const char *status = memchr(bytes, TIMING_STATUS_FOLLOWS, size);
    size_t length = status ? (size_t)(status - bytes) : size;
    const char *survey = memchr(bytes, TIMING_SURVEY_FOLLOWS, length);
    length = survey ? (size_t)(survey - bytes) : length;
    if (length < size)
        text_add_bytes(&self->tail, bytes + length, size - length);
    return (ssize_t)length;
}

// Reads all that is left of the reply. False if it broke off.
static bool read_status(quiet_run *self, int *status)
{
    char block[BLOCK_BYTES];
    while (read_trace(self, block, sizeof block) > 0) {
    }
    while (self->tail.length < strlen(text_chars(&self->tail)) + 1 + sizeof *status) {
        size_t size = receive(self, block, sizeof block);
        if (size == 0)
            return false;
        text_add_bytes(&self->tail, block, size);
    }
    memcpy(status, self->tail.chars + strlen(self->tail.chars) + 1, sizeof *status);
    return true;
}

// Returns the EVENT_END, which it holds back, since how the process ends is a part of the result.
static event push_events(quiet_run *self, FILE *trace, declarations *decls)
{
    diagnostics ignored = {0};
    trace_reader *reader = trace_reader_new(trace, "", decls, &ignored);
    if (!reader) {
        declarations_clear(decls);
        decls->name = "program";
        decls->kernel = kernel_traits_at(KERNEL_TEXTBOOK);
        decls->tick_ns = 1000000;
    }
    analysis_reset(self->run, decls);
    self->run->sink = self->options->sink;
    self->run->has_job_events = true;
    event happened = {0};
    while (reader && trace_reader_next(reader, &happened) && happened.kind != EVENT_END)
        analysis_push(self->run, &happened);
    if (happened.kind != EVENT_END) {
        happened = event_make(EVENT_END, self->run->figures.state.now_ns, NONE, NONE);
        happened.detail = END_CUT_SHORT;
    }
    trace_reader_free(reader);
    diagnostics_free(&ignored);
    return happened;
}

// Returns the rule, or NULL if the process ended well.
static const char *describe_bad_end(const quiet_run *self, end_reason reason, int status, text *out)
{
    if (self->has_lost_server) {
        text_add(out, "the program's process could not be started, or was killed");
    } else if (status == TIMING_STATUS_HUNG) {
        text_printf(out, "the program never ended: it waited in a call of the host for %d s",
                    TIMING_PATIENCE_S);
        return "spin";
    } else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF) {
        text_add(out, "the program never ended: it went on computing after its run was over");
        return "spin";
    } else if (WIFSIGNALED(status)) {
        text_printf(out, "the program was ended by a signal (%s)", strsignal(WTERMSIG(status)));
    } else if (reason == END_CUT_SHORT || reason == END_INTERRUPTED) {
        text_printf(out, "the program broke off with status %d; semsim run shows what it prints",
                    WEXITSTATUS(status));
    } else {
        text_printf(out, "the program exited with status %d", WEXITSTATUS(status));
        return WEXITSTATUS(status) ? PROGRAM_EXIT_RULE : NULL;
    }
    return "crash";
}

static void push_end(quiet_run *self, declarations *decls, event end, int status)
{
    text message = {0};
    const char *rule = self->is_stopped || self->run->figures.has_fault
                           ? NULL
                           : describe_bad_end(self, end.detail, status, &message);
    if (rule) {
        decls->fault_rule = rule;
        decls->fault_message = declarations_keep(decls, message.chars);
        event fault = event_make(EVENT_FAULT, end.t_ns, NONE, NONE);
        analysis_push(self->run, &fault);
        end.detail = END_FAULT;
    }
    if (self->is_stopped)
        end.detail = END_INTERRUPTED;
    analysis_push(self->run, &end);
    text_free(&message);
}

void program_run_quietly(const program_setup *setup, analysis *run, declarations *decls,
                         const run_options *options)
{
    static const run_options plain;
    quiet_run self = {
        .server = borrow_server(setup->built), .options = options ? options : &plain, .run = run};
    self.has_lost_server = !send_request(&self.server, setup);
    FILE *trace = fopencookie(&self, "rb", (cookie_io_functions_t){.read = read_trace});
    if (!trace)
        memory_exhausted();
    event end = push_events(&self, trace, decls);
    fclose(trace);
    int status = 0;
    if (read_status(&self, &status))
        return_server(setup->built, self.server);
    else
        program_stop_server(self.server);
    if (setup->survey && *text_chars(&self.tail) == TIMING_SURVEY_FOLLOWS)
        text_add(setup->survey, self.tail.chars + 1);
    push_end(&self, decls, end, status);
    text_free(&self.tail);
}
