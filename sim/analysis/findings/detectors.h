// What the families of findings share. Others use findings.h.
//
// To add a kind: name it in findings.h, and give it a row and a detector in the file of its family.
// To add a family: declare it below, and list it in findings.c.
#ifndef SIM_ANALYSIS_FINDINGS_DETECTORS_H
#define SIM_ANALYSIS_FINDINGS_DETECTORS_H

#include "sim/analysis/findings/findings.h"
#include "sim/analysis/findings/histories.h"

// For each kind, one past the index of its finding in `found`, or 0.
typedef uint32_t finding_slots[FINDING_KIND_COUNT];

// How long a token lay in a semaphore before the job that served it began.
typedef struct {
    int32_t semaphore, giver;
    int64_t given_ns, waited_ns;
    int64_t left;  // how many were still there at the end
    bool is_spare; // a task gave it, and its taker rested meanwhile
} token_wait;

typedef struct {
    finding_slots slots;
    int64_t ready_since_ns;  // when it last woke or lost the CPU
    int64_t takes_before;    // of the semaphore that it waits for, when its wait began
    int32_t woken_for;       // the token that it must still compete for, or NONE
    int32_t giving;          // the semaphore of a give that has not returned, or NONE
    int32_t boosted_over;    // the mutex of its last rise, or NONE
    int32_t fell_from;       // the priority before its last fall
    int64_t fell_ns;         // NONE if it never fell
    int32_t waker, woken_by; // the handler and semaphore of a wake that may lack its switch
    int64_t woken_ns;
    int32_t failed_on; // the semaphore of its last take that failed, or NONE
    int64_t failed_ns;
    int64_t passing_before_ns;              // the list's `passing_ns` at `ready_since_ns`
    int64_t rested_ns;                      // when it last woke between two jobs
    token_wait token, longest_token;        // that of the job in progress, and the worst
    int64_t waiting_tokens, first_token_ns; // how many had to wait for it, and when the first came
    bool is_watched, is_waiting, runs_once;
    int32_t tokens_lost;   // in its present wait, to tasks that had not waited
    int32_t call_step;     // in a C program: the line of its latest call, or NONE
    int64_t call_ns;       // since when that has been so
    int32_t blocked_step;  // of its last wait for a signal
    uint64_t edges_before; // see signal_order
    request_history requests;
    standoff standoff;
    early_resume resume;
    failure_streak failures[2];
} actor_history;

typedef struct {
    int64_t serial, t_ns;
    int32_t giver;
} token_stamp;

// Of a queue since it was last empty. A rise is a new peak that comes in spite of a take.
typedef struct {
    int64_t since_ns, rose_ns, longest_gap_ns;
    int64_t peak, rises;
    bool was_served; // since the last rise
} token_growth;

// The tokens in a signal, which are taken to leave in the order in which they came.
typedef struct {
    ARRAY(token_stamp) stamps; // those before `first` have left
    size_t first;
    int64_t given, taken;
    int64_t absorbed; // the highest peak that was worked off
    token_growth growth;
    int32_t server; // the last looping task to ask, or NONE
} token_queue;

typedef struct {
    int32_t actor;
    int64_t tokens; // taken and not given back
} token_debt;

typedef struct {
    finding_slots slots;
    token_queue tokens;
    ARRAY(token_debt) debts; // unlike the state's holds, another's give does not end these
    int32_t first_refused;   // the first to find it empty, or NONE
    int64_t refused_ns;
    int64_t last_failure_ns; // of a take
    bool was_opened;
    bool has_harmful_theft;
    bool was_given_for_another; // by one who had not taken it
    int64_t takes;
    int32_t taker; // of the token that is out, or NONE
    int32_t thief; // who has taken it without waiting since a waiter was woken, or NONE
    int64_t theft_ns;
    reply_history reply;
    leak_history leak;
    giver_history givers;
    give_history gives;
    signal_order order;
} semaphore_history;

typedef void finding_detector(finding_list *self, const run_state *state, const event *happened);

