// Words for the objects that stand beside semaphores: queues, event flags and the rest.
#ifndef SIM_ANALYSIS_DESCRIBE_OBJECTS_H
#define SIM_ANALYSIS_DESCRIBE_OBJECTS_H

#include "sim/support/text.h"
#include "sim/trace/declarations.h"

// "counting semaphore", "queue", "event group"
const char *describe_kind(const declarations *decls, semaphore_kind kind);

// What follows "waits for": "room in queue samples", or for a semaphore only its name.
void describe_wait(text *out, const declarations *decls, int32_t object, wait_purpose purpose);

// What would end such a wait, to follow "nobody is left to": "give it", "receive from it".
const char *describe_relief(wait_purpose purpose);

// Whether an EVENT_USE stands where a semaphore would have a take, or a give.
bool use_is_take(const event *use);
bool use_is_give(const event *use);

// "sends to"; if it failed, "send to"
const char *describe_use_verb(const event *use);

// Of an EVENT_USE, with no full stop: "sensor sends to queue samples, which now holds 3"
void describe_use(text *out, const declarations *decls, const event *use);

#endif
