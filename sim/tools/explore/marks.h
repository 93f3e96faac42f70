// The moments of one run that are worth aiming at, each with what set its time.
#ifndef SIM_TOOLS_EXPLORE_MARKS_H
#define SIM_TOOLS_EXPLORE_MARKS_H

#include "sim/trace/declarations.h"

// Why an actor is running now: a later start of `mover` would make this later too.
typedef struct {
    int32_t mover;
    bool is_on_tick;    // a tick made it ready, so it moves by whole ticks only
    int64_t arrival_ns; // when the mover was raised or released, or that tick
    int64_t ready_ns;
    int64_t raises; // of the mover, before this one
} origin;

typedef struct {
    int64_t t_ns;
    int64_t worked_ns; // by the actor, since it became ready
    int64_t busy_ns;   // when the CPU was last idle
    origin from;
    uint32_t place; // the same for the same step with the same outcome, in any run
    int32_t actor, object;
    uint8_t kind;    // of the event
    uint8_t earlier; // how many marks of this place came before it, up to a few dozen
    bool is_due;     // a timeout that was set, and may not have come
} mark;

typedef ARRAY(mark) mark_list;

typedef struct {
    origin from;
    int64_t worked_ns;
    int64_t raises;
} actor_watch;

enum {
    MARK_SLOTS = 2048
};

// Makes marks of events. Of each place it keeps the first few, and a few dozen from `focus_ns` on.
// All zeroes needs marker_start.
typedef struct {
    mark_list *marks;
    int64_t focus_ns, since_ns, busy_ns;
    int32_t running;
    ARRAY(actor_watch) actors;
    uint32_t places[MARK_SLOTS];
    uint8_t counts[MARK_SLOTS];
} marker;

void marker_start(marker *self, mark_list *marks, int64_t focus_ns);
void marker_add(marker *self, const declarations *decls, const event *happened);
void marker_free(marker *self);

#endif
