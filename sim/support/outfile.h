// An output file that appears whole or not at all, so a failed write never damages an earlier one.
#ifndef SIM_SUPPORT_OUTFILE_H
#define SIM_SUPPORT_OUTFILE_H

#include "sim/support/diagnostics.h"

typedef struct outfile outfile;

// Writes to a temporary file beside `path`. Devices, pipes and "-" (standard output) are written
// directly. NULL after adding to `problems`. Safe on any thread.
outfile *outfile_open(const char *path, diagnostics *problems);

// Buffered. False from the first failure on, which outfile_commit reports.
bool outfile_write(outfile *file, const void *bytes, size_t size);
bool outfile_write_text(outfile *file, text *chars); // and empties `chars`
bool outfile_has_failed(const outfile *file);

// Each frees `file`. Committing puts it in place, or returns false after adding to `problems`.
bool outfile_commit(outfile *file, diagnostics *problems);
void outfile_discard(outfile *file); // takes NULL too

// Open, write and commit in one.
bool outfile_save(const char *path, const void *bytes, size_t size, diagnostics *problems);

bool outfile_is_standard_output(const char *path);

// Whether both name one existing ordinary file: an output must not replace its own input.
bool outfile_is_same(const char *path, const char *other);

#endif
