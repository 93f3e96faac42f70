#include "sim/tools/report/side_by_side.h"

#include "sim/support/name_map.h"
#include "sim/tools/report/report.h"
#include "sim/trace/words.h"

#include <stdlib.h>

#define ABSENT INT64_MIN

typedef struct {
    const char *title;
    size_t offset; // of an int64_t in actor_measures, or in semaphore_measures
    bool is_of_semaphore, is_time;
    bool hides_zero_rows;
} section;

static const section sections[] = {
    {"Worst response", offsetof(actor_measures, worst_response_ns), false, true, false},
    {"Worst inversion", offsetof(actor_measures, worst_inversion.total_ns), false, true, true},
    {"Jobs completed", offsetof(actor_measures, jobs), false, false, false},
    {"Deadline misses", offsetof(actor_measures, misses), false, false, true},
    {"Unfinished jobs", offsetof(actor_measures, unfinished), false, false, true},
    {"Timeouts", offsetof(semaphore_measures, timeouts), true, false, true},
    {"Lost gives", offsetof(semaphore_measures, lost_gives), true, false, true},
};

// The tasks or the semaphores of all the runs.
typedef struct {
    ARRAY(const char *) names;
    name_map *indexes; // one for each run
} name_index;

typedef struct {
    const labelled_run *runs;
    size_t count;
    name_index tasks, semaphores;
    table grid;
} sheet;

static void add_name(name_index *list, size_t run, const char *name, int32_t index)
{
    bool is_new = true;
    for (size_t earlier = 0; earlier < run; earlier++)
        is_new = is_new && name_map_get(&list->indexes[earlier], name) == NONE;
    if (is_new)
        ARRAY_PUSH(list->names, name);
    name_map_put(&list->indexes[run], name, index);
}

static void add_names(sheet *self, size_t run)
{
    const measures *figures = self->runs[run].figures;
    const declarations *decls = figures->state.decls;
    index_list order = actors_by_priority(figures->state.decls);
    for (size_t index = 0; index < order.count; index++)
        if (state_is_task(&figures->state, order.items[index]))
            add_name(&self->tasks, run, name_of_actor(decls, order.items[index]),
                     order.items[index]);
    free(order.items);
    for (int32_t index = 0; (size_t)index < figures->semaphores.count; index++)
        add_name(&self->semaphores, run, name_of_semaphore(decls, index), index);
}

static int64_t figure(const sheet *self, const section *part, size_t run, const char *name)
{
    const measures *figures = self->runs[run].figures;
    const name_index *list = part->is_of_semaphore ? &self->semaphores : &self->tasks;
    int32_t index = name_map_get(&list->indexes[run], name);
    if (index == NONE)
        return ABSENT;
    const char *row = part->is_of_semaphore ? (const char *)&figures->semaphores.items[index]
                                            : (const char *)&figures->actors.items[index];
    return *(const int64_t *)(row + part->offset);
}

static bool is_shown(const sheet *self, const section *part, const char *name)
{
    for (size_t run = 0; run < self->count; run++)
        if (figure(self, part, run, name) > 0)
            return true;
    return !part->hides_zero_rows;
}

static void add_title(sheet *self, const char *title)
{
    table_add(&self->grid, "%s", title);
    table_style(&self->grid, STYLE_BOLD);
}

static void add_row(sheet *self, const section *part, const char *name)
{
    table_add(&self->grid, "  %s", name);
    for (size_t run = 0; run < self->count; run++) {
        int64_t value = figure(self, part, run, name);
        if (value == ABSENT)
            table_add(&self->grid, "absent");
        else if (part->is_time)
            report_add_time(&self->grid, value);
        else
            report_add_count(&self->grid, value, STYLE_PLAIN);
        if (value != figure(self, part, 0, name))
            table_style(&self->grid, STYLE_YELLOW);
    }
}

static void add_section(sheet *self, const section *part)
{
    const name_index *list = part->is_of_semaphore ? &self->semaphores : &self->tasks;
    bool has_title = false;
    for (size_t index = 0; index < list->names.count; index++) {
        if (!is_shown(self, part, list->names.items[index]))
            continue;
        if (!has_title)
            add_title(self, part->title);
        for (size_t run = 0; !has_title && run < self->count; run++)
            table_add(&self->grid, "%s", "");
        has_title = true;
        add_row(self, part, list->names.items[index]);
    }
}

static void add_outcomes(sheet *self)
{
    add_title(self, "Ran for");
    for (size_t run = 0; run < self->count; run++)
        report_add_time(&self->grid, self->runs[run].figures->state.now_ns);
    add_title(self, "Outcome");
    for (size_t run = 0; run < self->count; run++) {
        const measures *figures = self->runs[run].figures;
        end_reason end =
            measures_has_deadlock(figures) && !figures->has_fault ? END_DEADLOCK : figures->end;
        table_add(&self->grid, "%s", end == END_DURATION ? "time up" : end_words[end]);
        table_style(&self->grid, end == END_DEADLOCK || end == END_FAULT ? STYLE_RED : STYLE_PLAIN);
    }
}

static void free_names(name_index *list, size_t count)
{
    for (size_t run = 0; run < count; run++)
        name_map_free(&list->indexes[run]);
    free(list->indexes);
    free(list->names.items);
}

void side_by_side(const labelled_run *runs, size_t count, const terminal *screen, text *out)
{
    sheet self = {.runs = runs,
                  .count = count,
                  .tasks.indexes = memory_zeroed(count, sizeof(name_map)),
                  .semaphores.indexes = memory_zeroed(count, sizeof(name_map))};
    table_left_column(&self.grid, "");
    for (size_t run = 0; run < count; run++) {
        table_right_column(&self.grid, runs[run].label);
        add_names(&self, run);
    }
    for (size_t index = 0; index < COUNT_OF(sections); index++)
        add_section(&self, &sections[index]);
    add_outcomes(&self);
    table_finish(&self.grid, screen, out);
    free_names(&self.tasks, count);
    free_names(&self.semaphores, count);
}
