// Which lanes are shown, and in what order. It goes by names, so it lasts through a reload and
// holds for all stacked runs.
#ifndef VIZ_MODEL_LANE_PLAN_H
#define VIZ_MODEL_LANE_PLAN_H

#include "viz/model/document.h"

typedef struct {
    char *name;
    bool is_semaphore;
} named_lane;

typedef ARRAY(named_lane) lane_names;

// All zeroes shows every lane in its usual place.
typedef struct {
    lane_names order;  // these come first, and the rest follow as usual
    lane_names pinned; // above all others, and never folded
    lane_names chosen; // if there are any, the rest are hidden
    lane_names hidden;
    lane_names focus; // if there are any, they take the place of `chosen` and `hidden`
} lane_plan;

// Sets the order of each timeline. Call it after a change to either.
void lane_plan_apply(const lane_plan *self, document *shown);

// Chooses and orders the lanes in "a,b,c". Returns false after saying why in `mistake`.
bool lane_plan_choose(lane_plan *self, const document *shown, const char *list, text *mistake);

// Folds all but these lanes, unless the run has so few that all can be seen.
void lane_plan_focus(lane_plan *self, const timeline *line, const index_list *lanes);
void lane_plan_hide(lane_plan *self, const timeline *line, int32_t lane_index);
void lane_plan_show(lane_plan *self, const timeline *line, int32_t lane_index);
void lane_plan_toggle_pin(lane_plan *self, const timeline *line, int32_t lane_index);

// One place up for -1, or down for 1. False if it can go no further.
bool lane_plan_move(lane_plan *self, const timeline *line, int32_t lane_index, int direction);

void lane_names_clear(lane_names *names);
void lane_plan_free(lane_plan *self); // leaves it all zeroes

#endif
