// The title, and for stacked runs the line over each with its first difference.
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

#include <string.h>

bool heading_has_one_file(const document *shown)
{
    for (size_t i = 1; i < shown->runs.count; i++)
        if (strcmp(shown->runs.items[i].path, shown->runs.items[0].path) != 0)
            return false;
    return true;
}

static void add_title(text *out, const document *shown)
{
    const document_run *runs = shown->runs.items;
    for (size_t i = 0; i < shown->runs.count; i++)
        if (i == 0 || strcmp(runs[i].path, runs[i - 1].path) != 0)
            text_printf(out, "%s%s", i ? "  /  " : "", runs[i].title);
}

static void add_facts(text *out, const document *shown)
{
    const declarations *decls = shown->runs.items[0].line->decls;
    bool counts_alike = true;
    for (size_t i = 1; i < shown->runs.count; i++)
        counts_alike &=
            shown->runs.items[i].line->decls->smallest_is_urgent == decls->smallest_is_urgent;
    if (shown->runs.count == 1)
        text_printf(out, "%s; ", shown->runs.items[0].kernel);
    if (counts_alike)
        text_printf(out, "a %s number is a higher priority",
                    decls->smallest_is_urgent ? "smaller" : "larger");
    else
        text_add(out, "a higher lane has a higher priority");
    if (decls->recording.recorder)
        text_add(out, "; from a board: ~ is inferred, and plain ticks are not drawn");
    if (document_cut_ns(shown) != TIME_NEVER)
        text_printf(out, "; too long to hold, so cut at %s", TIME_TEXT(document_cut_ns(shown)));
}

// The facts stand beside the title if there is room, and otherwise under it.
int heading_draw(sheet *on, int top)
{
    text title = {0};
    text facts = {0};
    if (on->view->title)
        text_add(&title, on->view->title);
    else
        add_title(&title, on->shown);
    add_facts(&facts, on->shown);
    font large = sheet_font(on, 20, true);
    font small = sheet_font(on, 13, false);
    box room = {on->page.x, top, on->page.width, 0};
    int used =
        fonts_add_line(on->letters, on->drawn, room, text_chars(&title), large, on->colours->ink);
    int height = font_height(large);
    int width = fonts_width(on->letters, text_chars(&facts), small);
    if (used + sheet_px(on, 24) + width <= room.width) {
        room = (box){box_right(room) - width, top + large.size - small.size, width, 0};
    } else {
        room.y += height;
        height += font_height(small);
    }
    fonts_add_line(on->letters, on->drawn, room, text_chars(&facts), small, on->colours->faint_ink);
    text_free(&title);
    text_free(&facts);
    return height + sheet_px(on, 10);
}

static font run_font(const sheet *on)
{
    return (font){on->sizes.text_size + sheet_px(on, 1), true};
}

int heading_run_height(const sheet *on)
{
    return on->shown->runs.count > 1
               ? font_height(run_font(on)) + sheet_px(on, on->sizes.is_tight ? 1 : 8)
               : 0;
}

// The line over a run, and how far down its lanes go.
static box run_header(const sheet *on, size_t run, int *bottom)
{
    box header = {on->page.x, on->out->plot.y - on->view->scroll, on->page.width,
                  heading_run_height(on)};
    for (size_t i = 0; i <= run; i++) {
        if (i > 0)
            header.y = *bottom;
        box rows = layout_run_box(on->out, (int32_t)i);
        *bottom = box_bottom(rows.height ? rows : header);
    }
    return header;
}

static label header_label(const sheet *on, size_t run, box header)
{
    return (label){.zone = -1 - (int)run,
                   .rank = RANK_ALARM,
                   .room = header,
                   .alignment = LABEL_LEFT,
                   .face = run_font(on),
                   .ink = on->colours->ink,
                   .paper = on->colours->grid,
                   .may_shorten = true};
}

