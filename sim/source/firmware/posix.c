// Firmware may well have a function or a variable of its own called write, open or poll, which
// would then stand in for libc's. So the library is linked to reach those by less ordinary names.
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdbool.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

int __wrap_access(const char *path, int mode)
{
    return faccessat(AT_FDCWD, path, mode, 0);
}

int __wrap_close(int descriptor)
{
    return (int)syscall(SYS_close, descriptor);
}

int __wrap_open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    bool creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;
    mode_t mode = creates ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return openat(AT_FDCWD, path, flags, mode);
}

int __wrap_poll(struct pollfd *descriptors, nfds_t count, int timeout_ms)
{
    struct timespec timeout = {timeout_ms / 1000, timeout_ms % 1000 * 1000000L};
    return ppoll(descriptors, count, timeout_ms < 0 ? NULL : &timeout, NULL);
}

int __wrap_stat(const char *path, struct stat *found)
{
    return fstatat(AT_FDCWD, path, found, 0);
}

int __wrap_unlink(const char *path)
{
    return unlinkat(AT_FDCWD, path, 0);
}

ssize_t __wrap_write(int descriptor, const void *bytes, size_t size)
{
    return writev(descriptor, &(struct iovec){(void *)bytes, size}, 1);
}
