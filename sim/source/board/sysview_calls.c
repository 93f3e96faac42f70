// Turns the packets of kernel calls into facts. Each set of hooks numbers them in its own way.
#include "sim/source/board/sysview_packet.h"

typedef enum {
    CALL_UNKNOWN,
    CALL_OTHER, // it may wait, but not for a semaphore
    CALL_ASK,
    CALL_TAKEN,
    CALL_TAKEN_IN_ISR,
    CALL_SEND, // a give, if it has no item
    CALL_GIVE,
    CALL_GIVE_IN_ISR,
    CALL_GIVE_RECURSIVE,
    CALL_USE_QUEUE,
    CALL_RESET,
    CALL_DELETE,
    CALL_CREATE,
    CALL_CREATE_COUNTING,
    CALL_INIT,
    CALL_GOT_MUTEX,
    CALL_WAIT,
    CALL_DELAY,
    CALL_DELAY_UNTIL,
    CALL_SUSPEND,
    CALL_END_TASK,
    CALL_SET_PRIORITY,
    CALL_PRIORITY,
    CALL_INHERIT,
    CALL_DISINHERIT,
} call_kind;

// Added to a call_kind.
enum {
    CALL_KINDS = 0x3f,
    RAW = 0x40,   // its first field is an address that has not been shrunk
    MUTEX = 0x80, // its object is one
};

// clang-format off
static const uint8_t freertos_10[PACKET_FIRST_OF_MODULES] = {
    [34] = CALL_END_TASK, [35] = CALL_DELAY, [36] = CALL_DELAY_UNTIL, [40] = CALL_SET_PRIORITY,
    [41] = CALL_SUSPEND, [64] = CALL_OTHER, [66] = CALL_OTHER, [73] = CALL_INHERIT | RAW,
    [74] = CALL_DISINHERIT | RAW, [90] = CALL_SEND, [92] = CALL_TAKEN, [95] = CALL_DELETE,
    [96] = CALL_GIVE_IN_ISR, [97] = CALL_GIVE_IN_ISR, [98] = CALL_TAKEN_IN_ISR,
    [115] = CALL_CREATE, [140] = CALL_OTHER, [142] = CALL_OTHER};

static const uint8_t esp_idf[PACKET_FIRST_OF_MODULES] = {
    [33] = CALL_END_TASK, [34] = CALL_DELAY, [35] = CALL_DELAY_UNTIL, [36] = CALL_SUSPEND,
    [37] = CALL_OTHER, [39] = CALL_INHERIT | RAW, [42] = CALL_DISINHERIT | RAW, [46] = CALL_OTHER,
    [47] = CALL_CREATE, [48] = CALL_DELETE, [49] = CALL_TAKEN, [51] = CALL_TAKEN_IN_ISR,
    [53] = CALL_SEND, [54] = CALL_GIVE_IN_ISR, [55] = CALL_SET_PRIORITY, [61] = CALL_GIVE_IN_ISR};

static const uint8_t freertos_11[PACKET_FIRST_OF_MODULES] = {
    [150] = CALL_RESET, [151] = CALL_CREATE, [152] = CALL_CREATE, [157] = CALL_GIVE_RECURSIVE,
    [159] = CALL_CREATE_COUNTING, [160] = CALL_CREATE_COUNTING, [161] = CALL_SEND,
    [162] = CALL_USE_QUEUE, [163] = CALL_GIVE_IN_ISR, [164] = CALL_USE_QUEUE, [165] = CALL_ASK,
    [166] = CALL_OTHER, [167] = CALL_TAKEN_IN_ISR, [172] = CALL_DELETE, [185] = CALL_USE_QUEUE,
    [195] = CALL_END_TASK, [196] = CALL_DELAY_UNTIL, [197] = CALL_DELAY, [201] = CALL_SET_PRIORITY,
    [202] = CALL_SUSPEND, [225] = CALL_WAIT, [226] = CALL_WAIT, [227] = CALL_WAIT,
    [246] = CALL_INHERIT, [247] = CALL_DISINHERIT, [248] = CALL_DISINHERIT, [254] = CALL_GOT_MUTEX,
    [255] = CALL_OTHER, [256] = CALL_OTHER, [292] = CALL_OTHER, [293] = CALL_OTHER,
    [311] = CALL_OTHER, [313] = CALL_OTHER};

