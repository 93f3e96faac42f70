// A scout makes a short series of runs, and aims each by what the ones before it showed. What it
// does depends on its errand alone, so that any thread can carry out any errand.
#ifndef SIM_TOOLS_EXPLORE_SCOUT_H
#define SIM_TOOLS_EXPLORE_SCOUT_H

#include "sim/tools/explore/dice.h"
#include "sim/tools/explore/leads.h"

typedef enum {
    ERRAND_COMBINE, // combinations of choices from number `subject` on, each the same every time
    ERRAND_LIST,    // the space's listed moves, from number `subject` on
    ERRAND_PICK,    // the choice whose row begins at axis `subject` differs once, or always
    ERRAND_SWEEP,   // axis `subject` goes to each side of every mark
    ERRAND_RACE,    // one and two arrivals at a time go to the marks around the focus
    ERRAND_WORSEN,  // the same, keeping what makes measure `subject` worse
    ERRAND_RING,    // closes the cycle of lock orders `cycle`
} errand_kind;

typedef struct {
    errand_kind kind;
    const int64_t *start;
    size_t subject;
    flaw cycle;
    int64_t focus_ns; // or NONE
    int64_t runs;     // at most
    int64_t first_run;
    uint64_t seed;
    lead_list found; // set by the scout
} errand;

// A point, and what its run showed.
typedef struct {
    int64_t *point;
    mark_list marks;
    int64_t from_ns, to_ns; // the stretch that matters most; NONE if none does
    int64_t value;          // of the measure that is being made worse
} sighting;

enum {
    SCOUT_SIGHTINGS = 3
};

typedef struct scout {
    const space *grid;
    const leads *known;
    trial *attempt;
    // Makes and counts the run. False if the search has been stopped.
    bool (*run)(void *context, const int64_t *point, int64_t number, mark_list *marks,
                int64_t focus_ns);
    void *context;

    errand *task;
    dice chance;
    int64_t runs_left;
    sighting seen[SCOUT_SIGHTINGS];
} scout;

// The caller has set the fields up to `context`, and zeroed the rest.
void scout_start(scout *self);
void scout_carry_out(scout *self, errand *task);
void scout_free(scout *self);

// Runs the sighting's point, and fills in its marks. False if the errand is over.
bool scout_look(scout *self, sighting *at);

int64_t scout_combination_count(const space *grid, int64_t most);

// Each kind of errand, from seen[0] at its start.
void scout_combine(scout *self);
void scout_try_listed(scout *self);
void scout_pick_in_turn(scout *self);
void scout_sweep(scout *self);
void scout_race(scout *self);
void scout_worsen(scout *self);
void scout_close_ring(scout *self);

#endif
