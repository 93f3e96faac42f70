// One run held in memory: its events, what each lane shows, its findings and any moment's state.
#ifndef VIZ_MODEL_TIMELINE_H
#define VIZ_MODEL_TIMELINE_H

#include "sim/source/source.h"
#include "sim/tools/compare/difference.h"
#include "viz/model/job_list.h"
#include "viz/model/step_trails.h"
#include "viz/model/track.h"

enum {
    HOLD_DEPTHS = 4, // locks nested deeper than this show only in their own lanes
    NAMED_WAITERS = 4,
};

typedef enum {
    // Of a task or an interrupt. At most one of the first six holds at a time.
    TRACK_RUNNING,    // also a mark, for a turn that did something in no time
    TRACK_READY,      // for an interrupt: pending, or preempted. what: 1 if it is only overdue
    TRACK_BLOCKED,    // what: the semaphore; detail: the one in whose queue it stands
    TRACK_SLEEPING,   // not the wait between jobs, which shows as nothing. what: 1 if suspended;
                      // detail: 1 if it is a wait for something that was not recorded
    TRACK_STUCK,      // what: the semaphore, or NONE if it needs a resume; detail: whose fault
    TRACK_DEADLOCKED, // what: as TRACK_STUCK
    TRACK_BLOCKING,   // inversion that a critical section bounds. what: who runs; detail: cause
    TRACK_UNBOUNDED,  // unbounded inversion. what: who runs; detail: cause_kind
    TRACK_BOOST,      // what: the effective priority, while it is not the base; detail: the base
    TRACK_BASE,       // what: the base priority, while it is not the first one
    TRACK_SECTION,    // what: 1 if it has masked interrupts, 0 if it has only locked the scheduler
    TRACK_HOLD,       // what: the outermost lock held; the next tracks are those inside it

    // Of a semaphore.
    TRACK_HOLDER = TRACK_HOLD + HOLD_DEPTHS, // what: the first holder; detail: how many tokens
    TRACK_COUNT,                             // what: the count, while above 0
    TRACK_WAITERS,                           // what: its place in `queues`; detail: how many
    TRACK_DELETED,

    TRACK_UNKNOWN, // on every lane: a board's recording does not show who runs

    // Marks, on the actor's lane.
    TRACK_RELEASE,  // for an interrupt: raised
    TRACK_DEADLINE, // its event is the release
    TRACK_COMPLETE,
    TRACK_TAKE,    // what: the semaphore
    TRACK_GIVE,    // what: the semaphore
    TRACK_REFUSED, // a take that found it busy, or a give by another than its holder. what: which
    TRACK_WAKE_ARROW,  // on the giver. what: whom it woke; detail: the semaphore, or NONE
    TRACK_BOOST_ARROW, // on the waiter. what: whom it boosted; detail: the mutex, or NONE
    TRACK_TIMEOUT,     // what: the semaphore
    TRACK_KILLED,      // what: by whom, or NONE
    TRACK_RESET,       // on the semaphore's lane
    TRACK_LOST,        // an interrupt raised while pending or, on a semaphore, a give at the limit
    TRACK_NOTE,        // what a program has printed or marked
    TRACK_LOST_UPDATE,
    TRACK_MISS,
    TRACK_DEADLOCK, // on each task in the cycle. what: the index into the declarations' deadlocks
    TRACK_FAULT,
    TRACK_KINDS
} track_kind;

typedef struct {
    int32_t actor, semaphore; // one of them is NONE
    track tracks[TRACK_KINDS];
    job_list jobs;
    int32_t highest_count;   // of a semaphore
    int32_t highest_urgency; // of a task: its highest effective priority, as urgency_of has it
} lane;

// One occasion of a finding.
typedef struct {
    finding_kind kind;
    int32_t event;            // its time is that event's
    int32_t lane;             // or NONE, for a fault that is nobody's
    const finding *untracked; // the finding, if no track shows its occasions; or NULL
} timeline_finding;

typedef struct {
    int32_t event; // `state` is the kernel just before it
    run_state state;
} checkpoint;

typedef struct {
    source *from; // owned
    const declarations *decls;
    const measures *figures;
    ARRAY(event) events;
    int64_t begin_ns, end_ns; // the part of the run that is held
    bool is_cut;              // the run goes on after end_ns, but there was no room for it

    ARRAY(lane) lanes; // top to bottom: interrupts and tasks by urgency, then the semaphores
    index_list actor_lanes, semaphore_lanes; // the lane of each
    index_list order;                        // the lanes on show, from the top; see lane_plan.h
    size_t pinned_count;                     // the first so many of those
    ARRAY(timeline_finding) findings;        // in the order of their events
    step_trails steps;
    int64_t steps_known_ns; // until when there was room for those
    ARRAY(checkpoint) checkpoints;
    index_list queues; // for each span of waiters, the first NAMED_WAITERS of them
    uint64_t kinds;    // a bit for each track_kind that some lane has
} timeline;

// Runs `from`, which it now owns, and holds at most `most_events` from `begin_ns` on. Returns
// NULL after adding to `problems`.
timeline *timeline_load(source *from, int64_t begin_ns, size_t most_events, diagnostics *problems);
void timeline_free(timeline *self);

// Where a run ended because nothing more could happen, what held then is shown up to `t_ns`.
void timeline_prolong(timeline *self, int64_t t_ns);

// The index of the last event at or before `t_ns`, or NONE.
int32_t timeline_event_at(const timeline *self, int64_t t_ns);

// The kernel just after that event; NONE gives the one before the first. `out` is all zeroes or
// an earlier state, and ends with state_free. It replays a few thousand events at most.
void timeline_state_at(const timeline *self, int32_t event_index, run_state *out);

const char *timeline_lane_name(const timeline *self, const lane *row);
int32_t timeline_find_lane(const timeline *self, const char *name, bool is_semaphore); // or NONE
int32_t timeline_place_of(const timeline *self, int32_t lane_index); // in `order`, or NONE
// The job of that number, or NULL if its release is not held.
const listed_job *timeline_job(const timeline *self, int32_t lane_index, int64_t number);
// The run as one side of a comparison. It borrows the events and `where`.
difference_side timeline_side(const timeline *self, const char *where);
// Whether the event is by, to or about the lane's actor or semaphore.
bool timeline_concerns(const lane *row, const event *happened);

#endif
