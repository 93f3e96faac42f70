// What the two halves of the trace reader share: reader.c reads events, and declare.c fills the
// declarations.
#ifndef SIM_TRACE_READING_H
#define SIM_TRACE_READING_H

#include "sim/support/name_map.h"
#include "sim/trace/lines.h"
#include "sim/trace/reader.h"
#include "sim/trace/scan.h"

// Far beyond any kernel's, yet safe to negate and subtract.
enum {
    TRACE_PRIORITY_LIMIT = 1000000000
};

struct trace_reader {
    const char *path;
    declarations *decls;
    diagnostics *problems;
    bool has_failed, skips_warnings, has_met_undeclared, has_met_new_word;

    line_reader lines;
    const char *line;
    scanner scan;
    int64_t now_ns;
    name_map actors, semaphores;

    ARRAY(event) queue; // a line gives several events if it uses names that were not declared
    size_t next;
};

// `at` points into the line, or is NULL for its start. Only the first error is reported.
place reading_place(const trace_reader *reader, const char *at);
void reading_error(trace_reader *reader, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void reading_warning(trace_reader *reader, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Members of the line. Absent or null gives NULL or `otherwise`, and so does an error.
const scan_member *reading_member(trace_reader *reader, const char *key, bool is_required);
const char *reading_text(trace_reader *reader, const scan_member *member);
int64_t reading_integer(trace_reader *reader, const scan_member *member, int64_t least,
                        int64_t most, int64_t otherwise);
bool reading_flag(trace_reader *reader, const scan_member *member, bool otherwise);
int reading_word(trace_reader *reader, const scan_member *member, const char *const *words,
                 int otherwise); // one that is not known gets a warning

// The index that `member` names, or NONE if it is NULL. A new name is declared on the spot.
int32_t declare_find_actor(trace_reader *reader, const scan_member *member);
int32_t declare_find_semaphore(trace_reader *reader, const scan_member *member);

// Each takes from the line what belongs in the declarations.
void declare_header(trace_reader *reader);
void declare_create(trace_reader *reader); // queues its own event
void declare_update(trace_reader *reader, int32_t semaphore);
int32_t declare_step(trace_reader *reader, const scan_member *member, const char *path_key);
int32_t declare_text(trace_reader *reader, const scan_member *member, bool is_mark);
int32_t declare_deadlock(trace_reader *reader);
void declare_fault(trace_reader *reader);

#endif
