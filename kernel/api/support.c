#include "kernel/api/api.h"

static api_startup *startups;

static bool comes_before(const api_startup *one, const api_startup *other)
{
    if (one->order != other->order)
        return one->order < other->order;
    return api_compare_names(one->name, other->name) < 0;
}

void api_add_startup(api_startup entry)
{
    api_startup **link = &startups;
    while (*link && !comes_before(&entry, *link))
        link = &(*link)->next;
    entry.next = *link;
    *link = board_keep(sizeof entry);
    **link = entry;
}

const api_startup *api_startups(void)
{
    return startups;
}

void *api_allocate_zeroed(void *(*allocate)(size_t bytes), size_t count, size_t size)
{
    size_t bytes;
    void *memory = __builtin_mul_overflow(count, size, &bytes) ? NULL : allocate(bytes);
    return memory ? __builtin_memset(memory, 0, bytes) : NULL;
}

size_t api_unused_stack(size_t size)
{
    static bool has_warned;
    if (!has_warned)
        board_warn("semsim does not measure stacks, so it tells the program that each is unused");
    has_warned = true;
    return size;
}

size_t api_free_heap_bytes(void)
{
    static bool has_warned;
    if (!has_warned)
        board_warn("semsim does not measure the heap, so it tells the program that 1 MiB is free");
    has_warned = true;
    return (size_t)1024 * 1024;
}

uint32_t api_random(uint64_t *state)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(*state >> 32);
}

int api_compare_names(const char *one, const char *other)
{
    for (; *one && *one == *other; one++)
        other++;
    return (unsigned char)*one - (unsigned char)*other;
}

bool api_copy_name(char *to, size_t size, const char *name)
{
    return (size_t)api_format(to, size, "%s", name ? name : "") < size;
}

int api_format(char *out, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = board_format(out, size, format, arguments);
    va_end(arguments);
    return length;
}
