#include "sim/support/name_map.h"

#include "sim/support/hash.h"
#include "sim/support/memory.h"

#include <stdlib.h>
#include <string.h>

static name_slot *slot_for(const name_map *map, const char *name)
{
    for (uint64_t probe = hash_name(name);; probe++) {
        name_slot *slot = &map->slots[probe & (map->capacity - 1)];
        if (!slot->name || strcmp(slot->name, name) == 0)
            return slot;
    }
}

static void grow(name_map *map)
{
    name_map old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : 16;
    map->slots = memory_zeroed(map->capacity, sizeof *map->slots);
    for (size_t index = 0; index < old.capacity; index++)
        if (old.slots[index].name)
            *slot_for(map, old.slots[index].name) = old.slots[index];
    free(old.slots);
}

void name_map_put(name_map *map, const char *name, int32_t index)
{
    if (map->count * 2 >= map->capacity)
        grow(map);
    name_slot *slot = slot_for(map, name);
    map->count += !slot->name;
    *slot = (name_slot){name, index};
}

int32_t name_map_get(const name_map *map, const char *name)
{
    const name_slot *slot = map->count ? slot_for(map, name) : NULL;
    return slot && slot->name ? slot->index : -1;
}

void name_map_free(name_map *map)
{
    free(map->slots);
    *map = (name_map){0};
}
