// Turns facts into events. It follows who runs, waits and holds, since a fact names no caller, and
// it tells only what the facts show. Its parts are translate_*.c.
#ifndef SIM_SOURCE_BOARD_TRANSLATOR_H
#define SIM_SOURCE_BOARD_TRANSLATOR_H

#include "sim/source/board/decoder.h"
#include "sim/trace/declarations.h"

enum {
    TRANSLATOR_LOOKAHEAD = 64, // facts
    TRANSLATOR_LEVELS = 16,
};

typedef enum {
    TASK_UNKNOWN,
    TASK_READY_UNTOLD, // while it is not known who runs
    TASK_READY,
    TASK_BLOCKED,
    TASK_ASLEEP,
    TASK_ENDED,
} task_status;

typedef enum {
    STOP_UNKNOWN, // or for the take that is open
    STOP_DELAY,
    STOP_SUSPEND,
    STOP_EXIT,
} stop_reason;

typedef struct {
    int32_t object; // NONE if there is no such take
    uint32_t ticks;
    bool has_waited, has_token;
    kernel_result ending; // of its wait
} open_take;

// What is known of an entity now. Here tasks and objects are entities, and in events indexes.
typedef struct {
    int32_t actor, semaphore; // in the declarations, or NONE until it is declared

    task_status status;
    int32_t priority, base;
    int32_t mutexes; // that it holds
    open_take take;

    int32_t count, tokens_out; // the second: held by known tasks
    int32_t holder, depth;     // of a mutex
    bool is_count_known, is_new_mutex;
} progress;

typedef struct {
    int32_t id;
    int64_t since_ns;
    bool is_told; // a tick is not, unless it makes a call
} open_handler;

typedef struct {
    decoder *from;
    declarations *decls;
    event_sink sink;
    hook_set hooks;
    ARRAY(progress) all; // indexed as the entities are
    index_list tasks;    // declared, and not ended
    name_map names;
    uint64_t next;          // the number of the fact after the one in hand
    int64_t at_ns, told_ns; // the time of the next event, and of the last

    int32_t running; // a task, or NONE
    bool is_running_known, is_switching;
    open_handler handlers[TRANSLATOR_LEVELS];
    int32_t depth;
    int32_t unseen_interrupt; // the actor that stands for those with no packet, or NONE
    bool is_in_unseen_interrupt;

    int32_t tick; // the entity, or NONE
    int32_t untold_ticks;
    int64_t untold_ticks_ns;

    // The running task has the CPU until the switch, so what it has asked for is told then.
    bool is_stopping;
    stop_reason stop;
    int32_t boosted, boost; // a holder, or NONE, and its new priority

    int32_t given, giver; // the object whose give is taking effect, or NONE; and the actor
} translator;

// translate.c. `decls` has its header, and `self` is all zeroes or has been used.
void translator_begin(translator *self, decoder *from, int32_t tick, declarations *decls,
                      event_sink sink);
void translator_advance(translator *self, uint64_t until); // through the facts before that one
void translator_free(translator *self);
// The caller's next fact that is no mere effect of its call, or NULL if it loses the CPU first.
const fact *translator_peek(const translator *self);
int32_t translator_caller(translator *self, const fact *call); // an actor, or NONE if not known

// translate_names.c. Each declares the entity if it is new, and returns its index.
int32_t translator_actor(translator *self, int32_t id, bool is_interrupt);
int32_t translator_semaphore(translator *self, int32_t id);
int32_t translator_unseen_interrupt(translator *self);

// translate_tasks.c
void translator_ready(translator *self, int32_t id);
void translator_stop(translator *self, const fact *stop);
void translator_leave_cpu(translator *self, const fact *run); // before the switch is told
void translator_wake(translator *self, int32_t id);

// translate_calls.c
void translator_call(translator *self, const fact *call);
bool translator_block(translator *self, int32_t id); // false if its wait cannot be told as one
void translator_end_wait(translator *self, int32_t id);
void translator_resume_take(translator *self, int32_t id); // it has the CPU again
void translator_tell_take(translator *self, int32_t id, int32_t object, int32_t giver);
void translator_forget(translator *self, int32_t object);

// translate_priorities.c
void translator_priority(translator *self, const fact *change);
void translator_tell_boost(translator *self);
void translator_assume_inheritance(translator *self, int32_t mutex, int32_t holder);

static inline progress *progress_of(const translator *self, int32_t id)
{
    return &self->all.items[id];
}

static inline const entity *entity_of(const translator *self, int32_t id)
{
    return entity_at(self->from->entities, id);
}

static inline bool translator_lacks(const translator *self, unrecorded what)
{
    return recording_lacks(&self->decls->recording, what);
}

static inline bool translator_is_mutex(const translator *self, int32_t id)
{
    return id != NONE && semaphore_kind_is_mutex(entity_of(self, id)->kind);
}

static inline bool translator_outranks(const translator *self, int32_t priority, int32_t other)
{
    return urgency_of(self->decls, priority) > urgency_of(self->decls, other);
}

static inline event translator_event(const translator *self, event_kind kind, int32_t actor,
                                     int32_t semaphore)
{
    return event_make(kind, self->at_ns, actor, semaphore);
}

static inline void translator_tell(translator *self, event happened)
{
    if (happened.t_ns < self->told_ns)
        happened.t_ns = self->told_ns;
    self->told_ns = happened.t_ns;
    self->sink.receive(self->sink.context, self->decls, &happened);
}

#endif
