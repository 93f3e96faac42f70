// Percepio's stream format, as its recorder writes it for FreeRTOS with 32-bit little-endian words.
#include "sim/source/board/decoder.h"

#include <string.h>

enum {
    WORD = 4,
    HEADER_BYTES = 32 + 7 * WORD + 3 * WORD, // with the timer, and the sizes of the object table
    EVENT_BYTES = 8,
    OLDEST_FORMAT = 10,
    PERIOD_FIRST_FORMAT = 13,
    NEWEST_FORMAT = 14,
    KERNEL_ID_FREERTOS = 0x1aa1,
    OPTION_64_BITS = 8,
    LONGEST_NAME = 256,
    LAST_CODE = 0x3ff,
    TIMER_UP = 1,
    TIMER_DOWN = 2,
};

enum {
    CODE_NAME = 0x03,
    CODE_SET_PRIORITY,
    CODE_INHERIT,
    CODE_DISINHERIT,
    CODE_DEFINE_ISR,
    CODE_TASK_CREATED = 0x10,
    CODE_BINARY_CREATED = 0x12,
    CODE_MUTEX_CREATED,
    CODE_COUNTING_CREATED = 0x16,
    CODE_RECURSIVE_CREATED,
    CODE_TASK_DELETED = 0x20,
    CODE_SEMAPHORE_DELETED = 0x22,
    CODE_MUTEX_DELETED,
    CODE_READY = 0x30,
    CODE_ISR_BEGINS = 0x33,
    CODE_ISR_RESUMES,
    CODE_TASK_BEGINS,
    CODE_TASK_RESUMES,
    CODE_TASK_RUNS,
    CODE_DELAY_UNTIL = 0x79,
    CODE_DELAY,
    CODE_SUSPEND,
};

typedef struct {
    uint8_t fact, result;
    bool is_of_mutex, is_from_interrupt;
    uint8_t count_at; // which parameter is the count after the call, or 0
} object_call;

// A call that blocks is a FACT_ASK, or for what is no semaphore a FACT_OTHER_CALL.
static const object_call object_calls[] = {
    [0x51] = {FACT_GIVE, RESULT_OK, false, false, 1},
    [0x54] = {FACT_GIVE, RESULT_FAILED, false, false, 1},
    [0x5a] = {FACT_GIVE, RESULT_OK, false, true, 1},
    [0x5d] = {FACT_GIVE, RESULT_FAILED, false, true, 1},
    [0x52] = {FACT_GIVE, RESULT_OK, true, false, 0},
    [0x55] = {FACT_GIVE, RESULT_FAILED, true, false, 0},
    [0xc5] = {FACT_GIVE, RESULT_OK, true, false, 0},
    [0xc6] = {FACT_GIVE, RESULT_FAILED, true, false, 0},
    [0x61] = {FACT_TAKEN, RESULT_OK, false, false, 2},
    [0x64] = {FACT_TAKEN, RESULT_FAILED, false, false, 0},
    [0x6a] = {FACT_TAKEN, RESULT_OK, false, true, 1},
    [0x6d] = {FACT_TAKEN, RESULT_FAILED, false, true, 0},
    [0x62] = {FACT_TAKEN, RESULT_OK, true, false, 0},
    [0x65] = {FACT_TAKEN, RESULT_FAILED, true, false, 0},
    [0xc7] = {FACT_TAKEN, RESULT_OK, true, false, 0},
    [0xc8] = {FACT_TAKEN, RESULT_FAILED, true, false, 0},
    [0x67] = {FACT_ASK, RESULT_UNSEEN, false, false, 0},
    [0x68] = {FACT_ASK, RESULT_UNSEEN, true, false, 0},
    [0x56] = {.fact = FACT_OTHER_CALL},
    [0x66] = {.fact = FACT_OTHER_CALL},
    [0x76] = {.fact = FACT_OTHER_CALL},
    [0xb6] = {.fact = FACT_OTHER_CALL},
    [0xb7] = {.fact = FACT_OTHER_CALL},
    [0xc2] = {.fact = FACT_OTHER_CALL},
    [0xcb] = {.fact = FACT_OTHER_CALL},
    [0xce] = {.fact = FACT_OTHER_CALL},
};

