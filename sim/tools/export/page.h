// Writes the web page with a scenario or a trace in it. viz/web/shell/opening.ts takes that out.
#ifndef SIM_TOOLS_EXPORT_PAGE_H
#define SIM_TOOLS_EXPORT_PAGE_H

#include "sim/support/outfile.h"

#include <stdio.h>

// Reads the page that `make web` built. False after adding to `problems`.
bool page_load(text *page, diagnostics *problems);

typedef struct {
    const char *name;    // of the file, as the page shows it
    const char *options; // of `semsim view`
    FILE *content;       // read to its end
} page_document;

void page_write(const text *page, const page_document *document, outfile *file);

#endif
