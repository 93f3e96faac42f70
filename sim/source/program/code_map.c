#include "sim/source/program/code_map.h"

#include <stdio.h>
#include <stdlib.h>

uint32_t code_map_add_string(code_map *map, const char *chars, size_t length)
{
    if (map->strings.length == 0)
        text_add_bytes(&map->strings, "", 1);
    uint32_t start = (uint32_t)map->strings.length;
    text_add_bytes(&map->strings, chars, length);
    text_add_bytes(&map->strings, "", 1);
    return start;
}

// Only the build of semsim that wrote a map reads it, so the arrays go as they are.
static void encode_array(const void *items, size_t count, size_t size, text *out)
{
    text_add_bytes(out, (const char *)&count, sizeof count);
    if (count)
        text_add_bytes(out, items, count * size);
}

void code_map_encode(const code_map *map, text *out)
{
    encode_array(map->sites.items, map->sites.count, sizeof(code_site), out);
    encode_array(map->flows.items, map->flows.count, sizeof(code_flow), out);
    encode_array(map->entries.items, map->entries.count, sizeof(code_entry), out);
    encode_array(map->strings.chars, map->strings.length, 1, out);
}

static void *load_array(FILE *stream, size_t *count, size_t size, bool *is_whole)
{
    if (fread(count, sizeof *count, 1, stream) != 1 || *count > UINT32_MAX) {
        *is_whole = false;
        *count = 0;
    }
    void *items = memory_zeroed(*count + 1, size);
    *is_whole &= fread(items, size, *count, stream) == *count;
    return items;
}

bool code_map_load(code_map *map, const char *path)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return false;
    bool is_whole = true;
    map->sites.items = load_array(stream, &map->sites.count, sizeof(code_site), &is_whole);
    map->flows.items = load_array(stream, &map->flows.count, sizeof(code_flow), &is_whole);
    map->entries.items = load_array(stream, &map->entries.count, sizeof(code_entry), &is_whole);
    map->strings.chars = load_array(stream, &map->strings.length, 1, &is_whole);
    fclose(stream);
    return is_whole;
}

void code_map_free(code_map *map)
{
    free(map->sites.items);
    free(map->flows.items);
    free(map->entries.items);
    text_free(&map->strings);
    *map = (code_map){0};
}

bool code_map_has_flow(const code_map *map, const code_site *write, const code_site *read)
{
    const code_site *sites = map->sites.items;
    for (size_t index = 0; index < map->flows.count; index++)
        if (&sites[map->flows.items[index].write] == write &&
            &sites[map->flows.items[index].read] == read)
            return true;
    return false;
}
