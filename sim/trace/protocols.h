// The names by which the literature knows the locking protocols.
#ifndef SIM_TRACE_PROTOCOLS_H
#define SIM_TRACE_PROTOCOLS_H

#include "kernel/traits.h"

// Such as "PCP". NULL for PROTOCOL_NONE.
const char *protocol_initials(kernel_protocol protocol);

// The kernel_protocol that `typed` names, as "ceiling" or as "PCP", or -1.
int protocol_find(const char *typed);

// If `typed` names a protocol or a scheduler that semsim does not have, a clause that says so and
// what comes nearest. Otherwise NULL.
const char *protocol_refusal(const char *typed);

#endif