static const uint8_t zephyr[PACKET_FIRST_OF_MODULES] = {
    [37] = CALL_INIT | RAW | MUTEX, [38] = CALL_GIVE | RAW | MUTEX, [39] = CALL_ASK | RAW | MUTEX,
    [40] = CALL_INIT | RAW, [41] = CALL_GIVE | RAW, [42] = CALL_ASK | RAW, [91] = CALL_RESET | RAW,
    [95] = CALL_DELAY, [98] = CALL_PRIORITY, [100] = CALL_END_TASK | RAW};

static const uint8_t rtthread[PACKET_FIRST_OF_MODULES] = {
    [41] = CALL_ASK, [42] = CALL_TAKEN, [43] = CALL_GIVE,
    [51] = CALL_ASK | MUTEX, [52] = CALL_TAKEN | MUTEX, [53] = CALL_GIVE | MUTEX,
    [61] = CALL_OTHER, [71] = CALL_OTHER, [81] = CALL_OTHER};

static const uint8_t *const tables[HOOKS_COUNT] = {
    [HOOKS_FREERTOS_10] = freertos_10, [HOOKS_FREERTOS_11] = freertos_11,
    [HOOKS_FREERTOS_11_NO_RETURNS] = freertos_11, [HOOKS_ESP_IDF] = esp_idf,
    [HOOKS_ZEPHYR] = zephyr, [HOOKS_RTTHREAD] = rtthread};
// clang-format on

// FreeRTOS's numbers for what it makes of a queue.
enum {
    TYPE_MUTEX = 1,
    TYPE_COUNTING,
    TYPE_BINARY,
    TYPE_RECURSIVE,
};

enum {
    ZEPHYR_EBUSY = -16,
};

static unsigned call_of(const decoder *self, uint32_t id)
{
    return id < PACKET_FIRST_OF_MODULES ? tables[self->chosen->hooks][id] : CALL_UNKNOWN;
}

static bool is_freertos_11(const decoder *self)
{
    return tables[self->chosen->hooks] == freertos_11;
}

static uint32_t read_address(const decoder *self, packet *call)
{
    return call_of(self, call->id) & RAW ? packet_field(call) : packet_address(self, call);
}

// The hooks shrink some pointers and not others.
static bool is_pointer(const decoder *self, uint32_t field)
{
    return field && self->ram_base + (field << self->id_shift);
}

// NONE for a null pointer.
static int32_t read_task(decoder *self, packet *call)
{
    uint32_t address = read_address(self, call);
    return address ? entities_find(self->entities, address) : NONE;
}

static int32_t read_task_or_caller(decoder *self, packet *call)
{
    int32_t task = read_task(self, call);
    return task == NONE ? self->running : task;
}

static int32_t read_named_object(decoder *self, packet *call)
{
    size_t length = packet_string(call);
    uint64_t hash = call_of(self, call->id) & MUTEX;
    for (size_t at = 0; at < length; at++)
        hash = (hash ^ call->fields[at]) * UINT64_C(0x100000001b3) + 1;
    int32_t id = entities_find(self->entities, KEY_NAME | hash >> 2);
    if (!entity_at(self->entities, id)->name)
        entities_name(self->entities, id, call->fields, length);
    return id;
}

// Zephyr's and RT-Thread's mutexes can all be nested.
static int32_t read_object(decoder *self, packet *call)
{
    self->last_object = self->chosen->hooks == HOOKS_RTTHREAD
                            ? read_named_object(self, call)
                            : entities_renew(self->entities, read_address(self, call));
    if (call_of(self, call->id) & MUTEX)
        entities_set_kind(self->entities, self->last_object, SEMAPHORE_MUTEX, 1);
    return self->last_object;
}

