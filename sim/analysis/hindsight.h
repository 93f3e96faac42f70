// The outlook of a run from its events alone, as for a C program or a trace. It is certain only for
// mutexes, and once the run has come to rest.
#ifndef SIM_ANALYSIS_HINDSIGHT_H
#define SIM_ANALYSIS_HINDSIGHT_H

#include "sim/analysis/measures.h"

// One for each actor, as from hangs_judge, if the run ends now for that reason. The caller frees
// it.
hang *hindsight_judge(const measures *figures, end_reason reason);

#endif
