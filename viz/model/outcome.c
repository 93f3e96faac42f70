#include "viz/model/outcome.h"

#include "sim/support/name_map.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMED = 3
};

// A task that hangs in the end has no worst response, however many jobs it completed before.
static time_text response_of(const measures *figures, int32_t task)
{
    const actor_measures *own = &figures->actors.items[task];
    if (figures->state.actors.items[task].is_deadlocked)
        return (time_text){"deadlocked"};
    if (own->is_stuck)
        return (time_text){"stuck"};
    if (own->worst_response_ns == NONE)
        return (time_text){"unfinished"};
    return time_format(own->worst_response_ns);
}

typedef enum {
    SHIFT_NONE,
    SHIFT_RESPONSE,
    SHIFT_VERDICT, // whether it is late, or hangs
} shift;

static bool is_late(const measures *figures, int32_t task)
{
    return figures->actors.items[task].misses > 0;
}

static bool hangs(const measures *figures, int32_t task)
{
    return figures->state.actors.items[task].is_deadlocked || figures->actors.items[task].is_stuck;
}

static shift shift_of(const measures *before, int32_t was, const measures *after, int32_t task)
{
    if (is_late(before, was) != is_late(after, task) || hangs(before, was) != hangs(after, task))
        return SHIFT_VERDICT;
    bool differs = strcmp(response_of(before, was).chars, response_of(after, task).chars) != 0;
    return differs ? SHIFT_RESPONSE : SHIFT_NONE;
}

static void add_task(text *out, const measures *before, int32_t was, const measures *after,
                     int32_t task)
{
    text_printf(out, "%s's response: %s to %s", name_of_actor(after->state.decls, task),
                response_of(before, was).chars, response_of(after, task).chars);
    if (is_late(before, was) != is_late(after, task))
        text_add(out, is_late(after, task) ? ", now late" : ", no longer late");
}

bool outcome_add_change(text *out, const measures *before, const measures *after)
{
    const declarations *earlier = before->state.decls, *decls = after->state.decls;
    name_map tasks = {0};
    for (size_t i = 0; i < earlier->actors.count; i++)
        if (!earlier->actors.items[i].is_interrupt)
            name_map_put(&tasks, earlier->actors.items[i].name, (int32_t)i);
    index_list order = actors_by_priority(decls);
    int count = 0;
    for (shift told = SHIFT_VERDICT; told != SHIFT_NONE; told--)
        for (size_t i = 0; i < order.count; i++) {
            int32_t task = order.items[i], was = name_map_get(&tasks, name_of_actor(decls, task));
            if (was == NONE || shift_of(before, was, after, task) != told || ++count > MOST_NAMED)
                continue;
            text_add(out, count > 1 ? "; " : "");
            add_task(out, before, was, after, task);
        }
    if (count > MOST_NAMED)
        text_printf(out, "; and %d more", count - MOST_NAMED);
    text_add(out, count ? "." : "");
    free(order.items);
    name_map_free(&tasks);
    return count > 0;
}
