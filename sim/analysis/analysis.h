// All that is concluded from the events of one run, whatever their source: the state, the measures
// and the findings. Whoever runs a source owns one, and gives it each event before any listener.
#ifndef SIM_ANALYSIS_ANALYSIS_H
#define SIM_ANALYSIS_ANALYSIS_H

#include "sim/analysis/findings/findings.h"
#include "sim/analysis/measures.h"

// All zeroes needs analysis_reset before its first event.
typedef struct {
    measures figures;       // with the state
    finding_list *findings; // complete after EVENT_END
} analysis;

void analysis_reset(analysis *self, const declarations *decls); // keeps the memory
void analysis_add(analysis *self, const event *happened);
void analysis_free(analysis *self);

// analysis_add for a caller that has already called measures_pass_time, and has the records of the
// event's actor.
static inline void analysis_count(analysis *self, const event *happened, actor_records actor)
{
    measures_count(&self->figures, happened, actor);
    findings_add(self->findings, &self->figures, happened);
}

// The findings of the run that these are the measures of. Every source's measures are in an
// analysis.
static inline const finding_list *findings_of(const measures *figures)
{
    return ((const analysis *)figures)->findings;
}

#endif
