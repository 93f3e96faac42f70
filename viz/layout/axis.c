// The time axis with its grid, and what stands on it: the cursor and the measure.
#include "viz/layout/parts.h"

#include <stdio.h>
#include <string.h>

static font axis_font(const sheet *on)
{
    return sheet_font(on, 13, false);
}

int axis_height(const sheet *on)
{
    return font_height(axis_font(on)) + sheet_px(on, 9);
}

// Every tick has the unit of the last, so that "0.5 ms" and not "500 us" stands beside "1 ms".
static time_text tick_text(const sheet *on, int64_t t_ns)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    int64_t unit_ns = 1;
    size_t unit = 0;
    for (; unit + 1 < COUNT_OF(units) && on->view->to_ns >= unit_ns * 1000; unit++)
        unit_ns *= 1000;
    if (t_ns == 0)
        return (time_text){"0"};
    if (t_ns >= unit_ns)
        return time_format(t_ns);
    int digits = 3 * (int)unit;
    for (; t_ns % 10 == 0; t_ns /= 10)
        digits--;
    time_text written;
    snprintf(written.chars, sizeof written.chars, "0.%0*d %s", digits, (int)t_ns, units[unit]);
    return written;
}

static int64_t first_tick_ns(const sheet *on, int64_t step_ns)
{
    int64_t from_ns = on->view->from_ns > 0 ? on->view->from_ns : 0;
    return (from_ns + step_ns - 1) / step_ns * step_ns;
}

static bool leaves_room(const sheet *on, int64_t step_ns)
{
    double apart =
        (double)step_ns * on->out->plot.width / (double)(on->view->to_ns - on->view->from_ns);
    if (apart < sheet_px(on, 70))
        return false;
    int64_t last_ns = on->view->to_ns / step_ns * step_ns;
    size_t longest = 0;
    for (int64_t t_ns = last_ns; t_ns >= 0 && t_ns >= last_ns - step_ns; t_ns -= step_ns)
        if (strlen(tick_text(on, t_ns).chars) > longest)
            longest = strlen(tick_text(on, t_ns).chars);
    return apart >= ((double)longest * 0.64 + 1.5) * axis_font(on).size;
}

// The least of 1, 2, 5, 10 and so on at which the labels keep apart.
static int64_t step_of(const sheet *on)
{
    static const int factors[] = {1, 2, 5};
    int64_t power = 1;
    for (; power < TIME_LIMIT_NS / 10; power *= 10)
        for (size_t i = 0; i < COUNT_OF(factors); i++)
            if (leaves_room(on, power * factors[i]))
                return power * factors[i];
    return power;
}

static bool measure_box(const sheet *on, box band, box *at)
{
    const layout_view *view = on->view;
    bool is_forward = view->measure_from_ns < view->measure_to_ns;
    *at = box_intersect(sheet_between(on, band,
                                      is_forward ? view->measure_from_ns : view->measure_to_ns,
                                      is_forward ? view->measure_to_ns : view->measure_from_ns),
                        band);
    return view->measure_from_ns != view->measure_to_ns && !box_is_empty(*at);
}

static bool cursor_time(const sheet *on, int64_t *t_ns)
{
    const layout_view *view = on->view;
    if (view->cursor_event == NONE)
        return false;
    *t_ns = view->cursor_ns;
    return *t_ns >= view->from_ns && *t_ns <= view->to_ns;
}

void axis_draw_grid(sheet *on, box plot)
{
    box measured;
    if (measure_box(on, plot, &measured))
        shapes_fill(on->drawn, measured, on->colours->selection);
    int64_t step_ns = step_of(on);
    for (int64_t t_ns = first_tick_ns(on, step_ns); t_ns <= on->view->to_ns; t_ns += step_ns)
        shapes_fill(on->drawn,
                    (box){layout_x_of(on->out, t_ns), plot.y, sheet_px(on, 1), plot.height},
                    on->colours->grid);
}

