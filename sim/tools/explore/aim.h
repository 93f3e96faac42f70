// Changes a point so that something which a run showed comes at another moment. Each is a guess
// that the rest stays where it was, which the next run checks.
#ifndef SIM_TOOLS_EXPLORE_AIM_H
#define SIM_TOOLS_EXPLORE_AIM_H

#include "sim/tools/explore/dice.h"
#include "sim/tools/explore/marks.h"
#include "sim/tools/explore/space.h"

// Each returns false, with no change, if the axes do not allow it.

// Moves what set off `arrival`. One that a tick sets off comes at the tick at or before.
bool aim_shift(const space *grid, int64_t *point, const mark *arrival, int64_t shift_ns);

// Moves it by a range of its actor's work, or by the jitter of what set it off, as far as that
// goes.
bool aim_by_pick(const space *grid, int64_t *point, const mark *arrival, int64_t shift_ns,
                 dice *chance);

// The worst that jitter can do: the interrupt of `arrival` is raised at `t_ns` as late as it can
// be, and those after it are on time.
bool aim_bunched(const space *grid, int64_t *point, const mark *arrival, int64_t t_ns);

// Moves the interrupts that came between the two times, other than `skipped`.
bool aim_shift_interrupts(const space *grid, int64_t *point, const mark_list *marks,
                          int64_t from_ns, int64_t to_ns, int32_t skipped, int64_t shift_ns);

// A task is released on a tick, so to meet it there the target must move. This changes the work or
// the interrupts before `*t_ns`, when the actor of `target` was running, and sets it to the tick.
bool aim_onto_tick(const space *grid, int64_t *point, const mark_list *marks, const mark *target,
                   int64_t *t_ns, dice *chance);

#endif
