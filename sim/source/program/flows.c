#include "sim/source/program/flows.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_READS = 64, // a bit for each of the latest
    MOST_PLACES = 48,
    MOST_OPERANDS = 4,
    NAME_SIZE = 24,
    NO_SITE = -1
};

typedef uint64_t read_set;

// The registers and stack slots whose values come from reads.
typedef struct {
    struct {
        char name[NAME_SIZE];
        read_set reads;
    } items[MOST_PLACES];
    size_t count;
} place_table;

typedef struct {
    uint64_t target;
    place_table places;
} jump;

struct flow_tracker {
    code_map *map;
    place_table places;
    ARRAY(jump) jumps; // forward, to code that is still to come
    uint32_t read_sites[MOST_READS], read_count;
    read_set next_load; // a hook announces the access that follows it
    int64_t next_store;
    char shared_slot[NAME_SIZE]; // the stack slot whose address was taken last
};

flow_tracker *flows_new(code_map *map)
{
    flow_tracker *self = memory_zeroed(1, sizeof *self);
    self->map = map;
    flows_begin_function(self);
    return self;
}

void flows_begin_function(flow_tracker *self)
{
    self->places.count = self->jumps.count = 0;
    self->next_load = 0;
    self->next_store = NO_SITE;
}

void flows_free(flow_tracker *self)
{
    free(self->jumps.items);
    free(self);
}

static bool starts(const char *chars, const char *prefix)
{
    return strncmp(chars, prefix, strlen(prefix)) == 0;
}

static read_set get(const place_table *places, const char *name)
{
    for (size_t index = 0; index < places->count; index++)
        if (strcmp(places->items[index].name, name) == 0)
            return places->items[index].reads;
    return 0;
}

// In a full table, the oldest is dropped.
static void set(place_table *places, const char *name, read_set reads)
{
    size_t at = 0;
    while (at < places->count && strcmp(places->items[at].name, name) != 0)
        at++;
    if (at == MOST_PLACES && reads)
        at = 0;
    if (at < places->count)
        memmove(&places->items[at], &places->items[at + 1],
                (--places->count - at) * sizeof places->items[0]);
    if (!reads)
        return;
    snprintf(places->items[places->count].name, NAME_SIZE, "%s", name);
    places->items[places->count++].reads = reads;
}

// One name for all widths: "a" for %rax and %al, "si" for %esi, "r8" for %r8d, "mm0" for %xmm0.
static void name_register(const char *chars, char name[NAME_SIZE])
{
    int length = (int)strspn(++chars, "abcdefghijklmnopqrstuvwxyz0123456789");
    if (length > 3 && chars[1] == 'm')
        snprintf(name, NAME_SIZE, "%.*s", length - 1, chars + 1);
    else if (length > 1 && isdigit((unsigned char)chars[1]))
        snprintf(name, NAME_SIZE, "r%.*s", (int)strspn(chars + 1, "0123456789"), chars + 1);
    else if (length > 1) {
        chars += length == 3 && (*chars == 'r' || *chars == 'e');
        snprintf(name, NAME_SIZE, "%.*s", strchr("xlh", chars[1]) ? 1 : 2, chars);
    }
}

static bool is_register(const char *operand)
{
    return *operand == '%' && !strchr(operand, ':');
}

static bool is_slot(const char *operand)
{
    return strstr(operand, "(%rbp)") || strstr(operand, "(%rsp)");
}

// Whether it can be the access that a hook has announced.
static bool is_shared(const flow_tracker *self, const char *operand)
{
    if (is_slot(operand))
        return strcmp(operand, self->shared_slot) == 0;
    return !is_register(operand) && *operand != '$';
}

// A value that is found through a pointer or an index also depends on that.
static read_set reads_in(const flow_tracker *self, const char *operand)
{
    if (is_slot(operand))
        return get(&self->places, operand);
    read_set reads = 0;
    for (const char *at = strchr(operand, '%'); at; at = strchr(at + 1, '%')) {
        char name[NAME_SIZE] = "";
        name_register(at, name);
        reads |= get(&self->places, name);
    }
    return reads;
}

static read_set load(flow_tracker *self, const char *operand)
{
    if (!self->next_load || !is_shared(self, operand))
        return reads_in(self, operand);
    read_set reads = self->next_load | (is_slot(operand) ? 0 : reads_in(self, operand));
    self->next_load = 0;
    return reads;
}

// With NO_SITE for `write`, each read flows to itself.
static void add_flows(flow_tracker *self, int64_t write, read_set reads)
{
    code_map *map = self->map;
    for (uint32_t bit = 0; bit < MOST_READS; bit++) {
        uint32_t read = self->read_sites[bit];
        if (!(reads >> bit & 1))
            continue;
        ARRAY_PUSH(map->flows, (code_flow){write == NO_SITE ? read : (uint32_t)write, read});
        map->sites.items[read].read_number = (uint32_t)map->flows.count;
    }
}

static void store(flow_tracker *self, const char *operand, read_set reads)
{
    char name[NAME_SIZE] = "";
    if (is_register(operand))
        name_register(operand, name);
    if (*name || is_slot(operand))
        set(&self->places, *name ? name : operand, reads);
    if (self->next_store == NO_SITE || !is_shared(self, operand))
        return;
    add_flows(self, self->next_store, reads);
    self->next_store = NO_SITE;
}

