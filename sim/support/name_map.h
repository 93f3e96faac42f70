// A hash table from names to indexes. All zeroes is an empty one. It borrows the names.
#ifndef SIM_SUPPORT_NAME_MAP_H
#define SIM_SUPPORT_NAME_MAP_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    int32_t index;
} name_slot;

typedef struct {
    name_slot *slots;
    size_t count, capacity;
} name_map;

void name_map_put(name_map *map, const char *name, int32_t index); // adds or replaces
int32_t name_map_get(const name_map *map, const char *name);       // or -1
void name_map_free(name_map *map);

#endif
