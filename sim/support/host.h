// The portability file: what semsim needs of its host beyond ISO C and plain POSIX. Linux and the
// browser each have a part in host.c.
#ifndef SIM_SUPPORT_HOST_H
#define SIM_SUPPORT_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef int host_comparison(const void *left, const void *right, void *context);

// In place of qsort_r. Items that compare equal keep their order, so every host gives one result.
void host_sort(void *items, size_t count, size_t size, host_comparison *compare, void *context);

// How many cores this process may use.
size_t host_cores(void);

// Whether someone watches standard error, so that a line of progress is of use.
bool host_shows_progress(void);

// The full path of the running program, to free. NULL if the host does not tell.
char *host_program_path(void);

size_t host_page_bytes(void);

// Memory for a stack, aligned to a page. Touching its first `guard_bytes` is a SIGSEGV, where the
// host can do that. Both sizes are whole pages.
char *host_map_stack(size_t bytes, size_t guard_bytes);
void host_unmap_stack(char *area, size_t bytes);

// A file to write that has no name yet, and so leaves nothing behind if the program is killed.
// Returns its descriptor, or -1 where there are no such files.
int host_open_unnamed(const char *folder);
int host_name_file(int descriptor, const char *path); // 0, or -1 with errno set

// From now on stdio uses the stream without taking its lock.
void host_stop_locking(FILE *stream);

#endif
