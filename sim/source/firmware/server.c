// Reads the timing that semsim asks for. For a test or a search, the process stays as it was before
// main, and forks for each run.
#include "sim/source/firmware/runtime.h"

#include <errno.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// Each second, a run that is not waiting in the host gets at least this much of the CPU.
#define LEAST_PROGRESS_NS INT64_C(1000000)

static bool read_exactly(int descriptor, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t part = TEMP_FAILURE_RETRY(read(descriptor, (char *)bytes + done, size - done));
        if (part <= 0)
            return false;
        done += (size_t)part;
    }
    return true;
}

static bool read_timing(asked_timing *asked, int descriptor)
{
    if (!read_exactly(descriptor, &asked->head, sizeof asked->head))
        return false;
    ARRAY_RESIZE(asked->entries, asked->head.entry_count);
    return read_exactly(descriptor, asked->entries.items,
                        asked->entries.count * sizeof(timing_entry));
}

static int64_t used_ns(pid_t child)
{
    clockid_t clock;
    struct timespec used = {0};
    if (clock_getcpuclockid(child, &clock) == 0)
        clock_gettime(clock, &used);
    return (int64_t)used.tv_sec * 1000000000 + used.tv_nsec;
}

// The child's own watchdog counts CPU time, and so misses a wait in the host. A child that waits
// for room in the pipe is not at fault.
static int watch_child(pid_t child, const sigset_t *ended, int requests, int replies)
{
    int status = 0, idle_s = 0;
    for (int64_t before_ns = 0; idle_s < TIMING_PATIENCE_S;) {
        bool is_signalled = sigtimedwait(ended, NULL, &(struct timespec){.tv_sec = 1}) > 0;
        if (waitpid(child, &status, WNOHANG) == child)
            return status;
        if (poll(&(struct pollfd){.fd = requests}, 1, 0) > 0)
            _exit(0); // semsim has gone
        int64_t now_ns = used_ns(child);
        bool has_room = poll(&(struct pollfd){.fd = replies, .events = POLLOUT}, 1, 0) > 0;
        bool is_idle = !is_signalled && has_room && now_ns - before_ns < LEAST_PROGRESS_NS;
        idle_s = is_idle ? idle_s + 1 : 0;
        before_ns = now_ns;
    }
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    return TIMING_STATUS_HUNG;
}

// Returns only in a child.
static void serve(asked_timing *asked, int requests, int replies)
{
    sigset_t ended, before;
    sigemptyset(&ended);
    sigaddset(&ended, SIGCHLD);
    sigprocmask(SIG_BLOCK, &ended, &before);
    while (read_timing(asked, requests)) {
        pid_t child = fork();
        if (child == 0) {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            sigprocmask(SIG_SETMASK, &before, NULL);
            return;
        }
        if (child < 0)
            break;
        int status = watch_child(child, &ended, requests, replies);
        if (write(replies, &(char){TIMING_STATUS_FOLLOWS}, 1) < 0 ||
            write(replies, &status, sizeof status) < 0)
            break;
    }
    _exit(0);
}

bool server_await_run(runtime *self)
{
    environment *options = &self->options;
    asked_timing *asked = &self->code.asked;
    if (options->reply_descriptor)
        serve(asked, options->timing_descriptor, options->reply_descriptor);
    else if (!read_timing(asked, options->timing_descriptor))
        return false;
    options->cpu_hz = asked->head.cpu_hz;
    if (asked->head.duration_ns)
        options->duration_ns = asked->head.duration_ns;
    return true;
}
