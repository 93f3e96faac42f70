#include "sim/support/outfile.h"

#include "sim/support/host.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BUFFER_SIZE = 32768,
    NAME_TRIES = 1000
};

struct outfile {
    char *path;     // as the user gave it
    char *target;   // what the temporary file replaces; NULL when writing directly
    text temporary; // its name, once it has one
    int descriptor;
    int error;
    size_t used;
    char buffer[BUFFER_SIZE];
};

bool outfile_is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static bool names_a_descriptor(const char *path)
{
    return strcmp(path, "/dev/stderr") == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/", 6) == 0;
}

static void add_folder(text *out, const char *path)
{
    const char *slash = strrchr(path, '/');
    if (slash)
        text_add_bytes(out, path, (size_t)(slash - path) + 1);
    else
        text_add(out, "./");
}

// Creates the temporary file, or names the one that is open. Returns an errno.
static int name_temporary(outfile *file)
{
    int error = EEXIST;
    for (int attempt = 0; attempt < NAME_TRIES && error == EEXIST; attempt++) {
        text_clear(&file->temporary);
        add_folder(&file->temporary, file->target);
        text_printf(&file->temporary, ".semsim-%ld-%d.tmp", (long)getpid(), attempt);
        const char *name = file->temporary.chars;
        int result =
            file->descriptor >= 0
                ? host_name_file(file->descriptor, name)
                : (file->descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
        error = result < 0 ? errno : 0;
    }
    if (error)
        text_clear(&file->temporary);
    return error;
}

static int open_temporary(outfile *file)
{
    text folder = {0};
    add_folder(&folder, file->target);
    file->descriptor = host_open_unnamed(folder.chars);
    text_free(&folder);
    return file->descriptor >= 0 ? 0 : name_temporary(file);
}

static int open_path(outfile *file)
{
    const char *path = file->path;
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (outfile_is_standard_output(path)) {
        file->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
        return file->descriptor < 0 ? errno : 0;
    }
    if (!exists && (errno != ENOENT || !*path))
        return errno;
    if (exists && (!S_ISREG(old.st_mode) || names_a_descriptor(path))) {
        file->descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
        return file->descriptor < 0 ? errno : 0;
    }
    if (exists && access(path, W_OK) != 0)
        return errno;
    file->target = exists ? realpath(path, NULL) : memory_copy_text(path);
    int error = file->target ? open_temporary(file) : errno;
    if (exists && !error)
        (void)fchmod(file->descriptor, old.st_mode & 0777); // some file systems have no modes
    return error;
}

static void report_failure(const outfile *file, diagnostics *problems)
{
    const char *name = outfile_is_standard_output(file->path) ? "standard output" : file->path;
    diagnostics_error(problems, name, (place){0}, "cannot write: %s", strerror(file->error));
}

outfile *outfile_open(const char *path, diagnostics *problems)
{
    outfile *file = memory_zeroed(1, sizeof *file);
    file->path = memory_copy_text(path);
    file->descriptor = -1;
    file->error = open_path(file);
    if (!file->error)
        return file;
    report_failure(file, problems);
    outfile_discard(file);
    return NULL;
}

static void write_all(outfile *file, const char *bytes, size_t size)
{
    while (size && !file->error) {
        ssize_t written = write(file->descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN) { // whoever started us left the pipe non-blocking
            poll(&(struct pollfd){.fd = file->descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            file->error = errno;
        }
    }
}

static void flush(outfile *file)
{
    write_all(file, file->buffer, file->used);
    file->used = 0;
}

bool outfile_write(outfile *file, const void *bytes, size_t size)
{
    if (size > BUFFER_SIZE - file->used)
        flush(file);
    if (size >= BUFFER_SIZE) {
        write_all(file, bytes, size);
    } else if (size) {
        memcpy(file->buffer + file->used, bytes, size);
        file->used += size;
    }
    return !file->error;
}

bool outfile_write_text(outfile *file, text *chars)
{
    bool is_written = outfile_write(file, chars->chars, chars->length);
    text_clear(chars);
    return is_written;
}

bool outfile_has_failed(const outfile *file)
{
    return file->error != 0;
}

bool outfile_commit(outfile *file, diagnostics *problems)
{
    flush(file);
    if (!file->error && file->target && !file->temporary.length)
        file->error = name_temporary(file);
    if (close(file->descriptor) != 0 && !file->error)
        file->error = errno;
    file->descriptor = -1;
    if (!file->error && file->target && rename(file->temporary.chars, file->target) != 0)
        file->error = errno;

    bool is_written = !file->error;
    if (is_written)
        text_clear(&file->temporary);
    else
        report_failure(file, problems);
    outfile_discard(file);
    return is_written;
}

void outfile_discard(outfile *file)
{
    if (!file)
        return;
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->temporary.length)
        unlink(file->temporary.chars);
    text_free(&file->temporary);
    free(file->target);
    free(file->path);
    free(file);
}

bool outfile_save(const char *path, const void *bytes, size_t size, diagnostics *problems)
{
    outfile *file = outfile_open(path, problems);
    if (!file)
        return false;
    outfile_write(file, bytes, size);
    return outfile_commit(file, problems);
}

bool outfile_is_same(const char *path, const char *other)
{
    struct stat first, second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
