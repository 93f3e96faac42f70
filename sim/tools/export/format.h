// What each format of export.h does with a run.
#ifndef SIM_TOOLS_EXPORT_FORMAT_H
#define SIM_TOOLS_EXPORT_FORMAT_H

#include "sim/analysis/analysis.h"
#include "sim/support/text.h"

typedef struct {
    // `state` and its declarations are whole now, and then follow the events. All output goes to
    // `out`.
    void *(*begin)(const run_state *state, text *out);
    void (*event)(void *self, const event *happened);
    // After `event`, for each that it may have changed. Either may be NULL.
    void (*actor)(void *self, int32_t id);
    void (*semaphore)(void *self, int32_t id);
    // Before EVENT_END, for each finding. It may be NULL.
    void (*finding)(void *self, const finding *found, const measures *figures);
    void (*release)(void *self);
} export_format;

extern const export_format format_perfetto, format_vcd, format_csv;

#endif
