// The kernel's notes, as events. The kernel must be that of a recorder's machine.
#ifndef SIM_RUN_NOTES_H
#define SIM_RUN_NOTES_H

#include "kernel/observer.h"

extern const kernel_observer notes_observer;

#endif
