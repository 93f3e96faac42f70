#include "sim/tools/analyze/print.h"

#include <inttypes.h>

static void word_feed(const bounds *found, int32_t task, text *out)
{
    const actor_pace *pace = &found->paces.actors[task];
    if (pace->feed->kind == STEP_TAKE)
        text_printf(out, "once for each give of %s",
                    found->plan->semaphores.items[pace->feed->target].declared.name);
    else
        text_add(out, "once for each resume");
    for (size_t index = 0; index < pace->feeders.count; index++)
        text_printf(out, "%s%s", index ? text_separator(index, pace->feeders.count) : " by ",
                    bounds_actor_name(found, pace->feeders.items[index].actor));
    if (pace->timeout_ns)
        text_add(out, ", and for each timeout");
    if (pace->backlog)
        text_printf(out, ", with up to %" PRId64 " more for earlier ones or for its start",
                    pace->backlog);
}

static void word_pace(const bounds *found, int32_t actor, text *out)
{
    const actor_pace *pace = &found->paces.actors[actor];
    const char *name = bounds_actor_name(found, actor);
    if (pace->loop && bounds_work_ns(found, actor) != TIME_NEVER) {
        text_printf(out, "%s loops at most ", name);
        if (pace->period_ns)
            text_printf(out, "every %s, since it sleeps%s", TIME_TEXT(pace->period_ns),
                        pace->feed ? ", and " : "");
        if (pace->feed)
            word_feed(found, actor, out);
        text_add(out, ".");
    }
    if (pace->lateness_ns && pace->lateness_ns != TIME_NEVER)
        text_printf(out, "%s%s can be %s late, by %s.", out->length ? " " : "", name,
                    TIME_TEXT(pace->lateness_ns),
                    scenario_interrupt_of(found->plan, actor)
                        ? "its jitter"
                        : "ticks that are lost in critical sections");
}

void bounds_print_paces(const bounds *found, const index_list *order, const terminal *screen,
                        text *out)
{
    text line = {0};
    for (size_t index = 0; index < order->count; index++) {
        text_clear(&line);
        word_pace(found, order->items[index], &line);
        if (line.length)
            terminal_add_wrapped(out, screen, "- ", line.chars);
    }
    text_free(&line);
}
