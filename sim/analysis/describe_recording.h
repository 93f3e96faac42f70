// What a board's recording holds, and what therefore cannot be judged, in sentences.
#ifndef SIM_ANALYSIS_DESCRIBE_RECORDING_H
#define SIM_ANALYSIS_DESCRIBE_RECORDING_H

#include "sim/analysis/measures.h"
#include "sim/support/text.h"

typedef ARRAY(char *) sentence_list;

// After the end, with the gravest first. Empty for a simulated run. Names are not escaped.
sentence_list describe_recording(const measures *figures);
void sentences_free(sentence_list *list);

// What stands in place of a list of findings that is empty, or that has only notes.
const char *describe_no_findings(const declarations *decls);

#endif
