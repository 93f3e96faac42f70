// The calls of a code map, from a listing of the program's code.
#include "sim/source/program/flows.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    code_map *map;
    flow_tracker *flows;
    const char *api_folder;
    code_site here;
    bool follows_call;
    uint64_t straight_from; // no code since this address has branched, or called more than a hook
} listing_reader;

// "/home/me/main.c:12 (discriminator 3)"
static void read_place(listing_reader *self, const char *line)
{
    const char *colon = strrchr(line, ':');
    uint32_t number = colon ? (uint32_t)strtoul(colon + 1, NULL, 10) : 0;
    if (!number)
        return;
    size_t length = (size_t)(colon - line);
    const char *file = text_chars(&self->map->strings) + self->here.file;
    if (strlen(file) != length || strncmp(file, line, length) != 0)
        self->here.file = code_map_add_string(self->map, line, length);
    self->here.line = number;
    self->here.is_in_api = strncmp(line, self->api_folder, strlen(self->api_folder)) == 0;
}

static void look_for_endless_loop(listing_reader *self, uint64_t address, const char *instruction)
{
    code_site *sites = self->map->sites.items;
    uint64_t target = strncmp(instruction, "jmp ", 4) ? 0 : strtoull(instruction + 4, NULL, 16);
    for (size_t count = self->map->sites.count;
         target > self->straight_from && count && sites[count - 1].address > target; count--)
        sites[count - 1].is_endless = true;
    if (*instruction == 'j' || strncmp(instruction, "ret", 3) == 0 ||
        (self->follows_call && !strstr(instruction, "<__sanitizer_cov_")))
        self->straight_from = address;
}

// "  401139:\tcall   4012a0 <__tsan_read4>"
static void read_instruction(listing_reader *self, char *line)
{
    char *rest = NULL;
    uint64_t address = strtoull(line, &rest, 16);
    if (strncmp(rest, ":\t", 2) != 0)
        return;
    rest += 2;
    code_map *map = self->map;
    if (self->follows_call)
        map->sites.items[map->sites.count - 1].address = address;
    self->follows_call = strncmp(rest, "call", 4) == 0 || strncmp(rest, "bl\t", 3) == 0 ||
                         strncmp(rest, "blr\t", 4) == 0;
    self->here.address = address + 1; // until the next instruction is known
    self->here.is_hook = strstr(rest, "<__tsan_") || strstr(rest, "<__sanitizer_cov_");
    if (self->follows_call)
        ARRAY_PUSH(map->sites, self->here);
    look_for_endless_loop(self, address, rest);
    flows_add(self->flows, address, rest);
}

void code_map_read_code(code_map *map, char *listing, const char *api_folder)
{
    listing_reader self = {.map = map, .flows = flows_new(map), .api_folder = api_folder};
    for (char *line = strsep(&listing, "\n"); line; line = strsep(&listing, "\n")) {
        size_t length = strlen(line);
        if (*line == ' ') {
            read_instruction(&self, line);
        } else if (length > 2 && strcmp(line + length - 2, ">:") == 0) {
            flows_begin_function(self.flows);
            self.here.line = 0;
        } else {
            read_place(&self, line);
        }
    }
    flows_free(self.flows);
}
