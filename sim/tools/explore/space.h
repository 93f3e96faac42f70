// The timings that a search may try: one axis for each thing that varies, each with the values of a
// grid, and some with all that lie between those too.
#ifndef SIM_TOOLS_EXPLORE_SPACE_H
#define SIM_TOOLS_EXPLORE_SPACE_H

#include "sim/source/scenario/scenario.h"

#define SCALE_PERCENT INT64_C(1000000)
#define SCALE_WHOLE (100 * SCALE_PERCENT)

enum {
    SPACE_MOST_AXES = 512
};

typedef enum {
    AXIS_START, // a task's start, or an interrupt's first arrival, which its later ones follow
    AXIS_STEP,  // the length of one work step
    AXIS_WORK,  // the scale of all of an actor's work
    AXIS_GAP,   // work that the file does not have, just before a take

    // Of a C program, which has AXIS_START for its interrupts too.
    AXIS_CPU,   // in hertz. Below the original, a derived one is a probe
    AXIS_DELAY, // 0, or 1 + the index among its `delays`

    // One time that a run comes to a choice: see picks.h.
    AXIS_BRANCH,
    AXIS_RANGE,
    AXIS_JITTER,
} axis_kind;

// Holds an actor at a point of its code, so that whatever comes in that time preempts it there.
typedef struct {
    const char *line;
    int64_t point; // from 1, among those that it passes on that line; 0 is each of them
    int64_t by_ns;
    uint64_t taken; // as in a surveyed_line
} axis_delay;

typedef struct {
    axis_kind kind;
    int32_t actor, step;
    int32_t time, times;  // its place in the row of a choice, and the length of that; else 0 and 1
    bool has_later_times; // a run may come to the choice more often than that
    int64_t from, to, stride; // nanoseconds, or a scale
    ARRAY(int64_t) extras;    // further values, ascending
    ARRAY(axis_delay) delays;
    int64_t original; // what the file has
    bool is_probe;    // it stretches work past what the file allows, so only a deadlock counts

    // Off the grid, it can have every multiple of `grain` within these. With no grain it cannot.
    int64_t least, most, grain;
    int64_t period_ns; // of a start: one that is a period later has the same later arrivals

    int64_t count; // of the values on the grid
    int64_t home;  // the index of the one nearest to the original
} axis;

static inline bool axis_is_pick(const axis *along)
{
    return along->kind >= AXIS_BRANCH;
}

typedef struct {
    size_t axis;
    int64_t value;
} axis_move;

// A point is an array with one value for each axis.
typedef struct {
    const scenario *plan;
    ARRAY(axis) axes;
    bool is_open; // it was derived, so a search may leave the grid
    int64_t tick_ns;
    size_t task_count;

    const struct program_survey *seen; // of a program; otherwise NULL
    ARRAY(axis_move) listed;           // to try one at a time, the most promising first
} space;

// An axis that has only its original value so far. `work` is the step of an AXIS_STEP or AXIS_GAP.
axis axis_make(const scenario *plan, axis_kind kind, int32_t actor, int32_t work);
void axis_set_range(axis *along, int64_t from, int64_t to, int64_t stride);
void axis_include(axis *along, int64_t value); // after axis_set_range

int64_t axis_value(const axis *along, int64_t index); // ascends with the index
int64_t axis_nearest(const axis *along, int64_t value);

// Lets it have the values between those of its grid, and up to `most`.
void axis_open(axis *along, int64_t most, int64_t grain);
bool axis_allows(const axis *along, int64_t value);

// Adds `shift` to the value, give or take whole periods. False, with no change, if it cannot.
bool axis_shift(const axis *along, int64_t *value, int64_t shift);

// An axis has the values of its grid, or those that it was opened to, numbered from 0.
int64_t axis_width(const axis *along);
int64_t axis_spot(const axis *along, int64_t number);
int64_t axis_spot_near(const axis *along, int64_t value); // the number

// In the words of --vary: "low.work", "87.5%", and "50%..100%:5% and 87.5%".
void axis_add_name(const scenario *plan, const axis *along, text *out);
void axis_add_value(const axis *along, int64_t value, text *out);
void axis_add_range(const axis *along, text *out);

space space_make(const scenario *plan); // with no axes yet
axis *space_find(const space *grid, axis_kind kind, int32_t actor, int32_t work); // or NULL
int64_t space_size(const space *grid);  // INT64_MAX for that many or more
bool space_has_gaps(const space *grid); // whether there are timings between its points
void space_free(space *grid);

int64_t *space_new_point(const space *grid); // the one nearest to the original; free it
void space_set_original(const space *grid, int64_t *point); // which may be off the grid
void space_copy_point(const space *grid, int64_t *to, const int64_t *from);
void space_point_at(const space *grid, int64_t number, int64_t *point); // number < space_size

// Gives the whole row of axis `index` the value that it has.
void space_pick_always(const space *grid, int64_t *point, size_t index);

// For the first axis of a row: how many values tell it, the last one repeating; 0 if as written.
size_t space_changed_values(const space *grid, const int64_t *point, size_t first);

// How far from the original: a probe is further than any other point, then the number of axes that
// moved counts, then how round their values are, and then how far they moved.
int64_t space_distance(const space *grid, const int64_t *point);
bool space_is_probe(const space *grid, const int64_t *point);

// "high.start=1ms low.work=80%", for what differs from the original. Nothing if nothing does.
void space_add_changes(const space *grid, const int64_t *point, text *out);

// Never less than 1 ns, so that no loop comes to take no time.
int64_t space_scale_ns(int64_t work_ns, int64_t scale);

// The largest of 1, 2, 5, 10, 20 and so on that is not above `limit`, or 1.
int64_t space_round_stride(int64_t limit);

#endif
