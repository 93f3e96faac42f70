// Makes a scenario from an episode of a trace or a C program, runs it, and compares the two.
#ifndef SIM_TOOLS_DERIVE_DERIVE_H
#define SIM_TOOLS_DERIVE_DERIVE_H

#include "sim/source/source.h"
#include "sim/support/terminal.h"
#include "sim/tools/derive/match.h"

typedef struct {
    int64_t from_ns, to_ns; // a stretch. With NONE for both, the episode around the worst finding
    int32_t task;           // whose worst finding, or NONE
    const run_options *options; // to stop the runs; may be NULL
} derive_request;

// It borrows the source's declarations.
typedef struct {
    const declarations *decls;
    episode_subject subject;
    int64_t from_ns, to_ns, zero_ns; // as in an episode
    text file;
    source *model; // that file, opened. NULL if there is none, and then `obstacle` says why
    text obstacle;
    match closeness;
    text caveats;     // sentences on what the scenario leaves out or assumes
    bool lacks_facts; // the trace has too little to trust the scenario, however close it is
} derived_scenario;

// `from` has been run, and is run once more. Returns false after adding to `problems` if that
// fails.
bool derive_scenario(source *from, const derive_request *request, derived_scenario *made,
                     diagnostics *problems);
void derive_free(derived_scenario *made);

static inline bool derive_matches(const derived_scenario *made)
{
    return made->model && !made->closeness.faults && !made->lacks_facts;
}

// "the trace from 1 ms to 16 ms"
void derive_describe_stretch(const derived_scenario *made, text *out);

// Sentences on whether it matches, and if not, why. Names are not escaped.
void derive_describe_match(const derived_scenario *made, text *out);

// All of that, and a table of the tasks' figures.
void derive_print(const derived_scenario *made, const terminal *screen, text *out);

#endif
