#include "tests/harness/told.h"

#include "sim/trace/words.h"

static text told;

static double in_ms(int64_t time_ns)
{
    return (double)time_ns / 1e6;
}

static void begin_item(void)
{
    text_add(&told, told.length ? ", " : "");
}

static void add_stretch(const captured *run, int32_t actor, int64_t from_ns, int64_t to_ns)
{
    if (actor == NONE)
        return;
    begin_item();
    text_printf(&told, "%s %g-%g", name_of_actor(run->decls, actor), in_ms(from_ns), in_ms(to_ns));
}

const char *told_schedule(const captured *run)
{
    text_clear(&told);
    int32_t running = NONE, shown = NONE;
    int64_t now_ns = 0, since_ns = 0;
    for (size_t index = 0; index < run->events.count; index++) {
        const event *happened = &run->events.items[index];
        if (happened->t_ns > now_ns && running != shown) {
            add_stretch(run, shown, since_ns, now_ns);
            shown = running;
            since_ns = now_ns;
        }
        now_ns = happened->t_ns;
        if (happened->kind == EVENT_RUN)
            running = happened->actor;
    }
    add_stretch(run, shown, since_ns, now_ns);
    return text_chars(&told);
}

const char *told_events(const captured *run, event_kind kind)
{
    text_clear(&told);
    for (size_t index = 0; index < run->events.count; index++) {
        const event *happened = &run->events.items[index];
        if (happened->kind != kind)
            continue;
        begin_item();
        text_printf(&told, "%g %s", in_ms(happened->t_ns),
                    name_of_actor(run->decls, happened->actor));
        if (kind == EVENT_PRIORITY)
            text_printf(&told, " %d", happened->number);
        if (kind == EVENT_RETURN)
            text_printf(&told, " %s %s %s", op_words[happened->op],
                        name_of_semaphore(run->decls, happened->object),
                        result_words[happened->detail]);
    }
    return text_chars(&told);
}

const char *told_returns(const captured *run)
{
    return told_events(run, EVENT_RETURN);
}
