// The runs that showed something new: a step or an outcome that no run had reached, or two calls on
// one object in a new order. A second aim from there finds what needs two things to go wrong.
#ifndef SIM_TOOLS_EXPLORE_LEADS_H
#define SIM_TOOLS_EXPLORE_LEADS_H

#include "sim/tools/explore/trial.h"

typedef struct {
    uint32_t novelty; // a hash of what was new
    bool is_place;    // a new step or outcome, which is worth more than a new order
    int64_t t_ns;
    int64_t *point;
} lead;

typedef ARRAY(lead) lead_list;

typedef struct {
    const space *grid;
    uint8_t *is_known; // by novelty
    lead_list places, orders;
} leads;

void leads_start(leads *self, const space *grid);

// Adds to `found` what the run has that neither it nor `self` knows.
void leads_spot(const leads *self, const int64_t *point, const mark_list *marks, lead_list *found);
void leads_absorb(leads *self, lead_list *found); // and frees it
void leads_free(leads *self);

#endif
