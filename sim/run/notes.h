// The kernel's notes, as events. The kernel must be that of a recorder's machine.
#ifndef SIM_RUN_NOTES_H
#define SIM_RUN_NOTES_H

#include "kernel/observer.h"

// With KERNEL_LINKED_OBSERVER the kernel calls its functions by name instead.
extern const kernel_observer notes_observer;

#endif