static uint32_t half_at(const uint8_t *at)
{
    return (uint32_t)(at[0] | at[1] << 8);
}

static uint32_t word_at(const uint8_t *at, size_t index)
{
    return half_at(at + index * WORD) | half_at(at + index * WORD + 2) << 16;
}

// The magic number, a small format number, and a kernel's id, which reads the same backwards.
const uint8_t *percepio_find_header(const uint8_t *bytes, size_t size)
{
    const uint8_t *end = bytes + size;
    for (const uint8_t *at = bytes; (at = memmem(at, (size_t)(end - at), "\0FSP", WORD)); at++)
        if (end - at >= EVENT_BYTES && at[4] && !at[5] && at[6] >> 4 == (at[7] & 0xf))
            return at;
    return NULL;
}

typedef struct {
    uint32_t timer_type, entries, entry_bytes, name_bytes;
} stream_header;

static const char *read_header(const uint8_t *at, stream_header *out, board_recording *found)
{
    uint32_t format = half_at(at + 4), states = word_at(at, 17);
    *out = (stream_header){.timer_type = word_at(at, 8),
                           .entries = word_at(at, 15),
                           .name_bytes = word_at(at, 16),
                           .entry_bytes = (states + 2) * WORD + word_at(at, 16)};
    found->hooks = HOOKS_PERCEPIO;
    found->cores = at[12];
    found->clock_hz = word_at(at, format >= PERIOD_FIRST_FORMAT ? 10 : 9);
    found->tick_hz = word_at(at, 12);
    if (half_at(at + 6) != KERNEL_ID_FREERTOS)
        return "this Percepio stream is not from FreeRTOS; record Zephyr with SystemView "
               "(CONFIG_SEGGER_SYSTEMVIEW=y)";
    if (format < OLDEST_FORMAT || format > NEWEST_FORMAT)
        return "semsim reads formats 10 to 14 of Percepio's stream, and this is another";
    if (word_at(at, 2) & OPTION_64_BITS)
        return "this Percepio stream has 64-bit words, and semsim reads those with 32";
    if (out->timer_type != TIMER_UP && out->timer_type != TIMER_DOWN)
        return "this Percepio stream's time does not come from a free-running 32-bit timer, which "
               "semsim needs";
    if (states == 0 || states > UINT8_MAX || out->name_bytes > LONGEST_NAME)
        return "the header of this Percepio stream is damaged";
    return NULL;
}

typedef struct {
    uint32_t code, sequence, time;
    size_t words;
    const uint8_t *parameters;
} stream_event;

// The next event of that core. With several cores, the top of the sequence number says which.
static recording_end next_event(file_window *window, uint32_t cores, uint32_t core,
                                stream_event *out)
{
    for (out->code = 0; window_has_more(window); out->code = 0) {
        const uint8_t *at = window->at;
        *out = (stream_event){half_at(at) & 0xfff, half_at(at + 2), word_at(at, 1), at[1] >> 4,
                              at + EVENT_BYTES};
        if (out->parameters + out->words * WORD > window->end)
            return ENDS_INSIDE_PACKET;
        if (out->code == 0 || out->code > LAST_CODE)
            return ENDS_IN_MEMORY;
        window->at = out->parameters + out->words * WORD;
        if (cores <= 1 || out->sequence >> 12 == core)
            break;
    }
    return ENDS_WELL;
}

static uint32_t counts_between(uint32_t timer_type, uint32_t earlier, uint32_t later)
{
    return timer_type == TIMER_UP ? later - earlier : earlier - later;
}

