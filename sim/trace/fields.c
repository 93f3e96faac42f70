#include "sim/trace/fields.h"

// clang-format off
#define ACTOR {FIELD_ACTOR, "actor", true, NULL}
#define TASK {FIELD_ACTOR, "task", true, NULL}
#define OBJECT {FIELD_OBJECT, "object", true, NULL}
#define BY {FIELD_OTHER_ACTOR, "by", false, NULL}
#define STEP {FIELD_STEP, "step", false, NULL}
#define LEVEL {FIELD_LEVEL, "count", false, NULL}
#define RESULT {FIELD_DETAIL, "result", true, result_words}
#define QUEUE {FIELD_OTHER_OBJECT, "barred_by", false, NULL}, {FIELD_POSITION, "position", false, NULL}
#define UNTIL {FIELD_UNTIL, "until", false, NULL}
#define CHANGE {FIELD_PRIORITY_FROM, "from", true, NULL}, {FIELD_PRIORITY_TO, "to", true, NULL}
#define NO_EFFECT {FIELD_FLAG, "no_effect", false, NULL}
#define SWITCHING {FIELD_OP_FLAG, "switching", false, NULL}
#define TICKS {FIELD_OTHER_ACTOR, "tick_interrupt", false, NULL}, {FIELD_TICKS, "ticks", false, NULL}
#define JOB {FIELD_JOB, "job", true, NULL}

static const char *const take_words[] = {"use", "drain", NULL};

const trace_field trace_fields[EVENT_KIND_COUNT][TRACE_MOST_FIELDS + 1] = {
    [EVENT_UPDATE] = {OBJECT},
    [EVENT_RUN] = {{FIELD_ACTOR, "actor", false, NULL}, {FIELD_DETAIL_FLAG, "unknown", false, NULL},
                   SWITCHING, TICKS},
    [EVENT_TAKE] = {ACTOR, OBJECT, LEVEL, BY, {FIELD_FLAG, "timed", false, NULL}, {FIELD_PURPOSE, "for", false, take_words}, STEP},
    [EVENT_GIVE] = {ACTOR, OBJECT, RESULT, LEVEL, STEP},
    [EVENT_RESET] = {ACTOR, OBJECT, LEVEL, STEP},
    [EVENT_DELETE] = {ACTOR, OBJECT, STEP},
    [EVENT_RETURN] = {ACTOR, {FIELD_OP, "op", true, op_words}, OBJECT, RESULT,
                      {FIELD_COUNT, "count", false, NULL}, STEP},
    [EVENT_USE] = {ACTOR, {FIELD_OP, "op", true, use_words}, OBJECT, RESULT, LEVEL,
                   {FIELD_WORD, "bits", false, NULL}, STEP},
    [EVENT_BLOCK] = {TASK, OBJECT, {FIELD_PURPOSE, "for", false, purpose_words}, QUEUE, UNTIL, STEP},
    [EVENT_REQUEUE] = {TASK, OBJECT, QUEUE},
    [EVENT_TIMEOUT] = {TASK, OBJECT, SWITCHING},
    [EVENT_SLEEP] = {TASK, {FIELD_DETAIL, "reason", false, sleep_words},
                     {FIELD_OP_FLAG, "unknown", false, NULL},
                     {FIELD_OTHER_ACTOR, "joins", false, NULL}, UNTIL, STEP},
    [EVENT_WAKE] = {TASK, {FIELD_DETAIL, "reason", false, wake_words},
                    {FIELD_OBJECT, "object", false, NULL}, BY, SWITCHING},
    [EVENT_YIELD] = {TASK, STEP},
    [EVENT_EXIT] = {TASK},
    [EVENT_PRIORITY] = {TASK, CHANGE, {FIELD_DETAIL, "cause", false, priority_cause_words}, BY,
                        {FIELD_OBJECT, "mutex", false, NULL}},
    [EVENT_BASE] = {TASK, CHANGE, BY},
    [EVENT_MASK] = {ACTOR, STEP},
    [EVENT_UNMASK] = {ACTOR, STEP},
    [EVENT_LOCK_SCHEDULER] = {ACTOR, STEP},
    [EVENT_UNLOCK_SCHEDULER] = {ACTOR, STEP},
    [EVENT_SUSPEND] = {TASK, BY, NO_EFFECT, STEP},
    [EVENT_RESUME] = {TASK, BY, NO_EFFECT, STEP},
    [EVENT_KILL] = {TASK, BY, NO_EFFECT, STEP},
    [EVENT_RELEASE] = {TASK, JOB},
    [EVENT_COMPLETE] = {TASK, JOB},
    [EVENT_WITHDRAW] = {TASK, JOB},
    [EVENT_MISS] = {TASK, JOB},
    [EVENT_RAISE] = {ACTOR},
    [EVENT_LOST] = {ACTOR},
    [EVENT_DEADLOCK] = {TASK, {FIELD_UNTIL, "since", false, NULL}},
    [EVENT_VERDICT] = {TASK, {FIELD_DETAIL, "hang", true, hang_words}, BY,
                       {FIELD_FLAG, "spent", false, NULL}, {FIELD_OBJECT, "barrier", false, NULL}},
    [EVENT_FAULT] = {{FIELD_ACTOR, "actor", false, NULL}, {FIELD_OBJECT, "object", false, NULL},
                     STEP},
    [EVENT_MARK] = {{FIELD_ACTOR, "actor", false, NULL}, {FIELD_DETAIL, "kind", false, mark_words},
                    {FIELD_TEXT, "text", true, NULL}, {FIELD_PIN_LEVEL, "level", false, NULL}, STEP},
    [EVENT_LOST_UPDATE] = {ACTOR, {FIELD_TEXT, "variable", true, NULL}, STEP,
                           {FIELD_OTHER_ACTOR, "by", true, NULL},
                           {FIELD_OTHER_STEP, "by_step", false, NULL}},
    [EVENT_END] = {{FIELD_DETAIL, "reason", false, end_words}, TICKS},
    [EVENT_GAP] = {TICKS},
    [EVENT_UNKNOWN] = {OBJECT},
};
// clang-format on
