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

static bool overlaps(const watch *seen, uintptr_t start, size_t size)
{
    return seen->address < start + size && start < seen->address + seen->size;
}

// A task that reads again, as after a wait, works from the newer value. A bucket has the newest
// read first.
static bool is_source_of_write(const code_map *map, const watch *bucket, const watch *seen,
                               const code_site *site)
{
    for (const watch *newer = bucket; newer != seen; newer = newer->next)
        if (newer->reader == seen->reader && overlaps(newer, seen->address, seen->size) &&
            (code_map_has_flow(map, site, newer->site) ||
             code_map_has_flow(map, newer->site, newer->site)))
            return false;
    return code_map_has_flow(map, site, seen->site);
}

static void write_in_bucket(runtime *self, watch *bucket, const code_site *site,
                            const void *address, size_t size)
{
    int32_t actor = self->recorder.machine.actor;
    for (const watch *seen = bucket; seen && site; seen = seen->next) {
        if (seen->reader == actor && seen->writer != NONE && has_changed(seen, address, size) &&
            is_source_of_write(&self->code.map, bucket, seen, site)) {
            report(self, seen, site, address, size);
            break;
        }
    }
    for (watch *seen = bucket; seen; seen = seen->next) {
        if (!overlaps(seen, (uintptr_t)address, size))
            continue;
        seen->writer = actor;
        seen->writer_site = site;
        if (seen->reader == actor)
            unlink_watch(seen);
    }
}

void races_write(runtime *self, const code_site *site, const void *address, size_t size)
{
    uintptr_t start = (uintptr_t)address, end = start + size;
    for (uintptr_t part = (start - MOST_BYTES + 1) / MOST_BYTES; part * MOST_BYTES < end; part++) {
        watch *bucket = self->code.races->buckets[part % BUCKET_COUNT];
        if (bucket)
            write_in_bucket(self, bucket, site, address, size);
    }
}
