// What each task and interrupt did in an episode, as a flat list of a scenario's steps.
#ifndef SIM_TOOLS_DERIVE_TRANSCRIPT_H
#define SIM_TOOLS_DERIVE_TRANSCRIPT_H

#include "sim/source/scenario/scenario.h"
#include "sim/support/json/draft.h"
#include "sim/tools/derive/episode.h"

// A take's time limit, where the trace shows that it had one but not how long it was.
#define LIMIT_UNKNOWN INT64_C(-2)

typedef enum {
    MARKER_NONE,
    MARKER_LEAVE,    // ends the section of that `kind`
    MARKER_PASS_END, // of a job, a round of a loop, or a run of an ISR
} step_marker;

typedef struct {
    int64_t work_ns; // before it
    step_kind kind;
    step_marker marker;
    int32_t target;  // as in a `step`, but an index into the transcript
    int64_t amount;  // likewise
    int32_t site;    // the trace's step, or NONE
    bool has_failed; // a take of a lock
    bool is_open;    // a wait that outlasts the episode
    bool is_assumed; // it comes after the episode's end
} noted_step;

typedef struct {
    declared_actor declared;
    bool is_used;
    int64_t start_tick;
    size_t rank; // the order in which they first ran
    ARRAY(noted_step) steps;
    ARRAY(int64_t) raises_ns; // of an interrupt, in the scenario's time
    const char *comment;
} noted_actor;

typedef struct {
    declared_semaphore declared;
    bool is_used;
    const char *comment;
} noted_semaphore;

// Ways to write a wait, from the most readable to the most exact.
typedef enum {
    WAITS_AS_PERIODS, // also where the trace declares none
    WAITS_AS_SLEEPS,  // a start near a tick moves to it
    WAITS_AS_SIGNALS, // whatever does not end on a tick is ended by a give
    WAITS_STYLE_COUNT
} wait_style;

// The first actors and semaphores are indexed as the trace's. The rest are stand-ins.
typedef struct {
    const episode *part;
    bool evens_work; // measured work that hardly varies is written as its mean
    ARRAY(noted_actor) actors;
    ARRAY(noted_semaphore) semaphores;
    declarations names;    // only keeps those of the stand-ins
    index_list stood_in;   // tasks with a wait that a stand-in ends
    index_list unrecorded; // tasks that end in a wait, with a lock, for what was not recorded
} transcript;

transcript transcript_of(const episode *part, wait_style style);
void transcript_free(transcript *self);

// Writes it as a scenario file.
void transcript_write(const transcript *self, const char *description, text *out);
void transcript_write_steps(const transcript *self, const noted_actor *actor, json_draft *item);

// Whether a scenario can have it as a semaphore. A queue's items become tokens.
static inline bool transcript_keeps(const declared_semaphore *object)
{
    return object->kind <= OBJECT_STACK && object->kind != OBJECT_QUEUE_SET;
}

#endif