// A stripe behind the lanes, since what differs is often an arrow at that very time. Its diamond
// comes later, in front.
static void mark_difference(sheet *on, size_t run, bool is_in_front)
{
    int64_t t_ns = on->shown->runs.items[run].differs_ns;
    for (size_t i = 1; run == 0 && i < on->shown->runs.count; i++)
        if (on->shown->runs.items[i].differs_ns < t_ns)
            t_ns = on->shown->runs.items[i].differs_ns;
    const layout_row *first = layout_first_row(on->out, (int32_t)run);
    if (!first || t_ns < on->view->from_ns || t_ns > on->view->to_ns || t_ns > sheet_horizon_ns(on))
        return;
    int bottom = 0;
    int top = box_bottom(run_header(on, run, &bottom));
    int x = layout_x_of(on->out, t_ns);
    int reach = sheet_px(on, is_in_front ? 7 : 4);
    if (!is_in_front) {
        shapes_fill(on->drawn, (box){x - reach, top, 2 * reach, bottom - top},
                    colour_mix(on->colours->paper, on->colours->accent, 0.27));
        return;
    }
    looks_difference(on, x, top + sheet_px(on, 3));
    labels_keep_clear(&on->words, (int)(first - on->out->rows.items),
                      (box){x - reach, top, 2 * reach, 2 * reach});
}

void heading_draw_runs(sheet *on)
{
    for (size_t i = 0; on->shown->runs.count > 1 && i < on->shown->runs.count; i++) {
        int bottom = 0;
        shapes_fill(on->drawn, run_header(on, i, &bottom), on->colours->grid);
        mark_difference(on, i, false);
    }
}

static void name_run(sheet *on, size_t index, box header)
{
    const document_run *run = &on->shown->runs.items[index];
    if (!labels_open(&on->words, header_label(on, index, header)))
        return;
    if (heading_has_one_file(on->shown))
        labels_offer(&on->words, "%s", run->kernel);
    else
        labels_offer(&on->words, "%s: %s", run->title, run->kernel);
}

static void tell_difference(sheet *on, size_t index, box header)
{
    const document_run *run = &on->shown->runs.items[index];
    label said = header_label(on, index, header);
    said.rank = RANK_CAUSE;
    said.alignment = LABEL_BESIDE;
    said.anchor = (box){box_right(on->page) - sheet_px(on, 4), 0, sheet_px(on, 4), 0};
    said.face.is_bold = false;
    said.ink = run->difference ? on->colours->accent : on->colours->faint_ink;
    said.may_shorten = false;
    // Only the first part of a run that is too long to hold has been compared.
    bool is_unknown = !run->difference && on->shown->begin_ns > 0;
    if (is_unknown || run->differs_ns > sheet_horizon_ns(on) || !labels_open(&on->words, said))
        return;
    if (run->difference) {
        labels_offer(&on->words, "differs from the first run at %s", TIME_TEXT(run->differs_ns));
        labels_offer(&on->words, "differs at %s", TIME_TEXT(run->differs_ns));
    } else {
        labels_offer(&on->words, "the same as the first run%s",
                     document_cut_ns(on->shown) == TIME_NEVER ? "" : ", as far as it is held");
    }
}

void heading_draw_differences(sheet *on)
{
    for (size_t i = 0; i < on->shown->runs.count; i++)
        mark_difference(on, i, true);
}

// A run's line stays at the top for as long as any of its lanes is in sight.
static box held_header(const sheet *on, size_t run, bool *is_held)
{
    int bottom = 0;
    box header = run_header(on, run, &bottom);
    *is_held = header.y < on->out->plot.y;
    if (*is_held)
        header.y = int_min(on->out->plot.y, bottom - header.height);
    return header;
}

int heading_covered_until(const sheet *on)
{
    int y = on->out->plot.y;
    bool is_held = on->shown->runs.count > 1;
    for (size_t i = 0; is_held && i < on->shown->runs.count; i++) {
        box header = held_header(on, i, &is_held);
        y = is_held ? int_max(y, box_bottom(header)) : y;
    }
    return y;
}

void heading_name_runs(sheet *on)
{
    for (size_t i = 0; on->shown->runs.count > 1 && i < on->shown->runs.count; i++) {
        bool is_held = false;
        box header = held_header(on, i, &is_held);
        if (is_held)
            shapes_fill(on->drawn, header, on->colours->grid);
        name_run(on, i, header);
        if (i > 0)
            tell_difference(on, i, header);
    }
}
