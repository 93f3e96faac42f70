// The tasks, interrupts and objects of a recording, and what is learnt of each by reading it all.
#ifndef SIM_SOURCE_BOARD_ENTITIES_H
#define SIM_SOURCE_BOARD_ENTITIES_H

#include "sim/support/memory.h"
#include "sim/trace/event.h"

#include <stddef.h>

// A key is one of these plus an address, a number or the hash of a name.
#define KEY_ADDRESS UINT64_C(0)
#define KEY_INTERRUPT (UINT64_C(1) << 62)
#define KEY_NAME (UINT64_C(2) << 62)

// A name often comes before anything says what it is the name of, so one type serves all.
typedef struct {
    uint64_t key;
    char *name;   // valid UTF-8, or NULL
    bool is_gone; // so far in this reading: its address may be used again

    bool is_listed; // as a task
    bool has_run, is_idle, is_tick;
    bool has_priority; // or else `priority` is the least that explains when it ran
    int32_t priority;  // at the start; of an interrupt, how deeply it was nested

    bool is_queue; // or anything else that is no semaphore
    bool has_kind; // or else it is known only by how it is used
    bool is_lock;
    semaphore_kind kind;
    int32_t limit; // 0 if unknown
} entity;

// All zeroes is an empty one.
typedef struct {
    ARRAY(entity) all;
    size_t met;           // in this reading, which meets them in the same order as the last
    ARRAY(int32_t) slots; // a hash table of those
    bool has_bad_name;
} entity_table;

void entities_rewind(entity_table *self); // keeps what was learnt
void entities_free(entity_table *self);

int32_t entities_find(entity_table *self, uint64_t key); // adds it if it is new
int32_t entities_renew(entity_table *self,
                       uint64_t key); // the same, and also if the last one is gone

// `bytes` ends at its first zero, if it has one.
void entities_name(entity_table *self, int32_t id, const uint8_t *bytes, size_t size);
void entities_list_task(entity_table *self, int32_t id,
                        int32_t priority); // the first priority is kept
void entities_set_kind(entity_table *self, int32_t id, semaphore_kind kind, uint32_t limit);
void entities_note_mutex(entity_table *self, int32_t id); // takes NONE too

static inline entity *entity_at(const entity_table *self, int32_t id)
{
    return &self->all.items[id];
}

// No kernel has priorities beyond these, and they are safe to negate.
static inline int32_t recorded_priority(uint32_t recorded)
{
    return (int16_t)recorded;
}

#endif
