// What a scenario leaves open: the length of a range of work, the branch of an "either", and how
// late an interrupt with jitter comes. A run settles each anew whenever it comes to it.
#ifndef SIM_SOURCE_SCENARIO_CHOICES_H
#define SIM_SOURCE_SCENARIO_CHOICES_H

#include "sim/source/scenario/scenario.h"

typedef enum {
    CHOICE_WORK,   // nanoseconds
    CHOICE_BRANCH, // from 0
    CHOICE_JITTER, // nanoseconds
} choice_kind;

typedef struct {
    choice_kind kind;
    int32_t actor;
    int32_t step; // NONE for jitter
    int64_t least, most;
} choice;

typedef ARRAY(choice) scenario_choices;

choice choice_of_step(const scenario *plan, int32_t index); // of work or an "either"
choice choice_of_interrupt(const scenario *plan, int32_t actor);

// Those that have more than one value: the steps' in their order, then the interrupts'. Free its
// items.
scenario_choices choices_list(const scenario *plan);

// Set these in an edit_copy to settle the choice for its runs. The values are only borrowed.
pick_list *choice_picks(const scenario *plan, const choice *which);

// What a run takes when it comes to the choice, counting from 0: the pick if there are picks; else
// a draw of work or jitter if there is a seed; else the longest work, the first branch, no jitter.
int64_t choice_value(const scenario *plan, const choice *which, int64_t occurrence);

#endif
