#include "sim/support/host.h"

#include "sim/support/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    size_t size;
    host_comparison *compare;
    void *context;
    char *spare; // room for half of the items
} sorter;

static void merge_sort(const sorter *by, char *items, size_t count)
{
    if (count < 2)
        return;
    size_t size = by->size, half = count / 2;
    char *left = by->spare, *left_end = left + half * size;
    char *right = items + half * size, *right_end = items + count * size;
    merge_sort(by, items, half);
    merge_sort(by, right, count - half);
    memcpy(left, items, half * size);
    for (char *to = items; left < left_end; to += size) {
        bool takes_right = right < right_end && by->compare(left, right, by->context) > 0;
        char **from = takes_right ? &right : &left;
        memcpy(to, *from, size);
        *from += size;
    }
}

void host_sort(void *items, size_t count, size_t size, host_comparison *compare, void *context)
{
    sorter by = {size, compare, context, memory_zeroed(count / 2, size)};
    merge_sort(&by, items, count);
    free(by.spare);
}

size_t host_page_bytes(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

#ifdef __EMSCRIPTEN__

size_t host_cores(void)
{
    return 1;
}

bool host_shows_progress(void)
{
    return true;
}

char *host_program_path(void)
{
    return NULL;
}

char *host_map_stack(size_t bytes, size_t guard_bytes)
{
    (void)guard_bytes;
    char *area = aligned_alloc(host_page_bytes(), bytes);
    if (!area)
        memory_exhausted();
    return area;
}

void host_unmap_stack(char *area, size_t bytes)
{
    (void)bytes;
    free(area);
}

int host_open_unnamed(const char *folder)
{
    (void)folder;
    return -1;
}

int host_name_file(int descriptor, const char *path)
{
    (void)descriptor;
    (void)path;
    errno = ENOTSUP;
    return -1;
}

void host_stop_locking(FILE *stream)
{
    (void)stream;
}

#else

#include <fcntl.h>
#include <sched.h>
#include <stdio_ext.h>
#include <sys/mman.h>

size_t host_cores(void)
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return 1;
    return (size_t)CPU_COUNT(&allowed);
}

bool host_shows_progress(void)
{
    return isatty(STDERR_FILENO);
}

char *host_program_path(void)
{
    return realpath("/proc/self/exe", NULL);
}

// Neighbouring stacks with no guards count as one mapping towards the limit, vm.max_map_count.
char *host_map_stack(size_t bytes, size_t guard_bytes)
{
    char *area = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (area == MAP_FAILED || (guard_bytes && mprotect(area, guard_bytes, PROT_NONE)))
        memory_exhausted();
    madvise(area, bytes, MADV_NOHUGEPAGE); // most of a stack is never used
    return area;
}

void host_unmap_stack(char *area, size_t bytes)
{
    munmap(area, bytes);
}

// Only /proc can give such a file its name.
int host_open_unnamed(const char *folder)
{
    if (access("/proc/self/fd", X_OK) != 0)
        return -1;
    return open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
}

int host_name_file(int descriptor, const char *path)
{
    char unnamed[32];
    snprintf(unnamed, sizeof unnamed, "/proc/self/fd/%d", descriptor);
    return linkat(AT_FDCWD, unnamed, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
}

void host_stop_locking(FILE *stream)
{
    __fsetlocking(stream, FSETLOCKING_BYCALLER);
}

#endif