static void forget(place_table *places, read_set reads)
{
    for (size_t index = 0; index < places->count; index++)
        places->items[index].reads &= ~reads;
}

static void begin_read(flow_tracker *self, uint32_t site)
{
    uint32_t bit = self->read_count++ % MOST_READS;
    self->read_sites[bit] = site;
    self->next_load = (read_set)1 << bit;
    forget(&self->places, self->next_load);
    for (size_t index = 0; index < self->jumps.count; index++)
        forget(&self->jumps.items[index].places, self->next_load);
}

// The result of a function is taken to depend on its first arguments.
static void call(flow_tracker *self, const char *callee)
{
    static const char *const scratch[] = {"a",  "c",   "d",   "si",  "di",  "r8",
                                          "r9", "r10", "r11", "mm0", "mm1", "flags"};
    const char *hook = strstr(callee, "<__tsan_");
    uint32_t site = (uint32_t)self->map->sites.count - 1;
    read_set result =
        hook || strstr(callee, "<__sanitizer_") ? 0 : reads_in(self, "%rdi,%rsi,%xmm0,%xmm1");
    for (size_t index = 0; index < COUNT_OF(scratch); index++)
        set(&self->places, scratch[index], 0);
    set(&self->places, "a", result);
    set(&self->places, "mm0", result);
    self->next_load = 0;
    self->next_store = hook && strstr(hook, "_write") ? (int64_t)site : NO_SITE;
    if (hook && strstr(hook, "_read"))
        begin_read(self, site);
}

static void join_jumps(flow_tracker *self, uint64_t address)
{
    for (size_t index = self->jumps.count; index-- > 0;) {
        const jump *arriving = &self->jumps.items[index];
        if (arriving->target > address)
            continue;
        for (size_t at = 0; at < arriving->places.count; at++) {
            const char *name = arriving->places.items[at].name;
            set(&self->places, name, get(&self->places, name) | arriving->places.items[at].reads);
        }
        self->jumps.items[index] = self->jumps.items[--self->jumps.count];
    }
}

static size_t split_operands(char *chars, char *operands[MOST_OPERANDS])
{
    size_t count = 0;
    chars[strcspn(chars, " #")] = '\0';
    for (int depth = 0; *chars && count < MOST_OPERANDS;) {
        operands[count++] = chars;
        for (; *chars && (depth || *chars != ','); chars++)
            depth += (*chars == '(') - (*chars == ')');
        if (*chars)
            *chars++ = '\0';
    }
    return count;
}

static void compute(flow_tracker *self, const char *mnemonic, char **operands, size_t count)
{
    const char *target = operands[count - 1];
    bool takes_address = starts(mnemonic, "lea");
    bool replaces = takes_address || starts(mnemonic, "mov") || starts(mnemonic, "cvt") ||
                    starts(mnemonic, "pop") || count > 2;
    read_set reads = replaces ? 0 : load(self, target);
    for (size_t index = 0; index + 1 < count; index++)
        reads |= takes_address ? reads_in(self, operands[index]) : load(self, operands[index]);
    if (takes_address && is_slot(operands[0])) {
        snprintf(self->shared_slot, NAME_SIZE, "%s", operands[0]);
        reads = 0;
    }
    if (count == 2 && strcmp(operands[0], target) == 0 && strstr(mnemonic, "xor"))
        reads = 0;
    if (starts(mnemonic, "cmp") || starts(mnemonic, "test") || strstr(mnemonic, "comis")) {
        set(&self->places, "flags", reads);
    } else if (count == 1 && (strstr(mnemonic, "div") || strstr(mnemonic, "mul"))) {
        reads |= get(&self->places, "a");
        set(&self->places, "a", reads);
        set(&self->places, "d", reads);
    } else if (!starts(mnemonic, "push") && !starts(mnemonic, "nop")) {
        store(self, target, starts(mnemonic, "set") ? get(&self->places, "flags") : reads);
    }
}

// Values are not followed back into earlier code. The reads that they come from are marked.
static void add_jump(flow_tracker *self, uint64_t address, uint64_t target)
{
    if (target > address) {
        ARRAY_PUSH(self->jumps, (jump){target, self->places});
        return;
    }
    read_set carried = 0;
    for (size_t index = 0; index < self->places.count; index++)
        carried |= self->places.items[index].reads;
    add_flows(self, NO_SITE, carried);
}

void flows_add(flow_tracker *self, uint64_t address, char *instruction)
{
    join_jumps(self, address);
    const char *mnemonic = strsep(&instruction, " ");
    if (!instruction)
        return;
    instruction += strspn(instruction, " ");
    char *operands[MOST_OPERANDS];
    if (starts(mnemonic, "call")) {
        call(self, instruction);
    } else if (*mnemonic == 'j') {
        add_jump(self, address, strtoull(instruction, NULL, 16));
    } else {
        size_t count = split_operands(instruction, operands);
        if (count)
            compute(self, mnemonic, operands, count);
    }
}