static void measure(file_window *window, uint32_t core, board_recording *found)
{
    stream_header header;
    window_open(window, found->from, found->limit);
    found->refusal = read_header(window->at, &header, found);
    found->to = found->from + HEADER_BYTES +
                (found->refusal ? 0 : (int64_t)header.entries * header.entry_bytes);
    if (found->to > found->limit)
        found->refusal = "this Percepio stream ends inside its header";
    if (found->refusal)
        return;
    window_open(window, found->to, found->limit);
    stream_event next;
    for (uint32_t last = 0;
         (found->end = next_event(window, found->cores, core, &next)) == ENDS_WELL && next.code;
         last = next.time) {
        found->counts += found->packets++ ? counts_between(header.timer_type, last, next.time) : 0;
    }
    found->to = window_offset(window);
}

static void list(file_window *window, int64_t size, uint32_t core, contents *found)
{
    int64_t start = found->skipped_bytes = window_find(window, 0, size, percepio_find_header);
    while (start < size) {
        board_recording next = {.from = start};
        start = next.limit = window_find(window, start + 1, size, percepio_find_header);
        measure(window, core, &next);
        found->cores = next.cores > found->cores ? next.cores : found->cores;
        ARRAY_PUSH(found->recordings, next);
    }
}

// The table names what existed before the start. Its first state is a task's priority.
static void begin(decoder *self)
{
    file_window *window = &self->window;
    stream_header header;
    window_open(window, self->chosen->from, self->chosen->to);
    bool is_good = !read_header(window->at, &header, &(board_recording){0});
    self->timer_type = header.timer_type;
    for (size_t bytes = HEADER_BYTES; window->end - window->at >= (ptrdiff_t)bytes;
         bytes = header.entry_bytes) {
        window->at += bytes;
        if (!is_good || header.entries-- == 0 || !window_has_more(window))
            break;
        int32_t id = entities_find(self->entities, word_at(window->at, 0));
        entities_name(self->entities, id, window->at + header.entry_bytes - header.name_bytes,
                      header.name_bytes);
        entity_at(self->entities, id)->priority = recorded_priority(word_at(window->at, 1));
        entity_at(self->entities, id)->has_priority = true;
    }
}

static uint32_t parameter(const stream_event *from, size_t index)
{
    return index < from->words ? word_at(from->parameters, index) : 0;
}

static void read_object_call(decoder *self, const stream_event *from, const object_call *call)
{
    bool is_of_semaphore = call->fact != FACT_OTHER_CALL;
    int32_t object = is_of_semaphore ? entities_renew(self->entities, parameter(from, 0)) : NONE;
    if (call->is_of_mutex && !entity_at(self->entities, object)->has_kind)
        entities_set_kind(self->entities, object, SEMAPHORE_MUTEX, 1);
    if (call->fact == FACT_TAKEN && !call->is_from_interrupt)
        decoder_add(self, FACT_ASK, NONE, object)->value = parameter(from, 1);
    fact *added = decoder_add(self, call->fact, NONE, object);
    added->result = call->result;
    added->is_from_interrupt = call->is_from_interrupt;
    if (call->count_at && call->count_at < from->words)
        fact_set_value(added, parameter(from, call->count_at));
    if (call->fact == FACT_ASK)
        added->value = parameter(from, 1);
    if (call->fact == FACT_ASK || !is_of_semaphore)
        decoder_add(self, FACT_STOP, NONE, NONE);
}

// A counting semaphore's creation has its limit, and no count.
static void read_creation(decoder *self, const stream_event *from, semaphore_kind kind)
{
    int32_t object = entities_renew(self->entities, parameter(from, 0));
    entities_set_kind(self->entities, object, kind, parameter(from, 1));
    decoder_add(self, FACT_CREATE, NONE, object)->has_value = kind != SEMAPHORE_COUNTING;
}

static void read_name(decoder *self, const stream_event *from, size_t name_at)
{
    if (from->words > name_at)
        entities_name(self->entities, entities_renew(self->entities, parameter(from, 0)),
                      from->parameters + name_at * WORD, (from->words - name_at) * WORD);
}

