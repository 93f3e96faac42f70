// The files on show: what was asked for, the last document that loaded, and why a later one did
// not.
#ifndef VIZ_WINDOW_SESSION_H
#define VIZ_WINDOW_SESSION_H

#include "viz/model/document.h"

#include <sys/stat.h>

// All zeroes has no files.
typedef struct {
    document_request request, good; // as asked for, and as it last loaded; they own their paths
    document *shown;
    int64_t part_ns;           // about how much of a long run is held at a time
    bool has_new_files;        // the request names other files than `shown` came from
    text errors, warnings;     // of the last load, one on each line
    ARRAY(struct stat) stamps; // of the files, when last looked at
    bool is_settling;          // a file has changed, and may still be being written
} session;

void session_set_files(session *self, const char *const *paths, size_t count);
void session_set_variants(session *self, const scenario_overrides *variants, size_t count);

// Reads the files, and holds the part of their runs that has `t_ns` in it. On success `*earlier`
// is the document that was replaced, for the caller to free. Otherwise that one stays on show.
bool session_load(session *self, int64_t t_ns, document **earlier);

// Forgets the errors, and goes back to the files and variants on show.
void session_dismiss(session *self);

// True once a file has changed and then stayed the same from one call to the next.
bool session_has_changed(session *self);
void session_free(session *self);

#endif
