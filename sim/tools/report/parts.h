// What the parts of the report share.
#ifndef SIM_TOOLS_REPORT_PARTS_H
#define SIM_TOOLS_REPORT_PARTS_H

#include "sim/tools/report/report.h"
#include "sim/tools/report/strip.h"

struct report {
    const measures *figures;
    strip *timeline;
    ARRAY(event) opening;
};

static inline bool report_is_partial(const report *self)
{
    return (int64_t)self->opening.count < self->figures->events;
}

typedef struct {
    const char *kind; // a keyword for JSON
    terminal_style style;
    text message;
} entry;

typedef ARRAY(entry) entry_list;

// The gravest first. Unless `plan` is NULL, a fault gives its place in that file.
entry_list findings_gather(const report *self, const scenario *plan);
void entries_free(entry_list *found);

#endif
