// A listener is a task that loops on a signal, as the handler task of an interrupt does. It is
// there before its events begin, so a timing in which it is not says nothing about the design.
#ifndef SIM_TOOLS_EXPLORE_LISTENER_H
#define SIM_TOOLS_EXPLORE_LISTENER_H

#include "sim/tools/explore/space.h"

// The signal that `actor` waits for in a loop, with nothing but work before; otherwise NONE.
int32_t listener_signal(const scenario *plan, int32_t actor);

// When the listeners that `giver` signals have all started, of those that start by `limit_ns`.
int64_t listener_ready_ns(const scenario *plan, int32_t giver, int64_t limit_ns);

#endif
