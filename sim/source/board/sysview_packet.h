// The packets of SEGGER SystemView. Numbers have seven bits in each byte, the lowest first.
#ifndef SIM_SOURCE_BOARD_SYSVIEW_PACKET_H
#define SIM_SOURCE_BOARD_SYSVIEW_PACKET_H

#include "sim/source/board/decoder.h"

enum {
    PACKET_FILLER,
    PACKET_OVERFLOW,
    PACKET_ISR_ENTER,
    PACKET_ISR_EXIT,
    PACKET_TASK_RUNS,
    PACKET_TASK_LEAVES,
    PACKET_TASK_READY,
    PACKET_TASK_NOT_READY,
    PACKET_TASK_CREATED,
    PACKET_TASK_DETAILS,
    PACKET_START,
    PACKET_STOP,
    PACKET_DESCRIPTION = 14,
    PACKET_IDLE = 17,
    PACKET_ISR_TO_SCHEDULER,
    PACKET_MODULE = 22,
    PACKET_SETUP = 24, // from here on, a packet gives its length
    PACKET_OBJECT_NAME,
    PACKET_RETURN = 28,
    PACKET_TASK_ENDS,
    PACKET_FIRST_CALL = 32,
    PACKET_FIRST_OF_MODULES = 512,
    PACKET_LAST = 2047,

    LONGEST_CALL = 64, // bytes of a kernel call's parameters
    LONGEST_PAYLOAD = 1024,
};

typedef struct {
    uint32_t id, step; // the step is in counts since the packet before
    const uint8_t *fields, *fields_end;
} packet;

static inline uint32_t packet_number(const uint8_t **at)
{
    uint32_t byte = *(*at)++, number = byte & 0x7f;
    for (unsigned shift = 7; byte & 0x80 && shift < 35; shift += 7) {
        byte = *(*at)++;
        number |= (byte & 0x7f) << shift;
    }
    return number;
}

// Leaves `at` on the string's first byte.
static inline size_t packet_string_length(const uint8_t **at)
{
    size_t length = *(*at)++;
    if (length == UINT8_MAX) {
        length = (size_t)((*at)[0] << 8 | (*at)[1]);
        *at += 2;
    }
    return length;
}

// Returns where the packet ends, or NULL if the bytes can be none. `at` is on no filler, and has
// WINDOW_AHEAD bytes from it on.
static inline const uint8_t *packet_read(const uint8_t *at, packet *out)
{
    static const uint8_t numbers[PACKET_SETUP] = {0, 1, 1, 0, 1, 0, 1, 2, 1, 2, 0, 0,
                                                  1, 2, 0, 1, 1, 0, 0, 1, 0, 4, 2, 2};
    uint32_t id = out->id = packet_number(&at);
    size_t length = 0;
    if (id >= PACKET_SETUP) {
        length = packet_number(&at);
        out->fields = at;
        if (id > PACKET_LAST ||
            (id >= PACKET_FIRST_CALL && id < PACKET_FIRST_OF_MODULES && length > LONGEST_CALL))
            return NULL;
    } else {
        out->fields = at;
        for (unsigned left = numbers[id]; left; left--)
            packet_number(&at);
        if (id == PACKET_TASK_DETAILS || id == PACKET_DESCRIPTION || id == PACKET_MODULE)
            length = packet_string_length(&at);
    }
    if (length > LONGEST_PAYLOAD)
        return NULL;
    out->fields_end = at += length;
    out->step = packet_number(&at);
    return at[-1] & 0x80 ? NULL : at;
}

// The next field, or 0 if there is none.
static inline uint32_t packet_field(packet *from)
{
    return from->fields < from->fields_end ? packet_number(&from->fields) : 0;
}

// Moves `fields` to the first byte of a string, and returns its length.
static inline size_t packet_string(packet *from)
{
    size_t length = from->fields < from->fields_end ? packet_string_length(&from->fields) : 0;
    size_t left = from->fields < from->fields_end ? (size_t)(from->fields_end - from->fields) : 0;
    return length < left ? length : left;
}

// The address that the next field stands for.
static inline uint32_t packet_address(const decoder *self, packet *from)
{
    return self->ram_base + (packet_field(from) << self->id_shift);
}

void sysview_list(file_window *window, int64_t size, uint32_t core, contents *found);
void sysview_read_call(decoder *self, packet *call); // and a call's return

#endif
