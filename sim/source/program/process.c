#include "sim/source/program/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static word_list environment_with(const word_list *variables)
{
    word_list all = {0};
    for (char **ours = environ; *ours; ours++) {
        bool is_replaced = false;
        for (size_t index = 0; variables && index < variables->count; index++)
            is_replaced |= strncmp(*ours, variables->items[index], strcspn(*ours, "=") + 1) == 0;
        if (!is_replaced)
            word_list_add(&all, "%s", *ours);
    }
    if (variables)
        word_list_add_all(&all, variables);
    return all;
}

// After the fork. If the program cannot start, errno goes to `failure`.
_Noreturn static void become(const process_request *request, char **variables, int failure)
{
    for (int stream = 0; stream < 3; stream++) {
        int given = request->streams[stream];
        dup2(given < 0 ? open("/dev/null", O_RDWR | O_CLOEXEC) : given, stream);
    }
    for (size_t index = 0; index < COUNT_OF(request->kept); index++)
        if (request->kept[index])
            fcntl(request->kept[index], F_SETFD, 0);
    personality(ADDR_NO_RANDOMIZE);
    if (!request->outlives_thread)
        prctl(PR_SET_PDEATHSIG, SIGKILL);
    char **words = request->words->items;
    execvpe(request->path ? request->path : words[0], words, variables);
    int error = errno;
    _exit(write(failure, &error, sizeof error) < 0 ? 126 : 127);
}

pid_t process_start(const process_request *request)
{
    int failure[2];
    if (pipe2(failure, O_CLOEXEC) != 0)
        return -1;
    word_list variables = environment_with(request->variables);
    pid_t child = fork();
    if (child == 0)
        become(request, variables.items, failure[1]);
    int error = errno;
    close(failure[1]);
    if (child > 0 && TEMP_FAILURE_RETRY(read(failure[0], &error, sizeof error)) > 0) {
        process_wait(child);
        child = -1;
    }
    close(failure[0]);
    word_list_free(&variables);
    errno = error;
    return child;
}

int process_wait(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
}

// Closes the descriptor.
static bool read_all(int descriptor, text *out)
{
    char block[16384];
    ssize_t size = -1;
    lseek(descriptor, 0, SEEK_SET);
    while ((size = TEMP_FAILURE_RETRY(read(descriptor, block, sizeof block))) > 0)
        text_add_bytes(out, block, (size_t)size);
    int error = errno;
    close(descriptor);
    errno = error;
    return size == 0;
}

bool process_read_file(const char *path, text *out)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    return descriptor >= 0 && read_all(descriptor, out);
}

bool process_run(const word_list *words, text *output, text *errors)
{
    word_list variables = {0};
    word_list_add(&variables, "LC_ALL=C");
    process_request request = {
        .words = words,
        .variables = &variables,
        .streams = {-1, memfd_create("output", MFD_CLOEXEC), memfd_create("errors", MFD_CLOEXEC)}};
    pid_t child = request.streams[1] < 0 || request.streams[2] < 0 ? -1 : process_start(&request);
    if (child < 0)
        text_printf(errors, "error: cannot start %s: %s\n", words->items[0], strerror(errno));
    bool is_done = child > 0 && process_wait(child) == 0;
    read_all(request.streams[1], output);
    read_all(request.streams[2], errors);
    word_list_free(&variables);
    return is_done;
}
