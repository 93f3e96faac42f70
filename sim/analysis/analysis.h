// All that is concluded from the events of one run, whatever their source: the state, the jobs, the
// deadlocks, the measures and the findings.
//
// A source calls analysis_reset, sets `sink`, and calls analysis_push with each thing that
// happened, the last being EVENT_END. A task's first event after its EVENT_CREATE is an EVENT_WAKE
// with WAKE_START. The sink gets those events and, each in its place, the ones concluded from them:
// EVENT_RELEASE, EVENT_COMPLETE, EVENT_WITHDRAW, EVENT_MISS, EVENT_DEADLOCK and EVENT_VERDICT.
#ifndef SIM_ANALYSIS_ANALYSIS_H
#define SIM_ANALYSIS_ANALYSIS_H

#include "sim/analysis/findings/findings.h"
#include "sim/analysis/jobs.h"
#include "sim/analysis/measures.h"

// All zeroes needs analysis_reset before its first event.
typedef struct analysis {
    measures figures;       // with the state; findings_of needs it to come first
    finding_list *findings; // complete after EVENT_END
    job_tracker jobs;
    declarations *decls; // the source's; the deadlocks that are found are added to it

    // analysis_reset clears these, and the source may then set them.
    event_sink sink;     // gets each event after the state, the measures and the findings have
    bool has_job_events; // the source has every job event, as a saved trace has, so none is added
    bool skips_findings; // the sink passes the events to a second analysis, which finds them
    foresight_port foresight; // of a source that knows what its tasks will do
    bool is_at_rest;          // no task can run again, even if time went on to the duration
} analysis;

void analysis_reset(analysis *self, declarations *decls); // keeps the memory
void analysis_free(analysis *self);

// The way in for a source. Time never goes back.
void analysis_push(analysis *self, const event *happened);

// Takes an event as it is, and adds none: for one that is itself concluded, or has been pushed
// through another analysis.
void analysis_add(analysis *self, const event *happened);

// The findings of the run that these are the measures of. Every source's measures are in an
// analysis.
static inline const finding_list *findings_of(const measures *figures)
{
    return ((const analysis *)figures)->findings;
}

#endif