static void finish_creation(decoder *self, int32_t object)
{
    static const semaphore_kind kinds[] = {[TYPE_MUTEX] = SEMAPHORE_MUTEX,
                                           [TYPE_COUNTING] = SEMAPHORE_COUNTING,
                                           [TYPE_BINARY] = SEMAPHORE_BINARY,
                                           [TYPE_RECURSIVE] = SEMAPHORE_RECURSIVE_MUTEX};
    const creation *made = &self->made;
    if (made->item_size || made->type == 0 || made->type >= COUNT_OF(kinds)) {
        entity_at(self->entities, object)->is_queue = true;
    } else {
        entities_set_kind(self->entities, object, kinds[made->type], made->length);
        fact_set_value(decoder_add(self, FACT_CREATE, NONE, object), made->initial);
    }
    self->made = (creation){0};
}

// FreeRTOS 11 takes the type last, after the two pointers of a static creation.
static void begin_creation(decoder *self, packet *call)
{
    self->made.is_open = true;
    self->made.length = packet_field(call);
    self->made.item_size = packet_field(call);
    while (call->fields < call->fields_end)
        self->made.type = packet_field(call) & UINT8_MAX;
}

static bool is_making_mutex(const decoder *self)
{
    return self->made.is_open &&
           (self->made.type == TYPE_MUTEX || self->made.type == TYPE_RECURSIVE) &&
           (call_of(self, self->last_id) & CALL_KINDS) == CALL_CREATE;
}

static void read_give(decoder *self, packet *call, call_kind kind)
{
    int32_t object = read_object(self, call);
    uint32_t item = kind == CALL_SEND ? packet_field(call) : 0;
    // Version 10 does not say what it has made, but gives a new mutex at once.
    if (is_making_mutex(self))
        finish_creation(self, object);
    else if (is_pointer(self, item))
        entity_at(self->entities, object)->is_queue = true;
    fact *give = decoder_add(self, FACT_GIVE, NONE, object);
    give->is_from_interrupt = kind == CALL_GIVE_IN_ISR;
    if (self->chosen->hooks == HOOKS_FREERTOS_11 || call_of(self, call->id) == zephyr[38])
        give->result = RESULT_TO_COME;
}

static void read_take(decoder *self, packet *call, call_kind kind)
{
    hook_set hooks = self->chosen->hooks;
    bool asks = kind == CALL_ASK || hooks == HOOKS_FREERTOS_11;
    fact *take = decoder_add(self, asks ? FACT_ASK : FACT_TAKEN, NONE, read_object(self, call));
    take->is_from_interrupt = kind == CALL_TAKEN_IN_ISR;
    if (hooks == HOOKS_RTTHREAD) {
        take->value = TICKS_FOREVER;
        take->result = RESULT_OK;
    } else if (kind != CALL_TAKEN_IN_ISR) {
        // Only a queue has a buffer to receive into. With no set-up, a null one cannot be told.
        if (kind == CALL_TAKEN && is_pointer(self, packet_field(call)) &&
            !self->chosen->lacks_start)
            entity_at(self->entities, take->object)->is_queue = true;
        take->value = packet_field(call);
    }
}

static void read_reset(decoder *self, packet *call)
{
    int32_t object = read_object(self, call);
    if (is_freertos_11(self) && packet_field(call) && self->made.is_open)
        finish_creation(self, object);
    else
        decoder_add(self, FACT_RESET, NONE, object);
}

static void read_priority(decoder *self, packet *call, call_kind kind)
{
    bool is_told = kind == CALL_SET_PRIORITY || kind == CALL_PRIORITY;
    int32_t task = is_told ? read_task_or_caller(self, call) : read_task(self, call);
    if (task == NONE)
        return;
    if (is_told) {
        fact_set_value(
            decoder_add(self, kind == CALL_PRIORITY ? FACT_PRIORITY : FACT_BASE, task, NONE),
            packet_field(call));
        return;
    }
    // Only a mutex has a holder.
    if (is_freertos_11(self) || (call_of(self, self->last_id) & CALL_KINDS) == CALL_SEND)
        entities_note_mutex(self->entities, self->last_object);
    decoder_add(self, kind == CALL_INHERIT ? FACT_INHERIT : FACT_DISINHERIT, task, NONE);
}

