// Finds lost updates. A read whose value may be written back is watched until the reader writes
// there. If someone else has changed the bytes by then, that write loses the change.
#include "sim/source/firmware/runtime.h"

#include <string.h>

enum {
    MOST_BYTES = 16, // of a watched read, and of the stretch of memory that shares a bucket
    BUCKET_COUNT = 4096,
};

// The latest read by one actor at one site.
typedef struct watch {
    struct watch *next, **link; // in its bucket; `link` is NULL while it is in none
    const code_site *site;
    uintptr_t address;
    size_t size;
    char value[MOST_BYTES];
    int32_t reader;
    int32_t writer; // the latest other to write there, or NONE
    const code_site *writer_site;
} watch;

typedef struct race_finder {
    watch *buckets[BUCKET_COUNT];
    ARRAY(watch **) by_actor; // and then by the site's read_number; each is made at its first use
} race_finder;

static void unlink_watch(watch *old)
{
    if (!old->link)
        return;
    *old->link = old->next;
    if (old->next)
        old->next->link = old->link;
    old->link = NULL;
}

static watch *watch_for(timed_code *code, int32_t actor, const code_site *site)
{
    if (!code->races)
        code->races = board_keep(sizeof *code->races);
    race_finder *finder = code->races;
    while (finder->by_actor.count <= (size_t)actor)
        ARRAY_PUSH(finder->by_actor, NULL);
    watch ***watches = &finder->by_actor.items[actor];
    if (!*watches)
        *watches = board_keep((code->map.flows.count + 1) * sizeof(watch *));
    watch **found = &(*watches)[site->read_number];
    if (!*found)
        *found = board_keep(sizeof(watch));
    return *found;
}

void races_read(runtime *self, const code_site *site, const void *address, size_t size)
{
    int32_t actor = self->recorder.machine.actor;
    if (size > MOST_BYTES || actor == NONE)
        return;
    watch *made = watch_for(&self->code, actor, site);
    unlink_watch(made);
    watch **bucket = &self->code.races->buckets[(uintptr_t)address / MOST_BYTES % BUCKET_COUNT];
    *made = (watch){*bucket, bucket, site, (uintptr_t)address, size, "", actor, NONE, NULL};
    memcpy(made->value, address, size);
    if (made->next)
        made->next->link = &made->next;
    *bucket = made;
}

// Of the bytes that are about to be written. Another's write that left them as they were, or that
// was undone since, loses nothing.
static bool has_changed(const watch *seen, const char *address, size_t size)
{
    for (size_t index = 0; index < seen->size; index++) {
        uintptr_t offset = seen->address + index - (uintptr_t)address;
        if (offset < size && address[offset] != seen->value[index])
            return true;
    }
    return false;
}

static void report(runtime *self, const watch *seen, const code_site *site, const void *address,
                   size_t size)
{
    text name = {0};
    naming_add_variable(&self->code, site, address, size, &name);
    event lost = recorder_event(&self->recorder, EVENT_LOST_UPDATE, seen->reader, NONE);
    lost.step = sites_step(self, site);
    lost.other = seen->writer;
    lost.value = sites_step(self, seen->writer_site);
    lost.number = declarations_add_text(&self->recorder.decls, name.chars);
    text_free(&name);
    recorder_emit(&self->recorder, &lost);
}

void races_write(runtime *self, const code_site *site, const void *address, size_t size)
{
    const code_map *map = &self->code.map;
    int32_t actor = self->recorder.machine.actor;
    uintptr_t start = (uintptr_t)address, end = start + size;
    bool is_reported = !site;
    for (uintptr_t part = (start - MOST_BYTES + 1) / MOST_BYTES; part * MOST_BYTES < end; part++) {
        watch *next = self->code.races->buckets[part % BUCKET_COUNT];
        for (watch *seen = next; seen; seen = next) {
            next = seen->next;
            if (seen->address >= end || seen->address + seen->size <= start)
                continue;
            if (seen->reader != actor) {
                seen->writer = actor;
                seen->writer_site = site;
                continue;
            }
            unlink_watch(seen);
            if (!is_reported && seen->writer != NONE && has_changed(seen, address, size) &&
                code_map_has_flow(map, site, seen->site)) {
                report(self, seen, site, address, size);
                is_reported = true;
            }
        }
    }
}
