#include "viz/model/lane_plan.h"

#include "sim/support/suggest.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEW_LANES = 8
};

static int32_t lane_named(const timeline *line, const named_lane *wanted)
{
    return timeline_find_lane(line, wanted->name, wanted->is_semaphore);
}

static void add_name(lane_names *names, const char *name, bool is_semaphore)
{
    ARRAY_PUSH(*names, (named_lane){memory_copy_text(name), is_semaphore});
}

static void add_lane(lane_names *names, const timeline *line, int32_t lane_index)
{
    const lane *row = &line->lanes.items[lane_index];
    add_name(names, timeline_lane_name(line, row), row->actor == NONE);
}

// Returns whether it was there.
static bool remove_lane(lane_names *names, const timeline *line, int32_t lane_index)
{
    size_t kept = 0, count = names->count;
    for (size_t i = 0; i < count; i++)
        if (lane_named(line, &names->items[i]) == lane_index)
            free(names->items[i].name);
        else
            names->items[kept++] = names->items[i];
    names->count = kept;
    return kept < count;
}

// Returns how many of them the run has.
static size_t set_flags(bool *flags, const timeline *line, const lane_names *names, bool value)
{
    size_t count = 0;
    for (size_t i = 0; i < names->count; i++) {
        int32_t index = lane_named(line, &names->items[i]);
        if (index != NONE)
            flags[index] = value;
        count += index != NONE;
    }
    return count;
}

// A run that has none of the names, as after an edit, shows all its lanes.
static bool *find_wanted(const lane_plan *self, const timeline *line)
{
    bool *is_wanted = memory_zeroed(line->lanes.count + 1, sizeof(bool));
    if (set_flags(is_wanted, line, &self->focus, true))
        return is_wanted;
    if (!set_flags(is_wanted, line, &self->chosen, true))
        memset(is_wanted, true, line->lanes.count);
    set_flags(is_wanted, line, &self->hidden, false);
    return is_wanted;
}

static void place_lane(timeline *line, bool *is_wanted, int32_t index)
{
    if (index == NONE || !is_wanted[index])
        return;
    is_wanted[index] = false;
    ARRAY_PUSH(line->order, index);
}

static void order_lanes(const lane_plan *self, timeline *line)
{
    bool *is_wanted = find_wanted(self, line);
    set_flags(is_wanted, line, &self->pinned, true);
    line->order.count = 0;
    for (size_t i = 0; i < self->pinned.count; i++)
        place_lane(line, is_wanted, lane_named(line, &self->pinned.items[i]));
    line->pinned_count = line->order.count;
    for (size_t i = 0; i < self->order.count; i++)
        place_lane(line, is_wanted, lane_named(line, &self->order.items[i]));
    for (int32_t i = 0; (size_t)i < line->lanes.count; i++)
        place_lane(line, is_wanted, i);
    free(is_wanted);
}

void lane_plan_apply(const lane_plan *self, document *shown)
{
    for (size_t i = 0; i < shown->runs.count; i++)
        order_lanes(self, shown->runs.items[i].line);
}

static bool some_run_has(const document *shown, const char *name, bool is_semaphore)
{
    for (size_t i = 0; i < shown->runs.count; i++)
        if (timeline_find_lane(shown->runs.items[i].line, name, is_semaphore) != NONE)
            return true;
    return false;
}

static bool choose(lane_plan *self, const document *shown, const char *name)
{
    size_t before = self->chosen.count;
    for (int is_semaphore = 0; is_semaphore < 2; is_semaphore++)
        if (some_run_has(shown, name, is_semaphore)) {
            add_name(&self->chosen, name, is_semaphore);
            add_name(&self->order, name, is_semaphore);
        }
    return self->chosen.count > before;
}

// A name may have a comma in it, so each way to end it is tried. Returns the rest, or NULL.
static const char *choose_first(lane_plan *self, const document *shown, const char *list)
{
    text name = {0};
    const char *rest = NULL;
    for (const char *end = list; !rest && (end == list || end[-1]); end++) {
        end += strcspn(end, ",");
        text_clear(&name);
        text_add_bytes(&name, list, (size_t)(end - list));
        if (choose(self, shown, text_chars(&name)))
            rest = end;
    }
    text_free(&name);
    return rest;
}

