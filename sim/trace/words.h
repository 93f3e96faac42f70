// The keywords of scenarios, traces and the command line, indexed by their enums.
#ifndef SIM_TRACE_WORDS_H
#define SIM_TRACE_WORDS_H

#include "sim/support/json/writer.h"
#include "sim/support/word_match.h"
#include "sim/trace/event.h"

// Each list ends with NULL.
extern const char *const event_words[];
extern const char *const op_words[];
extern const char *const result_words[];
extern const char *const semaphore_kind_words[];
extern const char *const object_kind_words[]; // those, and then the other objects
extern const char *const purpose_words[];
extern const char *const use_words[];
extern const char *const protocol_words[];
extern const char *const sleep_words[];
extern const char *const wake_words[];
extern const char *const priority_cause_words[];
extern const char *const mark_words[];
extern const char *const hang_words[];
extern const char *const end_words[];
extern const char *const unrecorded_words[];

// The kernel that `typed` names, such as "FreeRTOS" or "rt-thread", or NULL.
const kernel_traits *words_find_kernel(const char *typed);

// The members with which every command's JSON says what was run.
void words_put_title(json_writer *json, const char *name, const kernel_traits *kernel,
                     kernel_protocol protocol);

#endif
