// Linked over the port's mask, to show that the stress test notices when nothing is masked.
#include "kernel/port.h"

uint32_t __wrap_port_mask(struct kernel *k)
{
    (void)k;
    uint32_t before;
    __asm__ volatile("mrs %0, primask" : "=r"(before));
    return before;
}