struct finding_list {
    ARRAY(finding_detector *) detectors[EVENT_KIND_COUNT]; // of all families, in their order
    ARRAY(finding) found;
    ARRAY(actor_history) actors;
    ARRAY(semaphore_history) semaphores;
    lock_order order;
    ARRAY(lock_cycle *) kept_cycles; // of findings that are not about the lock order
    closed_stretch masked, scheduler_locked;
    int32_t running;
    int64_t passing_ns; // the CPU time, up to `counted_ns`, of tasks that are known to end
    int64_t counted_ns;

    // Many states last no time at all, so a wrong schedule counts only once time has passed.
    ARRAY(finding) suspects;
    int64_t suspected_ns;
    index_list watched; // tasks that may be waiting behind the wrong one
    int32_t last_victim;
};

// What a finding's sentences are made of. `semaphore` is NULL if it has none.
typedef struct {
    const measures *figures;
    const declarations *decls;
    const char *actor, *victim, *intruder, *semaphore;
    time_text at, lasted;
} finding_names;

// Which occasions add up to one finding.
typedef enum {
    EACH_ALONE,
    PER_ACTOR,
    PER_VICTIM,
    PER_SEMAPHORE,
} finding_grouping;

typedef struct {
    const char *keyword;
    finding_severity severity;
    finding_grouping grouping;
    const char *title;
    void (*describe)(const finding *found, const finding_names *name, text *out);
    const char *advice; // NULL for a bad outcome that has many causes, and so is no pitfall

    // The rest may be NULL.
    // Changes the title or the advice to fit this case.
    void (*reword)(const finding *found, const char **title, const char **advice);
    // Asked at the end, when it is known which semaphores of a C program are locks.
    bool (*stands)(const finding_list *self, const declarations *decls, const finding *found);
    // Adds those that the finding's fields do not name.
    void (*add_parties)(const finding *found, const measures *figures, finding_parties *parties);
} finding_row;

typedef struct {
    finding_row rows[FINDING_KIND_COUNT]; // only its own are filled in
    // A family gets only the kinds of event that it has a detector for.
    finding_detector *on[EVENT_KIND_COUNT];
    void (*finish)(finding_list *self, const measures *figures);
} finding_family;

extern const finding_family family_hangs, family_delays, family_starvation, family_contention,
    family_locks, family_losses, family_tokens, family_schedule, family_replies, family_leaks,
    family_timeout_cycles, family_control, family_races, family_design;

const finding_row *finding_row_of(finding_kind kind);

static inline finding finding_make(finding_kind kind, int64_t t_ns, int32_t actor, int32_t victim,
                                   int32_t semaphore)
{
    return (finding){.kind = kind,
                     .t_ns = t_ns,
                     .until_ns = NONE,
                     .actor = actor,
                     .victim = victim,
                     .semaphore = semaphore,
                     .step = NONE,
                     .intruder = NONE};
}

// Counts one more occasion, or `seen.count` if that is set. The details of the first are kept.
void findings_note(finding_list *self, finding seen);

// The same for one that lasts. A stretch that goes on from the last one is the same occasion.
void findings_note_stretch(finding_list *self, const finding *seen, int64_t from_ns,
                           int64_t until_ns);

// For a row's `stands`.
static inline bool finding_is_of_a_lock(const finding_list *self, const declarations *decls,
                                        const finding *found)
{
    (void)self;
    return decls->semaphores.items[found->semaphore].is_lock;
}

// The state that a detector gets is that of the measures.
static inline const measures *measures_of(const run_state *state)
{
    return (const measures *)state;
}

// A C program's place in its source may be that of a wrapper, so it tells less than a step.
bool finding_is_scenario_step(const declarations *decls, int32_t step);

void call_lines_follow(finding_list *self, const event *happened);
void call_lines_attach(const finding_list *self, finding *found); // when it is first noted
void call_lines_describe(const finding *found, const declarations *decls, text *out);

void finding_add_times(const finding *found, text *out); // " This happened twice."
void finding_add_party(index_list *parties, int32_t id); // unless it is NONE, or there already

#endif