static void tell_unknown(const timeline *line, const char *list, text *mistake)
{
    ARRAY(const char *) known = {0};
    for (size_t i = 0; i < line->lanes.count; i++)
        ARRAY_PUSH(known, timeline_lane_name(line, &line->lanes.items[i]));
    ARRAY_PUSH(known, NULL);
    text name = {0};
    text_add_bytes(&name, list, strcspn(list, ","));
    text_printf(mistake, "\"%s\" is not a task, an interrupt or a semaphore", text_chars(&name));
    if (known.count > 1)
        suggest_add_hint(mistake, text_chars(&name), known.items);
    text_free(&name);
    free(known.items);
}

bool lane_plan_choose(lane_plan *self, const document *shown, const char *list, text *mistake)
{
    for (;; list++) {
        list += strspn(list, " ");
        const char *rest = choose_first(self, shown, list);
        if (!rest)
            tell_unknown(shown->runs.items[0].line, list, mistake);
        if (!rest || !*rest)
            return rest != NULL;
        list = rest;
    }
}

void lane_plan_focus(lane_plan *self, const timeline *line, const index_list *lanes)
{
    lane_names_clear(&self->focus);
    bool has_all = !self->chosen.count && !self->hidden.count;
    if (has_all && line->lanes.count <= FEW_LANES)
        return;
    for (size_t i = 0; i < lanes->count; i++)
        add_lane(&self->focus, line, lanes->items[i]);
}

void lane_plan_hide(lane_plan *self, const timeline *line, int32_t lane_index)
{
    remove_lane(&self->pinned, line, lane_index);
    if (!remove_lane(&self->focus, line, lane_index))
        add_lane(&self->hidden, line, lane_index);
}

void lane_plan_show(lane_plan *self, const timeline *line, int32_t lane_index)
{
    if (self->focus.count) {
        add_lane(&self->focus, line, lane_index);
        return;
    }
    remove_lane(&self->hidden, line, lane_index);
    if (self->chosen.count)
        add_lane(&self->chosen, line, lane_index);
}

void lane_plan_toggle_pin(lane_plan *self, const timeline *line, int32_t lane_index)
{
    if (remove_lane(&self->pinned, line, lane_index))
        lane_plan_show(self, line, lane_index);
    else
        add_lane(&self->pinned, line, lane_index);
}

// Hidden lanes get a place too, so that they come back where they were.
static void name_every_lane(lane_plan *self, const timeline *line)
{
    bool *is_named = memory_zeroed(line->lanes.count + 1, sizeof(bool));
    set_flags(is_named, line, &self->order, true);
    for (int32_t i = 0; (size_t)i < line->lanes.count; i++)
        if (!is_named[i])
            add_lane(&self->order, line, i);
    free(is_named);
}

static named_lane *find_name(const lane_names *names, const timeline *line, int32_t lane_index)
{
    const lane *row = &line->lanes.items[lane_index];
    for (size_t i = 0; i < names->count; i++)
        if (names->items[i].is_semaphore == (row->actor == NONE) &&
            strcmp(names->items[i].name, timeline_lane_name(line, row)) == 0)
            return &names->items[i];
    return NULL;
}

bool lane_plan_move(lane_plan *self, const timeline *line, int32_t lane_index, int direction)
{
    int32_t from = timeline_place_of(line, lane_index);
    size_t to = (size_t)from + (size_t)direction;
    bool is_pinned = (size_t)from < line->pinned_count;
    if (from == NONE || to >= line->order.count || is_pinned != (to < line->pinned_count))
        return false;
    name_every_lane(self, line);
    const lane_names *names = is_pinned ? &self->pinned : &self->order;
    named_lane *one = find_name(names, line, lane_index);
    named_lane *other = find_name(names, line, line->order.items[to]);
    if (!one || !other)
        return false;
    named_lane moved = *one;
    *one = *other;
    *other = moved;
    return true;
}

void lane_names_clear(lane_names *names)
{
    for (size_t i = 0; i < names->count; i++)
        free(names->items[i].name);
    free(names->items);
    *names = (lane_names){0};
}

void lane_plan_free(lane_plan *self)
{
    lane_names_clear(&self->order);
    lane_names_clear(&self->pinned);
    lane_names_clear(&self->chosen);
    lane_names_clear(&self->hidden);
    lane_names_clear(&self->focus);
}