// Version 11 writes a call as it begins, and says later whether it waits.
static void read_delay(decoder *self, packet *call, call_kind kind)
{
    if (kind == CALL_DELAY && packet_field(call) == 0)
        return;
    decoder_add(self, FACT_DELAY, NONE, NONE);
    if (hooks_lack_waits(self->chosen->hooks))
        decoder_add(self, FACT_STOP, NONE, NONE);
}

static uint8_t result_of(const decoder *self, int32_t recorded)
{
    if (self->chosen->hooks != HOOKS_ZEPHYR)
        return recorded == 1 ? RESULT_OK : RESULT_FAILED;
    return recorded == 0 ? RESULT_OK : recorded == ZEPHYR_EBUSY ? RESULT_BUSY : RESULT_FAILED;
}

static void read_return(decoder *self, packet *from)
{
    call_kind kind = call_of(self, packet_field(from)) & CALL_KINDS;
    if (from->fields >= from->fields_end)
        return;
    uint8_t result = result_of(self, (int32_t)packet_field(from));
    if (kind == CALL_ASK || kind == CALL_TAKEN_IN_ISR) {
        fact *taken = decoder_add(self, FACT_TAKEN, NONE, NONE);
        taken->result = result;
        taken->is_from_interrupt = kind == CALL_TAKEN_IN_ISR;
    } else if (kind == CALL_SEND || kind == CALL_GIVE || kind == CALL_GIVE_IN_ISR) {
        decoder_add(self, FACT_GIVEN, NONE, NONE)->result = result;
    } else if (kind == CALL_GIVE_RECURSIVE && result != RESULT_OK && self->last_object != NONE) {
        decoder_add(self, FACT_GIVE, NONE, self->last_object)->result = RESULT_FAILED;
    }
}

static void read_task_call(decoder *self, packet *call, call_kind kind)
{
    if (kind == CALL_DELAY || kind == CALL_DELAY_UNTIL)
        read_delay(self, call, kind);
    else if (kind == CALL_SUSPEND)
        decoder_add(self, FACT_SUSPEND, read_task(self, call), NONE);
    else if (kind == CALL_END_TASK)
        decoder_add_removal(self, FACT_EXIT, read_task_or_caller(self, call));
    else if (kind == CALL_WAIT)
        decoder_add(self, FACT_STOP, NONE, NONE);
    else
        read_priority(self, call, kind);
}

static void read_lifetime(decoder *self, packet *call, call_kind kind)
{
    if (kind == CALL_CREATE) {
        begin_creation(self, call);
    } else if (kind == CALL_CREATE_COUNTING) {
        packet_field(call);
        self->made.initial = packet_field(call);
    } else if (kind == CALL_INIT) {
        decoder_add(self, FACT_CREATE, NONE, read_object(self, call));
    } else {
        decoder_add_removal(self, FACT_DELETE, read_object(self, call));
    }
}

void sysview_read_call(decoder *self, packet *call)
{
    call_kind kind = call_of(self, call->id) & CALL_KINDS;
    if (call->id == PACKET_RETURN) {
        read_return(self, call);
    } else if (kind >= CALL_WAIT) {
        read_task_call(self, call, kind);
    } else if (kind == CALL_GOT_MUTEX) {
        if (call_of(self, self->last_id) == CALL_ASK)
            entities_note_mutex(self->entities, self->last_object);
    } else if (kind >= CALL_DELETE) {
        read_lifetime(self, call, kind);
    } else if (kind == CALL_RESET) {
        read_reset(self, call);
    } else if (kind == CALL_GIVE_RECURSIVE) {
        entities_set_kind(self->entities, read_object(self, call), SEMAPHORE_RECURSIVE_MUTEX, 1);
    } else if (kind == CALL_USE_QUEUE || kind == CALL_OTHER) {
        int32_t queue = kind == CALL_USE_QUEUE ? read_object(self, call) : NONE;
        if (queue != NONE)
            entity_at(self->entities, queue)->is_queue = true;
        decoder_add(self, FACT_OTHER_CALL, NONE, NONE);
    } else if (kind >= CALL_SEND) {
        read_give(self, call, kind);
    } else if (kind != CALL_UNKNOWN) {
        read_take(self, call, kind);
    }
}
