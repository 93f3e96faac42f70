// The keywords of scenarios, traces and the command line, indexed by their enums.
#ifndef SIM_TRACE_WORDS_H
#define SIM_TRACE_WORDS_H

#include "sim/trace/event.h"

// Each list ends with NULL.
extern const char *const event_words[];
extern const char *const op_words[];
extern const char *const result_words[];
extern const char *const semaphore_kind_words[];
extern const char *const protocol_words[];
extern const char *const sleep_words[];
extern const char *const wake_words[];
extern const char *const priority_cause_words[];
extern const char *const end_words[];

// Whether they are the same but for letter case, spaces around, and "-", "_" or " " inside.
bool words_match(const char *typed, const char *word);

// The index of the word that matches, or NONE.
int words_find(const char *const *words, const char *typed);

// The kernel that `typed` names, such as "FreeRTOS" or "rt-thread", or NULL.
const kernel_traits *words_find_kernel(const char *typed);

#endif
