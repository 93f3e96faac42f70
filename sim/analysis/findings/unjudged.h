// The findings that a board's recording holds too little for. None of them is ever reported.
#ifndef SIM_ANALYSIS_FINDINGS_UNJUDGED_H
#define SIM_ANALYSIS_FINDINGS_UNJUDGED_H

#include "sim/analysis/findings/findings.h"

bool finding_can_be_judged(const recording_info *recording, finding_kind kind);

// Whether it would be found if it had happened. One that can be judged may yet go unseen.
bool finding_can_be_ruled_out(const measures *figures, finding_kind kind);

#endif