// No event ends an interrupt: what runs next shows that it has.
static void read_switch(decoder *self, const stream_event *from)
{
    if (from->code == CODE_ISR_BEGINS) {
        decoder_add(self, FACT_ENTER, entities_find(self->entities, parameter(from, 0)), NONE);
    } else if (from->code == CODE_ISR_RESUMES) {
        decoder_add(self, FACT_LEAVE, NONE, NONE);
    } else {
        decoder_add_run(self, parameter(from, 0));
        if (from->words > 1)
            entities_list_task(self->entities, self->running,
                               recorded_priority(parameter(from, 1)));
    }
}

static void read_task_event(decoder *self, const stream_event *from, fact_kind kind)
{
    fact *added = decoder_add(self, kind, entities_find(self->entities, parameter(from, 0)), NONE);
    if (from->words > 1)
        fact_set_value(added, parameter(from, 1));
}

static void read_event(decoder *self, const stream_event *from)
{
    static const uint8_t task_facts[CODE_SUSPEND + 1] = {[CODE_SET_PRIORITY] = FACT_BASE,
                                                         [CODE_INHERIT] = FACT_INHERIT,
                                                         [CODE_DISINHERIT] = FACT_DISINHERIT,
                                                         [CODE_READY] = FACT_READY,
                                                         [CODE_SUSPEND] = FACT_SUSPEND};
    uint32_t code = from->code;
    if (code < COUNT_OF(object_calls) && object_calls[code].fact) {
        read_object_call(self, from, &object_calls[code]);
    } else if (code < COUNT_OF(task_facts) && task_facts[code]) {
        read_task_event(self, from, task_facts[code]);
    } else if (code >= CODE_ISR_BEGINS && code <= CODE_TASK_RUNS) {
        read_switch(self, from);
    } else if (code == CODE_DELAY || code == CODE_DELAY_UNTIL) {
        decoder_add(self, FACT_DELAY, NONE, NONE);
        decoder_add(self, FACT_STOP, NONE, NONE);
    } else if (code == CODE_NAME || code == CODE_DEFINE_ISR) {
        read_name(self, from, code == CODE_NAME ? 1 : 2);
    } else if (code == CODE_TASK_CREATED) {
        entities_list_task(self->entities, entities_renew(self->entities, parameter(from, 0)),
                           recorded_priority(parameter(from, 1)));
    } else if (code == CODE_BINARY_CREATED || code == CODE_COUNTING_CREATED) {
        read_creation(self, from,
                      code == CODE_BINARY_CREATED ? SEMAPHORE_BINARY : SEMAPHORE_COUNTING);
    } else if (code == CODE_MUTEX_CREATED || code == CODE_RECURSIVE_CREATED) {
        read_creation(self, from,
                      code == CODE_MUTEX_CREATED ? SEMAPHORE_MUTEX : SEMAPHORE_RECURSIVE_MUTEX);
    } else if (code == CODE_TASK_DELETED || code == CODE_SEMAPHORE_DELETED ||
               code == CODE_MUTEX_DELETED) {
        decoder_add_removal(self, code == CODE_TASK_DELETED ? FACT_EXIT : FACT_DELETE,
                            entities_find(self->entities, parameter(from, 0)));
    }
}

static bool read_facts(decoder *self, uint64_t wanted)
{
    uint32_t cores = self->chosen->cores, mask = cores > 1 ? 0xfff : 0xffff;
    while (self->added < wanted) {
        stream_event next;
        if (next_event(&self->window, cores, self->core, &next) != ENDS_WELL || !next.code)
            return false;
        if (self->has_begun && (next.sequence & mask) != (self->next_sequence & mask)) {
            decoder_add(self, FACT_LOSS, NONE, NONE);
            self->running = NONE;
        }
        if (self->has_begun)
            self->counts += counts_between(self->timer_type, self->last_time, next.time);
        self->has_begun = true;
        self->last_time = next.time;
        self->next_sequence = next.sequence + 1;
        read_event(self, &next);
    }
    return true;
}

const format_reader percepio_reader = {list, begin, read_facts};
