// Turns the SystemView packets that are the same for every kernel into facts.
#include "sim/source/board/sysview_packet.h"

#include <stdlib.h>
#include <string.h>

enum {
    CORTEX_M_SYSTICK = 15
};

// "I#15=SysTick"
static void name_interrupt(decoder *self, const char *item)
{
    char *rest = NULL;
    uint32_t number = (uint32_t)strtoul(item + 2, &rest, 10);
    if (*rest++ != '=')
        return;
    int32_t id = entities_find(self->entities, KEY_INTERRUPT | number);
    entities_name(self->entities, id, (const uint8_t *)rest, strlen(rest));
    entity_at(self->entities, id)->is_tick =
        strcasestr(rest, "systick") || strncasecmp(rest, "tick", 4) == 0;
}

static void read_description(decoder *self, packet *from)
{
    char words[LONGEST_PAYLOAD + 1] = {0};
    size_t length = packet_string(from);
    memcpy(words, from->fields, length);
    for (char *rest = words, *item = NULL; (item = strsep(&rest, ","));)
        if (strncmp(item, "I#", 2) == 0)
            name_interrupt(self, item);
}

static void enter(decoder *self, uint32_t number)
{
    int32_t id = entities_find(self->entities, KEY_INTERRUPT | number);
    entity *interrupt = entity_at(self->entities, id);
    interrupt->is_tick |= number == CORTEX_M_SYSTICK && !interrupt->name;
    decoder_add(self, FACT_ENTER, id, NONE);
}

static void read_name(decoder *self, packet *from)
{
    int32_t id = entities_renew(self->entities, packet_address(self, from));
    if (from->id == PACKET_TASK_DETAILS)
        entities_list_task(self->entities, id, recorded_priority(packet_field(from)));
    size_t length = packet_string(from);
    entities_name(self->entities, id, from->fields, length);
}

static void read_setup(decoder *self, packet *from)
{
    packet_field(from);
    packet_field(from);
    self->ram_base = packet_field(from);
    self->id_shift = packet_field(from) % 32;
}

// RT-Thread writes one for every task that loses the CPU, and two for one that waits.
static void read_not_ready(decoder *self, packet *from)
{
    uint32_t address = packet_address(self, from);
    if (self->chosen->hooks != HOOKS_RTTHREAD ||
        (self->last_id == PACKET_TASK_NOT_READY && self->last_stopped == address))
        decoder_add(self, FACT_STOP, entities_find(self->entities, address), NONE);
    self->last_stopped = address;
}

static void read_packet(decoder *self, packet *from)
{
    switch (from->id) {
    case PACKET_ISR_ENTER:
        enter(self, packet_field(from));
        break;
    case PACKET_ISR_EXIT:
    case PACKET_ISR_TO_SCHEDULER:
        decoder_add(self, FACT_LEAVE, NONE, NONE);
        break;
    case PACKET_TASK_RUNS:
        decoder_add_run(self, packet_address(self, from));
        break;
    case PACKET_IDLE:
        decoder_add(self, FACT_RUN, self->running = NONE, NONE);
        break;
    case PACKET_TASK_READY:
        decoder_add(self, FACT_READY, entities_find(self->entities, packet_address(self, from)),
                    NONE);
        break;
    case PACKET_TASK_NOT_READY:
        read_not_ready(self, from);
        break;
    case PACKET_TASK_CREATED:
        entities_renew(self->entities, packet_address(self, from));
        break;
    case PACKET_TASK_ENDS:
        decoder_add_removal(self, FACT_EXIT,
                            entities_find(self->entities, packet_address(self, from)));
        break;
    case PACKET_TASK_DETAILS:
    case PACKET_OBJECT_NAME:
        read_name(self, from);
        break;
    case PACKET_DESCRIPTION:
        read_description(self, from);
        break;
    case PACKET_SETUP:
        read_setup(self, from);
        break;
    default:
        if (from->id >= PACKET_FIRST_CALL || from->id == PACKET_RETURN)
            sysview_read_call(self, from);
    }
}

static void begin(decoder *self)
{
    window_open(&self->window, self->chosen->from, self->chosen->to);
    self->ram_base = self->id_shift = 0;
    self->made = (creation){0};
}

static bool read_facts(decoder *self, uint64_t wanted)
{
    file_window *window = &self->window;
    while (self->added < wanted) {
        if (!window_has_more(window))
            return false;
        if (*window->at == PACKET_FILLER) {
            window->at++;
            continue;
        }
        packet next;
        const uint8_t *end = packet_read(window->at, &next);
        if (!end || end > window->end)
            return false;
        window->at = end;
        // The loss began after the last packet that was written.
        if (next.id == PACKET_OVERFLOW) {
            decoder_add(self, FACT_LOSS, NONE, NONE);
            self->running = self->last_object = NONE;
            self->made.is_open = false;
        }
        self->counts += self->has_begun ? next.step : 0;
        self->has_begun = true;
        read_packet(self, &next);
        self->last_id = next.id;
    }
    return true;
}

const format_reader sysview_reader = {sysview_list, begin, read_facts};
