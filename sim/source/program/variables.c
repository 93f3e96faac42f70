// The variables of a code map: reading their types, and naming what lies at an address.
#include "sim/source/program/code_map.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static entry_kind kind_of(const char *tag)
{
    static const struct {
        const char *tag;
        entry_kind kind;
    } kinds[] = {
        {"variable)", ENTRY_VARIABLE},       {"typedef)", ENTRY_ALIAS},
        {"volatile_type)", ENTRY_ALIAS},     {"const_type)", ENTRY_ALIAS},
        {"atomic_type)", ENTRY_ALIAS},       {"restrict_type)", ENTRY_ALIAS},
        {"pointer_type)", ENTRY_POINTER},    {"array_type)", ENTRY_ARRAY},
        {"subrange_type)", ENTRY_DIMENSION}, {"structure_type)", ENTRY_STRUCT},
        {"class_type)", ENTRY_STRUCT},       {"union_type)", ENTRY_STRUCT},
        {"member)", ENTRY_MEMBER},           {"inheritance)", ENTRY_MEMBER},
    };
    for (size_t index = 0; index < COUNT_OF(kinds); index++)
        if (strcmp(kinds[index].tag, tag) == 0)
            return kinds[index].kind;
    return ENTRY_OTHER;
}

// What follows the form, and a string's offset, in "(strp) (offset: 0x16): total".
static const char *value_of(const char *attribute)
{
    const char *value = strstr(attribute, ": ");
    for (value = value ? value + 2 : ""; *value == '(' && strchr(value, ')');)
        value += strcspn(value, ")") + strspn(strchr(value, ')'), "): ");
    return value;
}

static bool is_called(const char *attribute, const char *name)
{
    return strcspn(attribute, " :") == strlen(name) && strncmp(attribute, name, strlen(name)) == 0;
}

static void read_attribute(code_map *map, code_entry *entry, const char *attribute)
{
    const char *value = value_of(attribute);
    const char *address = strstr(attribute, "(DW_OP_addr: ");
    uint64_t number = strtoull(value + (*value == '<'), NULL, 0);
    if (is_called(attribute, "name") &&
        (entry->kind == ENTRY_VARIABLE || entry->kind == ENTRY_MEMBER))
        entry->name = code_map_add_string(map, value, strlen(value));
    else if (is_called(attribute, "type"))
        entry->type = (uint32_t)number;
    else if (is_called(attribute, "specification") || is_called(attribute, "abstract_origin"))
        entry->declaration = (uint32_t)number;
    else if (is_called(attribute, "byte_size") || is_called(attribute, "count"))
        entry->size = number;
    else if (is_called(attribute, "upper_bound"))
        entry->size = number + 1;
    else if (is_called(attribute, "data_member_location"))
        entry->position = number;
    else if (is_called(attribute, "declaration") && entry->kind == ENTRY_MEMBER)
        entry->kind = ENTRY_OTHER; // a static member is not within its object
    else if (is_called(attribute, "location") && address && !strchr(address, ';'))
        entry->position = strtoull(address + strlen("(DW_OP_addr: "), NULL, 16);
}

// An entry begins with a line such as " <1><2d>: Abbrev Number: 2 (DW_TAG_base_type)".
void code_map_read_entries(code_map *map, char *listing)
{
    for (char *line = strsep(&listing, "\n"); line; line = strsep(&listing, "\n")) {
        const char *tag = strstr(line, "(DW_TAG_"), *attribute = strstr(line, "DW_AT_");
        if (attribute && map->entries.count) {
            read_attribute(map, &map->entries.items[map->entries.count - 1],
                           attribute + strlen("DW_AT_"));
        } else if (tag && strncmp(line, " <", 2) == 0) {
            char *rest = NULL;
            code_entry entry = {.kind = kind_of(tag + strlen("(DW_TAG_")),
                                .depth = (uint32_t)strtoul(line + 2, &rest, 10)};
            entry.id = (uint32_t)strtoul(rest + 2, NULL, 16);
            ARRAY_PUSH(map->entries, entry);
        }
    }
}

static int compare_ids(const void *id, const void *entry)
{
    uint32_t wanted = *(const uint32_t *)id, found = ((const code_entry *)entry)->id;
    return wanted < found ? -1 : wanted > found;
}

// A loaded map ends with an entry that is all zeroes, which stands for any that is missing.
static const code_entry *entry_at(const code_map *map, uint32_t id)
{
    const code_entry *found =
        bsearch(&id, map->entries.items, map->entries.count, sizeof *found, compare_ids);
    return found ? found : &map->entries.items[map->entries.count];
}

