#include "sim/source/board/entities.h"

#include "sim/support/encoding.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SLOTS = 64
};

static int32_t *slot_for(const entity_table *self, uint64_t key)
{
    size_t mask = self->slots.count - 1;
    for (size_t at = (size_t)(key * UINT64_C(0x9e3779b97f4a7c15) >> 32);; at++) {
        int32_t *slot = &self->slots.items[at & mask];
        if (*slot == NONE || self->all.items[*slot].key == key)
            return slot;
    }
}

static void rebuild(entity_table *self, size_t slots)
{
    ARRAY_RESIZE(self->slots, slots);
    for (size_t at = 0; at < slots; at++)
        self->slots.items[at] = NONE;
    for (size_t id = 0; id < self->met; id++)
        *slot_for(self, self->all.items[id].key) = (int32_t)id;
}

void entities_rewind(entity_table *self)
{
    self->met = 0;
    rebuild(self, FIRST_SLOTS);
}

void entities_free(entity_table *self)
{
    for (size_t id = 0; id < self->all.count; id++)
        free(self->all.items[id].name);
    free(self->all.items);
    free(self->slots.items);
    *self = (entity_table){0};
}

static int32_t meet(entity_table *self, uint64_t key)
{
    if (self->met == self->all.count)
        ARRAY_PUSH(self->all, (entity){0});
    int32_t id = (int32_t)self->met++;
    entity_at(self, id)->key = key;
    entity_at(self, id)->is_gone = false;
    *slot_for(self, key) = id;
    if (self->met * 2 > self->slots.count)
        rebuild(self, self->slots.count * 2);
    return id;
}

int32_t entities_find(entity_table *self, uint64_t key)
{
    int32_t id = *slot_for(self, key);
    return id == NONE ? meet(self, key) : id;
}

int32_t entities_renew(entity_table *self, uint64_t key)
{
    int32_t id = entities_find(self, key);
    return entity_at(self, id)->is_gone ? meet(self, key) : id;
}

// RT-Thread lets a name that fills its field run on into the next byte, so one such byte is cut.
void entities_name(entity_table *self, int32_t id, const uint8_t *bytes, size_t size)
{
    text raw = {0}, safe = {0};
    text_add_bytes(&raw, (const char *)bytes, strnlen((const char *)bytes, size));
    size_t valid = encoding_valid_length(text_chars(&raw));
    self->has_bad_name |= valid < raw.length;
    if (valid > 0 && valid + 1 == raw.length)
        raw.chars[valid] = '\0';
    encoding_add_printable(&safe, text_chars(&raw));
    if (safe.length) {
        free(entity_at(self, id)->name);
        entity_at(self, id)->name = memory_copy_text(safe.chars);
    }
    text_free(&raw);
    text_free(&safe);
}

void entities_list_task(entity_table *self, int32_t id, int32_t priority)
{
    entity *task = entity_at(self, id);
    if (!task->has_priority)
        task->priority = priority;
    task->is_listed = task->has_priority = true;
}

void entities_set_kind(entity_table *self, int32_t id, semaphore_kind kind, uint32_t limit)
{
    entity *object = entity_at(self, id);
    object->has_kind = true;
    object->kind = kind;
    object->limit = kind != SEMAPHORE_COUNTING ? 1 : limit < INT32_MAX ? (int32_t)limit : INT32_MAX;
}

void entities_note_mutex(entity_table *self, int32_t id)
{
    if (id != NONE && !entity_at(self, id)->has_kind)
        entity_at(self, id)->kind = SEMAPHORE_MUTEX;
}
