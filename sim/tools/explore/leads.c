#include "sim/tools/explore/leads.h"

#include "sim/support/hash.h"

#include <stdlib.h>

enum {
    NOVELTIES = 1 << 18,
    OBJECT_SLOTS = 64,
    MOST_FOUND = 512, // on one errand
    MOST_KEPT = 4096,
};

void leads_start(leads *self, const space *grid)
{
    *self = (leads){.grid = grid, .is_known = memory_zeroed(NOVELTIES, 1)};
}

static void offer(const leads *self, lead offered, const int64_t *point, lead_list *found)
{
    offered.novelty %= NOVELTIES;
    if (self->is_known[offered.novelty] || found->count == MOST_FOUND)
        return;
    for (size_t i = 0; i < found->count; i++)
        if (found->items[i].novelty == offered.novelty)
            return;
    offered.point = space_new_point(self->grid);
    space_copy_point(self->grid, offered.point, point);
    ARRAY_PUSH(*found, offered);
}

void leads_spot(const leads *self, const int64_t *point, const mark_list *marks, lead_list *found)
{
    const mark *latest[OBJECT_SLOTS] = {0};
    for (size_t i = 0; i < marks->count; i++) {
        const mark *each = &marks->items[i];
        if (each->earlier == 0)
            offer(self, (lead){each->place, true, each->t_ns, NULL}, point, found);
        if (each->object == NONE || each->is_due)
            continue;
        const mark *before = latest[each->object % OBJECT_SLOTS];
        latest[each->object % OBJECT_SLOTS] = each;
        if (before && before->object == each->object && before->actor != each->actor) {
            uint32_t order = (uint32_t)hash_pair(before->place, each->place);
            offer(self, (lead){order, false, each->t_ns, NULL}, point, found);
        }
    }
}

void leads_absorb(leads *self, lead_list *found)
{
    for (size_t i = 0; i < found->count; i++) {
        lead each = found->items[i];
        lead_list *kept = each.is_place ? &self->places : &self->orders;
        if (self->is_known[each.novelty] || kept->count == MOST_KEPT)
            free(each.point);
        else
            ARRAY_PUSH(*kept, each);
        self->is_known[each.novelty] = true;
    }
    free(found->items);
    *found = (lead_list){0};
}

static void free_list(lead_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].point);
    free(list->items);
}

void leads_free(leads *self)
{
    free_list(&self->places);
    free_list(&self->orders);
    free(self->is_known);
}
