// What the files that make a transcript share.
#ifndef SIM_TOOLS_DERIVE_TRANSCRIBER_H
#define SIM_TOOLS_DERIVE_TRANSCRIBER_H

#include "sim/tools/derive/transcript.h"

typedef enum {
    PENDING_NOTHING,
    PENDING_START,   // the task has yet to appear
    PENDING_TAKE,    // its last step is a take that is not decided
    PENDING_WAKE,    // how its wait is written depends on what ends it
    PENDING_RELEASE, // of a periodic task
} pending_kind;

typedef struct {
    pending_kind pending;
    int64_t since_ns;
    bool is_timed;      // the clock can end that wait
    bool is_unrecorded; // what it waits for
    int64_t work_ns;    // since its last step, with what rounding left over
    bool has_completed; // its latest event was the end of a job
    bool is_target;     // of a step, so it must be in the scenario
    bool was_preempted; // and has used no time since
    int sections;       // that it is in
    index_list held;
    size_t pass_first;     // the step with which its present pass began
    int32_t signal, alarm; // its stand-ins, or NONE
} actor_notes;

typedef struct {
    transcript out;
    const episode *part;
    const declarations *decls;
    wait_style style;
    run_state state; // before the event at hand
    int64_t now_ns;
    actor_notes *notes; // for each of the trace's actors
    const event **priming_gives;
    size_t ranked;
} transcriber;

static inline noted_actor *transcriber_actor(const transcriber *self, int32_t id)
{
    return &self->out.actors.items[id];
}

// Adds a step after the work that the actor has done since its last. The pointer is short-lived.
noted_step *transcriber_add(transcriber *self, int32_t id, step_kind kind, int32_t target,
                            int64_t amount);
void transcriber_end_pass(transcriber *self, int32_t id);

// waits.c
void transcriber_find_periods(transcriber *self);
void transcriber_begin_wait(transcriber *self, const event *happened);
void transcriber_skip_wait(transcriber *self, int32_t task); // one that was over at once
void transcriber_end_wait(transcriber *self, const event *happened);
int64_t transcriber_nearest_tick(const transcriber *self, int64_t t_ns);
// What to ask of the kernel at `since_ns`, for a wait that is to end at that tick.
int64_t transcriber_ticks_to_wait(const transcriber *self, int64_t since_ns, int64_t tick);

// edges.c: what was under way when the episode began, and when it ended.
void transcriber_open(transcriber *self);
void transcriber_close(transcriber *self);

// Whether two steps differ at most in the work before them.
static inline bool noted_steps_agree(const noted_step *one, const noted_step *other)
{
    return one->kind == other->kind && one->marker == other->marker &&
           one->target == other->target && one->amount == other->amount &&
           one->has_failed == other->has_failed;
}

#endif
