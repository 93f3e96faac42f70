// A program that semsim has compiled with hooks: its code takes time, its calls have source lines,
// and its lost updates are found. In any other program all of this is zeroes.
#ifndef SIM_SOURCE_FIRMWARE_CODE_H
#define SIM_SOURCE_FIRMWARE_CODE_H

#include "kernel/api/board.h"
#include "sim/source/program/code_map.h"
#include "sim/source/program/timing.h"
#include "sim/support/name_map.h"
#include "sim/trace/declarations.h"

#include <stdio.h>

// What things cost, in cycles of the CPU.
enum {
    CODE_BLOCK_CYCLES = 3,  // on average
    CODE_ACCESS_CYCLES = 2, // for each 4 bytes of a larger copy too
    CODE_CALL_CYCLES = 80,
};

struct runtime;

// An object that has no name yet, and the call that made it.
typedef struct {
    api_semaphore *semaphore;
    const code_site *site; // may be NULL
} unnamed_object;

// The first arrival that was planned for an interrupt.
typedef struct {
    int32_t actor;
    int64_t at_ns, period_ns, made_ns;
    int64_t last_ns;  // the latest that was planned before the first came
    int64_t shift_ns; // of all its arrivals
    bool is_reply;
} planned_start;

typedef struct {
    int32_t actor;
    int64_t points, first_ns;
    int64_t samples_ns[TIMING_SAMPLES];
    size_t early_samples;
} line_visit;

typedef struct {
    index_list delays; // among the entries
    ARRAY(line_visit) visits;
} watched_line;

typedef struct {
    timing_head head;
    timing_list entries;
    int64_t *uses; // of each entry
    bool watches_points;
    ARRAY(watched_line) lines; // by step
    ARRAY(planned_start) starts;
} asked_timing;

typedef struct {
    asked_timing asked;
    code_map map;
    uint32_t *site_numbers; // for each byte of code: 1 + the index of its site, or 0
    uintptr_t first_site, code_bytes;
    uintptr_t main_stack_end;
    int32_t *steps; // for each site: 1 + its step, or 0
    name_map step_numbers;

    int64_t cycle_ps;
    uint64_t block_sequence;
    int64_t hook_count;
    int64_t owed_ps; // used, and not yet on the clock

    struct {
        const void *site;
        uintptr_t address;
    } access; // the latest, in case it crashes

    struct race_finder *races;
    unnamed_object unnamed;

    FILE *output; // the real standard output
    text line;    // what `printer` has printed of a line
    int32_t printer;
} timed_code;

// call_sites.c

bool sites_load(timed_code *code, const char *map_path);

// NULL unless a call in the user's code returns there.
static inline const code_site *sites_find(const timed_code *code, const void *address)
{
    uintptr_t offset = (uintptr_t)address - code->first_site;
    uint32_t number = offset < code->code_bytes ? code->site_numbers[offset] : 0;
    return number ? &code->map.sites.items[number - 1] : NULL;
}

// The user's call that has led here, or NULL.
const code_site *sites_of_caller(const struct runtime *self);

// Whether the user's code that has led here was called by a library of the host, as by qsort.
bool sites_are_under_host(const struct runtime *self);

int32_t sites_step(struct runtime *self, const code_site *site); // NONE for NULL

// naming.c

void naming_add(struct runtime *self, api_semaphore *semaphore); // just made, with no name
void naming_finish(struct runtime *self); // at the next call, when its handle has been stored

// Adds the name of what `site` writes at that address.
void naming_add_variable(const timed_code *code, const code_site *site, const void *address,
                         size_t size, text *out);

// races.c: the running task or ISR is about to make that access.

void races_read(struct runtime *self, const code_site *site, const void *address, size_t size);
void races_write(struct runtime *self, const code_site *site, const void *address, size_t size);

// server.c

// Reads the timing. A server returns once for each run, in a new process.
bool server_await_run(struct runtime *self);

// timing.c

void timing_start(struct runtime *self);
void timing_attach_handlers(struct runtime *self); // just before the scheduler starts
void timing_pass_point(struct runtime *self, const code_site *site); // only if it watches_points
void timing_finish(struct runtime *self);                            // after the trace

// When the arrival comes that is being planned for `at_ns`.
int64_t timing_move_arrival(struct runtime *self, int32_t actor, int64_t at_ns, int64_t period_ns);

// semsim.c

board_interrupt *interrupts_attach(const char *name, int level, void (*handler)(void));
// With no period it adds an arrival. With one it replaces all.
void interrupts_plan(board_interrupt *interrupt, int64_t at_ns, int64_t period_ns);

// marks.c

void marks_add_note(const char *note);
void marks_start(struct runtime *self);    // from now on, what is printed makes marks too
void marks_end_line(struct runtime *self); // makes one of a line that is not finished
void marks_stop(struct runtime *self);     // just before the journal gets EVENT_END

#endif
