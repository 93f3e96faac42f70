// The column of names to the left of the lanes.
#include "sim/analysis/describe_objects.h"
#include "viz/layout/parts.h"

#include <string.h>

enum {
    MOST_MEASURED = 100 // lanes of each run; of the rest, only the longest name is
};

static int32_t lane_urgency(const timeline *line, size_t lane_index)
{
    const lane *row = &line->lanes.items[lane_index];
    return urgency_of(line->decls, line->decls->actors.items[row->actor].priority);
}

// Says which end of the order a task is at, if it is alone there.
static const char *rank_of(const timeline *line, const lane *row)
{
    size_t index = (size_t)(row - line->lanes.items);
    bool is_first = index == 0 || line->decls->actors.items[row[-1].actor].is_interrupt;
    bool is_last = index + 1 == line->decls->actors.count;
    if (is_first && !is_last && lane_urgency(line, index) > lane_urgency(line, index + 1))
        return ", highest";
    if (is_last && !is_first && lane_urgency(line, index) < lane_urgency(line, index - 1))
        return ", lowest";
    return "";
}

static void describe_semaphore(text *out, const declared_semaphore *shown, bool is_full)
{
    static const char *const kinds[] = {"binary", "counting", "mutex", "recursive mutex"};
    bool is_mutex = semaphore_kind_is_mutex(shown->kind);
    if (!is_full && is_mutex && shown->has_ceiling)
        text_printf(out, "ceiling %d", shown->ceiling);
    else
        text_add(out, is_mutex && !is_full ? "mutex" : kinds[shown->kind]);
    if (!is_full)
        return;
    if (is_mutex && shown->has_ceiling)
        text_printf(out, ", ceiling %d", shown->ceiling);
    else if (shown->kind == SEMAPHORE_COUNTING && shown->limit < UINT16_MAX)
        text_printf(out, ", limit %d", shown->limit);
    else if (!is_mutex)
        text_add(out, shown->is_lock ? ", used as a lock" : " semaphore");
}

static void describe_lane(text *out, const timeline *line, const lane *row, bool is_full)
{
    text_clear(out);
    if (row->actor == NONE) {
        declared_semaphore shown = line->decls->semaphores.items[row->semaphore];
        // A ceiling that the protocol takes no notice of would only mislead.
        shown.has_ceiling &= kernel_minds_ceilings(line->decls->kernel, line->decls->protocol);
        text_add(out, shown.is_inferred ? "~" : "");
        if (semaphore_kind_is_object(shown.kind))
            text_add(out, describe_kind(line->decls, shown.kind));
        else
            describe_semaphore(out, &shown, is_full);
        return;
    }
    const declared_actor *actor = &line->decls->actors.items[row->actor];
    const char *doubt = actor->is_inferred ? "~" : "";
    if (actor->is_interrupt)
        text_printf(out, is_full ? "interrupt, level %s%d" : "irq %s%d", doubt, actor->priority);
    else if (is_full)
        text_printf(out, "priority %s%d%s", doubt, actor->priority, rank_of(line, row));
    else
        text_printf(out, "%s%d", doubt, actor->priority);
}

static font name_font(const sheet *on)
{
    return (font){on->sizes.name_size, true};
}

static font detail_font(const sheet *on)
{
    return (font){int_min(on->sizes.small_size, sheet_px(on, 13)), false};
}

static int indent(const sheet *on)
{
    return sheet_px(on, 6);
}

static int width_of(const sheet *on, const timeline *line, const lane *row, text *detail)
{
    describe_lane(detail, line, row, on->sizes.is_roomy);
    int name = fonts_width(on->letters, timeline_lane_name(line, row), name_font(on));
    int second = fonts_width(on->letters, text_chars(detail), detail_font(on));
    return indent(on) +
           (on->sizes.is_roomy ? int_max(name, second) : name + 2 * indent(on) + second);
}

int names_width(const sheet *on)
{
    text detail = {0};
    int widest = sheet_px(on, on->view->plot == PLOT_NONE ? 40 : 60);
    for (size_t i = 0; i < on->shown->runs.count; i++) {
        const timeline *line = on->shown->runs.items[i].line;
        size_t longest = 0;
        for (size_t j = 0; j < line->order.count; j++) {
            const lane *row = &line->lanes.items[line->order.items[j]];
            size_t length = strlen(timeline_lane_name(line, row));
            if (j < MOST_MEASURED || length > longest)
                widest = int_max(widest, width_of(on, line, row, &detail));
            longest = length > longest ? length : longest;
        }
    }
    text_free(&detail);
    return int_min(widest, on->page.width / 4);
}

// Text that scrolling would cut is left out.
static void add_text(sheet *on, box at, const text *chars, font face, colour ink)
{
    if (at.y >= on->words_top && box_bottom(at) <= box_bottom(on->out->plot))
        shapes_text(on->drawn, at, text_chars(chars), face, ink);
}

void names_draw(sheet *on, const strip *in)
{
    int left = on->page.x + indent(on);
    int room = on->names_width - indent(on);
    text name = {0};
    text detail = {0};
    describe_lane(&detail, in->line, in->row, on->sizes.is_roomy);
    if (fonts_width(on->letters, text_chars(&detail), detail_font(on)) > room)
        describe_lane(&detail, in->line, in->row, false);
    box first = {left, 0, 0, font_height(name_font(on))};
    box second = fonts_box(on->letters, text_chars(&detail), detail_font(on), left, 0);
    int name_width = fonts_width(on->letters, timeline_lane_name(in->line, in->row), name_font(on));
    if (second.width > (on->sizes.is_roomy ? room : room - int_min(name_width, room / 3)))
        second.width = 0;

    int middle = in->bar.y + in->bar.height / 2;
    if (on->sizes.is_roomy) {
        first.y = middle - (first.height + second.height) / 2;
        second.y = box_bottom(first);
    } else {
        first.y = middle - first.height / 2;
        second.y = first.y + name_font(on).size - detail_font(on).size;
        second.x += room - second.width;
        room -= second.width + indent(on);
    }
    first.width = fonts_fit_name(on->letters, timeline_lane_name(in->line, in->row), name_font(on),
                                 room, &name);
    add_text(on, first, &name, name_font(on), on->colours->ink);
    add_text(on, second, &detail, detail_font(on), on->colours->faint_ink);
    text_free(&name);
    text_free(&detail);
}
