// The objects of kernel/objects, as the board makes and records them.
#ifndef KERNEL_API_OBJECTS_H
#define KERNEL_API_OBJECTS_H

#include "kernel/api/api.h"

// With no name, it is called after its kind.
static inline api_semaphore *api_new_object(const char *name, semaphore_kind kind, uint32_t limit,
                                            bool is_fifo, void *handle)
{
    semaphore_config config = {.kind = kind, .limit = limit, .is_fifo = is_fifo};
    return board_new_semaphore(name, config, handle);
}

#endif
