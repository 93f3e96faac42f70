// What is on show: one run, or several stacked on one time axis.
#ifndef VIZ_MODEL_DOCUMENT_H
#define VIZ_MODEL_DOCUMENT_H

#include "viz/model/changes.h"
#include "viz/model/timeline.h"

// Each file is run once for each variant. To reload, or to try another kernel, open another
// document from the same or a changed request. Its paths are borrowed.
typedef struct {
    ARRAY(const char *) paths;
    ARRAY(scenario_overrides) variants; // none runs each file as written
    setting_list changes; // each run of a scenario is followed by one with these, if they change it
    size_t most_events;   // for all runs together; 0 is DOCUMENT_MOST_EVENTS
} document_request;

#ifndef DOCUMENT_MOST_EVENTS // the web page holds fewer
#define DOCUMENT_MOST_EVENTS 4000000
#endif

typedef struct {
    timeline *line;
    char *path;
    char *title;     // the scenario's name, with its file where two names are the same
    char *kernel;    // "FreeRTOS", or "textbook kernel, protocol inherit"
    size_t variant;  // of the request
    bool is_changed; // it is the run before it with the request's changes, which `kernel` names too

    // Where it first diverges from the first run: TIME_NEVER and NULL if it never does.
    int64_t differs_ns;
    char *difference; // in words
} document_run;

typedef struct {
    ARRAY(document_run) runs; // at least one
    int64_t begin_ns, end_ns; // of all the runs together; never the same
    size_t most_events;       // for each run
} document;

// Returns NULL after adding to `problems`, which may get warnings either way. `earlier` may be
// NULL; it lends its text for standard input and pipes, which can be read only once.
document *document_open(const document_request *request, const document *earlier,
                        diagnostics *problems);

size_t document_lane_count(const document *self); // on show, in all the runs
// Where the longest run ends, or was cut. `end_ns` may leave some room after that.
int64_t document_last_event_ns(const document *self);

// The earliest time at which a run was cut for want of room, or TIME_NEVER.
int64_t document_cut_ns(const document *self);

// Repeats all the runs, and holds them from `t_ns` on. Returns false after adding to
// `problems`; the document can then only be freed.
bool document_hold_from(document *self, int64_t t_ns, diagnostics *problems);

// The same, but only if `t_ns` is not held already.
bool document_reach(document *self, int64_t t_ns, diagnostics *problems);
void document_free(document *self);
void document_request_free(document_request *request);

#endif