static void draw_ticks(sheet *on, box words, int line_y, bool is_below)
{
    int64_t step_ns = step_of(on);
    int64_t lead = step_ns;
    while (lead >= 10)
        lead /= 10;
    int64_t minor_ns = step_ns < 5 ? 1 : step_ns / (lead == 5 ? 5 : 2);
    for (int64_t t_ns = first_tick_ns(on, minor_ns); t_ns <= on->view->to_ns; t_ns += minor_ns) {
        int x = layout_x_of(on->out, t_ns);
        int length = sheet_px(on, t_ns % step_ns == 0 ? 6 : 3);
        shapes_fill(on->drawn,
                    (box){x, is_below ? line_y : line_y - length, sheet_px(on, 1), length},
                    on->colours->outline);
        int reach = sheet_px(on, 150);
        label tick = {.rank = RANK_DETAIL,
                      .room = {x - reach, words.y, 2 * reach, words.height},
                      .alignment = LABEL_FIXED,
                      .face = axis_font(on),
                      .ink = on->colours->faint_ink};
        if (t_ns % step_ns == 0 && labels_open(&on->words, tick))
            labels_offer(&on->words, "%s", tick_text(on, t_ns).chars);
    }
}

static void add_flag(sheet *on, box words, int x, const char *prefix, int64_t shown_ns, colour ink,
                     colour paper)
{
    int reach = sheet_px(on, 200);
    label flag = {.rank = RANK_ALARM,
                  .room = {x - reach, words.y, 2 * reach, words.height},
                  .face = sheet_font(on, 13, true),
                  .ink = ink,
                  .paper = paper,
                  .has_plate = true};
    if (labels_open(&on->words, flag))
        labels_offer(&on->words, "%s%s", prefix, shown_ns ? TIME_TEXT(shown_ns) : "0");
}

static void draw_flags(sheet *on, box words)
{
    box measured;
    if (measure_box(on, words, &measured)) {
        int line = sheet_px(on, 2);
        int64_t length_ns = on->view->measure_to_ns - on->view->measure_from_ns;
        shapes_fill(on->drawn, (box){measured.x, box_bottom(words) + line, measured.width, line},
                    on->colours->ink);
        add_flag(on, words, measured.x + measured.width / 2, "length ",
                 length_ns < 0 ? -length_ns : length_ns, on->colours->ink, on->colours->selection);
    }
    int64_t cursor_ns = 0;
    if (cursor_time(on, &cursor_ns))
        add_flag(on, words, layout_x_of(on->out, cursor_ns), "", cursor_ns, on->colours->paper,
                 on->colours->accent);
}

void axis_draw(sheet *on, int top, bool is_below)
{
    box plot = on->out->plot;
    int line = sheet_px(on, 1);
    int line_y = is_below ? top : top + axis_height(on) - line;
    box words = {plot.x, is_below ? top + sheet_px(on, 8) : top, plot.width,
                 font_height(axis_font(on))};
    shapes_fill(on->drawn, (box){on->page.x, line_y, on->page.width, line}, on->colours->outline);
    draw_ticks(on, words, line_y, is_below);
    draw_flags(on, words);
    labels_place(&on->words, on->drawn, on->letters,
                 (box){on->view->area.x, words.y, on->view->area.width, words.height});
}

static void draw_upright(sheet *on, box band, int x, int thickness, colour ink)
{
    box line = {x - thickness / 2, band.y, thickness, band.height};
    shapes_fill(on->drawn, line, ink);
    labels_add_moving_line(&on->words, line);
}

void axis_draw_cursor_over(sheet *on, box band)
{
    box measured;
    if (measure_box(on, on->out->plot, &measured)) {
        draw_upright(on, band, measured.x, sheet_px(on, 1), on->colours->ink);
        draw_upright(on, band, box_right(measured), sheet_px(on, 1), on->colours->ink);
    }
    int64_t cursor_ns = 0;
    if (cursor_time(on, &cursor_ns))
        draw_upright(on, band, layout_x_of(on->out, cursor_ns), sheet_px(on, 2),
                     on->colours->accent);
}

// In pieces, so as not to cross the names of stacked runs.
void axis_draw_cursor(sheet *on)
{
    for (int32_t run = 0; (size_t)run < on->shown->runs.count; run++)
        axis_draw_cursor_over(on, layout_run_box(on->out, run));
}