static const code_entry *type_of(const code_map *map, const code_entry *entry)
{
    if (!entry->type && entry->declaration)
        entry = entry_at(map, entry->declaration);
    do
        entry = entry_at(map, entry->type);
    while (entry->kind == ENTRY_ALIAS);
    return entry;
}

static uint64_t size_of(const code_map *map, const code_entry *type)
{
    uint64_t count = 1;
    for (; type->kind == ENTRY_ARRAY; type = type_of(map, type))
        for (const code_entry *next = type + 1; next->kind == ENTRY_DIMENSION; next++)
            count *= next->size;
    return count * (type->kind == ENTRY_POINTER ? sizeof(void *) : type->size);
}

// Some bytes, as a part of ever smaller things.
typedef struct {
    const code_entry *type;
    uint64_t offset, size;
} part;

static bool enter(const code_map *map, const code_entry *holder, part *bytes)
{
    const code_entry *type = type_of(map, holder);
    if (bytes->offset < holder->position ||
        bytes->offset + bytes->size > holder->position + size_of(map, type))
        return false;
    bytes->offset -= holder->position;
    bytes->type = type;
    return true;
}

static bool enter_element(const code_map *map, part *bytes, text *name)
{
    uint64_t stride = size_of(map, bytes->type);
    for (const code_entry *next = bytes->type + 1; next->kind == ENTRY_DIMENSION; next++) {
        stride = next->size ? stride / next->size : 0;
        if (stride < bytes->size)
            return false;
        if (name)
            text_printf(name, "[%" PRIu64 "]", bytes->offset / stride);
        bytes->offset %= stride;
    }
    bytes->type = type_of(map, bytes->type);
    return true;
}

static bool enter_member(const code_map *map, part *bytes, text *name)
{
    const code_entry *whole = bytes->type;
    for (const code_entry *next = whole + 1; next->depth > whole->depth; next++) {
        if (next->kind != ENTRY_MEMBER || next->depth != whole->depth + 1 ||
            !enter(map, next, bytes))
            continue;
        if (name && next->name)
            text_printf(name, ".%s", map->strings.chars + next->name);
        return true;
    }
    return false;
}

// To the smallest part that holds the bytes. With a size of 0, to the largest that begins there and
// is no array. `name` may be NULL.
static void descend(const code_map *map, part *bytes, text *name)
{
    bool is_object = bytes->size == 0, goes_on = true;
    bytes->size += is_object;
    while (goes_on) {
        if (bytes->type->kind == ENTRY_ARRAY)
            goes_on = enter_element(map, bytes, name);
        else
            goes_on = bytes->type->kind == ENTRY_STRUCT && !(is_object && bytes->offset == 0) &&
                      enter_member(map, bytes, name);
    }
}

static bool is_in_memory(const code_entry *entry)
{
    return entry->kind == ENTRY_VARIABLE && entry->position;
}

bool code_map_name(const code_map *map, uint64_t address, uint64_t size, text *out)
{
    for (size_t index = 0; index < map->entries.count; index++) {
        const code_entry *variable = &map->entries.items[index];
        part bytes = {.offset = address, .size = size ? size : 1};
        if (!is_in_memory(variable) || !enter(map, variable, &bytes))
            continue;
        uint32_t name =
            variable->name ? variable->name : entry_at(map, variable->declaration)->name;
        text_add(out, map->strings.chars + name);
        bytes.size = size;
        descend(map, &bytes, out);
        return true;
    }
    return false;
}

// It reads whole variables, padding included.
__attribute__((no_sanitize_address)) uint64_t code_map_find_pointer(const code_map *map,
                                                                    const void *value)
{
    for (size_t index = 0; index < map->entries.count; index++) {
        const code_entry *variable = &map->entries.items[index];
        if (!is_in_memory(variable) || variable->position % sizeof value)
            continue;
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        const void *const *words = (const void *const *)(uintptr_t)variable->position;
        const code_entry *type = type_of(map, variable);
        for (uint64_t at = 0, count = size_of(map, type) / sizeof value; at < count; at++) {
            if (words[at] != value)
                continue;
            part bytes = {type, at * sizeof value, sizeof value};
            descend(map, &bytes, NULL);
            if (bytes.type->kind == ENTRY_POINTER)
                return variable->position + at * sizeof value;
        }
    }
    return 0;
}
