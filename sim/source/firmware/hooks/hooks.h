// What the compiler's hooks call in a program's library. `site` is where the hook returns to.
// The hooks are a library of their own, since a program that is built through pkg-config may be
// linked with the real ThreadSanitizer, which has the same names.
#ifndef SIM_SOURCE_FIRMWARE_HOOKS_HOOKS_H
#define SIM_SOURCE_FIRMWARE_HOOKS_HOOKS_H

#include <stddef.h>

// Each takes time, so others may run before it returns. The access follows at once.
void semsim_code_block(const void *site);
void semsim_code_read(const void *site, const void *address, size_t size);
void semsim_code_write(const void *site, const void *address, size_t size);

#endif
