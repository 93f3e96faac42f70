// What a compiled program needs to know of its own code and variables. semsim makes it after
// linking, from what objdump and readelf print, and the program loads it when it starts.
#ifndef SIM_SOURCE_PROGRAM_CODE_MAP_H
#define SIM_SOURCE_PROGRAM_CODE_MAP_H

#include "sim/support/memory.h"
#include "sim/support/text.h"

#include <stdbool.h>

// A call in the user's code, be it of a hook.
typedef struct {
    uint64_t address;     // to which it returns
    uint32_t file, line;  // `file` is a path among the strings
    uint32_t read_number; // from 1, among the reads whose value may be written back; or 0
    bool is_hook;
    bool is_endless; // in a loop that does nothing, and has no way out
    bool is_in_api;  // in an inline function of semsim's own headers
} code_site;

// The value that one site writes is computed from what another has read. A read flows to itself
// if its value is carried back to earlier code, as round a loop.
typedef struct {
    uint32_t write, read;
} code_flow;

typedef enum {
    ENTRY_OTHER,
    ENTRY_VARIABLE,
    ENTRY_ALIAS, // a typedef, or a type with a qualifier
    ENTRY_POINTER,
    ENTRY_ARRAY,
    ENTRY_DIMENSION, // follows its array
    ENTRY_STRUCT,
    ENTRY_MEMBER, // follows its struct, one deeper
} entry_kind;

// One entry of the debugging information. What it lacks is 0.
typedef struct {
    uint64_t position; // a variable's address, or a member's offset
    uint64_t size;     // in bytes, or a dimension's length
    uint32_t id, type, declaration;
    uint32_t name; // among the strings
    uint32_t depth;
    entry_kind kind;
} code_entry;

// All zeroes is empty.
typedef struct {
    ARRAY(code_site) sites; // by address
    ARRAY(code_flow) flows;
    ARRAY(code_entry) entries; // by id
    text strings;              // each ends with a zero, and the first is empty
} code_map;

uint32_t code_map_add_string(code_map *map, const char *chars, size_t length);

// From `objdump -dl`, which it cuts up. `api_folder` holds semsim's headers.
void code_map_read_code(code_map *map, char *listing, const char *api_folder);
// From `readelf --debug-dump=info`, which it cuts up.
void code_map_read_entries(code_map *map, char *listing);

void code_map_encode(const code_map *map, text *out);
bool code_map_load(code_map *map, const char *path);
void code_map_free(code_map *map);

bool code_map_has_flow(const code_map *map, const code_site *write, const code_site *read);

// Adds a name such as "motors[2].speed" for those bytes. False if no variable holds them.
bool code_map_name(const code_map *map, uint64_t address, uint64_t size, text *out);

// In the program itself: the address of the first pointer variable with that value, or 0.
uint64_t code_map_find_pointer(const code_map *map, const void *value);

#endif
