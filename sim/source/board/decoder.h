// What the readers of the two formats share: the list of a file's recordings, and the queue into
// which each puts its facts.
#ifndef SIM_SOURCE_BOARD_DECODER_H
#define SIM_SOURCE_BOARD_DECODER_H

#include "sim/source/board/entities.h"
#include "sim/source/board/facts.h"
#include "sim/source/board/window.h"
#include "sim/support/numbers.h"

typedef enum {
    HOOKS_FREERTOS_10,
    HOOKS_FREERTOS_11,
    HOOKS_FREERTOS_11_NO_RETURNS,
    HOOKS_ESP_IDF,
    HOOKS_ZEPHYR,
    HOOKS_RTTHREAD,
    HOOKS_PERCEPIO,
    HOOKS_COUNT
} hook_set;

// They write a take only when it is over.
static inline bool hooks_lack_waits(hook_set hooks)
{
    return hooks == HOOKS_FREERTOS_10 || hooks == HOOKS_ESP_IDF;
}

typedef enum {
    ENDS_WELL,
    ENDS_INSIDE_PACKET,
    ENDS_IN_MEMORY, // what follows is no packet
} recording_end;

typedef struct {
    int64_t from, to, limit; // offsets: its good packets, and where the next recording begins
    recording_end end;
    hook_set hooks;
    const char *refusal; // why it cannot be read, or NULL
    bool lacks_start;
    uint32_t clock_hz, tick_hz; // 0 if unknown
    uint32_t cores;             // 0 or 1 for one
    uint64_t counts;            // its length
    int64_t packets;
} board_recording;

typedef struct {
    ARRAY(board_recording) recordings; // of the chosen core
    int64_t skipped_bytes;             // before the first
    uint32_t cores;                    // that the file holds
} contents;

enum {
    // Facts wait in the queue so that waits.c can add to them. A wait that outlasts this many is
    // told as one whose object is unknown.
    QUEUE_FACTS = 1 << 15,
    BATCH_FACTS = 1 << 11,
};

// Where the rest of a FreeRTOS creation is still to come.
typedef struct {
    bool is_open;
    uint32_t length, item_size, type, initial;
} creation;

typedef struct {
    file_window window;
    entity_table *entities;
    const board_recording *chosen;
    uint32_t clock_hz, core;
    uint64_t counts;        // since the first packet
    uint64_t second_counts; // at a whole second not long ago
    int64_t second_ns;
    bool has_begun;

    fact queue[QUEUE_FACTS];
    uint64_t added; // how many facts so far

    int32_t running, last_object; // by the facts so far
    uint32_t last_id;             // of the packet before

    // SystemView
    uint32_t ram_base, id_shift, last_stopped;
    creation made;

    // Percepio
    uint32_t timer_type, last_time, next_sequence;
} decoder;

static inline int64_t counts_to_ns(uint64_t counts, uint32_t clock_hz)
{
    const uint64_t second_ns = 1000000000;
    if (counts <= INT32_MAX)
        return (int64_t)(counts * second_ns / clock_hz);
    if (counts / clock_hz >= (uint64_t)TIME_LIMIT_NS / second_ns)
        return TIME_LIMIT_NS;
    return (int64_t)(counts / clock_hz * second_ns + counts % clock_hz * second_ns / clock_hz);
}

static inline fact *decoder_fact(decoder *self, uint64_t number)
{
    return &self->queue[number % QUEUE_FACTS];
}

// As counts_to_ns, but with one division in place of two.
static inline int64_t decoder_now_ns(decoder *self)
{
    if (self->counts - self->second_counts > UINT32_MAX) {
        self->second_counts = self->counts - self->counts % self->clock_hz;
        self->second_ns = counts_to_ns(self->second_counts, self->clock_hz);
    }
    uint64_t since_ns = (self->counts - self->second_counts) * 1000000000 / self->clock_hz;
    return int64_min(self->second_ns + (int64_t)since_ns, TIME_LIMIT_NS);
}

// Adds a fact at the present time, for the caller to fill in further.
static inline fact *decoder_add(decoder *self, fact_kind kind, int32_t who, int32_t object)
{
    fact *added = decoder_fact(self, self->added++);
    *added = (fact){.t_ns = decoder_now_ns(self),
                    .kind = (uint8_t)kind,
                    .who = who,
                    .object = object,
                    .result = RESULT_UNSEEN};
    return added;
}

static inline void fact_set_value(fact *added, uint32_t value)
{
    added->value = value;
    added->has_value = true;
}

static inline void decoder_add_run(decoder *self, uint32_t address)
{
    // A task that has deleted itself runs on until the switch.
    if (self->running == NONE || entity_at(self->entities, self->running)->key != address)
        self->running = entities_renew(self->entities, address);
    decoder_add(self, FACT_RUN, self->running, NONE);
}

// `id` may be NONE.
static inline void decoder_add_removal(decoder *self, fact_kind kind, int32_t id)
{
    if (id == NONE)
        return;
    entity_at(self->entities, id)->is_gone = true;
    decoder_add(self, kind, kind == FACT_EXIT ? id : NONE, kind == FACT_EXIT ? NONE : id);
}

// What each format provides. `read` adds facts until there are `wanted`, and is false at the end.
typedef struct {
    void (*list)(file_window *window, int64_t size, uint32_t core, contents *found);
    void (*begin)(decoder *self);
    bool (*read)(decoder *self, uint64_t wanted);
} format_reader;

extern const format_reader sysview_reader, percepio_reader;

bool sysview_is_file(const uint8_t *bytes, size_t size);
const uint8_t *percepio_find_header(const uint8_t *bytes, size_t size);

#endif
