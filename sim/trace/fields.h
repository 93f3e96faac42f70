// Which key of a trace line holds which part of an event, for the writer and the reader alike.
#ifndef SIM_TRACE_FIELDS_H
#define SIM_TRACE_FIELDS_H

#include "sim/trace/words.h"

typedef enum {
    FIELD_END,
    FIELD_ACTOR, // null for NONE
    FIELD_OBJECT,
    FIELD_OTHER_ACTOR,
    FIELD_OTHER_OBJECT,
    FIELD_STEP,  // its index, and its "path" beside it
    FIELD_LEVEL, // the number: "count", or "depth" for a mutex
    FIELD_COUNT, // the number, left out if it is NONE
    FIELD_POSITION,
    FIELD_PRIORITY_FROM,
    FIELD_PRIORITY_TO,
    FIELD_JOB,
    FIELD_UNTIL,      // the value, left out if it is TIME_NEVER
    FIELD_FLAG,       // the value, as true; left out if it is 0
    FIELD_TEXT,       // the number, as one of the declarations' texts
    FIELD_OTHER_STEP, // the value, as a step with its "by_path"
    FIELD_PIN_LEVEL,  // the value, for a pin only
    FIELD_OP,
    FIELD_DETAIL,
    FIELD_PURPOSE, // the detail, left out if it is 0
    FIELD_WORD,    // the value, left out if it is 0
    FIELD_OP_FLAG, // the op, as true; left out if it is 0
    FIELD_DETAIL_FLAG,
    FIELD_TICKS, // the number, with the value as "tick_time"; left out if it is 0
} field_kind;

typedef struct {
    field_kind kind;
    const char *key;
    bool is_required;
    const char *const *words; // of FIELD_OP and FIELD_DETAIL
} trace_field;

enum {
    TRACE_MOST_FIELDS = 7
};

// Each row ends with FIELD_END. What create, update, deadlock and fault take from the declarations
// is not in it.
extern const trace_field trace_fields[EVENT_KIND_COUNT][TRACE_MOST_FIELDS + 1];

#endif
