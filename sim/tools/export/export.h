// Writes a run for other tools, in constant memory. docs/export.md has the formats.
#ifndef SIM_TOOLS_EXPORT_EXPORT_H
#define SIM_TOOLS_EXPORT_EXPORT_H

#include "sim/analysis/measures.h"
#include "sim/support/outfile.h"

typedef enum {
    EXPORT_PERFETTO,
    EXPORT_VCD,
    EXPORT_CSV,
    EXPORT_HTML, // not for an exporter: see page.h
    EXPORT_KIND_COUNT
} export_kind;

// Indexed by export_kind, and ending with NULL.
extern const char *const export_words[];
extern const char *const export_extensions[];

typedef struct exporter exporter;

// Every format wants the whole declarations before the first event, so `figures` are those of a run
// that has been run once. The sink then gets the events of a second run, after `figures` have.
exporter *export_new(export_kind kind, const measures *figures, outfile *file);
event_sink export_sink(exporter *self);
void export_free(exporter *self);

#endif
